package input

import (
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/route"
)

// A namedLine is one line of a route file.
type namedLine struct {
	name    string
	aliases []string // its other properties
	pieces  [][]route.Point
	whole   bool // whether it is known not to be a piece of a longer line
}

// readRoute reads the line that the options name, if they name one.
func (l *loader) readRoute() error {
	if l.Route == nil {
		if l.RouteName != "" || l.MaxOffset != "" || l.MaxGap != "" || l.AlongRoute {
			return errors.New("--route-name, --max-offset, --max-gap and --along-route need a route; give one with --route")
		}
		return nil
	}
	lines, err := l.readLines(l.Route)
	if err != nil {
		return err
	}
	if l.route, err = l.pickLine(lines); err != nil {
		return fmt.Errorf("%s: %w", l.Route.Name, err)
	}
	if w := l.route.Warning(); w != "" {
		l.warn("%s: %s; only distance along the route counts", l.Route.Name, w)
	}
	return nil
}

func (l *loader) readLines(s *Source) ([]namedLine, error) {
	format, text, err := l.sniff(s)
	if err != nil {
		return nil, err
	}
	switch format {
	case jsonFile:
		root, err := parseJSON(text)
		if err != nil {
			return nil, err
		}
		return geoJSONLines(root)
	case gpxFile:
		doc, err := parseGPX(text)
		if err != nil {
			return nil, err
		}
		return doc.lines(), nil
	case workbookFile:
		return nil, fmt.Errorf("%s is an archive or a workbook; give GeoJSON, GPX, or the shapes.txt from inside a GTFS feed", s.Name)
	default:
		return l.gtfsLines(text)
	}
}

// pickLine chains the lines of the chosen name. With no name chosen, the file
// must not hold lines of different names.
func (l *loader) pickLine(lines []namedLine) (*route.Line, error) {
	var names []string
	seen := map[string]bool{}
	for _, line := range lines {
		if !seen[line.name] && (line.name != "" || line.whole) {
			names, seen[line.name] = append(names, line.name), true
		}
	}
	want := fold(l.RouteName)
	chosen := lines
	if want != "" {
		chosen = slices.DeleteFunc(slices.Clone(lines), func(line namedLine) bool { return fold(line.name) != want })
		if len(chosen) == 0 {
			chosen = slices.DeleteFunc(slices.Clone(lines), func(line namedLine) bool {
				return !slices.ContainsFunc(line.aliases, func(a string) bool { return fold(a) == want })
			})
		}
	}
	var pieces [][]route.Point
	for _, line := range chosen {
		pieces = append(pieces, line.pieces...)
	}
	switch {
	case len(lines) == 0:
		return nil, errors.New("there is no line in it; a route is a LineString, a MultiLineString, a track or a shape")
	case len(chosen) == 0:
		return nil, fmt.Errorf("no line is called %s; give --route-name one of the %d names that it has: %s",
			quote(l.RouteName), len(names), quoteAll(names))
	}
	line, err := route.Chain(pieces, l.maxGap)
	if want == "" && len(names) > 1 {
		if err != nil || lines[0].whole {
			return nil, fmt.Errorf("it holds %d lines; pick one with --route-name: %s", len(names), quoteAll(names))
		}
		l.warn("%s: the lines %s meet end to end, and were joined; pick one with --route-name if that is wrong",
			l.Route.Name, quoteAll(names))
	}
	return line, err
}
