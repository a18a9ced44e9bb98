package table

import (
	"slices"

	"github.com/truesite/truesite/internal/format"
)

// smallTable is the size, in the unit of [format.Batch], up to which a row
// without a name is checked against the sums. A larger table may well have
// many such rows, and nobody has summed it in a spreadsheet.
const smallTable = 4 << 20

// plainRows counts the rows at the start that are data at a glance. It sees every
// row of a file, so it looks at few bytes. It stops at each row that needs a verdict.
func (d *Data) plainRows(rows []format.Record, size int64) int {
	columns, place, name := len(d.table.Columns), d.use.Place, d.use.Name
	if d.Workbook || place < 0 {
		return 0 // a cell may be faulty, and reading a workbook takes far longer anyway
	}
	if size > smallTable {
		name = -1
	}
	for n := range rows {
		cells := rows[n].Cells
		if len(cells) < columns || len(cells) > columns && rows[n].Width() > columns {
			return n
		}
		if !startsLikeNumber(cells[place].Text) || cells[columns-1].Text == "" && rows[n].Width() == 1 {
			return n
		}
		if name >= 0 && cells[name].Text == "" {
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

// needsVerdict reports whether a row may be other than data, going by the row alone.
func (d *Data) needsVerdict(r format.Record, size int64) bool {
	if label, _ := d.totalsLabel(r); label != "" {
		return true
	}
	isUnnamed := d.use.Name >= 0 && r.Cell(d.use.Name).Text == "" && size <= smallTable
	if (isUnnamed || r.Cell(d.use.Place).Text == "") && anyFilled(r, d.use.Amounts) &&
		!anyFilled(r, d.use.Needs) {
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
