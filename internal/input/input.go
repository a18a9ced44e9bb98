// Package input assembles a problem from the files that people really have.
//
// Package format turns each file into a table of cells or a layer of a map, package
// table finds its header and its data, and package value reads its cells. What is
// left is to say which column is what (package sheet), to read the rows (package
// parse), and, here, to settle the space and put the parts together.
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

	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/input/parse"
	"github.com/truesite/truesite/internal/input/sheet"
)

// Read reads a whole problem.
func Read(ctx context.Context, o Options) (*dataset.Dataset, error) {
	f, err := openFiles(ctx, o, sheet.AgentTable, true)
	if err != nil {
		return nil, err
	}
	return f.read(ctx, f.sampleRows())
}

// read tries to settle the agents' columns on so many rows, and assembles the problem.
func (f *files) read(ctx context.Context, rows int) (*dataset.Dataset, error) {
	if err := f.sites.Observe(ctx, sheet.AllRows); err != nil {
		return nil, err
	}
	var d *dataset.Dataset
	var outside parse.OutsideError
	err := f.agents.UntilSettled(ctx, rows, func() (err error) {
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
	f, err := openFiles(ctx, o, sheet.Kind{}, true)
	if errors.Is(err, errHasAgents) {
		return Read(ctx, o)
	}
	if err != nil {
		return nil, err
	}
	if err := f.sites.Observe(ctx, sheet.AllRows); err != nil {
		return nil, err
	}
	return f.assemble(ctx, "there are no agents")
}

// Locate reads only the names and the places of Options.Agents.
func Locate(ctx context.Context, o Options) (*dataset.Located, error) {
	f, err := openFiles(ctx, o, sheet.PointTable, false)
	if err != nil {
		return nil, err
	}
	var located *dataset.Located
	err = f.agents.UntilSettled(ctx, sheet.SampleRows, func() (err error) {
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
	o := parse.AgentOptions{
		Places:      a.placeReader(f.agents, f.agents),
		Limit:       f.Limits.Agents,
		KeepsPoints: true,
	}
	list, err := parse.Agents(ctx, o, a.journal)
	if err != nil {
		return nil, err
	}
	if err := a.checkMidnight(list.Times); err != nil {
		return nil, err
	}
	l := &dataset.Located{
		Space:   a.space,
		Points:  list.Agents,
		Axis:    a.axis(),
		LeftOut: list.LeftOut,
	}
	l.Provenance, l.Warnings = a.journal.Finish(f.sources())
	return l, nil
}
