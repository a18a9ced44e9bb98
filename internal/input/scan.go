package input

import (
	"context"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/value"
)

// sampleRows is how many rows settle the styles of a table, unless a later row
// shows that they were not enough.
const sampleRows = 5_000

// allRows asks to observe a whole table.
const allRows = 0

// A worker is a [format.Worker] made of two functions.
type worker struct {
	parse func(rows []format.Record) error // on any core
	merge func() error                     // in the order of the file
}

func (w worker) Parse(rows []format.Record) error { return w.parse(rows) }
func (w worker) Merge() error                     { return w.merge() }

// scan is the one way in which rows of data are read: in batches, on all cores.
func (s *sheet) scan(ctx context.Context, o *settings, newWorker func() worker) error {
	progress := o.progress(s.naming.kind.title)
	return s.data.Scan(ctx, progress, func() format.Worker { return newWorker() })
}

// evidence is what the cells of a sheet show of how they are written. It settles
// the reader of each column before any value is read.
type evidence struct {
	complete bool // whether it comes from every row

	roles [roleCount]*value.Column
	ticks []*value.Column // one for each of the sheet's tick columns
	needs value.NeedsColumn

	watches []watch
}

// A watch feeds the cells of one column to the evidence.
type watch struct {
	column, beside int
	into           *value.Column
}

var valueRoles = []struct {
	role role
	as   value.Role
}{
	{rolePosition, value.Position},
	{roleLat, value.Latitude},
	{roleLon, value.Longitude},
	{rolePoint, value.Pair},
	{roleX, value.Planar},
	{roleY, value.Planar},
	{roleWeight, value.Amount},
	{roleCapacity, value.Amount},
	{roleLength, value.Distance},
	{roleDistance, value.Distance},
}

func (s *sheet) newEvidence() *evidence {
	e := new(evidence)
	watch := func(column, beside int, into *value.Column) {
		e.watches = append(e.watches, watch{column: column, beside: beside, into: into})
	}
	for _, r := range valueRoles {
		if !s.has(r.role) {
			continue
		}
		header := s.header[s.cols[r.role]]
		if unit := s.coordinates.System.Unit; r.as == value.Planar && value.ParseHeader(header).Unit == "" {
			header += " (" + tableUnit(unit) + ")"
		}
		e.roles[r.role] = value.NewColumn(r.as, header)
		watch(s.cols[r.role], s.beside[r.role], e.roles[r.role])
	}
	if s.matrix != nil {
		e.roles[roleDistance] = value.NewColumn(value.Distance, s.matrixHeading())
	}
	for _, column := range s.matrix {
		watch(column, s.beside[roleDistance], e.roles[roleDistance])
	}
	for _, t := range s.needs.ticks {
		e.ticks = append(e.ticks, value.NewColumn(value.Strength, t.label))
		watch(t.column, none, e.ticks[len(e.ticks)-1])
	}
	return e
}

func (e *evidence) columns() []*value.Column { return append(e.roles[:], e.ticks...) }

func (e *evidence) observe(s *sheet, row *format.Record) error {
	for _, w := range e.watches {
		w.into.Observe(valueAt(row, w.column, w.beside))
	}
	for _, column := range s.needs.lists {
		if err := e.needs.Observe(row.Cell(column).Text, row.Line); err != nil {
			return s.errTooManyNeeds(row.Line, err)
		}
	}
	return nil
}

func (s *sheet) errTooManyNeeds(line int, err error) error {
	r := s.needs.role
	return s.Source.Errorf(line, "%w; if %s is not the %v, use %s %v=",
		err, format.Quote(s.header[s.needs.lists[0]]), r, s.naming.kind.columnFlag, r)
}

// observe gathers the evidence of so many rows at the top, or of allRows.
func (s *sheet) observe(ctx context.Context, o *settings, rows int) (err error) {
	e := s.newEvidence()
	if rows == allRows {
		e.complete, err = true, s.observeAll(ctx, o, e)
	} else {
		e.complete, err = s.observeTop(e, rows)
	}
	e.needs.Partial = !e.complete
	for _, c := range e.columns() {
		if c != nil {
			c.Partial = !e.complete
		}
	}
	value.SettleMarks(o.values, s.habit(), e.columns()...)
	s.evidence = e
	return err
}

// observeTop reports whether it came to the end of the table.
func (s *sheet) observeTop(e *evidence, rows int) (bool, error) {
	cursor := s.data.Cursor()
	for range max(rows/max(len(s.matrix), 1), 1) {
		if !cursor.Next() {
			return true, cursor.Err()
		}
		row := cursor.Record()
		if err := e.observe(s, &row); err != nil {
			return false, err
		}
	}
	return false, nil
}

func (s *sheet) observeAll(ctx context.Context, o *settings, all *evidence) error {
	return s.scan(ctx, o, func() worker {
		own, lastLine := s.newEvidence(), 0
		parse := func(rows []format.Record) error {
			for i := range rows {
				if err := own.observe(s, &rows[i]); err != nil {
					return err
				}
				lastLine = rows[i].Line
			}
			return nil
		}
		merge := func() error {
			later := own.columns()
			for i, c := range all.columns() {
				if c != nil {
					c.Merge(later[i])
				}
			}
			if err := all.needs.Merge(&own.needs); err != nil {
				return s.errTooManyNeeds(lastLine, err)
			}
			own.needs = value.NeedsColumn{} // its counts must be added only once
			return nil
		}
		return worker{parse: parse, merge: merge}
	})
}
