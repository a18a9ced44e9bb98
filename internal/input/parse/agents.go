// Package parse reads the rows of a sheet as agents, sites, edges or distances.
//
// All go the same way: batches of rows are parsed on all cores, column by column, and
// merged in the order of the file. So results, warnings and errors are those of
// reading one row after another. Any error may be [value.ErrUnsettled], after which
// the caller observes every row and starts again.
package parse

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/index"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/value"
)

// AgentOptions say how to read a sheet of agents, and what to keep.
type AgentOptions struct {
	Places     *PlaceReader
	Needs      *NeedsReader // nil if everyone needs everything
	Facilities int
	Limit      int // on the rows

	// InPaper says to keep the agents as the paper's model does, and to stop with
	// an outsideError at a row that does not fit there.
	InPaper bool

	KeepsPoints bool // whether each row's own coordinates are kept
}

// An agentReader turns the rows of a sheet into agents. It never changes.
type agentReader struct {
	AgentOptions
	sheet   *sheet.Sheet
	weights *value.AmountReader // nil if each row is one person
}

// An OutsideError says that a row lies outside the paper's model, and why.
type OutsideError string

func (e OutsideError) Error() string { return string(e) }

const (
	errStrengths      OutsideError = dataset.HasStrengths
	errDifferingNeeds OutsideError = dataset.DifferingNeeds
)

// An agentBatch is one worker's memory for a batch of rows.
type agentBatch struct {
	rows    []format.Record // those before the first that is refused
	places  placeBatch
	needs   needsBatch
	weights []truesite.Weight
	notes   journal.Tally

	isWhole bool // whether no row was refused, so that the rest is set
	counts  counts
	columns index.Batch   // reused to make line
	line    index.Block   // what the paper's model keeps
	block   dataset.Block // all the rest
}

// An AgentList is all the agents that have been read.
type AgentList struct {
	Lines  []index.Block // what the paper's model keeps
	Agents dataset.Agents
	Demand []dataset.Demand

	LeftOut  int
	Repeated int               // the rows whose name stands on an earlier one
	Times    *value.TimesInUse // on a clock

	counts counts
	places placeStats
	notes  journal.Tally
	names  nameCheck
}

// Agents reads every row of a sheet of agents, and accounts for it in the journal.
func Agents(ctx context.Context, o AgentOptions, j *journal.Journal) (*AgentList, error) {
	s := o.Places.sheet
	r := &agentReader{AgentOptions: o, sheet: s}
	if s.Has(sheet.Weight) {
		r.weights = s.Evidence.Roles[sheet.Weight].Amounts()
		s.Describe(sheet.Weight, "", r.weights.Describe())
	}
	list := new(AgentList)
	err := s.Scan(ctx, func() sheet.Worker {
		b := new(agentBatch)
		return sheet.Worker{
			Parse: func(rows []format.Record) error { return r.parse(rows, b) },
			Merge: func() error { return r.merge(b, list) },
		}
	})
	if err != nil {
		return nil, err
	}
	list.Demand = list.counts.demand(o.Facilities)
	list.LeftOut, list.Times, list.Repeated = list.places.leftOut, list.places.times, list.names.repeats
	j.Record(s.Account(list.counts.rows, j))
	return list, r.finish(list, j)
}

// parse reads a batch column by column. Each column stops at its first bad cell and
// the next goes only that far, so the error that remains is the first in the file.
func (r *agentReader) parse(rows []format.Record, b *agentBatch) error {
	b.weights, b.isWhole = b.weights[:0], false
	err := r.Places.read(rows, &b.places)
	rows = rows[:len(b.places.places)]
	if r.Needs != nil {
		err = cmp.Or(r.Needs.read(rows, &b.needs), err)
		rows = rows[:len(b.needs.sets)]
	}
	if r.weights != nil {
		err = cmp.Or(r.readWeights(rows, b), err)
		rows = rows[:len(b.weights)]
	}
	b.rows = rows
	if err != nil {
		return err
	}
	b.count(r.Facilities)
	b.block = dataset.Block{Len: len(rows)}
	if r.sheet.Has(sheet.Name) {
		b.keepNames(r.sheet.Column[sheet.Name])
	}
	if r.KeepsPoints {
		b.keepPoints()
	}
	if r.InPaper {
		err = b.keepOnLine(r.Facilities)
		b.isWhole = err == nil
		return err
	}
	b.isWhole = true
	b.block.Places = slices.Clone(b.places.places)
	b.block.Weights, b.block.Needs = index.Pack(b.weights), index.Pack(b.needs.sets)
	b.block.Strengths = cloneOrNil(b.needs.strengths)
	return nil
}

