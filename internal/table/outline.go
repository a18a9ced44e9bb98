package table

import (
	"fmt"

	"github.com/truesite/truesite/internal/format"
)

// A candidate is a row that is suspect, or any row of a small table.
type candidate struct {
	format.Record
	before   sums // of the plain rows since the candidate before it
	suspect  bool
	afterGap bool // whether a blank line comes right before it
}

// maxCandidates bounds the memory for rows that may be totals or notes.
const maxCandidates = 1 << 20

var errCandidates = fmt.Errorf("the table is past the limit of %d rows that look like "+
	"totals, notes or headers; delete those, or the column that says so", maxCandidates)

// An outline is a table reduced to its candidates and the sums between them.
type outline struct {
	candidates []candidate
	after      sums // of the plain rows since the last candidate
	firstLine  int
	nextLine   int // the line after the last row
}

// An outliner is the [format.Worker] that adds batches to the outline of a whole table.
type outliner struct {
	data  *Data
	part  outline
	whole *outline
}

func (w *outliner) Parse(rows []format.Record) error {
	d := w.data
	w.part = outline{}
	rows = d.belowHeader(rows)
	for i, r := range rows {
		suspect := d.plainRows(rows[i:i+1]) == 0 && d.isSuspect(r)
		if !suspect && !d.small {
			w.part.after.add(r, d.summed)
			continue
		}
		c := candidate{Record: r.Clone(), before: w.part.after, suspect: suspect}
		c.afterGap = i > 0 && r.Line > d.lineAfter(rows[i-1])
		w.part.candidates, w.part.after = append(w.part.candidates, c), sums{}
	}
	if len(rows) > 0 {
		w.part.firstLine, w.part.nextLine = rows[0].Line, d.lineAfter(rows[len(rows)-1])
	}
	return nil
}

func (w *outliner) Merge() error {
	whole, part := w.whole, w.part
	if len(part.candidates) > 0 {
		first := &part.candidates[0]
		if first.Line == part.firstLine {
			first.afterGap = whole.nextLine > 0 && first.Line > whole.nextLine
		}
		first.before, whole.after = first.before.plus(1, whole.after), sums{}
	}
	whole.candidates = append(whole.candidates, part.candidates...)
	whole.after = whole.after.plus(1, part.after)
	whole.nextLine = max(whole.nextLine, part.nextLine)
	if len(whole.candidates) > maxCandidates {
		return errCandidates
	}
	return nil
}

func (d *Data) lineAfter(r format.Record) int {
	if d.Workbook {
		return r.Line + 1
	}
	return r.Line + 1 + lineBreaks(r)
}
