package truesite

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/truesite/truesite/internal/exact"
)

// A Randomized mechanism draws its outcome by lot. Place makes one draw, from a
// seed that the mechanism holds, and Distribution gives the odds of every draw.
// Its guarantee bounds the expected ratio, and an audit compares expected costs.
type Randomized interface {
	Mechanism

	// Distribution returns every possible outcome with its exact probability.
	// It must not depend on the seed.
	Distribution(*Instance) ([]Chance, error)
}

// A Chance is one outcome of a lottery.
type Chance struct {
	Placement   Placement
	Probability *big.Rat
}

// Distribution returns the odds of any mechanism's outcomes: those that it gives
// if it is [Randomized], and otherwise its one placement with probability 1. It
// checks that every placement fits the sites, and that the odds add up to 1.
func Distribution(in *Instance, m Mechanism) ([]Chance, error) {
	randomized, ok := m.(Randomized)
	if !ok {
		return certainty(in, m)
	}
	if err := in.check(); err != nil {
		return nil, err
	}
	chances, err := randomized.Distribution(in)
	if err != nil {
		return nil, err
	}
	if embedded, ok := overridden(in, m).(Randomized); ok {
		inherited, _ := embedded.Distribution(in)
		if slices.EqualFunc(chances, inherited, sameChance) { // these are not the odds of m
			return certainty(in, m)
		}
	}
	total := new(big.Rat)
	for _, c := range chances {
		if err := in.line.validate(c.Placement); err != nil {
			return nil, fmt.Errorf("%T: %w", m, err)
		}
		if c.Probability == nil || c.Probability.Sign() < 0 {
			return nil, fmt.Errorf("%T: a probability is missing or negative", m)
		}
		total.Add(total, c.Probability)
	}
	if total.Cmp(big.NewRat(1, 1)) != 0 {
		return nil, fmt.Errorf("%T: the probabilities add up to %s, not 1", m, total.RatString())
	}
	return chances, nil
}

// certainty returns the placement of m, with probability 1.
func certainty(in *Instance, m Mechanism) ([]Chance, error) {
	outcome, err := Place(in, m)
	if err != nil {
		return nil, err
	}
	return []Chance{{Placement: outcome.Placement, Probability: big.NewRat(1, 1)}}, nil
}

func sameChance(a, b Chance) bool {
	return slices.Equal(a.Placement, b.Placement) &&
		a.Probability != nil && a.Probability.Cmp(b.Probability) == 0
}

// ExpectedCost returns the exact expectation of an objective over chances, which
// come from [Distribution]. Over the optimum's cost it is the expected ratio: see
// [NewRatio]. The fraction can have several digits for each chance.
func (in *Instance) ExpectedCost(chances []Chance, objective Objective) *big.Rat {
	shares := make([]*big.Rat, len(chances))
	for i, c := range chances {
		cost := in.Cost(c.Placement, objective).Rat()
		shares[i] = cost.Mul(cost, c.Probability)
	}
	return exact.Sum(shares)
}
