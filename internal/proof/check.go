package proof

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// Verify checks both sides of a certificate. If ctx ends first, the error wraps ctx.Err().
func Verify(ctx context.Context, c Certificate) error {
	k, err := newChecker(c)
	if err != nil {
		return err
	}
	if c.Randomized {
		if err := k.checkLotteries(ctx, c.Outcomes, c.Lotteries); err != nil {
			return fmt.Errorf("the lotteries are wrong: %w", err)
		}
		if err := k.checkDual(ctx, c.Dual); err != nil {
			return fmt.Errorf("the dual is wrong: %w", err)
		}
		return nil
	}
	if err := k.checkTable(ctx, c.Outcomes, c.Table); err != nil {
		return fmt.Errorf("the table is wrong: %w", err)
	}
	if _, err := k.replay(ctx, c.Refutation); err != nil {
		return fmt.Errorf("the refutation is wrong: %w", err)
	}
	return nil
}

// A checker holds a game, and the bound that is claimed for it.
type checker struct {
	*numbering
	all      []Outcome
	num, den *big.Int // the bound; den is 0 if it is infinite
}

func newChecker(c Certificate) (*checker, error) {
	if err := c.CheckFormat(); err != nil {
		return nil, err
	}
	if err := c.Check(); err != nil {
		return nil, fmt.Errorf("bound would refuse its game: %w", err)
	}
	switch {
	case c.Version != c.Game.Version():
		return nil, fmt.Errorf("it has version %d, and a game of version %d",
			c.Version, c.Game.Version())
	case c.Randomized && (c.Table != nil || c.Refutation != nil):
		return nil, errors.New("a table or a refutation says nothing of randomized rules")
	case !c.Randomized && (c.Lotteries != nil || c.Dual != nil):
		return nil, errors.New("it has lotteries or a dual, but its game is not randomized")
	}
	k := &checker{numbering: newNumbering(c.Game), all: c.outcomes()}
	if c.Bound == "inf" {
		k.num, k.den = big.NewInt(1), new(big.Int)
		return k, nil
	}
	bound, err := Fraction(c.Bound).Rat()
	if err != nil {
		return nil, fmt.Errorf("the bound %w", err)
	}
	k.num, k.den = bound.Num(), bound.Denom()
	return k, nil
}

// optimum returns the least social cost at a profile.
func (k *checker) optimum(p Profile) (least *big.Int) {
	for _, o := range k.all {
		if cost := k.objective(p, o); least == nil || cost.Cmp(least) < 0 {
			least = cost
		}
	}
	return least
}

// compare returns the sign of cost/optimum minus the bound.
func (k *checker) compare(cost, optimum *big.Int) int {
	if cost.Sign() == 0 { // 0/0 is 1
		return k.den.Cmp(k.num)
	}
	return new(big.Int).Mul(cost, k.den).Cmp(new(big.Int).Mul(optimum, k.num))
}

func (k *checker) checkPlacements(outcomes []Outcome) error {
	for _, o := range outcomes {
		if index(k.all, o) < 0 {
			return fmt.Errorf("%v is not a placement on the sites", o)
		}
	}
	return nil
}

// checkTable checks that a deterministic rule is strategyproof, and within the bound.
func (k *checker) checkTable(ctx context.Context, outcomes []Outcome, table []int) error {
	if len(table) != len(k.entries) {
		return fmt.Errorf("it has %d entries for %d profiles", len(table), len(k.entries))
	}
	if err := k.checkPlacements(outcomes); err != nil {
		return err
	}
	if i := slices.IndexFunc(table, func(o int) bool { return o < 0 || o >= len(outcomes) }); i >= 0 {
		return fmt.Errorf("entry %d is not a placement on the sites", i)
	}
	for entry, o := range table {
		if err := ctx.Err(); err != nil {
			return err
		}
		p, honest := k.profile(entry), outcomes[o]
		for i, truth := range p {
			cost := k.Cost(i, truth, honest)
			for lie, there := range k.lies(entry, i) {
				if k.Cost(i, truth, outcomes[table[there]]) < cost {
					return fmt.Errorf("at entry %d, agent %d gains by reporting %v", entry, i+1, lie)
				}
			}
		}
		if k.compare(k.objective(p, honest), k.optimum(p)) > 0 {
			return fmt.Errorf("at the profile %v its ratio is above the bound", p)
		}
	}
	return nil
}
