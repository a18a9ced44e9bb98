package proof

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/truesite/truesite"
)

// A column is what the weighted sum of a dual has for one profile.
type column struct {
	ratio *big.Int   // the weight of its expected ratio
	costs []*big.Int // for each outcome, the weighted costs of liars
}

// checkDual checks that no randomized rule is below the bound.
func (k *checker) checkDual(ctx context.Context, dual []Multiplier) error {
	proved, err := k.lowerBound(ctx, dual)
	if err != nil {
		return err
	}
	if k.den.Sign() == 0 || proved.Cmp(new(big.Rat).SetFrac(k.num, k.den)) < 0 {
		return fmt.Errorf("it proves only about %s", proved.FloatString(6))
	}
	return nil
}

// lowerBound returns the ratio that a dual proves no randomized rule to be below.
func (k *checker) lowerBound(ctx context.Context, dual []Multiplier) (*big.Rat, error) {
	var fractions []Fraction
	for _, m := range dual {
		fractions = append(fractions, m.Weight)
	}
	weights, denominator, err := overOneDenominator(ctx, fractions)
	if err != nil {
		return nil, err
	}

	columns := map[int]column{}
	ratioWeights := new(big.Int)
	for i, m := range dual {
		if err := errors.Join(ctx.Err(), k.add(columns, m, weights[i])); err != nil {
			return nil, fmt.Errorf("multiplier %d: %w", i+1, err)
		}
		if m.Lie == nil {
			ratioWeights.Add(ratioWeights, weights[i])
		}
	}
	if ratioWeights.Cmp(denominator) != 0 {
		return nil, errors.New("the weights of the ratios do not add up to 1")
	}

	sum := new(big.Rat)
	for entry, c := range columns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		sum.Add(sum, k.leastCoefficient(k.profile(entry), c))
	}
	return sum.Quo(sum, new(big.Rat).SetInt(denominator)), nil
}

// add puts one inequality into the sum.
func (k *checker) add(columns map[int]column, m Multiplier, weight *big.Int) error {
	here, err := k.column(columns, m.Profile)
	if err != nil {
		return err
	}
	if m.Lie == nil {
		here.ratio.Add(here.ratio, weight)
		return nil
	}
	there, err := k.column(columns, m.Lie)
	if err != nil {
		return err
	}
	agent, err := liar(m.Profile, m.Lie)
	if err != nil {
		return err
	}
	for o, outcome := range k.all {
		term := big.NewInt(int64(k.Cost(agent, m.Profile[agent], outcome)))
		term.Mul(term, weight)
		here.costs[o].Add(here.costs[o], term)
		there.costs[o].Sub(there.costs[o], term)
	}
	return nil
}

// column returns the column of a profile, which starts at 0.
func (k *checker) column(columns map[int]column, p Profile) (column, error) {
	entry, err := k.find(p)
	if err != nil {
		return column{}, err
	}
	c, seen := columns[entry]
	if !seen {
		c.ratio = new(big.Int)
		for range k.all {
			c.costs = append(c.costs, new(big.Int))
		}
		columns[entry] = c
	}
	return c, nil
}

// leastCoefficient returns the least that a lottery at a profile can add to the
// sum. A rule with a finite ratio never draws an outcome with an infinite one.
func (k *checker) leastCoefficient(p Profile, c column) *big.Rat {
	optimum := k.optimum(p)
	free := optimum.Sign() == 0
	if free {
		optimum.SetInt64(1)
	}
	// The coefficient is c.ratio × cost/optimum + c.costs[o]/unit.
	unit := big.NewInt(int64(truesite.Unit))
	var least *big.Int
	for o, outcome := range k.all {
		cost := k.objective(p, outcome)
		if free && cost.Sign() > 0 {
			continue
		}
		if free { // 0/0 is 1
			cost.SetInt64(1)
		}
		numerator := cost.Mul(cost, unit).Mul(cost, c.ratio)
		numerator.Add(numerator, new(big.Int).Mul(c.costs[o], optimum))
		if least == nil || numerator.Cmp(least) < 0 {
			least = numerator
		}
	}
	return new(big.Rat).SetFrac(least, optimum.Mul(optimum, unit))
}
