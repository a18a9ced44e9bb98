// Package instancefile reads a whole problem in JSON. Its lists of agents, sites and
// edges become tables, which are then read like any others.
package instancefile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/jsondoc"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/network"
	"github.com/truesite/truesite/internal/route"
	"github.com/truesite/truesite/internal/value"
)

// An File is a whole problem in JSON. The zero value stands for none.
type File struct {
	Agents, Sites, nodes jsondoc.Node // each may be absent
	Edges                *format.Table

	Count      int // of the facilities, or 0
	Facilities []string
	Built      []Building

	Kind                            axis.Kind
	Unit, Cost, Description, Credit string
	Anchor                          format.Cell
	Route                           []route.Point
}

var instanceKeys = []string{
	"agents", "sites", "facilities", "description", "unit", "axis", "anchor", "route",
	"network", "nodes", "built", "cost", "credit",
}

// Parse reads the keys of an instance file. It leaves the entries of its lists for later.
func Parse(root jsondoc.Node) (*File, error) {
	values := make([]jsondoc.Node, len(instanceKeys))
	if err := root.Fields(values, instanceKeys...); err != nil {
		return nil, err
	}
	get := func(key string) jsondoc.Node { return values[slices.Index(instanceKeys, key)] }
	f := &File{
		Agents:      get("agents"),
		Sites:       get("sites"),
		nodes:       get("nodes"),
		Kind:        axis.Kind(get("axis").String()),
		Unit:        cmp.Or(value.UnitSymbol(get("unit").String()), get("unit").String()),
		Cost:        get("cost").String(),
		Description: get("description").String(),
		Credit:      get("credit").String(),
		Anchor:      get("anchor").Cell(),
	}
	_, knownCost := ParseCost(f.Cost)
	switch edges := get("network"); {
	case !f.Sites.IsArray() && !f.Sites.IsAbsent():
		return nil, f.Sites.Errorf(`sites %s is not a list; write one, as in "sites": [0, 5]`,
			format.Quote(f.Sites.String()))
	case f.Kind != "" && !slices.Contains(axis.Kinds, f.Kind):
		return nil, get("axis").Errorf("axis %s is unknown; use one of %v",
			format.Quote(string(f.Kind)), axis.Kinds)
	case !knownCost:
		return nil, get("cost").Errorf("cost %s is unknown; use farthest or total",
			format.Quote(f.Cost))
	case edges.IsArray():
		f.Edges = edgeRows(edges)
	case !edges.IsAbsent():
		return nil, edges.Errorf(
			`the network is not a list; write one, as in "network": [["a", "b", 4]]`)
	case !f.nodes.IsAbsent():
		return nil, f.nodes.Errorf(
			`there are nodes, but no edges; add them, as in "network": [["a", "b", 4]]`)
	}
	return f, cmp.Or(f.parseFacilities(get("facilities")), f.parseBuilt(get("built")),
		f.parseRoute(get("route")))
}

// ParseNetwork reads JSON that is given as a network: a list of edges, or an
// instance file that has one.
func ParseNetwork(root jsondoc.Node) (*File, error) {
	if root.IsArray() {
		return &File{Edges: edgeRows(root)}, nil
	}
	f, err := Parse(root)
	if err == nil && f.Edges == nil {
		err = root.Errorf(`there is no network in it; add one, as in "network": [["a", "b", 4]]`)
	}
	return f, err
}

func (f *File) parseFacilities(n jsondoc.Node) (err error) {
	switch {
	case n.IsArray():
		var names []string
		for name := range n.Elements() {
			names = append(names, name.String())
		}
		f.Facilities, err = value.CheckFacilities(names)
		f.Count = len(f.Facilities)
	case n.IsAbsent():
		return nil
	default:
		f.Count, f.Facilities, err = value.ParseFacilities([]string{n.String()})
	}
	if err != nil || f.Count == 0 {
		return n.Errorf("facilities %s is not a count from 1 to %d, "+
			"or a list of different names; correct it",
			format.Quote(n.Text), truesite.MaxFacilities)
	}
	return nil
}

