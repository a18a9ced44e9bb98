package input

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
	"github.com/truesite/truesite/internal/value"
)

// An agentReader turns the rows of a sheet into agents. It never changes.
type agentReader struct {
	*settings
	sheet   *sheet
	places  *placeReader
	needs   *needsReader        // nil if everyone needs everything
	weights *value.AmountReader // nil if each row is one person

	// inPaper says to keep the agents as the paper's model does, and to stop with
	// an outsideError at a row that does not fit there.
	inPaper    bool
	facilities int

	keepsPoints bool // whether each row's own coordinates are kept
}

// An outsideError says that a row lies outside the paper's model, and why.
type outsideError string

func (e outsideError) Error() string { return string(e) }

const (
	errStrengths      outsideError = dataset.HasStrengths
	errDifferingNeeds outsideError = dataset.DifferingNeeds
)

// An agentBatch is one worker's memory for a batch of rows.
type agentBatch struct {
	rows    []format.Record // those before the first that is refused
	places  placeBatch
	needs   needsBatch
	weights []truesite.Weight
	notes   tally

	isWhole bool // whether no row was refused, so that the rest is set
	counts  counts
	columns index.Batch   // reused to make line
	line    index.Block   // what the paper's model keeps
	block   dataset.Block // all the rest
}

// agentList is all the agents that have been read.
type agentList struct {
	lines  []index.Block
	agents dataset.Agents
	counts counts
	places placeStats
	notes  tally
	names  nameCheck
}

// read reads every row.
func (r *agentReader) read(ctx context.Context) (*agentList, error) {
	list := new(agentList)
	err := r.sheet.scan(ctx, r.settings, func() worker {
		b := new(agentBatch)
		return worker{
			parse: func(rows []format.Record) error { return r.parse(rows, b) },
			merge: func() error { return r.merge(b, list) },
		}
	})
	return list, err
}

// parse reads a batch column by column. Each column stops at its first bad cell and
// the next goes only that far, so the error that remains is the first in the file.
func (r *agentReader) parse(rows []format.Record, b *agentBatch) error {
	b.weights, b.isWhole = b.weights[:0], false
	err := r.places.read(rows, &b.places)
	rows = rows[:len(b.places.places)]
	if r.needs != nil {
		err = cmp.Or(r.needs.read(rows, &b.needs), err)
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
	b.count(r.facilities)
	b.block = dataset.Block{Len: len(rows)}
	if r.sheet.has(roleName) {
		b.keepNames(r.sheet.cols[roleName])
	}
	if r.keepsPoints {
		b.keepPoints()
	}
	if r.inPaper {
		err = b.keepOnLine(r.facilities)
		b.isWhole = err == nil
		return err
	}
	b.isWhole = true
	b.block.Places = slices.Clone(b.places.places)
	b.block.Weights, b.block.Needs = cloneOrNil(b.weights), cloneOrNil(b.needs.sets)
	b.block.Strengths = cloneOrNil(b.needs.strengths)
	return nil
}

func (r *agentReader) readWeights(rows []format.Record, b *agentBatch) error {
	column := r.sheet.cols[roleWeight]
	for {
		b.weights = r.weights.AppendPlain(b.weights, rows[len(b.weights):], column)
		i := len(b.weights)
		if i == len(rows) {
			return nil
		}
		weight, note, err := r.weights.Read(valueAt(&rows[i], column, none))
		if err != nil {
			return r.sheet.badCell(&rows[i], roleWeight, err)
		}
		if note != 0 {
			b.notes.add(rows[i].Line, note.String())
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
func (r *agentReader) merge(b *agentBatch, list *agentList) error {
	if err := r.checkLimits(b, &list.counts); err != nil || !b.isWhole {
		return err // or the batch is unfinished, and its own error follows
	}
	if r.sheet.has(roleName) {
		list.names.check(b, list.counts.rows)
	}
	list.counts.add(&b.counts)
	list.places.take(&b.places.stats)
	list.notes.merge(slices.Concat(b.needs.notes, b.notes)...)
	b.needs.notes, b.notes = nil, nil
	if len(b.rows) > 0 {
		list.lines = append(list.lines, b.line)
		list.agents.Append(b.block)
	}
	return nil
}

// checkLimits finds the row with which the agents are too many or too heavy.
func (r *agentReader) checkLimits(b *agentBatch, before *counts) error {
	room := r.Limits.Agents - before.rows
	weight := truesite.MaxWeight - before.weight
	if b.isWhole && len(b.rows) <= room && b.counts.weight <= weight {
		return nil
	}
	for i := range b.rows {
		if i == room {
			return r.sheet.Source.Errorf(b.rows[i].Line, "the agents are past the limit of %d rows; "+
				"merge rows at one position with a weight column", r.Limits.Agents)
		}
		if weight -= b.weight(i); weight < 0 {
			return r.sheet.badCell(&b.rows[i], roleWeight, fmt.Errorf(
				"takes the total past the limit of %v; scale all weights down", truesite.MaxWeight))
		}
	}
	return nil
}

// finish warns of what was counted, and refuses a list in which nobody counts.
func (r *agentReader) finish(list *agentList, j *journal) error {
	s, c := r.sheet, &list.counts
	list.notes.report(s.Source, j)
	list.names.report(s, c.rows, j)
	if c.weightless > 0 {
		j.warnf("%s: %d of %d rows have weight 0, and so no effect", s.name, c.weightless, c.rows)
	}
	err := r.places.finish(&list.places, c.rows, j)
	switch {
	case err != nil:
		return err
	case c.rows == 0:
		err = errors.New("no agents: give at least one")
	case c.weight == 0:
		err = errors.New("every agent has weight 0: give at least one a weight above 0")
	default:
		return nil
	}
	return fmt.Errorf("%s: %w", s.name, err)
}
