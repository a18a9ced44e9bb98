package input

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/jsondoc"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/network"
	"github.com/truesite/truesite/internal/route"
	"github.com/truesite/truesite/internal/value"
)

// An instanceFile is a whole problem in JSON. The zero value stands for none.
type instanceFile struct {
	agents, sites, nodes jsondoc.Node // each may be absent
	edges                *format.Table

	count      int // of the facilities, or 0
	facilities []string
	built      []building

	kind                            axis.Kind
	unit, cost, description, credit string
	anchor                          format.Cell
	route                           []route.Point
}

var instanceKeys = []string{
	"agents", "sites", "facilities", "description", "unit", "axis", "anchor", "route",
	"network", "nodes", "built", "cost", "credit",
}

func parseInstance(root jsondoc.Node) (*instanceFile, error) {
	values := make([]jsondoc.Node, len(instanceKeys))
	if err := root.Fields(values, instanceKeys...); err != nil {
		return nil, err
	}
	get := func(key string) jsondoc.Node { return values[slices.Index(instanceKeys, key)] }
	f := &instanceFile{
		agents:      get("agents"),
		sites:       get("sites"),
		nodes:       get("nodes"),
		kind:        axis.Kind(get("axis").String()),
		unit:        cmp.Or(value.UnitSymbol(get("unit").String()), get("unit").String()),
		cost:        get("cost").String(),
		description: get("description").String(),
		credit:      get("credit").String(),
		anchor:      get("anchor").Cell(),
	}
	_, knownCost := parseCost(f.cost)
	switch edges := get("network"); {
	case !f.sites.IsArray() && !f.sites.IsAbsent():
		return nil, f.sites.Errorf(`sites %s is not a list; write one, as in "sites": [0, 5]`,
			format.Quote(f.sites.String()))
	case f.kind != "" && !slices.Contains(axis.Kinds, f.kind):
		return nil, get("axis").Errorf("axis %s is unknown; use one of %v", format.Quote(string(f.kind)), axis.Kinds)
	case !knownCost:
		return nil, get("cost").Errorf("cost %s is unknown; use farthest or total", format.Quote(f.cost))
	case edges.IsArray():
		f.edges = edgeList(edges)
	case !edges.IsAbsent():
		return nil, edges.Errorf(`the network is not a list; write one, as in "network": [["a", "b", 4]]`)
	case !f.nodes.IsAbsent():
		return nil, f.nodes.Errorf(`there are nodes, but no edges; add them, as in "network": [["a", "b", 4]]`)
	}
	return f, cmp.Or(f.parseFacilities(get("facilities")), f.parseBuilt(get("built")), f.parseRoute(get("route")))
}

// parseNetworkFile reads JSON that is given as a network: a list of edges, or an
// instance file that has one.
func parseNetworkFile(root jsondoc.Node) (*instanceFile, error) {
	if root.IsArray() {
		return &instanceFile{edges: edgeList(root)}, nil
	}
	f, err := parseInstance(root)
	if err == nil && f.edges == nil {
		err = root.Errorf(`there is no network in it; add one, as in "network": [["a", "b", 4]]`)
	}
	return f, err
}

func (f *instanceFile) parseFacilities(n jsondoc.Node) (err error) {
	switch {
	case n.IsArray():
		var names []string
		for name := range n.Elements() {
			names = append(names, name.String())
		}
		f.facilities, err = value.CheckFacilities(names)
		f.count = len(f.facilities)
	case n.IsAbsent():
		return nil
	default:
		f.count, f.facilities, err = value.ParseFacilities([]string{n.String()})
	}
	if err != nil || f.count == 0 {
		return n.Errorf("facilities %s is not a count from 1 to %d, or a list of different names; correct it",
			format.Quote(n.Text), truesite.MaxFacilities)
	}
	return nil
}

func (f *instanceFile) parseBuilt(n jsondoc.Node) error {
	if !n.IsObject() && !n.IsAbsent() {
		return n.Errorf(`built %s is not an object; write one, as in "built": {"School": "Quay"}`,
			format.Quote(n.Text))
	}
	for facility, site := range n.Members() {
		f.built = append(f.built, building{
			facility: facility,
			site:     site.Cell().Text,
			origin:   fmt.Sprintf("%s, line %d: built", site.File, site.Line),
		})
	}
	return nil
}

func (f *instanceFile) parseRoute(n jsondoc.Node) error {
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
		f.route = append(f.route, route.FromGeo(p))
	}
	return nil
}

func parsePoint(x, y jsondoc.Node) (p geo.Point, ok bool) {
	var errX, errY error
	p.X, errX = strconv.ParseFloat(x.String(), 64)
	p.Y, errY = strconv.ParseFloat(y.String(), 64)
	return p, errX == nil && errY == nil
}

// locateNodes gives a network the coordinates of its nodes, if the file has them.
func (f *instanceFile) locateNodes(b *network.Builder, unit string) error {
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
		if isFirst = false; !b.System.Planar {
			x, y, other = v[2], v[3], v[0].Text+v[1].Text
		}
		p, ok := parsePoint(x, y)
		if !ok || other != "" {
			return node.Errorf("node %s does not have two coordinates like the first; %s",
				format.Quote(name), example)
		}
		if err := b.Locate(nodeName(format.Trim(name)), p); err != nil {
			return node.Errorf("%w", err)
		}
	}
	return nil
}

// edgeList reads edges that are written as [from, to, length], or as objects.
func edgeList(array jsondoc.Node) *format.Table {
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
			return edge.Errorf(`%s is not an edge; write it as in ["a", "b", 4]`, format.Quote(edge.Text))
		}
		for i, v := range values {
			cells[i] = v.Cell()
		}
		return nil
	})
}