func (f *File) parseBuilt(n jsondoc.Node) error {
	if !n.IsObject() && !n.IsAbsent() {
		return n.Errorf(`built %s is not an object; write one, as in "built": {"School": "Quay"}`,
			format.Quote(n.Text))
	}
	for facility, site := range n.Members() {
		f.Built = append(f.Built, Building{
			Facility: facility,
			Site:     site.Cell().Text,
			Origin:   fmt.Sprintf("%s, line %d: built", site.File, site.Line),
		})
	}
	return nil
}

func (f *File) parseRoute(n jsondoc.Node) error {
	for vertex := range n.Elements() {
		list := vertex.List()
		lon, _ := list.Next()
		lat, _ := list.Next()
		p, ok := parsePoint(lon, lat)
		if !ok || !vertex.IsArray() {
			return vertex.Errorf("%s is not a coordinate; write it as [longitude, latitude]",
				format.Quote(vertex.Text))
		}
		if err := value.CheckGlobe(p.Y, p.X); err != nil {
			return vertex.Errorf("%w", err)
		}
		f.Route = append(f.Route, route.FromGeo(p))
	}
	return nil
}

func parsePoint(x, y jsondoc.Node) (p geo.Point, ok bool) {
	var errX, errY error
	p.X, errX = strconv.ParseFloat(x.String(), 64)
	p.Y, errY = strconv.ParseFloat(y.String(), 64)
	return p, errX == nil && errY == nil
}

// LocateNodes gives a network the coordinates of its nodes, if the file has them.
func (f *File) LocateNodes(b *network.Builder, unit string) error {
	const example = `write them as in "nodes": {"a": {"x": 0.5, "y": 1.25}}, or with lat and lon`
	if !f.nodes.IsObject() && !f.nodes.IsAbsent() {
		return f.nodes.Errorf("the nodes are not an object; " + example)
	}
	isFirst := true
	var v [4]jsondoc.Node
	for name, node := range f.nodes.Members() {
		if err := node.Fields(v[:], "x", "y", "lon", "lat"); err != nil {
			return err
		}
		x, y, other := v[0], v[1], v[2].Text+v[3].Text
		if isFirst && other == "" {
			b.System = geo.System{Planar: true, Unit: unit}
		}
		isFirst = false
		if !b.System.Planar {
			x, y, other = v[2], v[3], v[0].Text+v[1].Text
		}
		p, ok := parsePoint(x, y)
		if !ok || other != "" {
			return node.Errorf("node %s does not have two coordinates like the first; %s",
				format.Quote(name), example)
		}
		if err := b.Locate(sheet.NodeName(format.Trim(name)), p); err != nil {
			return node.Errorf("%w", err)
		}
	}
	return nil
}

// edgeRows reads edges that are written as [from, to, length], or as objects.
func edgeRows(array jsondoc.Node) *format.Table {
	keys := []string{"from", "to", "length"}
	return array.Table(keys, func(edge jsondoc.Node, cells []format.Cell) error {
		var values [3]jsondoc.Node
		count := 0
		for v := range edge.Elements() {
			values[min(count, len(values)-1)] = v
			count++
		}
		if edge.IsObject() {
			if err := edge.Fields(values[:], keys...); err != nil {
				return err
			}
		} else if count != len(values) {
			return edge.Errorf(`%s is not an edge; write it as in ["a", "b", 4]`,
				format.Quote(edge.Text))
		}
		for i, v := range values {
			cells[i] = v.Cell()
		}
		return nil
	})
}

// ParseCost reads the name of a cost model. With none it is the farthest.
func ParseCost(text string) (_ general.CostModel, ok bool) {
	switch strings.ToLower(text) {
	case "", general.Farthest.String():
		return general.Farthest, true
	case general.Total.String():
		return general.Total, true
	}
	return 0, false
}

// A Building says that a facility stands on a site already.
type Building struct {
	Facility, Site string
	Origin         string // where that was said, for a message
}
