package decision

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"sort"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/dataset"
)

func (r *Result) decideInGeneral(ctx context.Context, progress dataset.Progress) error {
	in, err := r.Data.General(ctx, progress)
	if err != nil {
		return err
	}
	mechanism := r.Rule.General(r.Rule)
	d, err := general.Decide(ctx, in, mechanism, r.Rule.Objective)
	if err != nil {
		return err
	}
	r.model = generalModel{in}
	r.Chosen = r.plan(d.Placement, d.Cost.Rat())
	r.Optimum = Optimum{Plan: r.Chosen, Proved: d.Optimum.Proved, LowerBound: d.Optimum.LowerBound.Rat()}
	// A search that was cut short can end on a worse placement than the rule's.
	if !slices.Equal(d.Optimum.Placement, d.Placement) && d.Optimum.Cost.Cmp(d.Cost) <= 0 {
		r.Optimum.Plan = r.plan(d.Optimum.Placement, d.Optimum.Cost.Rat())
	}
	r.Ratio = truesite.NewRatio(r.Chosen.Cost, r.Optimum.Cost)
	r.Guarantee = d.Guarantee

	_, r.Randomized = mechanism.(general.Randomized)
	for _, c := range d.Distribution {
		r.Odds = append(r.Odds, Chance{Sites: c.Placement, Probability: c.Probability})
	}
	r.ExpectedRatio = d.ExpectedRatio

	people := takeCensus(in, r.Chosen.Sites, r.Optimum.Sites)
	r.Weight, r.Strengths = people.weight, people.strengths
	for f, e := range d.Elections {
		r.Votes = append(r.Votes, newVote(e, people.users[f]))
	}
	r.Dealt, r.Turns = d.Dealt, d.Turns
	if r.Guarantee.IsInf() && in.Geometry() == general.Table {
		r.Detour = in.CheckDistances(ctx)
	}
	return ctx.Err()
}

// A generalModel measures by the distances of each agent.
type generalModel struct{ in *general.Instance }

func (m generalModel) cost(p Placement, objective truesite.Objective) *big.Rat {
	return m.in.Cost(p, objective).Rat()
}

func (m generalModel) agentCost(i int, p Placement) *big.Rat { return m.in.AgentCost(i, p).Rat() }

func (m generalModel) coverage(p Placement) Coverage {
	type reach struct {
		distance truesite.Position
		weight   truesite.Weight // of this agent; after sorting, of all up to her
	}
	reaches := make([]reach, 0, m.in.Len())
	for i, a := range m.in.Agents() {
		if a.Weight == 0 {
			continue
		}
		var farthest truesite.Position
		for f := range a.Needs.All() {
			farthest = max(farthest, m.in.Distance(i, p[f]))
		}
		reaches = append(reaches, reach{distance: farthest, weight: a.Weight})
	}
	slices.SortFunc(reaches, func(a, b reach) int { return cmp.Compare(a.distance, b.distance) })
	for i := 1; i < len(reaches); i++ {
		reaches[i].weight += reaches[i-1].weight
	}

	within := func(d truesite.Position) truesite.Weight {
		n := sort.Search(len(reaches), func(i int) bool { return reaches[i].distance > d })
		if n == 0 {
			return 0
		}
		return reaches[n-1].weight
	}
	last := reaches[len(reaches)-1]
	return Coverage{Weight: last.weight, Farthest: last.distance, within: within}
}
