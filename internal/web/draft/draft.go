// Package draft applies the page's edits to a problem.
//
// A draft is made anew for each request, from the problem as it was read and the
// list of all edits so far. So the server keeps nothing that changes, and an edit
// is undone by leaving it out.
package draft

import (
	"context"
	"fmt"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
)

// MaxEdits is the limit on a list of edits. A whole drag is one.
const MaxEdits = 10_000

// A Draft is a problem under edit. Its sites keep their indexes when they are moved
// or renamed, so they need not be in site order, and some may have no room.
type Draft struct {
	dataset.Problem
	Anchor *truesite.Position
	Notes  []string // what the edits did besides what was asked

	base   *dataset.Dataset
	edited bool
}

// New applies edits to a dataset, which it leaves as it is.
func New(ctx context.Context, base *dataset.Dataset, edits []Edit) (*Draft, error) {
	if len(edits) > MaxEdits {
		return nil, fmt.Errorf("%d edits are past the limit of %d; "+
			"download the problem, and open that", len(edits), MaxEdits)
	}
	d := &Draft{Problem: *base.Problem(), Anchor: base.Anchor, base: base, edited: len(edits) > 0}
	for _, e := range edits {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := d.apply(e); err != nil {
			return nil, err
		}
	}
	return d, nil
}

// Dataset returns the problem to decide, and for each of its sites the index
// in the draft.
func (d *Draft) Dataset(ctx context.Context) (data *dataset.Dataset, order []int, err error) {
	p := &dataset.Problem{Setting: d.Setting, Agents: d.Agents}
	p.Sites = nil
	for i, site := range d.Sites {
		switch {
		case site.Capacity > 0 && !site.LeftOut:
			p.Sites, order = append(p.Sites, site), append(order, i)
		case site.Built != 0:
			return nil, nil, fmt.Errorf("a facility is built at %s, which must keep its room "+
				"and stay within --max-offset; mark it as not built first", d.base.LabelOf(site))
		}
	}
	if !d.edited {
		unshared := *d.base // a dataset keeps its distances, so each request needs its own
		return &unshared, order, nil
	}

	if d.base.MaxOffset != nil {
		p.Agents = withoutLeftOut(p.Agents)
	}
	fillPoints(p)
	sorted, err := p.Sort(ctx)
	if err != nil {
		return nil, nil, err
	}
	for i, from := range sorted {
		sorted[i] = order[from]
	}
	if data, err = d.base.With(p); err != nil {
		return nil, nil, err
	}
	data.Anchor = d.Anchor
	return data, sorted, nil
}

// withoutLeftOut returns a copy in which those who are left out have no weight.
func withoutLeftOut(agents []dataset.Agent) []dataset.Agent {
	agents = slices.Clone(agents)
	for i := range agents {
		if agents[i].LeftOut {
			agents[i].Weight = 0
		}
	}
	return agents
}

// fillPoints gives all rows coordinates if some have them, since a table says
// where its rows are in one way.
func fillPoints(p *dataset.Problem) {
	if _, ok := p.Space.System(); !ok {
		return
	}
	fill := func(at *dataset.Location) {
		if !at.HasPoint {
			at.Point, at.HasPoint = p.Space.Point(at.Place)
		}
	}
	if slices.ContainsFunc(p.Agents, func(a dataset.Agent) bool { return a.HasPoint }) {
		for i := range p.Agents {
			fill(&p.Agents[i].Location)
		}
	}
	if slices.ContainsFunc(p.Sites, func(s dataset.Site) bool { return s.HasPoint }) {
		for i := range p.Sites {
			fill(&p.Sites[i].Location)
		}
	}
}
