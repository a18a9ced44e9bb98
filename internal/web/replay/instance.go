package replay

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/space"
)

// InstanceName is what the instance file is called.
const InstanceName = "instance.json"

// FitsInstance reports whether an instance file can hold a dataset. It cannot hold
// a network that was measured on a map.
func FitsInstance(d *dataset.Dataset) bool { return d.Space.Network() == nil || d.Space.Named() }

type instanceJSON struct {
	Description string                  `json:"description,omitempty"`
	Credit      string                  `json:"credit,omitempty"`
	Facilities  []string                `json:"facilities"`
	Built       map[string]string       `json:"built,omitempty"`
	Cost        string                  `json:"cost"`
	Axis        axis.Kind               `json:"axis,omitempty"`
	Unit        string                  `json:"unit,omitempty"`
	Anchor      *truesite.Position      `json:"anchor,omitempty"`
	Sites       []entry                 `json:"sites"`
	Agents      []entry                 `json:"agents"`
	Route       [][2]float64            `json:"route,omitempty"`
	Network     [][3]any                `json:"network,omitempty"`
	Nodes       map[string]report.Place `json:"nodes,omitempty"`
}

// An entry is an agent or a site.
type entry struct {
	Name string `json:"name,omitempty"`
	report.Place
	Distances map[string]space.Length `json:"distances,omitempty"`
	Weight    *truesite.Weight        `json:"weight,omitempty"`
	Needs     any                     `json:"needs,omitempty"` // names, or strengths by name
	Capacity  int                     `json:"capacity,omitempty"`
	For       []string                `json:"for,omitempty"`
}

// Instance writes the instance file of a dataset that fits one.
func Instance(ctx context.Context, d *dataset.Dataset) ([]byte, error) {
	system, _ := d.Space.System()
	if d.Instance != nil && !system.Planar {
		return report.Instance(d).MarshalJSON()
	}
	file := instanceJSON{
		Description: d.Description,
		Credit:      strings.Join(d.Credits, " "),
		Facilities:  d.Facilities,
		Built:       map[string]string{},
		Cost:        d.CostModel.String(),
		Unit:        d.Axis.Unit,
		Anchor:      d.Anchor,
	}
	if d.Axis.IsTime() {
		file.Axis = d.Axis.Kind
	}
	if !system.Planar {
		file.Route = report.Coordinates(d.Space)
	}
	file.addNetwork(d.Space)
	names := siteNames(d)
	if err := file.addSites(d, names); err != nil {
		return nil, err
	}
	if err := file.addAgents(ctx, d, names); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(file)
	return out.Bytes(), err
}

// siteNames returns what the file calls each site. A table of distances finds its
// sites by name, so there each needs one of its own; a suffix keeps their order.
func siteNames(d *dataset.Dataset) []string {
	var names []string
	for i, site := range d.Sites {
		name := site.Name
		if d.Space.Kind() == space.Table {
			name = d.Label(i)
			for n := 2; slices.Contains(names, name); n++ {
				name = fmt.Sprintf("%s (%d)", d.Label(i), n)
			}
		}
		names = append(names, name)
	}
	return names
}

func (f *instanceJSON) addNetwork(s *space.Space) {
	f.Nodes = map[string]report.Place{}
	node := func(p space.Place) string {
		name, _ := s.Name(p)
		if point, ok := s.Point(p); ok {
			f.Nodes[name] = atPoint(s, point)
		}
		return name
	}
	for link := range s.Links() {
		f.Network = append(f.Network, [3]any{node(link.From), node(link.To), link.Length})
	}
}

func (f *instanceJSON) addSites(d *dataset.Dataset, names []string) error {
	for i, site := range d.Sites {
		e := entry{Name: names[i], Place: placeOf(d.Space, site.Location), Capacity: site.Capacity}
		if site.For != 0 {
			e.For = d.Names(site.For)
		}
		if site.Built != 0 && hasNamesake(d, site) {
			return fmt.Errorf("a file cannot say which of the sites called %q has a facility built; "+
				"rename one", d.LabelOf(site))
		}
		site.Name = names[i]
		for facility := range site.Built.All() {
			f.Built[d.Facilities[facility]] = d.LabelOf(site)
		}
		f.Sites = append(f.Sites, e)
	}
	return nil
}

// hasNamesake reports whether a site that differs from this one goes by its label.
func hasNamesake(d *dataset.Dataset, site dataset.Site) bool {
	return slices.ContainsFunc(d.Sites, func(other dataset.Site) bool {
		differs := other.Place != site.Place || other.For != site.For
		return differs && d.LabelOf(other) == d.LabelOf(site)
	})
}

func (f *instanceJSON) addAgents(ctx context.Context, d *dataset.Dataset, sites []string) error {
	for i := range d.Len() {
		a := d.Agent(i)
		e := entry{Name: a.Name, Place: placeOf(d.Space, a.Location), Weight: &a.Weight}
		if a.Strengths != nil {
			e.Needs = strengths(d, a)
		} else if a.Needs != 0 {
			e.Needs = d.Names(a.Needs)
		}
		f.Agents = append(f.Agents, e)
	}
	if d.Space.Kind() != space.Table {
		return nil
	}
	in, err := d.General(ctx, nil)
	if err != nil {
		return err
	}
	for i := range f.Agents {
		f.Agents[i].Distances = map[string]space.Length{}
		for site, name := range sites {
			f.Agents[i].Distances[name] = in.Distance(i, site)
		}
	}
	return nil
}

// strengths returns those of an agent's needs, by name.
func strengths(d *dataset.Dataset, a dataset.Agent) map[string]general.Strength {
	byName := map[string]general.Strength{}
	for f, strength := range a.Strengths {
		if a.Needs == 0 || a.Needs.Has(f) {
			byName[d.Facilities[f]] = strength
		}
	}
	return byName
}

// placeOf says where a row is. Unlike a result, it keeps every digit of a coordinate.
func placeOf(s *space.Space, at dataset.Location) report.Place {
	switch {
	case s.Kind() == space.Table:
		return report.Place{}
	case s.Kind() == space.Line:
		return report.Place{Position: new(at.Place.Position())}
	case s.Named() && !at.HasPoint:
		node, _ := s.Name(at.Place)
		return report.Place{Node: node}
	}
	return atPoint(s, pointOf(s, at))
}

func pointOf(s *space.Space, at dataset.Location) geo.Point {
	if !at.HasPoint {
		at.Point, _ = s.Point(at.Place)
	}
	return at.Point
}

func atPoint(s *space.Space, p geo.Point) report.Place {
	if system, _ := s.System(); system.Planar {
		return report.Place{X: &p.X, Y: &p.Y}
	}
	return report.Place{Lat: &p.Y, Lon: &p.X}
}
