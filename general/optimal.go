package general

import (
	"context"
	"errors"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/parallel"
)

// Optimal chooses the placement that [Instance.Optimum] finds. It is the measure
// for the other rules, and is not strategyproof.
type Optimal struct {
	Objective truesite.Objective
}

// Place implements [Mechanism].
func (o Optimal) Place(ctx context.Context, in *Instance) (Outcome, error) {
	best, err := in.Optimum(ctx, o.Objective)
	return Outcome{Placement: best.Placement}, err
}

// Guarantee returns 1 for the rule's own objective if the optimum is proved, and
// otherwise infinity.
func (o Optimal) Guarantee(
	ctx context.Context, in *Instance, objective truesite.Objective,
) (truesite.Ratio, error) {
	best, err := in.Optimum(ctx, o.Objective)
	if err != nil || !best.Proved || objective != o.Objective {
		return truesite.Ratio{}, err
	}
	return ratioOf(1), nil
}

// An Optimum is the best placement that was found.
type Optimum struct {
	Placement Placement
	Cost      Cost

	// LowerBound is proved: no placement costs less. Proved says that it equals
	// Cost. If it does not, the true optimum lies between the two.
	LowerBound Cost
	Proved     bool
}

// Optimum finds the placement of least cost. Which one it finds among equals does
// not depend on the order of the agents. The instance keeps the answer.
//
// The sum with [Total] cost is an assignment problem, and the maximum with
// [Farthest] cost a bottleneck assignment. Both take O(n·m) time for n agents and
// m sites, and are always proved. The other two take branch and bound, which stops
// after a fixed allowance of work, some seconds' worth, so that its result repeats.
func (in *Instance) Optimum(ctx context.Context, objective truesite.Objective) (Optimum, error) {
	if err := errors.Join(in.check(), checkObjective(objective)); err != nil {
		return Optimum{}, err
	}
	best, err := in.optima[objective].get(func() (Optimum, error) {
		return in.optimize(ctx, objective, searchAllowance)
	})
	best.Placement = slices.Clone(best.Placement)
	return best, err
}

func (in *Instance) optimize(
	ctx context.Context, objective truesite.Objective, allowance int64,
) (Optimum, error) {
	separable := (objective == truesite.Sum) == (in.model == Total)
	if separable || in.demand().mostNeeds == 1 {
		return in.assign(ctx, objective)
	}
	s := newSearch(in, objective, allowance)
	if objective == truesite.Max {
		return s.run(ctx, newWorstBound(in, s.shift))
	}
	bound, err := newGroupBound(ctx, in, s.shift)
	if err != nil {
		return Optimum{}, err
	}
	return s.run(ctx, bound)
}

// assign finds the optimum where the objective is the sum, or the largest, of a
// cost for each facility.
func (in *Instance) assign(ctx context.Context, objective truesite.Objective) (Optimum, error) {
	costs, err := in.siteCosts(ctx, objective)
	if err != nil {
		return Optimum{}, err
	}
	p := in.builtPlacement()
	m, open := in.matchingAround(p)
	for f := range open.All() {
		m.options[f] = in.bestOptions(f, func(s int) wide { return costs[s][f] })
	}
	if objective == truesite.Max {
		m.minimizeLargest(open, 0)
	}
	m.settle(p, open, 0)
	cost := in.Cost(p, objective)
	return Optimum{Placement: p, Cost: cost, LowerBound: cost, Proved: true}, nil
}

// siteCosts returns the objective for each site and facility, as if that facility
// were the only one. For the maximum it is in strength × distance.
func (in *Instance) siteCosts(ctx context.Context, objective truesite.Objective) ([][]wide, error) {
	d := in.demand()
	costs := make([][]wide, len(in.sites))
	workers := workersFor(d.points * len(in.sites))
	buffers := d.buffers(workers)
	err := parallel.Run(ctx, workers, len(in.sites), func(worker, s int) error {
		row := make([]wide, len(in.facilities))
		for _, b := range d.batches {
			distances := in.distances.gather(buffers[worker], s, b.places)
			if objective == truesite.Sum {
				sum := dot(b.weights, distances)
				for f := range b.needs.All() {
					row[f] = row[f].plus(sum.times(b.strength(f)))
				}
				continue
			}
			longest := slices.Max(distances)
			for f := range b.needs.All() {
				row[f] = row[f].max(product(longest, b.strength(f)))
			}
		}
		costs[s] = row
		return nil
	})
	return costs, err
}
