package layer

import (
	"context"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/geo"
)

// A Route is one feature of a layer of lines.
type Route struct {
	Name    string
	Aliases []string // its id and its other attributes
	Pieces  [][]geo.Point

	Whole   bool // whether it is known not to be a piece of a longer line
	Ordered bool // whether its pieces follow one another, in their own direction
}

// Routes is a layer of lines with their names.
type Routes struct {
	Description
	Lines []Route // at least one
}

// A Network is a layer of lines without their attributes.
type Network struct {
	Description
	Lines [][]geo.Point // at least one

	// Nodes identifies each vertex of Lines, where lines join only at shared
	// nodes. Where they join at equal coordinates, it is nil.
	Nodes [][]int64
}

// Routes reads the chosen layer as named lines.
func (m *Map) Routes(ctx context.Context) (*Routes, error) {
	r := new(Routes)
	err := m.readLines(ctx, true, &r.Description, func(f *Feature, lines [][]geo.Point) {
		route := Route{Pieces: slices.Clone(lines), Whole: f.Whole, Ordered: f.Ordered}
		for _, a := range f.Attributes {
			if format.Fold(a.Name) == "name" {
				route.Name = a.Value.Text
			} else if a.Value.Text != "" {
				route.Aliases = append(route.Aliases, a.Value.Text)
			}
		}
		if f.ID != "" {
			route.Aliases = append(route.Aliases, f.ID)
		}
		r.Lines = append(r.Lines, route)
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// Network reads the chosen layer as the lines of a network.
func (m *Map) Network(ctx context.Context) (*Network, error) {
	n := new(Network)
	multiple := 0
	err := m.readLines(ctx, false, &n.Description, func(f *Feature, lines [][]geo.Point) {
		n.Lines = append(n.Lines, lines...)
		n.Nodes = append(n.Nodes, f.Nodes...)
		if len(lines) > 1 && len(f.Nodes) == 0 {
			multiple++
		}
	})
	if err != nil {
		return nil, err
	}
	if multiple > 0 {
		n.Notef("each part of a multi-part line is a line of its own (%d)", multiple)
	}
	return n, nil
}

// readLines passes each feature that has lines to use, and counts the others.
func (m *Map) readLines(ctx context.Context, attributes bool, d *Description,
	use func(*Feature, [][]geo.Point)) error {
	l, err := m.choose(ctx, Lines)
	if err != nil {
		return err
	}
	var lines [][]geo.Point
	var used, places, empty int
	scan := Scan{Description: d, Want: Lines, WantAttributes: attributes}
	scan.Yield = func(f *Feature) error {
		kind := f.Kind()
		if kind == 0 {
			empty++
		}
		if kind&Places != 0 {
			places++
		}
		if kind&Lines == 0 {
			return nil
		}
		lines = lines[:0]
		for _, line := range f.Lines {
			converted, err := d.convert(line)
			if err != nil {
				return err
			}
			lines = append(lines, converted)
		}
		use(f, lines)
		used++
		return nil
	}
	if err := m.read(ctx, l, scan); err != nil {
		return err
	}
	if used == 0 {
		return fmt.Errorf("%s: there is no line in it; "+
			"a route is a LineString, a MultiLineString, a track or a shape", d.Name)
	}
	if places > 0 {
		d.Notef("only its lines were read, not its points and polygons (%d)", places)
	}
	if empty > 0 {
		d.Warnf("features without a geometry were passed over (%d)", empty)
	}
	return nil
}
