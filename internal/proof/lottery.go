package proof

import (
	"context"
	"errors"
	"fmt"
	"math/big"
)

// A lottery gives each outcome its odds out of a total.
type lottery struct {
	odds  []*big.Int
	total *big.Int
}

// overOneDenominator writes fractions as whole numbers over a common denominator.
func overOneDenominator(ctx context.Context, fractions []Fraction) ([]*big.Int, *big.Int, error) {
	values := make([]*big.Rat, len(fractions))
	common := big.NewInt(1)
	for i, f := range fractions {
		value, err := f.Rat()
		if err := errors.Join(err, ctx.Err()); err != nil {
			return nil, nil, err
		}
		values[i] = value
		shared := new(big.Int).GCD(nil, nil, common, value.Denom())
		common.Mul(common, shared.Quo(value.Denom(), shared))
		if common.BitLen() > 4*maxDigits { // a digit is less than 4 bits
			return nil, nil, fmt.Errorf("the common denominator has over %d digits", maxDigits)
		}
	}
	numerators := make([]*big.Int, len(values))
	for i, value := range values {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		factor := new(big.Int).Quo(common, value.Denom())
		numerators[i] = factor.Mul(factor, value.Num())
	}
	return numerators, common, nil
}

func newLottery(ctx context.Context, probabilities []Fraction, outcomes int) (lottery, error) {
	if len(probabilities) != outcomes {
		return lottery{}, fmt.Errorf("it has %d probabilities for %d outcomes",
			len(probabilities), outcomes)
	}
	odds, total, err := overOneDenominator(ctx, probabilities)
	if err != nil {
		return lottery{}, err
	}
	l := lottery{odds: odds, total: total}
	if l.weigh(func(int) *big.Int { return big.NewInt(1) }).Cmp(total) != 0 {
		return lottery{}, errors.New("its probabilities do not add up to 1")
	}
	return l, nil
}

// weigh returns the expected value of the outcomes, times the lottery's total.
func (l lottery) weigh(value func(outcome int) *big.Int) *big.Int {
	var sum, term big.Int
	for o, odds := range l.odds {
		if odds.Sign() != 0 {
			sum.Add(&sum, term.Mul(odds, value(o)))
		}
	}
	return &sum
}

// checkLotteries checks that a randomized rule is strategyproof in expectation,
// and within the bound.
func (k *checker) checkLotteries(ctx context.Context, outcomes []Outcome, table [][]Fraction) error {
	if len(table) != len(k.entries) {
		return fmt.Errorf("they have %d entries for %d profiles", len(table), len(k.entries))
	}
	if len(outcomes) > len(k.all) {
		return fmt.Errorf("they have %d outcomes, and the sites allow %d", len(outcomes), len(k.all))
	}
	if err := k.checkPlacements(outcomes); err != nil {
		return err
	}
	lotteries := make([]lottery, len(table))
	for entry, probabilities := range table {
		l, err := newLottery(ctx, probabilities, len(outcomes))
		if err != nil {
			return fmt.Errorf("entry %d: %w", entry, err)
		}
		lotteries[entry] = l
	}

	for entry, honest := range lotteries {
		p := k.profile(entry)
		for i, truth := range p {
			cost := func(o int) *big.Int { return big.NewInt(int64(k.Cost(i, truth, outcomes[o]))) }
			paid := honest.weigh(cost)
			for lie, there := range k.lies(entry, i) {
				if err := ctx.Err(); err != nil {
					return err
				}
				lied := lotteries[there].weigh(cost)
				lied.Mul(lied, honest.total)
				if lied.Cmp(new(big.Int).Mul(paid, lotteries[there].total)) < 0 {
					return fmt.Errorf("at entry %d, agent %d gains by reporting %v", entry, i+1, lie)
				}
			}
		}
		social := honest.weigh(func(o int) *big.Int { return k.objective(p, outcomes[o]) })
		if k.compare(social, new(big.Int).Mul(k.optimum(p), honest.total)) > 0 {
			return fmt.Errorf("at the profile %v its ratio is above the bound", p)
		}
	}
	return nil
}