func (r *agentReader) readWeights(rows []format.Record, b *agentBatch) error {
	column := r.sheet.Column[sheet.Weight]
	for {
		b.weights = r.weights.AppendPlain(b.weights, rows[len(b.weights):], column)
		i := len(b.weights)
		if i == len(rows) {
			return nil
		}
		weight, note, err := r.weights.Read(sheet.ValueAt(&rows[i], column, sheet.None))
		if err != nil {
			return r.sheet.BadCell(&rows[i], sheet.Weight, err)
		}
		if note != 0 {
			b.notes.Add(rows[i].Line, note.String())
		}
		b.weights = append(b.weights, weight)
	}
}

func cloneOrNil[T any](s []T) []T {
	if len(s) == 0 {
		return nil
	}
	return slices.Clone(s)
}

// weight returns the weight of row i.
func (b *agentBatch) weight(i int) truesite.Weight {
	if len(b.weights) == 0 {
		return truesite.Person
	}
	return b.weights[i]
}

func (b *agentBatch) keepNames(column int) {
	size := 0
	for i := range b.rows {
		size += len(b.rows[i].Cell(column).Text)
	}
	if size == 0 {
		return
	}
	var names strings.Builder
	names.Grow(size)
	b.block.NameEnds = make([]uint32, len(b.rows))
	for i := range b.rows {
		names.WriteString(b.rows[i].Cell(column).Text)
		b.block.NameEnds[i] = uint32(names.Len())
	}
	b.block.Names = names.String()
}

func (b *agentBatch) keepPoints() {
	b.block.Points, b.block.Offsets = cloneOrNil(b.places.points), cloneOrNil(b.places.offsets)
	if b.places.stats.leftOut > 0 {
		b.block.LeftOut = slices.Clone(b.places.leftOut)
	}
}

// keepOnLine keeps what the paper's model knows of the rows, for k facilities.
func (b *agentBatch) keepOnLine(k int) error {
	for i, strengths := range b.needs.strengths {
		if strengths != nil && b.weight(i) > 0 {
			return errStrengths
		}
	}
	if k > 2 && b.counts.partial > 0 {
		return errDifferingNeeds
	}
	c := &b.columns
	c.Reset()
	for _, place := range b.places.places {
		c.Positions = append(c.Positions, int64(place.Position()))
	}
	for _, weight := range b.weights {
		c.Weights = append(c.Weights, int64(weight))
	}
	if k == 2 {
		for _, set := range b.needs.sets {
			c.Needs = append(c.Needs, uint8(set)) // the needs are numbered as their sets are
		}
	}
	b.line = c.Pack()
	return nil
}

// merge adds a batch to the list, once all before it are there.
func (r *agentReader) merge(b *agentBatch, list *AgentList) error {
	if err := r.checkLimits(b, &list.counts); err != nil || !b.isWhole {
		return err // or the batch is unfinished, and its own error follows
	}
	if r.sheet.Has(sheet.Name) {
		list.names.check(b, list.counts.rows)
	}
	list.counts.add(&b.counts)
	list.places.take(&b.places.stats)
	list.notes.Merge(slices.Concat(b.needs.notes, b.notes)...)
	b.needs.notes, b.notes = nil, nil
	if len(b.rows) > 0 {
		list.Lines = append(list.Lines, b.line)
		list.Agents.Append(b.block)
	}
	return nil
}

// checkLimits finds the row with which the agents are too many or too heavy.
func (r *agentReader) checkLimits(b *agentBatch, before *counts) error {
	room := r.Limit - before.rows
	weight := truesite.MaxWeight - before.weight
	if b.isWhole && len(b.rows) <= room && b.counts.weight <= weight {
		return nil
	}
	for i := range b.rows {
		if i == room {
			return r.sheet.Source.Errorf(b.rows[i].Line, "the agents are past the limit of %d rows; "+
				"merge rows at one position with a weight column", r.Limit)
		}
		if weight -= b.weight(i); weight < 0 {
			return r.sheet.BadCell(&b.rows[i], sheet.Weight, fmt.Errorf(
				"takes the total past the limit of %v; scale all weights down", truesite.MaxWeight))
		}
	}
	return nil
}

// finish warns of what was counted, and refuses a list in which nobody counts.
func (r *agentReader) finish(list *AgentList, j *journal.Journal) error {
	s, c := r.sheet, &list.counts
	list.notes.Report(s.Source, j)
	if s.Naming.Kind.Has(sheet.Weight) { // of points alone, a name may well repeat
		list.names.report(s, c.rows, j)
	}
	warnOfFewStrengths(s, list, j)
	if c.weightless > 0 {
		j.Warnf("%s: %d of %d rows have weight 0, and so no effect", s.Name, c.weightless, c.rows)
	}
	err := r.Places.finish(&list.places, c.rows, j)
	switch {
	case err != nil:
		return err
	case c.rows == 0 && r.Facilities == 0:
		return fmt.Errorf("%s has no rows below its header; add some", s.Name)
	case c.rows == 0:
		err = errors.New("no agents: give at least one")
	case c.weight == 0:
		err = errors.New("every agent has weight 0: give at least one a weight above 0")
	default:
		return nil
	}
	return fmt.Errorf("%s: %w", s.Name, err)
}
