package general

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/exact"
)

// A Mechanism is a rule that chooses sites from the agents' reports.
//
// Write your own by implementing Place. It should give the same outcome whenever
// it is given the same instance, and be safe for concurrent use. If it also has a
// method
//
//	Guarantee(context.Context, *Instance, truesite.Objective) (truesite.Ratio, error)
//
// then [Decide] reports that as its guarantee. A type that embeds a built-in rule
// does not inherit its guarantee or distribution where it places differently.
type Mechanism interface {
	Place(context.Context, *Instance) (Outcome, error)
}

// A Randomized mechanism is one draw of a lottery.
type Randomized interface {
	Mechanism

	// Distribution returns every possible outcome with its exact probability. It
	// must not depend on the seed. If that is too much work, its error wraps
	// [ErrTooLarge].
	Distribution(context.Context, *Instance) ([]Chance, error)
}

// A Chance is one outcome of a lottery.
type Chance struct {
	Placement   Placement
	Probability *big.Rat
}

// An Outcome is a mechanism's choice, with its reasons if it gives any.
type Outcome struct {
	Placement Placement

	Elections []Election // under [Majority], one for each facility
	Dealt     bool       // under [Majority], as in [Earmarks]
	Turns     []Turn     // under [Sortition], those that placed something
}

// A Decision is an outcome, measured against the best possible one.
type Decision struct {
	Outcome
	Cost    Cost
	Optimum Optimum

	// Ratio is Cost over Optimum.Cost. If the optimum is not proved, the true
	// ratio lies between that and Cost over Optimum.LowerBound.
	Ratio truesite.Ratio

	// Guarantee is proved to bound Ratio, or for a [Randomized] mechanism its
	// expectation. It is infinite if no bound is proved.
	Guarantee truesite.Ratio

	// Distribution is nil unless the mechanism is [Randomized], and its outcomes
	// are few enough to work out. ExpectedRatio is set only along with it.
	Distribution  []Chance
	ExpectedRatio truesite.Ratio
}

// Decide runs a mechanism, checks that its placement fits the sites, and compares
// it with the optimum.
func Decide(
	ctx context.Context, in *Instance, m Mechanism, objective truesite.Objective,
) (Decision, error) {
	outcome, err := Place(ctx, in, m)
	if err != nil {
		return Decision{}, err
	}
	optimum, err := in.Optimum(ctx, objective)
	if err != nil {
		return Decision{}, err
	}
	d := Decision{Outcome: outcome, Cost: in.Cost(outcome.Placement, objective), Optimum: optimum}
	d.Optimum.consider(d.Placement, d.Cost)
	chances, guarantee, err := promises(ctx, in, m, objective, outcome.Placement)
	if err == nil && chances != nil {
		err = d.expect(ctx, in, chances, objective)
	}
	if err != nil {
		return Decision{}, fmt.Errorf("%T: %w", m, err)
	}
	d.Guarantee = guarantee
	d.Ratio = truesite.NewRatio(d.Cost.Rat(), d.Optimum.Cost.Rat())
	return d, nil
}

// expectationAllowance is the most distances that are read to cost the outcomes
// of a lottery: about a second.
const expectationAllowance = 200_000_000

// expect fills in the distribution and the expected ratio, if that is cheap.
func (d *Decision) expect(
	ctx context.Context, in *Instance, chances []Chance, objective truesite.Objective,
) error {
	if len(chances) > expectationAllowance/in.demand().points/in.demand().mostNeeds {
		return nil
	}
	var probabilities, shares []*big.Rat
	for _, c := range chances {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := in.validate(c.Placement); err != nil {
			return err
		}
		if c.Probability == nil || c.Probability.Sign() < 0 {
			return errors.New("a probability is missing or negative")
		}
		cost := in.Cost(c.Placement, objective)
		d.Optimum.consider(c.Placement, cost)
		probabilities = append(probabilities, c.Probability)
		shares = append(shares, new(big.Rat).Mul(cost.Rat(), c.Probability))
	}
	if sum := exact.Sum(probabilities); sum.Cmp(big.NewRat(1, 1)) != 0 {
		return fmt.Errorf("the probabilities add up to %s, not 1", sum.RatString())
	}
	d.Distribution = chances
	d.ExpectedRatio = truesite.NewRatio(exact.Sum(shares), d.Optimum.Cost.Rat())
	return nil
}

// Place is [Decide] without the comparison: it runs a mechanism, and checks that
// its placement fits the sites.
func Place(ctx context.Context, in *Instance, m Mechanism) (Outcome, error) {
	if err := in.check(); err != nil {
		return Outcome{}, err
	}
	if m == nil {
		return Outcome{}, errors.New("no mechanism: use one such as Majority{}")
	}
	if err := ctx.Err(); err != nil {
		return Outcome{}, err
	}
	outcome, err := m.Place(ctx, in)
	if err != nil {
		return Outcome{}, err
	}
	if err := in.validate(outcome.Placement); err != nil {
		return Outcome{}, fmt.Errorf("%T: %w", m, err)
	}
	return outcome, nil
}

// consider takes a placement for the best that is known, if it is better.
func (o *Optimum) consider(p Placement, cost Cost) {
	if cost.Cmp(o.Cost) < 0 {
		o.Placement, o.Cost = slices.Clone(p), cost
		o.Proved = cost == o.LowerBound
	}
}
