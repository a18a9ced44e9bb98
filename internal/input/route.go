package input

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/format/registry"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/route"
	"github.com/truesite/truesite/internal/space"
)

// route reads the line that the options name.
func (o opener) route(ctx context.Context) (*space.Space, error) {
	r := request{source: o.Route, naming: sheet.Naming{Kind: sheet.RouteFile}, layer: o.RouteLayer}
	f, err := o.file(ctx, r)
	if err != nil {
		return nil, err
	}
	if err := o.checkTravel(f); err != nil {
		return nil, err
	}
	m, err := f.AsMap()
	if err != nil {
		return nil, err
	}
	routes, err := m.Routes(ctx)
	if err != nil {
		return nil, err
	}
	o.noteLayer(&routes.Description)
	maxGap := route.DefaultGapIn(routes.System())
	if o.MaxGap != "" {
		gap, err := parseLength("--max-gap", o.MaxGap, routes.System().LengthUnit())
		if err != nil {
			return nil, err
		}
		maxGap = axis.Float(gap)
	}
	line, used, err := o.pickLine(routes, maxGap)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", routes.Name, err)
	}
	if w := line.Warning(); w != "" {
		o.journal.Warnf("%s: %s; only distance along the route counts", routes.Name, w)
	}
	reading := layerReading(sheet.RouteFile, f, &routes.Description, used)
	if unused := len(routes.Lines) - used; unused > 0 {
		reading.Notes = append(reading.Notes, fmt.Sprintf("%s: --route-name passes over %s",
			routes.Name, journal.Counted(unused, "line")))
	}
	o.journal.Record(reading)
	return space.NewRoute(line), nil
}

func (o opener) checkTravel(f *registry.File) error {
	if o.Travel != "" && !strings.HasPrefix(f.Format, "OpenStreetMap") {
		return fmt.Errorf("--travel chooses among the roads of OpenStreetMap data, "+
			"but %s is %s; leave it out", f.Name, f.Format)
	}
	return nil
}

func layerReading(
	kind sheet.Kind, f *registry.File, d *layer.Description, lines int,
) dataset.Reading {
	return dataset.Reading{
		Use:    kind.Title,
		File:   d.Name,
		Format: f.Format,
		System: d.System().String(),
		Rows:   lines,
		Notes:  slices.Clone(d.Notes),
	}
}

// pickLine chains the lines of the chosen name, and counts them. With no name
// chosen, lines of different names must meet end to end.
func (o opener) pickLine(routes *layer.Routes, maxGap float64) (*route.Line, int, error) {
	var names []string
	seen := map[string]bool{}
	for _, line := range routes.Lines {
		if !seen[line.Name] && (line.Name != "" || line.Whole) {
			names, seen[line.Name] = append(names, line.Name), true
		}
	}
	chosen := routes.Lines
	if o.RouteName != "" {
		chosen = linesCalled(routes.Lines, o.RouteName)
	}
	if len(chosen) == 0 {
		return nil, 0, fmt.Errorf("no line is called %s; "+
			"give --route-name one of the %d names that it has: %s",
			format.Quote(o.RouteName), len(names), format.QuoteAll(names))
	}
	var pieces [][]geo.Point
	for _, line := range chosen {
		pieces = append(pieces, line.Pieces...)
	}
	line, err := route.Join(routes.System(), pieces, maxGap, len(chosen) == 1 && chosen[0].Ordered)
	if o.RouteName == "" && len(names) > 1 {
		if err != nil || chosen[0].Whole {
			return nil, 0, fmt.Errorf("it holds %d lines; pick one with --route-name: %s",
				len(names), format.QuoteAll(names))
		}
		o.journal.Warnf("%s: the lines %s meet end to end, and were joined; "+
			"pick one with --route-name if that is wrong", routes.Name, format.QuoteAll(names))
	}
	return line, len(chosen), err
}

// linesCalled returns the lines of a name, or else those that have it as an alias.
func linesCalled(lines []layer.Route, name string) []layer.Route {
	isName := func(text string) bool { return format.Fold(text) == format.Fold(name) }
	var named, aliased []layer.Route
	for _, line := range lines {
		if isName(line.Name) {
			named = append(named, line)
		} else if named == nil && slices.ContainsFunc(line.Aliases, isName) {
			aliased = append(aliased, line)
		}
	}
	if named != nil {
		return named
	}
	return aliased
}
