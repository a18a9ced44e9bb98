package sparse

import (
	"context"
	"errors"
	"math"
	"slices"
)

const (
	// tolerance is the violation that ends a round, where the worst at its start is 1.
	tolerance = 1e-9

	// overshoot is the share of the perturbation by which a ratio test may pass 0
	// for the sake of a larger pivot (Harris).
	overshoot = 1e-4

	// agreement is how near the two values of a pivot must be, which come by different sums.
	agreement = 1e-7

	// maxUpdates is where applying the updates costs about as much as new factors.
	maxUpdates = 60

	// pivotsPerVariable ends a round that goes in circles. Most take 1 to 3.
	pivotsPerVariable = 50
)

// errImprecise ends a round whose arithmetic has too few bits for its basis.
var errImprecise = errors.New("the basis is too near to singular")

// A simplex is a [guide] in one precision.
type simplex[T comparable] struct {
	*search
	*tableau[T]
	slacks      dense[T]   // of each row
	multipliers dense[T]   // of each row of the basis
	edgeWeights []float64  // for pricing the primal method
	rates       []entry[T] // room for the nonzeros of beta
}

func newSimplex[T comparable](ctx context.Context, p precision[T], s *search) (guide, error) {
	t, err := newTableau(ctx, p, s.matrix)
	return &simplex[T]{search: s, tableau: t}, err
}

// restoreFeasibility runs the dual simplex method from a vertex.
func (s *simplex[T]) restoreFeasibility(ctx context.Context, v vertex) error {
	s.slacks = s.magnifyViolations(s.scaledSlacks(v))
	s.multipliers = s.perturb(s.scaledMultipliers(v), s.hint)
	return s.iterate(ctx, s.dualStep)
}

// restoreOptimality runs the primal simplex method from a feasible vertex.
func (s *simplex[T]) restoreOptimality(ctx context.Context, v vertex) error {
	s.multipliers = s.magnifyViolations(s.scaledMultipliers(v))
	s.slacks = s.perturb(s.scaledSlacks(v), nil)
	for _, k := range s.basis {
		s.slacks.clear(k)
	}
	s.edgeWeights = slices.Repeat([]float64{1}, len(s.basis)) // each is corrected when it matters
	return s.iterate(ctx, s.primalStep)
}

// iterate takes steps until one finds nothing to mend.
func (s *simplex[T]) iterate(ctx context.Context, step func() (done bool, _ error)) error {
	err := s.factorize(ctx, s.basis)
	for steps := pivotsPerVariable * len(s.basis); err == nil; steps-- {
		var done bool
		done, err = step()
		switch {
		case done:
			return nil
		case ctx.Err() != nil:
			return ctx.Err()
		case steps == 0:
			return errImprecise
		case len(s.updates) == maxUpdates || err != nil && len(s.updates) > 0:
			err = s.factorize(ctx, s.basis) // which also clears the errors of the updates
		}
	}
	return err
}

func (s *simplex[T]) dualStep() (done bool, _ error) {
	entering := steepest(s.slacks.rounded, s.rowWeights)
	if entering < 0 {
		return true, nil
	}
	s.setAlpha(entering)
	if misjudged(&s.rowWeights[entering], 1+squaredLength(s.alpha.rounded)) {
		return false, nil
	}
	leaving := s.ratioTest(s.multipliers.rounded, s.alpha.rounded, +1)
	if leaving < 0 { // the problem is feasible, so this violation is rounding
		s.slacks.clear(entering)
		return false, nil
	}
	s.setEdge(leaving)
	s.setBeta(s.basis, leaving)
	if !s.agree(entering, leaving) {
		return false, errImprecise
	}
	if s.multipliers.rounded[leaving] < 0 {
		s.multipliers.clear(leaving)
	}
	s.reweighRows(entering, leaving)
	s.pivot(entering, leaving)
	return false, nil
}

func (s *simplex[T]) primalStep() (done bool, _ error) {
	leaving := steepest(s.multipliers.rounded, s.edgeWeights)
	if leaving < 0 {
		return true, nil
	}
	s.setEdge(leaving)
	if misjudged(&s.edgeWeights[leaving], squaredLength(s.edge.rounded)) {
		return false, nil
	}
	s.setBeta(s.basis, leaving)
	entering := s.ratioTest(s.slacks.rounded, s.beta.rounded, -1)
	if entering < 0 { // the problem is bounded, so this gain is rounding
		s.multipliers.clear(leaving)
		return false, nil
	}
	s.setAlpha(entering)
	if !s.agree(entering, leaving) {
		return false, errImprecise
	}
	if s.slacks.rounded[entering] < 0 {
		s.slacks.clear(entering)
	}
	s.reweighEdges(leaving)
	s.pivot(entering, leaving)
	return false, nil
}

// ratioTest returns a value that is among the first to reach 0, as each falls by
// sign × its rate, or -1. Of those it takes the one with the largest rate.
func (s *simplex[T]) ratioTest(values, rates []float64, sign float64) int {
	noise := math.Ldexp(1, -s.bits()/2) // a smaller rate may be mere rounding
	step := math.Inf(1)
	for i, rate := range rates {
		if sign*rate > noise {
			step = min(step, (max(values[i], 0)+overshoot*s.perturbation)/(sign*rate))
		}
	}
	best, largest := -1, noise
	for i, rate := range rates {
		if sign*rate > largest && values[i]/(sign*rate) <= step {
			best, largest = i, sign*rate
		}
	}
	return best
}

func (s *simplex[T]) agree(entering, leaving int) bool {
	pivot := s.alpha.rounded[leaving]
	return math.Abs(pivot-s.beta.rounded[entering]) < agreement*math.Abs(pivot)
}

// pivot puts a row at a position of the basis.
func (s *simplex[T]) pivot(entering, leaving int) {
	u := s.exchange(leaving)
	s.basis[leaving] = entering

	s.rates = nonzeros(s.rates[:0], s.beta.values, entering)
	s.subtract(s.slacks.values, s.mul(s.slacks.values[entering], u.inverse), s.rates)
	s.slacks.clear(entering)
	s.round(s.slacks.rounded, s.slacks.values)

	y := s.multipliers.values
	y[leaving] = s.mul(y[leaving], u.inverse)
	s.subtract(y, y[leaving], u.others)
	s.round(s.multipliers.rounded, y)
}
