package gtfs

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/geo"
)

var shapeColumns = []string{"shape_id", "shape_pt_sequence", "shape_pt_lat", "shape_pt_lon"}

// IsShapes reports whether a text that starts with head is a shapes.txt.
func IsShapes(head []byte) bool {
	head = bytes.ToLower(head)
	lacks := func(name string) bool { return !bytes.Contains(head, []byte(name)) }
	return !slices.ContainsFunc(shapeColumns, lacks)
}

// Shapes returns the layer of a loose shapes.txt in UTF-8.
func Shapes(s *format.Source) []layer.Layer {
	read := func(ctx context.Context, scan *layer.Scan) error {
		t, err := readTable(s, shapeColumns...)
		if err != nil {
			return err
		}
		return t.yieldShapes(ctx, scan.Yield)
	}
	return []layer.Layer{{Name: "shapes", Kind: layer.Lines, RowWord: "line", Read: read}}
}

func (f feed) readShapes(ctx context.Context, scan *layer.Scan) error {
	t, err := f.table(ctx, "shapes.txt", scan.Description, shapeColumns...)
	if err != nil {
		return err
	}
	return t.yieldShapes(ctx, scan.Yield)
}

type vertex struct {
	geo.Point
	sequence, line int
}

func bySequence(a, b vertex) int { return cmp.Compare(a.sequence, b.sequence) }

type shape struct {
	id       string
	vertices []vertex
}

// shapes reads the rows, which may be in any order.
func (t *table) shapes(ctx context.Context) (shapes []*shape, err error) {
	byID := map[string]*shape{}
	var columns [4]int
	for i, name := range shapeColumns {
		columns[i] = t.column(name)
	}
	width := t.header.Width()
	err = t.each(ctx, func(row format.Record) error {
		id := row.Cell(columns[0]).Text
		sequence, errSequence := strconv.Atoi(wholeNumber(row.Cell(columns[1])))
		p, errPoint := layer.ParsePoint(row.Cell(columns[2]).Text, row.Cell(columns[3]).Text)
		if errSequence != nil || errPoint != nil || id == "" || row.Width() > width {
			return t.Errorf(row.Line, "%s is not a shape, a whole sequence number, "+
				"a latitude and a longitude; correct the row", format.QuoteAll(row.Texts()))
		}
		if err := layer.Check(p, geo.System{}); err != nil {
			return t.Errorf(row.Line, "%w", err)
		}
		s := byID[id]
		if s == nil {
			s = &shape{id: strings.Clone(id)}
			byID[s.id] = s
			shapes = append(shapes, s)
		}
		s.vertices = append(s.vertices, vertex{Point: p, sequence: sequence, line: row.Line})
		return nil
	})
	return shapes, err
}

func (t *table) yieldShapes(ctx context.Context, yield func(*layer.Feature) error) error {
	shapes, err := t.shapes(ctx)
	if err != nil {
		return err
	}
	for _, s := range shapes {
		f := layer.Feature{Number: s.vertices[0].line, Whole: true}
		slices.SortStableFunc(s.vertices, bySequence)
		points := make([]geo.Point, len(s.vertices))
		for i, v := range s.vertices {
			points[i] = v.Point
			if i > 0 && v.sequence == s.vertices[i-1].sequence && v.Point != points[i-1] {
				return t.Errorf(v.line, "shape %s has two points with the sequence number %d; "+
					"number them apart",
					format.Quote(s.id), v.sequence)
			}
		}
		f.AddLine(points)
		f.Add("name", format.Cell{Text: s.id})
		if err := yield(&f); err != nil {
			return err
		}
	}
	return nil
}
