package table

import (
	"context"
	"slices"
	"sync"

	"github.com/truesite/truesite/internal/format"
)

// A Use says which columns the caller reads. They count from 0.
type Use struct {
	Place   int   // one that every row of data fills, such as a position or a length
	Name    int   // or -1
	Amounts []int // those that a totals row would sum, such as weights
	Needs   []int // those that a totals row would leave blank
	Others  []int

	// IsPlace reports whether a text that is no value may stand in the column
	// Place, as the name of a site may. It may be nil, and may be called from
	// several goroutines.
	IsPlace func(text string) bool
}

// Data is the rows of a table that are data, as a table of their own.
//
// A pass of its own gives verdicts on the rows, by the sums and the rows round
// them. A large table needs that only once a row is suspect, which a glance at a
// few of its bytes rules out for nearly all.
type Data struct {
	*format.Table

	table *Table
	use   Use
	used  []int // all the columns of use

	small       bool  // whether every row is checked against the sums
	summed      []int // the columns whose sums are evidence; the first is the place
	placeStarts []string
	allTotals   []bool // the columns in which a word for totals is an ordinary answer

	settle   func() error // fills in the verdicts, once
	verdicts map[int]verdict
}

// A verdict is about a row that is not simply data.
type verdict struct {
	Skipped        // its Kind is 0 if the row is not skipped
	doubt   string // the warning, if it is kept although it may be a totals row
	err     error  // if it is refused
}

// Data returns the rows that are data. The context bounds every pass over them.
func (t *Table) Data(ctx context.Context, use Use) (*Data, error) {
	isAbsent := func(column int) bool { return column < 0 }
	use.Amounts = slices.DeleteFunc(slices.Clone(use.Amounts), isAbsent)
	use.Needs = slices.DeleteFunc(slices.Clone(use.Needs), isAbsent)
	use.Others = slices.DeleteFunc(slices.Clone(use.Others), isAbsent)
	t = t.withoutPlacesInHeader(use)
	rows := *t.Source
	d := &Data{Table: &rows, table: t, use: use}
	if t.Source.Header != nil { // the format itself keeps its rows apart from all else
		return d, nil
	}
	for _, r := range t.titles {
		if r.Width() == len(t.Columns) && t.isValue(r.Cell(use.Place)) && !isCaption(r) &&
			!isKeyed(r) {
			return nil, d.Errorf(r.Line,
				"this looks like data, but the header is below it; move the header to the top")
		}
	}
	d.used = slices.Concat([]int{use.Place, use.Name}, use.Amounts, use.Needs, use.Others)
	d.summed = slices.Concat([]int{use.Place}, use.Amounts, use.Others)
	d.summed = d.summed[:min(len(d.summed), maxSummed)]
	d.small = isSmall(t.Source)
	d.placeStarts = t.placeStarts(use.Place)
	d.allTotals = t.columnsOfTotals()
	d.settle = sync.OnceValue(func() error { return d.judge(ctx) })
	d.Open = func() format.Reader { return &dataReader{Reader: t.Source.Open(), data: d} }
	return d, nil
}

// withoutPlacesInHeader gives back to the data a row that looked like labels only
// because it names its place in words.
func (t *Table) withoutPlacesInHeader(use Use) *Table {
	main := slices.IndexFunc(t.header, func(h headerRow) bool { return h.role == mainRow })
	if main < 0 || use.IsPlace == nil || use.IsPlace(t.header[main].Cell(use.Place).Text) {
		return t // any text would pass for a place
	}
	for i := main + 1; i < len(t.header); i++ {
		h := t.header[i]
		if text := h.Cell(use.Place).Text; h.role == labelRow && text != "" && use.IsPlace(text) {
			shorter := *t
			shorter.header, shorter.start = t.header[:i], h.Line
			return &shorter
		}
	}
	return t
}

// isSmall reports whether somebody may have put a table together by hand, and
// summed its rows under any label or none. The bound is in the bytes of a text,
// or the rows of a sheet.
func isSmall(t *format.Table) bool {
	const bound = 128 << 10
	var first format.Batch
	_ = t.Open().Next(&first) // an error is met again
	return first.Total <= bound
}

// A dataReader takes the rows that are not data out of each batch.
type dataReader struct {
	format.Reader
	data *Data
}

// Split implements [format.Splitter].
func (r *dataReader) Split(b *format.Batch) error {
	var later error
	if splitter, ok := r.Reader.(format.Splitter); ok {
		later = splitter.Split(b)
	}
	d := r.data
	rows := d.belowHeader(b.Records)
	kept := 0
	for len(rows) > 0 {
		n := d.plainRows(rows)
		if &b.Records[kept] != &rows[0] {
			copy(b.Records[kept:], rows[:n])
		}
		kept += n
		if n == len(rows) {
			break
		}
		isData, err := d.admit(rows[n])
		if err != nil {
			b.Records = b.Records[:kept]
			return err
		}
		if isData {
			b.Records[kept] = rows[n]
			kept++
		}
		rows = rows[n+1:]
	}
	b.Records = b.Records[:kept]
	return later
}

func (d *Data) belowHeader(rows []format.Record) []format.Record {
	for len(rows) > 0 && rows[0].Line < d.table.start {
		rows = rows[1:]
	}
	return rows
}

// admit reports whether a row that is not plain is data.
func (d *Data) admit(r format.Record) (bool, error) {
	if d.small || d.isSuspect(r) {
		if err := d.settle(); err != nil {
			return false, err
		}
		if v := d.verdicts[r.Line]; v.Kind != 0 || v.err != nil {
			return false, v.err
		}
	}
	if width := r.Width(); width > len(d.table.Columns) {
		cure := "add a header for it, or put quotes round a value that holds the separator"
		if d.Workbook {
			cure = "add a header for it, or clear the cell"
		}
		return false, d.Errorf(r.Line,
			"the row has %d cells and the header %d, so %s has no column; %s",
			width, len(d.table.Columns), format.Quote(r.Cells[width-1].Text), cure)
	}
	for _, column := range d.used {
		if c := r.Cell(column); c.Faulty {
			return false, d.Errorf(r.Line, "%s under %s is not a value; correct the formula, "+
				"or type the value in", format.Quote(c.Text),
				format.Quote(d.table.Columns[column].Name))
		}
	}
	return true, nil
}
