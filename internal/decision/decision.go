// Package decision runs a rule on a dataset, in the paper's model or in the
// general one, and gives a result that is the same in kind for both. Reports
// and pictures need know nothing else of how it was found.
package decision

import (
	"context"
	"math/big"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
)

// A Placement gives, for each facility, an index into the dataset's sites.
type Placement = general.Placement

// A Result is what a rule decided, measured against the best possible.
type Result struct {
	Data *dataset.Dataset
	Rule catalog.Rule

	Weight    truesite.Weight // of all the people
	Strengths bool            // whether anyone's needs differ in strength from 1

	Chosen  Plan
	Optimum Optimum

	// Ratio is Chosen.Cost over Optimum.Cost. Guarantee is proved to bound it, or
	// under a randomized rule its expectation, and is infinite if no bound is proved.
	Ratio, Guarantee truesite.Ratio

	// Odds lists the outcomes of a randomized rule, unless they are too many.
	// ExpectedRatio is set with it.
	Randomized    bool
	Odds          []Chance
	ExpectedRatio truesite.Ratio

	Incentives Incentives
	Reasons

	model     model
	coverages coverages
}

// A Plan is a placement with what it costs the people.
type Plan struct {
	Sites        Placement
	Cost         *big.Rat // one of the next two, by the rule's objective
	Total, Worst *big.Rat
}

// An Optimum is the best plan that was found. Unless it is Proved to be the best
// there is, all that is known is that none costs less than LowerBound.
type Optimum struct {
	Plan
	Proved     bool
	LowerBound *big.Rat
}

// A Chance is one outcome of a randomized rule.
type Chance struct {
	Sites       Placement
	Probability *big.Rat
}

// Reasons holds what the rule said of how it chose. Any of it may be missing.
type Reasons struct {
	Steps []truesite.Step // of a rule for the line

	Votes []Vote // one for each facility, under a rule that holds votes
	Dealt bool   // whether contested sites were dealt out before the votes

	Turns []general.Turn // under a rule that draws people in turn

	// Detour says why the distances of a table support no guarantee, or is nil.
	Detour error
}

// A model measures placements for the people of a dataset.
type model interface {
	cost(Placement, truesite.Objective) *big.Rat
	agentCost(agent int, p Placement) *big.Rat
	coverage(Placement) Coverage
}

// Decide runs a rule. It tells progress, which may be nil, from how many sites
// the distances have been measured.
func Decide(ctx context.Context, data *dataset.Dataset, rule catalog.Rule, progress dataset.Progress) (*Result, error) {
	rule, err := rule.For(data)
	if err != nil {
		return nil, err
	}
	r := &Result{Data: data, Rule: rule}
	if rule.OnLine(data) {
		err = r.decideOnLine()
	} else {
		err = r.decideInGeneral(ctx, progress)
	}
	if err != nil {
		return nil, err
	}
	r.Incentives = r.incentives()
	return r, nil
}

// plan measures a placement whose cost by the rule's objective is known.
func (r *Result) plan(p Placement, cost *big.Rat) Plan {
	if r.Rule.Objective == truesite.Max {
		return Plan{Sites: p, Cost: cost, Total: r.model.cost(p, truesite.Sum), Worst: cost}
	}
	return Plan{Sites: p, Cost: cost, Total: cost, Worst: r.model.cost(p, truesite.Max)}
}

// Mean returns the weighted mean of the people's costs under a plan.
func (r *Result) Mean(p Plan) *big.Rat {
	return new(big.Rat).Quo(p.Total, big.NewRat(int64(r.Weight), int64(truesite.Person)))
}

// AgentCost returns what the chosen sites cost agent i.
func (r *Result) AgentCost(i int) *big.Rat { return r.model.agentCost(i, r.Chosen.Sites) }

// RatioAtMost is the upper end of the ratio to the true optimum. It is Ratio if
// the optimum is proved.
func (r *Result) RatioAtMost() truesite.Ratio {
	return truesite.NewRatio(r.Chosen.Cost, r.Optimum.LowerBound)
}
