package decision

import (
	"context"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/exact"
)

// A Comparison holds the results of all rules that apply to a dataset. In the
// paper's model, the rules for the line come first.
type Comparison struct {
	Rows []Row

	// TooLarge names the rules for any space that were not run beside those for
	// the line. NoOdds names the randomized rules that have neither a seed nor odds.
	TooLarge, NoOdds []string
}

// A Row is one rule's result. A randomized rule that was given no seed is shown
// on average: Shown then has no sites, and its costs and ShownRatio are expectations.
type Row struct {
	*Result
	Shown      Plan
	ShownRatio truesite.Ratio
}

// maxBeside is the most distances that are measured for a comparison on a line.
// Its own rules need none, and should not wait more than a second for the others.
const maxBeside = 10_000_000

// Compare runs every rule that applies to a dataset.
func Compare(ctx context.Context, data *dataset.Dataset, q catalog.Request, progress dataset.Progress) (*Comparison, error) {
	rules, err := catalog.Applicable(data, q)
	if err != nil {
		return nil, err
	}
	onLine := slices.DeleteFunc(slices.Clone(rules), func(r catalog.Rule) bool { return !r.OnLine(data) })
	others := slices.DeleteFunc(rules, func(r catalog.Rule) bool { return r.OnLine(data) })

	c := new(Comparison)
	if data.Instance != nil && !cheapInGeneral(data) {
		for _, rule := range others {
			c.TooLarge = append(c.TooLarge, rule.Name)
		}
		others = nil
	}
	for _, rule := range slices.Concat(onLine, others) {
		r, err := Decide(ctx, data, rule, progress)
		switch {
		case err != nil:
			return nil, err
		case !rule.MadeSeed || !r.Randomized:
			c.Rows = append(c.Rows, Row{Result: r, Shown: r.Chosen, ShownRatio: r.Ratio})
		case r.Odds == nil:
			c.NoOdds = append(c.NoOdds, rule.Name)
		default:
			c.Rows = append(c.Rows, Row{Result: r, Shown: r.onAverage(), ShownRatio: r.ExpectedRatio})
		}
	}
	return c, nil
}

func cheapInGeneral(d *dataset.Dataset) bool {
	distances := (d.Len() + len(d.Sites)) * len(d.Sites)
	return distances <= maxBeside && len(d.Facilities) <= general.MaxFacilities && len(d.Sites) <= general.MaxSites
}

// onAverage returns the expected costs, as a plan without sites.
func (r *Result) onAverage() Plan {
	costs := map[truesite.Objective]*big.Rat{
		truesite.Sum: r.expectedCost(truesite.Sum),
		truesite.Max: r.expectedCost(truesite.Max),
	}
	return Plan{Cost: costs[r.Rule.Objective], Total: costs[truesite.Sum], Worst: costs[truesite.Max]}
}

// expectedCost returns the expectation of an objective over the odds.
func (r *Result) expectedCost(objective truesite.Objective) *big.Rat {
	shares := make([]*big.Rat, len(r.Odds))
	for i, chance := range r.Odds {
		cost := r.model.cost(chance.Sites, objective)
		shares[i] = cost.Mul(cost, chance.Probability)
	}
	return exact.Sum(shares)
}
