package table

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/format"
)

// A candidate is a row that needs a verdict.
type candidate struct {
	format.Record
	before   sums // of the plain rows since the candidate before it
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
	size  int64
	part  outline
	whole *outline
}

func (w *outliner) Parse(rows []format.Record) error {
	d := w.data
	w.part = outline{}
	rows = d.belowHeader(rows)
	for i, r := range rows {
		if d.plainRows(rows[i:i+1], w.size) == 1 || !d.needsVerdict(r, w.size) {
			w.part.after.add(r, d.summed)
			continue
		}
		c := candidate{Record: r.Clone(), before: w.part.after}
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

// judge reads the whole table, and gives a verdict on each row that needs one.
func (d *Data) judge(ctx context.Context) error {
	var first format.Batch
	_ = d.table.Source.Open().Next(&first) // only for the size; an error is met again
	var whole outline
	err := d.table.Source.Scan(ctx, nil, func() format.Worker {
		return &outliner{data: d, size: first.Total, whole: &whole}
	})
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, errCandidates):
		return fmt.Errorf("%s: %w", d.Name, err)
	case err != nil:
		whole.after.rows++ // the row that cannot be read, which the caller will come to
	}
	d.verdicts = map[int]verdict{}
	d.judgeRows(whole)
	d.judgeEnd(whole)
	return nil
}

func (d *Data) skip(r format.Record, kind Kind) {
	d.verdicts[r.Line] = verdict{Skipped: skipped(r, kind)}
}

// maxSections bounds how many sections back a total of subtotals may reach,
// unless it is the total of all.
const maxSections = 200

// judgeRows finds the rows that are not data wherever they stand.
func (d *Data) judgeRows(o outline) {
	var total sums       // of the data so far
	sections := []sums{} // what total was after each row that may end a section
	for i, c := range o.candidates {
		total = total.plus(1, c.before)
		kind := d.noteKind(c.Record)
		var own sums
		own.add(c.Record, d.summed)
		isTotalSince := func(start sums) bool {
			return d.isTotals(c.Record, d.compare(own, total.plus(-1, start)))
		}
		switch {
		case d.table.repeatsHeader(c.Record):
			kind = RepeatedHeader
		case kind != 0:
		case isTotalSince(sums{}), slices.ContainsFunc(sections, isTotalSince),
			d.headsSection(o, i, own):
			kind = Totals
		}
		if kind == 0 {
			total = total.plus(1, own)
			continue
		}
		d.skip(c.Record, kind)
		sections = append(sections[max(len(sections)-maxSections, 0):], total)
	}
}

// headsSection reports whether a candidate sums the plain rows below it: those
// up to the next candidate, or if it is the first, all of them.
func (d *Data) headsSection(o outline, i int, own sums) bool {
	r := o.candidates[i].Record
	matches := func(below sums) bool {
		e := d.compare(own, below)
		_, plain := d.totalsLabel(r)
		return e.rows > 1 && e.amount && (plain || e.place || !d.hasPlace(r)) && d.isTotals(r, e)
	}
	next, all := o.after, o.after
	if i+1 < len(o.candidates) {
		next = o.candidates[i+1].before
	}
	if i == 0 {
		for _, c := range o.candidates[1:] {
			all = all.plus(1, c.before)
		}
	}
	return matches(next) || i == 0 && matches(all)
}

// judgeEnd finds the notes below the last row of data. It refuses that row if it
// is named like a total, and warns of earlier ones that are.
func (d *Data) judgeEnd(o outline) {
	tail := len(o.candidates) // the first candidate that no plain row follows
	for follows := o.after; tail > 0 && follows.rows == 0; follows = o.candidates[tail].before {
		tail--
	}
	var notes []format.Record
	last := -1 // the last row of data, if it is a candidate
	setApart, doubleSpaced := false, d.isDoubleSpaced()
	for i := tail; i < len(o.candidates); i++ {
		c := o.candidates[i]
		setApart = setApart || c.afterGap && !doubleSpaced
		switch {
		case d.verdicts[c.Line].Kind != 0:
			setApart = d.verdicts[c.Line].Kind != RepeatedHeader
		case d.isNoteBelow(c.Record, setApart):
			notes, setApart = append(notes, c.Record), true
		default:
			notes, setApart, last = nil, false, i
		}
	}
	for _, r := range notes {
		d.skip(r, Note)
	}
	for i, c := range o.candidates {
		label, plain := d.totalsLabel(c.Record)
		if !plain || d.verdicts[c.Line].Kind != 0 || !d.table.isValue(c.Cell(d.use.Place)) {
			continue
		}
		v := verdict{doubted: true}
		if i == last {
			v.err = d.Errorf(c.Line, "the last row is called %s, but is not the sum of the rows "+
				"above; delete it if it is a totals row, or else rename it", format.Quote(label))
		}
		d.verdicts[c.Line] = v
	}
}

// isDoubleSpaced reports whether blank lines stand between the rows of data too,
// so that one sets nothing apart.
func (d *Data) isDoubleSpaced() bool {
	rows := d.table.Sample
	return len(rows) > 2 && rows[1].Line > d.lineAfter(rows[0]) && rows[2].Line > d.lineAfter(rows[1])
}
