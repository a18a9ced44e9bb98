package sheet

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/value"
)

// SampleRows is how many rows settle the styles of a table, unless a later row
// shows that they were not enough.
const SampleRows = 5_000

// AllRows asks to observe a whole table.
const AllRows = 0

// A Worker takes batches of rows, as a [format.Worker] does.
type Worker struct {
	Parse func(rows []format.Record) error // on any core
	Merge func() error                     // in the order of the file
}

type formatWorker struct{ worker Worker }

func (w formatWorker) Parse(rows []format.Record) error { return w.worker.Parse(rows) }
func (w formatWorker) Merge() error                     { return w.worker.Merge() }

// Scan is the one way in which rows of data are read: in batches, on all cores.
func (s *Sheet) Scan(ctx context.Context, newWorker func() Worker) error {
	return s.Rows.Scan(ctx, s.options.Progress, func() format.Worker {
		return formatWorker{worker: newWorker()}
	})
}

// Evidence is what the cells of a sheet show of how they are written. It settles
// the reader of each column before any value is read.
type Evidence struct {
	Complete bool // whether it comes from every row
	Rows     int  // how many it comes from

	Roles [roleCount]*value.Column
	Ticks []*value.Column // one for each of the sheet's tick columns
	Needs value.NeedsColumn

	watches []watch
}

// A watch feeds the cells of one column to the evidence.
type watch struct {
	column, beside int
	into           *value.Column
}

var valueRoles = []struct {
	role Role
	as   value.Role
}{
	{Position, value.Position},
	{Lat, value.Latitude},
	{Lon, value.Longitude},
	{Point, value.Pair},
	{X, value.Planar},
	{Y, value.Planar},
	{Weight, value.Amount},
	{Capacity, value.Amount},
	{Length, value.Distance},
	{Distance, value.Distance},
}

func (s *Sheet) newEvidence() *Evidence {
	e := new(Evidence)
	watch := func(column, beside int, into *value.Column) {
		e.watches = append(e.watches, watch{column: column, beside: beside, into: into})
	}
	for _, r := range valueRoles {
		if !s.Has(r.role) {
			continue
		}
		header := s.Header[s.Column[r.role]]
		if unit := s.Coordinates.System.Unit; r.as == value.Planar &&
			value.ParseHeader(header).Unit == "" {
			header += " (" + TableUnit(unit) + ")"
		}
		e.Roles[r.role] = value.NewColumn(r.as, header)
		watch(s.Column[r.role], s.Beside[r.role], e.Roles[r.role])
	}
	if s.Matrix != nil {
		e.Roles[Distance] = value.NewColumn(value.Distance, s.matrixHeading())
	}
	for _, t := range s.Needs.Ticks {
		e.Ticks = append(e.Ticks, value.NewColumn(value.Strength, t.Label))
		watch(t.Column, None, e.Ticks[len(e.Ticks)-1])
	}
	return e
}

func (e *Evidence) columns() []*value.Column { return append(e.Roles[:], e.Ticks...) }

func (e *Evidence) observe(s *Sheet, row *format.Record) error {
	e.Rows++
	for _, w := range e.watches {
		w.into.Observe(ValueAt(row, w.column, w.beside))
	}
	for _, column := range s.Matrix {
		e.Roles[Distance].Observe(s.DistanceAt(row, column))
	}
	for _, column := range s.Needs.Lists {
		if err := e.Needs.Observe(row.Cell(column).Text, row.Line); err != nil {
			return s.errTooManyNeeds(row.Line, err)
		}
	}
	return nil
}

func (s *Sheet) errTooManyNeeds(line int, err error) error {
	r := s.Needs.Role
	return s.Source.Errorf(line, "%w; if %s is not the %v, use %s %v=",
		err, format.Quote(s.Header[s.Needs.Lists[0]]), r, s.Flag(), r)
}

// Observe gathers the evidence of so many rows at the top, or of allRows.
func (s *Sheet) Observe(ctx context.Context, rows int) (err error) {
	e := s.newEvidence()
	if rows == AllRows {
		e.Complete, err = true, s.observeAll(ctx, e)
	} else {
		e.Complete, err = s.observeTop(e, rows)
	}
	e.Needs.Partial = !e.Complete
	for _, c := range e.columns() {
		if c != nil {
			c.Partial = !e.Complete
		}
	}
	value.SettleMarks(s.options.Values, s.habit(), e.columns()...)
	s.Evidence = e
	return err
}

// observeTop reports whether it came to the end of the table.
func (s *Sheet) observeTop(e *Evidence, rows int) (bool, error) {
	cursor := s.Rows.Cursor()
	for range max(rows/max(len(s.Matrix), 1), 1) {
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

func (s *Sheet) observeAll(ctx context.Context, all *Evidence) error {
	return s.Scan(ctx, func() Worker {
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
			if err := all.Needs.Merge(&own.Needs); err != nil {
				return s.errTooManyNeeds(lastLine, err)
			}
			all.Rows += own.Rows
			own.Needs, own.Rows = value.NeedsColumn{}, 0 // counts must be added only once
			return nil
		}
		return Worker{Parse: parse, Merge: merge}
	})
}

// UntilSettled observes the first rows and calls read. If a later row shows that
// those were not enough, it observes all and calls read again.
func (s *Sheet) UntilSettled(ctx context.Context, rows int, read func() error) error {
	if err := s.Observe(ctx, rows); err != nil {
		return err
	}
	if err := read(); !errors.Is(err, value.ErrUnsettled) {
		return err
	}
	if err := s.Observe(ctx, AllRows); err != nil {
		return err
	}
	return read()
}

// Distinct returns the different names in a sheet.
func (s *Sheet) Distinct(ctx context.Context, r Role) (map[string]bool, error) {
	names := map[string]bool{}
	if !s.Has(r) {
		return names, nil
	}
	cursor := s.Rows.Cursor()
	for cursor.Next() && ctx.Err() == nil {
		if name := cursor.Record().Cell(s.Column[r]).Text; name != "" && !names[name] {
			names[strings.Clone(name)] = true
		}
	}
	return names, cmp.Or(ctx.Err(), cursor.Err())
}

// Positions returns the evidence of a sheet's positions, or nil if it has none.
func (s *Sheet) Positions() *value.Column {
	if s == nil || s.Form != ByPosition {
		return nil
	}
	return s.Evidence.Roles[Position]
}

// OpenColumn returns a column whose reading one more cell could change, or none.
func (s *Sheet) OpenColumn() int {
	for _, w := range s.Evidence.watches {
		if w.into.OpenToOneCell(s.options.Values) {
			return w.column
		}
	}
	return None
}
