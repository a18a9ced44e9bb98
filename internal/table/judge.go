package table

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/format"
)

// judge reads the whole table, and gives a verdict on each row that needs one.
func (d *Data) judge(ctx context.Context) error {
	var whole outline
	err := d.table.Source.Scan(ctx, nil, func() format.Worker {
		return &outliner{data: d, whole: &whole}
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
	var total sums         // of the data so far
	sections := []sums{{}} // what total was at the start, and after each row that may end a section
	below, all := d.sumsBelow(o)
	for i, c := range o.candidates {
		total = total.plus(1, c.before)
		own := d.sumsOf(c.Record)
		spans := make([]evidence, len(sections))
		for k, start := range sections {
			spans[k] = d.compare(own, total.plus(-1, start))
		}
		kind := d.noteKind(c.Record)
		switch {
		case d.table.repeatsHeader(c.Record):
			kind = RepeatedHeader
		case kind != 0:
		case d.isTotals(c.Record, spans...),
			d.headsRows(c.Record, d.compare(own, below[i])),
			c.suspect && total.rows == 0 && d.headsRows(c.Record, d.compare(own, all)):
			kind = Totals
		case slices.ContainsFunc(spans, evidence.isStriking):
			d.verdicts[c.Line] = verdict{doubt: doubtfulSums}
		}
		if kind == 0 {
			total = total.plus(1, own)
			continue
		}
		d.skip(c.Record, kind)
		if len(sections) == maxSections {
			sections = slices.Delete(sections, 1, 2)
		}
		sections = append(sections, total)
	}
}

func (d *Data) sumsOf(r format.Record) (s sums) {
	s.add(r, d.summed)
	return s
}

// sumsBelow sums the rows that are not suspect: for each candidate those from
// there to the next row that is, and all of them.
func (d *Data) sumsBelow(o outline) (below []sums, all sums) {
	below = make([]sums, len(o.candidates))
	run := o.after
	for i, c := range slices.Backward(o.candidates) {
		below[i] = run
		if c.suspect {
			all, run = all.plus(1, run), sums{}
		} else {
			run = run.plus(1, d.sumsOf(c.Record))
		}
		run = run.plus(1, c.before)
	}
	return below, all.plus(1, run)
}

// judgeEnd finds the last row of data, and the notes below it.
func (d *Data) judgeEnd(o outline) {
	tail := len(o.candidates) // the first candidate that no plain row follows
	for follows := o.after; tail > 0 && follows.rows == 0; follows = o.candidates[tail].before {
		tail--
	}
	var notes []format.Record
	last := -1 // the last row of data, if it is a candidate
	apart, doubleSpaced := together, d.isDoubleSpaced()
	for i := tail; i < len(o.candidates); i++ {
		c := o.candidates[i]
		if c.afterGap && !doubleSpaced {
			apart = max(apart, afterGap)
		}
		switch kind := d.verdicts[c.Line].Kind; {
		case kind == RepeatedHeader:
			apart = together
		case kind != 0:
			apart = afterEnd
		case d.isNoteBelow(c.Record, apart):
			notes, apart = append(notes, c.Record), afterEnd
		default:
			notes, apart, last = nil, together, i
		}
	}
	for _, r := range notes {
		d.skip(r, Note)
	}
	for i, c := range o.candidates {
		if c.suspect && d.verdicts[c.Line].Kind == 0 {
			d.doubt(c.Record, i == last)
		}
	}
}

// doubt warns of a row of data that is named like a total, or refuses it if it is the last.
func (d *Data) doubt(r format.Record, isLast bool) {
	label, plain := d.totalsLabel(r)
	isName := label != "" && len(d.use.Amounts) > 0 && !anyFilled(r, d.use.Needs)
	if !plain && !isName || !d.table.isValue(r.Cell(d.use.Place)) {
		return
	}
	v := verdict{doubt: doubtfulName}
	if plain && isLast {
		v.err = d.Errorf(r.Line, "the last row is called %s, but is not the sum of the rows "+
			"above; delete it if it is a totals row, or else rename it", format.Quote(label))
	}
	d.verdicts[r.Line] = v
}

// isDoubleSpaced reports whether blank lines stand between the rows of data too,
// so that one sets nothing apart.
func (d *Data) isDoubleSpaced() bool {
	rows := d.table.Sample
	return len(rows) > 2 && rows[1].Line > d.lineAfter(rows[0]) && rows[2].Line > d.lineAfter(rows[1])
}
