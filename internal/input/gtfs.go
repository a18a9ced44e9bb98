package input

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/route"
)

var shapeColumns = []string{"shape_id", "shape_pt_sequence", "shape_pt_lat", "shape_pt_lon"}

// findShapeColumns returns the index of each of shapeColumns, or nil.
func findShapeColumns(header []string) []int {
	var found []int
	for _, name := range shapeColumns {
		i := slices.IndexFunc(header, func(h string) bool { return fold(h) == name })
		if i < 0 {
			return nil
		}
		found = append(found, i)
	}
	return found
}

// gtfsLines reads the shapes.txt of a GTFS feed, whose rows may be in any order.
func (l *loader) gtfsLines(source *Source) ([]namedLine, error) {
	known := func(row []string) int { return len(findShapeColumns(row)) }
	s := &sheet{table: l.delimited(source, known)}
	top, _ := s.top()
	at, _ := bestHeader(top, known)
	if at < 0 {
		return nil, fmt.Errorf("%s is not a route; give GeoJSON, GPX, or a GTFS shapes.txt with the columns %s",
			s.name, strings.Join(shapeColumns, ", "))
	}
	s.header, s.start = top[at].texts(), top[at].line+1
	cols := findShapeColumns(s.header)

	type vertex struct {
		route.Point
		sequence, line int
	}
	shapes := map[string][]vertex{}
	var ids []string
	for c := s.rows(); ; {
		r, ok, err := s.nextRow(c)
		if err != nil {
			return nil, err
		} else if !ok {
			break
		}
		id, order, lat, lon := r.cell(cols[0]).text, r.cell(cols[1]).text, r.cell(cols[2]).text, r.cell(cols[3]).text
		sequence, err := strconv.Atoi(strings.TrimSuffix(order, ".0")) // as a data frame saves it
		point, ok := parsePoint(lat, lon)
		if err != nil || !ok || id == "" || r.width() > len(s.header) {
			return nil, s.errorf(r.line, "%s is not a shape, a whole sequence number, "+
				"a latitude and a longitude; correct the row", quoteAll(r.texts()))
		}
		if err := checkPoint(point); err != nil {
			return nil, s.errorf(r.line, "%w", err)
		}
		if shapes[id] == nil {
			ids = append(ids, id)
		}
		shapes[id] = append(shapes[id], vertex{point, sequence, r.line})
	}

	var lines []namedLine
	for _, id := range ids {
		shape := shapes[id]
		slices.SortStableFunc(shape, func(a, b vertex) int { return cmp.Compare(a.sequence, b.sequence) })
		points := make([]route.Point, len(shape))
		for i, v := range shape {
			if points[i] = v.Point; i > 0 && v.sequence == shape[i-1].sequence && v.Point != points[i-1] {
				return nil, s.errorf(v.line, "shape %s has two points with the sequence number %d; number them apart",
					quote(id), v.sequence)
			}
		}
		lines = append(lines, namedLine{name: id, pieces: [][]route.Point{points}, whole: true})
	}
	return lines, nil
}
