package layer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/geo"
)

// A Map is a file of layers.
type Map struct {
	Name    string
	Layers  []Layer
	Options Options
}

// choose returns the layer that the options name, or the only one that fits.
func (m *Map) choose(ctx context.Context, want Kind) (*Layer, error) {
	flag := cmp.Or(m.Options.LayerFlag, "--layer")
	if len(m.Layers) == 0 {
		return nil, fmt.Errorf("%s has no layer of points, lines or polygons; export it again",
			m.Name)
	}
	if name := m.Options.Layer; name != "" {
		if l := m.named(name); l != nil {
			return l, nil
		}
		if len(m.Layers) == 1 && m.Layers[0].Name == "" {
			return nil, fmt.Errorf("%s has no layers to choose among; leave %s out", m.Name, flag)
		}
		return nil, fmt.Errorf("%s has no layer %s; give %s one of %s",
			m.Name, format.Quote(name), flag, m.list())
	}
	if only := &m.Layers[0]; len(m.Layers) == 1 && (only.Kind == Any || only.Kind == 0) {
		return only, nil // reading it will tell
	}
	var fitting []*Layer
	for i, l := range m.Layers {
		if !l.OnlyByName && l.mayHold(ctx, want) {
			fitting = append(fitting, &m.Layers[i])
		}
	}
	sort := "lines"
	if want == Places {
		sort = "points or polygons"
	}
	switch len(fitting) {
	case 0:
		return nil, fmt.Errorf("%s has no layer of %s, only %s; give another file",
			m.Name, sort, m.list())
	case 1:
		return fitting[0], nil
	}
	return nil, fmt.Errorf("%s has %d layers of %s; pick one with %s: %s",
		m.Name, len(fitting), sort, flag, m.list())
}

// mayHold reports whether a layer fits. One that declares no kind is searched,
// and fits if it cannot be read, so that its fault is not hidden.
func (l *Layer) mayHold(ctx context.Context, want Kind) bool {
	if l.Kind != Any {
		return l.Kind&want != 0
	}
	errFound := errors.New("found")
	search := func(f *Feature) error {
		if f.Kind()&want != 0 {
			return errFound
		}
		return ctx.Err()
	}
	return l.Read(ctx, &Scan{Description: new(Description), Want: want, Yield: search}) != nil
}

// named prefers the exact name, as two may differ only in case.
func (m *Map) named(name string) *Layer {
	i := slices.IndexFunc(m.Layers, func(l Layer) bool { return l.Name == name })
	if i < 0 {
		name = format.Fold(name)
		i = slices.IndexFunc(m.Layers, func(l Layer) bool { return format.Fold(l.Name) == name })
	}
	if i < 0 {
		return nil
	}
	return &m.Layers[i]
}

func (m *Map) list() string {
	const most = 40
	var entries []string
	for _, l := range m.Layers[:min(len(m.Layers), most)] {
		entries = append(entries, fmt.Sprintf("%s (%s)", format.Quote(l.Name), l.Kind))
	}
	if len(m.Layers) > most {
		entries = append(entries, fmt.Sprintf("and %d more", len(m.Layers)-most))
	}
	return strings.Join(entries, ", ")
}

// read scans a layer, and adds the place of a feature to an error about it.
func (m *Map) read(ctx context.Context, l *Layer, scan Scan) error {
	d, use := scan.Description, scan.Yield
	d.Name = m.Name
	if len(m.Layers) > 1 {
		d.Layer = l.Name
		d.Name += ", layer " + format.Quote(l.Name)
	}
	scan.Yield = func(f *Feature) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := use(f); err != nil {
			return fmt.Errorf("%s, %s %d: %w", d.Name, l.RowWord, f.Number, err)
		}
		return nil
	}
	err := l.Read(ctx, &scan)
	if d.Reference.Conversion != "" {
		d.Notef("%s", d.Reference.Conversion)
	}
	if d.Reference.Distorts {
		d.Warnf("lengths in %s can be far from those on the ground; "+
			"export the layer in WGS 84 or in a local grid", d.System())
	}
	return err
}

// convert returns the points in the system of the description, and checks them.
func (d *Description) convert(points []geo.Point) ([]geo.Point, error) {
	if d.Reference.Conversion != "" {
		points = slices.Clone(points)
		for i, p := range points {
			points[i] = d.Reference.Convert(p)
		}
	}
	for _, p := range points {
		if err := Check(p, d.Reference.System); err != nil {
			return nil, err
		}
	}
	return points, nil
}
