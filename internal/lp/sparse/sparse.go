// Package sparse solves large sparse linear programs exactly.
//
// A simplex method in floating point proposes a basis. The basis is then solved
// in integers, and accepted only if it is exactly feasible and optimal. If it is
// not, what is left of its errors is scaled up, and the simplex method goes on
// from there. So floats guide the search, and decide nothing.
package sparse

import (
	"context"
	"errors"
	"math/big"
)

// A Problem asks to minimise Cost·x, where x ≥ 0 and every row holds.
// It must have an optimum.
type Problem struct {
	Cost []int64
	Rows []Row
}

// A Row requires that the sum of its terms is at least Limit.
type Row struct {
	Terms []Term // at most one for a variable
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

// maxRounds is several times what the worst of many random problems took.
const maxRounds = 100

// Solve finds an optimum. If ctx ends first, it returns ctx.Err().
func Solve(ctx context.Context, p Problem) (Solution, error) {
	// The bounds x ≥ 0 become the first rows, and the first basis.
	n := len(p.Cost)
	rows := make([]Row, n, n+len(p.Rows))
	for j := range rows {
		rows[j].Terms = []Term{{Variable: j, Coefficient: 1}}
	}
	rows = append(rows, p.Rows...)

	s, err := newSimplex(ctx, n, rows)
	if err != nil {
		return Solution{}, err
	}
	for range maxRounds {
		if err := s.mend(ctx); err != nil {
			return Solution{}, err
		}
		v, err := newVertex(ctx, p.Cost, rows, s.basis)
		if err != nil {
			return Solution{}, err
		}
		switch {
		case v.slacks.negative():
			err = s.restoreFeasibility(ctx, v)
		case v.multipliers.negative():
			err = s.restoreOptimality(ctx, v)
		default:
			return v.solution(s.basis), nil
		}
		if err != nil {
			return Solution{}, err
		}
	}
	return Solution{}, ErrStalled
}
