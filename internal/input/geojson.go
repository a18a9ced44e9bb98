package input

import (
	"slices"
	"strconv"

	"github.com/truesite/truesite/internal/route"
)

// A feature is one geometry of a map file, with what is known about it.
type feature struct {
	kind        string
	coordinates node
	properties  node
	id          node
}

// isGeoJSON tells a map from an instance.
func isGeoJSON(root node) bool { return root.get("type").is('"') }

// features flattens collections.
func features(n, properties, id node, into []feature) []feature {
	switch kind := n.get("type").string(); kind {
	case "FeatureCollection":
		for f := range n.get("features").elements {
			into = features(f, properties, id, into)
		}
	case "GeometryCollection":
		for g := range n.get("geometries").elements {
			into = features(g, properties, id, into)
		}
	case "Feature":
		into = features(n.get("geometry"), n.get("properties"), n.get("id"), into)
	default:
		into = append(into, feature{kind, n.get("coordinates"), properties, id})
	}
	return into
}

// position reads a GeoJSON position, which has its longitude first.
func position(n node) (route.Point, error) {
	rest := n.inside()
	lon, _ := rest.pop()
	lat, _ := rest.pop()
	x, errX := strconv.ParseFloat(lon.string(), 64)
	y, errY := strconv.ParseFloat(lat.string(), 64)
	if errX != nil || errY != nil || !n.isArray() {
		return route.Point{}, n.errorf("%s is not a coordinate; write it as [longitude, latitude]", quote(n.text))
	}
	p := route.Point{Lat: y, Lon: x}
	if err := checkPoint(p); err != nil {
		return p, n.errorf("%w", err)
	}
	return p, nil
}

func coordinates(array node) ([]route.Point, error) {
	var points []route.Point
	for n := range array.elements {
		p, err := position(n)
		if err != nil {
			return nil, err
		}
		points = append(points, p)
	}
	return points, nil
}

// geoJSONLines returns the lines of a map.
func geoJSONLines(root node) ([]namedLine, error) {
	var lines []namedLine
	for _, f := range features(root, node{}, node{}, nil) {
		parts := []node{f.coordinates}
		if f.kind == "MultiLineString" {
			parts = slices.Collect(f.coordinates.elements)
		} else if f.kind != "LineString" {
			continue
		}
		var line namedLine
		for key, value := range f.properties.members() {
			if fold(key) == "name" {
				line.name = value.string()
			} else if !value.isAbsent() {
				line.aliases = append(line.aliases, value.string())
			}
		}
		line.aliases = append(line.aliases, f.id.string())
		for _, part := range parts {
			points, err := coordinates(part)
			if err != nil {
				return nil, err
			}
			line.pieces = append(line.pieces, points)
		}
		lines = append(lines, line)
	}
	return lines, nil
}

// geoJSONPoints makes a table of the points of a map, with a column for each property.
func (l *loader) geoJSONPoints(root node) (*table, error) {
	t := &table{name: root.file, rowWord: "line", header: []string{"lat", "lon"}}
	columns := map[string]int{}
	var records []record
	others, cellCount := 0, 0
	for _, f := range features(root, node{}, node{}, nil) {
		spots := []node{f.coordinates}
		switch f.kind {
		case "Point":
		case "MultiPoint":
			spots = slices.Collect(f.coordinates.elements)
		case "":
			return nil, f.coordinates.errorf("a feature has no geometry; give it a point, or delete it")
		case "LineString", "MultiLineString":
			others++
			continue
		default:
			return nil, f.coordinates.errorf("a %s has no one place on a line; replace it by a point, such as its centre", quote(f.kind))
		}
		cells := make([]cell, 2)
		for key, value := range f.properties.members() {
			if r, _, known := recognise(key); known && roleLat <= r && r <= rolePoint {
				continue // the geometry says where it is
			}
			if columns[key] == 0 {
				columns[key], t.header = len(t.header), append(t.header, key)
			}
			cells = append(cells, make([]cell, max(columns[key]+1-len(cells), 0))...)
			cells[columns[key]] = value.cell()
		}
		if cellCount += len(cells) * len(spots); len(t.header) > maxColumns || cellCount > l.Limits.cells() {
			return nil, f.coordinates.errorf("%w", l.Limits.errCells())
		}
		for _, spot := range spots {
			p, err := position(spot)
			if err != nil {
				return nil, err
			}
			records = append(records, record{spot.line, append(pointCells(p), cells[2:]...)})
		}
	}
	if others > 0 && len(records) > 0 {
		l.warn("%s: only its points were read as rows, not its lines (%d)", t.name, others)
	}
	t.rows = stored(records)
	return t, nil
}

func pointCells(p route.Point) []cell {
	return []cell{{strconv.FormatFloat(p.Lat, 'f', -1, 64), true}, {strconv.FormatFloat(p.Lon, 'f', -1, 64), true}}
}
