// Package sparse solves large sparse linear programs exactly.
//
// A simplex method in floating point proposes a basis. The basis is then solved
// in integers, and accepted only if it is exactly feasible and optimal. If it is
// not, what is left of its errors is scaled up, and the simplex method goes on
// from there, with twice the bits if rounding was the cause. So floats
// guide the search, and decide nothing.
package sparse

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
)

// A Problem asks to minimise Cost·x, where x ≥ 0 and every row holds.
// It must have an optimum.
type Problem struct {
	Cost []int64
	Rows []Row

	// Hint may say, for each variable, about how much it is to be avoided where the
	// cost is indifferent, on a scale around 1. A good one saves work.
	Hint []float64
}

// A Row requires that the sum of its terms is at least Limit.
type Row struct {
	Terms []Term // at most one for a variable, and none of 0
	Limit int64
}

// A Term is a multiple of a variable.
type Term struct {
	Variable    int
	Coefficient int64
}

// A Solution is an optimum, with a multiplier for each row that proves it.
type Solution struct {
	X, Dual Vector
}

// A Vector is fractions over one positive denominator.
type Vector struct {
	Numerators  []*big.Int
	Denominator *big.Int
}

// At returns one of the fractions.
func (v Vector) At(i int) *big.Rat { return new(big.Rat).SetFrac(v.Numerators[i], v.Denominator) }

// ErrStalled says that no optimal basis was found. The problem has none, or its
// numbers differ too much in size for floats to find the way.
var ErrStalled = errors.New("the simplex method stalled")

const (
	// roundsPerPrecision is how many rounds a precision gets to finish in.
	roundsPerPrecision = 6

	// maxBits ends the search. Entries that differ a millionfold can take 212.
	maxBits = 1000

	// The first perturbation is small enough to leave most optima alone, and large
	// enough for floats to see. Each round has a smaller one than the last.
	firstPerturbation = 1e-8
	perturbationDecay = 1e-3
)

// A search holds what lasts from round to round.
type search struct {
	*matrix
	basis        []int     // as many tight rows as there are variables
	rowWeights   []float64 // for pricing the dual method
	perturbation float64   // as a share of the largest value
	hint         []float64 // for the first perturbation
	random       *rand.Rand
}

// A guide looks for a better basis in floating point.
type guide interface {
	bits() int
	restoreFeasibility(context.Context, vertex) error
	restoreOptimality(context.Context, vertex) error
}

// Solve finds an optimum. If ctx ends first, it returns ctx.Err().
func Solve(ctx context.Context, p Problem) (Solution, error) {
	s, err := newSearch(ctx, p)
	if err != nil {
		return Solution{}, err
	}
	g, err := newSimplex(ctx, floats{}, s)
	for rounds := 1; err == nil; rounds++ {
		var v vertex
		v, err = s.vertex(ctx, p.Cost)
		if err != nil {
			break
		}
		switch {
		case v.slacks.negative():
			err = g.restoreFeasibility(ctx, v)
		case v.multipliers.negative():
			err = g.restoreOptimality(ctx, v)
		default:
			return v.solution(s.basis), nil
		}
		s.hint = nil
		s.perturbation *= perturbationDecay
		if errors.Is(err, errImprecise) || err == nil && rounds == roundsPerPrecision {
			g, err = s.finerThan(ctx, g)
			rounds = 0
		}
	}
	return Solution{}, err
}

// newSearch starts from the basis of the bounds, at x = 0.
func newSearch(ctx context.Context, p Problem) (*search, error) {
	m, err := newMatrix(ctx, p)
	if err != nil {
		return nil, err
	}
	s := &search{
		matrix:       m,
		perturbation: firstPerturbation,
		hint:         p.Hint,
		random:       rand.New(rand.NewPCG(1, 1)), // any fixed seed will do
	}
	for j := range m.variables {
		s.basis = append(s.basis, j)
	}
	for _, row := range m.scaled {
		weight := 1.0
		for _, e := range row {
			weight += e.value * e.value
		}
		s.rowWeights = append(s.rowWeights, weight)
	}
	return s, nil
}

// finerThan returns a guide with twice the precision of another.
func (s *search) finerThan(ctx context.Context, g guide) (guide, error) {
	switch bits := 2 * g.bits(); {
	case bits == (pairs{}).bits():
		return newSimplex(ctx, pairs{}, s)
	case bits <= maxBits:
		return newSimplex(ctx, bigFloats(bits), s)
	}
	return nil, ErrStalled
}
