package sparse

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
)

const (
	// tolerance is the violation that ends a round, where the worst at its start is 1.
	tolerance = 1e-9

	// perturbation is about what is added to values that are at least 1 or else 0.
	// It breaks the ties among the zeros, on which the simplex method would stall.
	perturbation = 1e-6

	// overshoot is how far a ratio test may pass 0 for the sake of a larger pivot
	// (Harris). It is well below the perturbation.
	overshoot = 1e-10

	// leastPivot is the size below which a pivot may be mere rounding.
	leastPivot = 1e-9

	// ceiling keeps scaled values from overflowing.
	ceiling = 1e100

	// pivotsPerVariable ends a round that goes in circles. Most take about 1.
	pivotsPerVariable = 50
)

// A simplex moves from basis to basis in floating point. A basis is as many
// tight rows as there are variables.
type simplex struct {
	*tableau
	slacks      []float64 // of each row
	multipliers []float64 // of each row of the basis
	random      *rand.Rand
}

func newSimplex(ctx context.Context, variables int, rows []Row) (*simplex, error) {
	t, err := newTableau(ctx, variables, rows)
	return &simplex{tableau: t, random: rand.New(rand.NewPCG(1, 1))}, err // any fixed seed will do
}

// restoreFeasibility runs the dual simplex method from a vertex.
func (s *simplex) restoreFeasibility(ctx context.Context, v vertex) error {
	s.slacks = magnifyViolations(s.scaledSlacks(v))
	s.multipliers = s.perturb(s.scaledMultipliers(v))
	for range pivotsPerVariable * len(s.basis) {
		entering := s.steepestViolation()
		if entering < 0 {
			break
		}
		s.express(entering)
		leaving := ratioTest(s.multipliers, s.alpha, +1)
		if leaving < 0 { // the problem is feasible, so this violation is rounding
			s.slacks[entering] = 0
			continue
		}
		s.release(leaving)
		s.multipliers[leaving] = max(s.multipliers[leaving], 0)
		if regular, err := s.pivot(ctx, entering, leaving); !regular {
			return err
		}
	}
	return nil
}

// restoreOptimality runs the primal simplex method from a feasible vertex.
func (s *simplex) restoreOptimality(ctx context.Context, v vertex) error {
	s.multipliers = magnifyViolations(s.scaledMultipliers(v))
	s.slacks = s.perturb(s.scaledSlacks(v))
	for _, k := range s.basis {
		s.slacks[k] = 0
	}
	for range pivotsPerVariable * len(s.basis) {
		leaving := 0
		for i, y := range s.multipliers {
			if y < s.multipliers[leaving] {
				leaving = i
			}
		}
		if s.multipliers[leaving] > -tolerance {
			break
		}
		s.release(leaving)
		entering := ratioTest(s.slacks, s.beta, -1)
		if entering < 0 { // the problem is bounded, so this gain is rounding
			s.multipliers[leaving] = 0
			continue
		}
		s.express(entering)
		s.slacks[entering] = max(s.slacks[entering], 0)
		if regular, err := s.pivot(ctx, entering, leaving); !regular {
			return err
		}
	}
	return nil
}

// steepestViolation returns the row that is most violated for the length of its edge, or -1.
func (s *simplex) steepestViolation() int {
	best, steepest := -1, 0.0
	for k, slack := range s.slacks {
		if slack < -tolerance && slack*slack > steepest*s.weights[k] {
			best, steepest = k, slack*slack/s.weights[k]
		}
	}
	return best
}

// ratioTest returns a value that is among the first to reach 0, as each falls by
// sign × its rate, or -1. Of those it takes the one with the largest rate.
func ratioTest(values, rates []float64, sign float64) int {
	step := math.Inf(1)
	for i, rate := range rates {
		if sign*rate > leastPivot {
			step = min(step, (max(values[i], 0)+overshoot)/(sign*rate))
		}
	}
	best, largest := -1, leastPivot
	for i, rate := range rates {
		if sign*rate > largest && values[i] <= step*sign*rate {
			best, largest = i, sign*rate
		}
	}
	return best
}

// pivot brings a row into the basis, after express and release. It reports
// whether floats can go on from the new basis.
func (s *simplex) pivot(ctx context.Context, entering, leaving int) (regular bool, _ error) {
	if !s.agree(entering, leaving) {
		if len(s.updates) == 0 {
			return false, ctx.Err()
		}
		return s.refactorize(ctx)
	}
	step := -s.slacks[entering] / s.beta[entering]
	for k, rate := range s.beta {
		s.slacks[k] += step * rate
	}
	s.slacks[entering] = 0

	multiplier := s.multipliers[leaving] / s.alpha[leaving]
	for i, share := range s.alpha {
		s.multipliers[i] -= multiplier * share
	}
	s.multipliers[leaving] = multiplier
	return s.exchange(ctx, entering, leaving)
}

// scaledSlacks returns the slacks of the scaled rows, times some positive number.
func (s *simplex) scaledSlacks(v vertex) []big.Float {
	values := approximate(v.slacks)
	for k := range values {
		values[k].Mul(&values[k], big.NewFloat(s.scales[k]))
	}
	return values
}

// scaledMultipliers returns the multipliers of the scaled rows, times some positive number.
func (s *simplex) scaledMultipliers(v vertex) []big.Float {
	values := approximate(v.multipliers)
	for i, k := range s.basis {
		values[i].Quo(&values[i], big.NewFloat(s.scales[k]))
	}
	return values
}

// approximate rounds the numerators, which may be past the range of float64.
func approximate(v Vector) []big.Float {
	const float64Bits = 53
	values := make([]big.Float, len(v.Numerators))
	for i, n := range v.Numerators {
		values[i].SetPrec(float64Bits).SetInt(n)
	}
	return values
}

// magnifyViolations scales values, of which some are negative, so that the least is -1.
func magnifyViolations(values []big.Float) []float64 {
	least := new(big.Float)
	for i := range values {
		if values[i].Cmp(least) < 0 {
			least = &values[i]
		}
	}
	return inUnitsOf(new(big.Float).Neg(least), values)
}

// perturb scales values so that the least positive one is 1, raises the negative
// ones to 0, and adds a little to each.
func (s *simplex) perturb(values []big.Float) []float64 {
	least := new(big.Float).SetInf(false)
	for i := range values {
		if values[i].Sign() > 0 && values[i].Cmp(least) < 0 {
			least = &values[i]
		}
	}
	scaled := inUnitsOf(least, values)
	for i, value := range scaled {
		scaled[i] = max(value, 0) + perturbation*(1+s.random.Float64())
	}
	return scaled
}

func inUnitsOf(unit *big.Float, values []big.Float) []float64 {
	scaled := make([]float64, len(values))
	var quotient big.Float
	for i := range values {
		value, _ := quotient.Quo(&values[i], unit).Float64()
		scaled[i] = min(max(value, -ceiling), ceiling)
	}
	return scaled
}
