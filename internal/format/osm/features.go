package osm

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/geo"
)

// readLines yields the roads, or the ways that the layer's name selects.
func (f *file) readLines(ctx context.Context, roads selection, scan *layer.Scan) error {
	chosen := roads
	if f.options.Layer != "" {
		chosen = tagged(f.options.Layer)
		if f.options.Travel != "" {
			scan.Warnf("--travel was not used, as %s chooses the ways", f.flag())
		}
	}
	x, err := f.extract(ctx, query{way: chosen.matches, attributes: scan.WantAttributes})
	if err != nil {
		return err
	}
	if x.keptWays == 0 {
		return fmt.Errorf("%s has no way %s among its %d; try another --travel, "+
			"or choose ways by a tag, as in %s waterway=river",
			scan.Name, chosen.name, x.otherWays, f.flag())
	}
	var cut, lost int
	err = x.eachWay(func(feature *layer.Feature, complete bool) error {
		if len(feature.Lines) == 0 {
			lost++
			return nil
		}
		if !complete {
			cut++
		}
		return scan.Yield(feature)
	})
	if err != nil {
		return err
	}
	if lost == x.keptWays {
		return fmt.Errorf("%s has ways %s, but not their nodes; download it again with them",
			scan.Name, chosen.name)
	}
	scan.Notef("its ways %s were read (%d of %d)", chosen.name, x.keptWays, x.keptWays+x.otherWays)
	if x.oneWays > 0 {
		scan.Notef("one-way streets count in both directions (%d)", x.oneWays)
	}
	if cut > 0 {
		scan.Notef("ways that leave the extract were cut where their nodes are missing (%d)", cut)
	}
	if lost > 0 {
		scan.Notef("ways without two nodes in a row inside the extract were passed over (%d)", lost)
	}
	return nil
}

func (f *file) flag() string { return cmp.Or(f.options.LayerFlag, "--layer") }

// eachWay makes a feature of each way, with a line for each run of known nodes.
func (x *extraction) eachWay(use func(f *layer.Feature, complete bool) error) error {
	var f layer.Feature
	for i := range x.extracts {
		e := &x.extracts[i]
		points := make([]geo.Point, len(e.nodes))
		start := 0
		for _, way := range e.ways {
			f.Reset(int(way.id))
			f.Attributes = way.attributes
			if x.attributes {
				f.ID = strconv.FormatInt(way.id, 10)
			}
			complete := true
			for j := start; j <= way.end; j++ {
				if j < way.end {
					if at := x.location(e, j); at != 0 {
						points[j] = at.point()
						continue
					}
					complete = false
				}
				if j-start > 1 {
					f.Lines = append(f.Lines, points[start:j:j])
					f.Nodes = append(f.Nodes, e.nodes[start:j:j])
				}
				start = j + 1
			}
			start = way.end
			if err := use(&f, complete); err != nil {
				return err
			}
		}
		*e = extract{}
	}
	return nil
}

// readPlaces yields the nodes and outlines that the layer's name selects. With no
// name it yields the named nodes, or if there are none all that have tags.
func (f *file) readPlaces(ctx context.Context, scan *layer.Scan) error {
	choices := []selection{
		{name: "with a name", matches: func(t tags) bool { return len(t.get("name")) > 0 }},
		{name: "with tags", matches: func(tags) bool { return true }},
	}
	q := query{attributes: true}
	if f.options.Layer != "" {
		choices = []selection{tagged(f.options.Layer)}
		q.way = choices[0].matches
	}
	for _, chosen := range choices {
		q.node = chosen.matches
		x, err := f.extract(ctx, q)
		if err != nil {
			return err
		}
		if x.keptNodes+x.keptWays > 0 {
			return x.yieldPlaces(chosen, scan)
		}
	}
	return fmt.Errorf("%s has no node %s; "+
		"choose places by a tag that it has, as in %s amenity=school",
		scan.Name, choices[len(choices)-1].name, f.flag())
}

func (x *extraction) yieldPlaces(chosen selection, scan *layer.Scan) error {
	// Merged downloads repeat objects. The order of ids keeps the file's order from mattering.
	var points []kept
	for _, e := range x.extracts {
		points = append(points, e.points...)
	}
	slices.SortStableFunc(points, func(a, b kept) int { return cmp.Compare(a.id, b.id) })
	points = slices.CompactFunc(points, func(a, b kept) bool { return a.id == b.id && a.at == b.at })
	for _, p := range points {
		f := layer.Feature{Number: int(p.id), Attributes: p.attributes}
		f.Points = []geo.Point{p.at.point()}
		if err := scan.Yield(&f); err != nil {
			return err
		}
	}

	open, seen := 0, map[int]bool{}
	err := x.eachWay(func(f *layer.Feature, complete bool) error {
		if seen[f.Number] {
			return nil
		}
		seen[f.Number] = true
		if !complete || len(f.Nodes) != 1 || f.Nodes[0][0] != f.Nodes[0][len(f.Nodes[0])-1] {
			open++
			return nil
		}
		f.Geometry = layer.Geometry{Polygons: []layer.Polygon{{f.Lines[0]}}}
		return scan.Yield(f)
	})

	if x.options.Layer == "" && x.otherNodes > 0 {
		scan.Warnf("all nodes %s were read (%d), and no other tagged nodes (%d) or outlines; "+
			"choose places by a tag, as in %s amenity=school", chosen.name, len(points), x.otherNodes, x.flag())
	} else {
		scan.Notef("its places %s were read (%d)", chosen.name, len(points)+len(seen)-open)
	}
	if open+x.relations > 0 {
		scan.Warnf("ways and relations %s that are not one closed outline were passed over (%d); "+
			"export them as points if they should count", chosen.name, open+x.relations)
	}
	return err
}
