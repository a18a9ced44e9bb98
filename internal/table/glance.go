package table

import (
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
)

// plainRows counts the rows at the start that are data at a glance. It sees every
// row of a large file, so it looks at few bytes. It stops at each row that is suspect.
func (d *Data) plainRows(rows []format.Record) int {
	columns, place := len(d.table.Columns), d.use.Place
	if d.small || d.Workbook || place < 0 { // a workbook's cell may be faulty
		return 0
	}
	for n := range rows {
		cells := rows[n].Cells
		if len(cells) < columns || len(cells) > columns && rows[n].Width() > columns {
			return n
		}
		if text := cells[place].Text; !startsLikeNumber(text) && !d.resemblesPlace(text) {
			return n
		}
		if cells[columns-1].Text == "" && rows[n].Width() == 1 {
			return n
		}
		for i := range cells {
			if text := cells[i].Text; hasKeywordEdge(text) && mayHoldKeyword(text) {
				return n
			}
		}
	}
	return len(rows)
}

func startsLikeNumber(text string) bool { return text != "" && numberStarts[text[0]] }

var numberStarts = func() (starts [256]bool) {
	for _, b := range []byte("0123456789-+.") {
		starts[b] = true
	}
	return starts
}()

// resemblesPlace reports whether a text has a digit, and starts as a value among the
// first places does. That spares reading each "POINT (8 47)" or "Tue 9:15" twice.
func (d *Data) resemblesPlace(text string) bool {
	return len(text) > placeStart && slices.Contains(d.placeStarts, text[:placeStart]) &&
		strings.ContainsAny(text, "0123456789")
}

// placeStart is enough bytes to tell a weekday or a month from most other words.
const placeStart = 4

// placeStarts returns the starts of the values in the first rows of a column,
// except for numbers.
func (t *Table) placeStarts(column int) []string {
	var starts []string
	for _, r := range t.Sample {
		c := r.Cell(column)
		if len(c.Text) <= placeStart || startsLikeNumber(c.Text) {
			continue
		}
		if start := c.Text[:placeStart]; !slices.Contains(starts, start) && t.isValue(c) {
			starts = append(starts, start)
		}
	}
	return starts
}

// isSuspect reports whether a row may be other than data, going by the row alone.
func (d *Data) isSuspect(r format.Record) bool {
	if label, _ := d.totalsLabel(r); label != "" {
		return true
	}
	if r.Cell(d.use.Place).Text == "" && anyFilled(r, d.use.Amounts) {
		return true
	}
	return d.table.repeatsHeader(r) || d.mayBeNote(r)
}

func anyFilled(r format.Record, columns []int) bool {
	return slices.ContainsFunc(columns, func(i int) bool { return r.Cell(i).Text != "" })
}

// hasPlace reports whether a row has what a row of data must have.
func (d *Data) hasPlace(r format.Record) bool {
	c := r.Cell(d.use.Place)
	return c.Text != "" && (d.use.IsPlace != nil && d.use.IsPlace(c.Text) || d.table.isValue(c))
}
