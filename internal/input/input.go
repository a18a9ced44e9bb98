// Package input assembles a problem from the files that people really have.
//
// Package format turns each file into a table of cells or a layer of a map, package
// table finds its header and its data, and package value reads its cells. What is
// left for this package is to say which column is what, in which space the rows lie,
// and what was not used.
//
// A reading has two stages. First each table becomes a sheet, whose columns have
// roles, and the space is read. Then the first rows settle the style of each column,
// and all rows are read in batches on all cores. If a later row would have settled
// a column differently, every row is observed and the second stage starts again.
//
// What can be read in one way is read. What can be read in two is refused, with
// the flag that settles it. Every column and row is used or listed.
package input

import (
	"context"
	"errors"
	"fmt"

	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/value"
)

// Read reads a whole problem.
func Read(ctx context.Context, o Options) (*dataset.Dataset, error) {
	f, err := openFiles(ctx, o, agentTable, true)
	if err != nil {
		return nil, err
	}
	return f.read(ctx, f.sampleRows())
}

// read tries to settle the agents' columns on so many rows, and assembles the problem.
func (f *files) read(ctx context.Context, rows int) (*dataset.Dataset, error) {
	if err := f.sites.observe(ctx, f.settings, allRows); err != nil {
		return nil, err
	}
	var d *dataset.Dataset
	var outside outsideError
	err := f.agents.untilSettled(ctx, f.settings, rows, func() (err error) {
		d, err = f.assemble(ctx, outside)
		if errors.As(err, &outside) {
			d, err = f.assemble(ctx, outside)
		}
		return err
	})
	return d, err
}

// ReadSites reads the facilities and the sites of a problem, and needs no agents. If
// the options have some, they are read too, since their needs may name the facilities.
func ReadSites(ctx context.Context, o Options) (*dataset.Dataset, error) {
	f, err := openFiles(ctx, o, tableKind{}, true)
	if errors.Is(err, errHasAgents) {
		return Read(ctx, o)
	}
	if err != nil {
		return nil, err
	}
	if err := f.sites.observe(ctx, f.settings, allRows); err != nil {
		return nil, err
	}
	return f.assemble(ctx, "there are no agents")
}

// Locate reads only the names and the places of Options.Agents.
func Locate(ctx context.Context, o Options) (*dataset.Located, error) {
	f, err := openFiles(ctx, o, pointTable, false)
	if err != nil {
		return nil, err
	}
	var located *dataset.Located
	err = f.agents.untilSettled(ctx, f.settings, sampleRows, func() (err error) {
		located, err = f.locate(ctx)
		return err
	})
	return located, err
}

func (f *files) locate(ctx context.Context) (*dataset.Located, error) {
	a, err := f.newAssembly()
	if err != nil {
		return nil, err
	}
	r := &agentReader{
		settings:    f.settings,
		sheet:       f.agents,
		places:      a.placeReader(f.agents, f.agents),
		keepsPoints: true,
	}
	list, err := r.read(ctx)
	if err != nil {
		return nil, err
	}
	rows := list.counts.rows
	if rows == 0 {
		return nil, fmt.Errorf("%s has no rows below its header; add some", f.agents.name)
	}
	if err := r.places.finish(&list.places, rows, a.journal); err != nil {
		return nil, err
	}
	if err := a.checkMidnight(list.places.times); err != nil {
		return nil, err
	}
	a.journal.record(f.agents.account(rows, a.journal))
	l := &dataset.Located{
		Space:   a.space,
		Points:  list.agents,
		Axis:    a.axis(),
		LeftOut: list.places.leftOut,
		Route:   globeRoute(a.space),
	}
	l.Provenance, l.Warnings = a.journal.finish(f.sources())
	l.Rows = rowsOf(l.Points.Len(), l.Points.At)
	return l, nil
}

// untilSettled observes the first rows and calls read. If a later row shows that
// those were not enough, it observes all and calls read again.
func (s *sheet) untilSettled(ctx context.Context, o *settings, rows int, read func() error) error {
	if err := s.observe(ctx, o, rows); err != nil {
		return err
	}
	if err := read(); !errors.Is(err, value.ErrUnsettled) {
		return err
	}
	if err := s.observe(ctx, o, allRows); err != nil {
		return err
	}
	return read()
}
