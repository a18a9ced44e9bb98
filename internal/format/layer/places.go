package layer

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/geo"
)

// A PlaceTable is a layer of points or polygons as a table.
type PlaceTable struct {
	Description

	// Table has a row for each point. Its first two columns are the geometry's
	// "lat" and "lon", or "x" and "y" in a planar system, as numbers that read
	// back exactly. The attributes follow, whatever they are called.
	Table *format.Table

	rows  []place
	cells []format.Cell // the attributes of all rows
}

// geometryColumns come before the attributes.
const geometryColumns = 2

type place struct {
	point      geo.Point
	number     int
	start, end int // of its cells
	siblings   int // how many other rows come from the same feature
}

// A placeReader turns features into rows.
type placeReader struct {
	*PlaceTable
	limits    format.Limits
	header    []string
	columns   map[string]int // among the attributes
	cellCount int

	polygons, labelled, multiple, lines int // counts of features
}

// Places reads the chosen layer as a table. A polygon stands for a point inside
// it, and a feature with several points gives a row for each.
func (m *Map) Places(ctx context.Context) (*PlaceTable, error) {
	l, err := m.choose(ctx, Places)
	if err != nil {
		return nil, err
	}
	t := new(PlaceTable)
	r := placeReader{PlaceTable: t, limits: m.Options.Limits, columns: map[string]int{}}
	scan := Scan{Description: &t.Description, Want: Places, WantAttributes: true, Yield: r.add}
	if err := m.read(ctx, l, scan); err != nil {
		return nil, err
	}
	if len(t.rows) == 0 && r.lines > 0 {
		return nil, fmt.Errorf("%s has only lines, and no points or polygons to read as rows; "+
			"give it with --route or --network", t.Name)
	}
	r.noteCounts()
	header := []string{"lat", "lon"}
	if t.System().Planar {
		header = []string{"x", "y"}
	}
	t.Table = &format.Table{
		Name:    t.Name,
		RowWord: l.RowWord,
		Header:  append(header, r.header...),
		Open:    format.Stream(t.start),
	}
	return t, nil
}

func (r *placeReader) add(f *Feature) error {
	points, err := r.points(f)
	if err != nil || len(points) == 0 {
		return err
	}
	start := len(r.cells)
	for _, a := range f.Attributes {
		if len(a.Value.Text) > format.MaxCell {
			return format.ErrLongCell
		}
		column, known := r.columns[a.Name]
		if !known {
			column = len(r.header)
			r.columns[a.Name] = column
			r.header = append(r.header, a.Name)
		}
		for len(r.cells) <= start+column {
			r.cells = append(r.cells, format.Cell{})
		}
		r.cells[start+column] = a.Value
	}
	r.cellCount += (geometryColumns + len(r.cells) - start) * len(points)
	if geometryColumns+len(r.header) > format.MaxColumns || r.cellCount > r.limits.Cells() {
		return r.limits.ErrCells()
	}
	row := place{number: f.Number, start: start, end: len(r.cells), siblings: len(points) - 1}
	for _, row.point = range points {
		r.rows = append(r.rows, row)
	}
	return nil
}

// points returns the places that a feature stands for.
func (r *placeReader) points(f *Feature) ([]geo.Point, error) {
	kind := f.Kind()
	if kind&Lines != 0 {
		r.lines++
	}
	if len(f.Points) > 1 {
		r.multiple++
	}
	switch {
	case kind == 0 && f.Type != "":
		return nil, fmt.Errorf("a feature%s has no geometry, as its %s is empty; "+
			"give it a point, or delete it", f.mention(), format.Quote(f.Type))
	case kind == 0:
		return nil, fmt.Errorf("a feature%s has no geometry; give it a point, or delete it", f.mention())
	case kind&Places == Places:
		r.labelled++
	case kind&Places == Polygons:
		r.polygons++
		for _, polygon := range f.Polygons {
			for _, ring := range polygon {
				if _, err := r.convert(ring); err != nil {
					return nil, err
				}
			}
		}
		return r.convert([]geo.Point{innerPoint(f.Polygons)})
	}
	return r.convert(f.Points)
}

func (r *placeReader) noteCounts() {
	if r.polygons > 0 {
		r.Notef("each polygon stands for a point inside it (%d)", r.polygons)
	}
	if r.labelled > 0 {
		r.Notef("a feature with both a point and a polygon stands at its point (%d)", r.labelled)
	}
	if r.multiple > 0 {
		r.Warnf("a feature with several points was read as one row for each (%d)", r.multiple)
	}
	if r.lines > 0 {
		r.Warnf("only its points were read as rows, not its lines (%d)", r.lines)
	}
}

// start begins a pass over the rows.
func (t *PlaceTable) start() func() (format.Record, error) {
	rest := t.rows
	var cells []format.Cell
	return func() (format.Record, error) {
		if len(rest) == 0 {
			return format.Record{}, io.EOF
		}
		row := rest[0]
		rest = rest[1:]
		first, second := row.point.Y, row.point.X
		if t.System().Planar {
			first, second = second, first
		}
		cells = append(cells[:0], Number(first), Number(second))
		cells = append(cells, t.cells[row.start:row.end]...)
		return format.Record{Line: row.number, Cells: cells}, nil
	}
}

// Number returns the cell with the shortest decimal that reads back as x.
func Number(x float64) format.Cell {
	return format.Cell{Text: strconv.FormatFloat(x, 'f', -1, 64), Typed: true}
}

// CheckAmount refuses a column of amounts, such as weights, in which a feature
// with several points has a value. It could be that of each point, or their sum.
func (t *PlaceTable) CheckAmount(column int) error {
	if column < geometryColumns {
		return nil
	}
	for _, row := range t.rows {
		i := row.start + column - geometryColumns
		if row.siblings > 0 && i < row.end && t.cells[i].Text != "" {
			return t.Table.Errorf(row.number, "the feature has %d points, so its %s of %s "+
				"could count for each point or for all together; "+
				"split it into single points, each with its own share",
				row.siblings+1, format.Quote(t.Table.Header[column]), format.Quote(t.cells[i].Text))
		}
	}
	return nil
}

// mention tells a feature from the others on its line, by its first attribute.
func (f *Feature) mention() string {
	if len(f.Attributes) == 0 {
		return ""
	}
	first := f.Attributes[0]
	return fmt.Sprintf(" (%s %s)", first.Name, format.Quote(first.Value.Text))
}
