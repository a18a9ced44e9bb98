package sparse

import (
	"context"
	"math/big"
	"slices"
)

// A vertex is the point at which the rows of a basis are tight, exactly.
type vertex struct {
	x           Vector
	slacks      Vector // by how much each row holds
	multipliers Vector // of the rows of the basis, which add up to the cost
}

func (v Vector) negative() bool {
	return slices.ContainsFunc(v.Numerators, func(n *big.Int) bool { return n.Sign() < 0 })
}

func zeros(n int) []*big.Int {
	values := make([]big.Int, n)
	pointers := make([]*big.Int, n)
	for i := range values {
		pointers[i] = &values[i]
	}
	return pointers
}

// mend makes the basis regular, which rounding may have undone, and returns its
// exact factors. A row that depends on the others gives way to a bound.
func (s *search) mend(ctx context.Context) (*lu[uint64], error) {
	for {
		rows := make([][]entry[uint64], len(s.basis))
		for i, k := range s.basis {
			for _, t := range s.rows[k].Terms {
				if r := residue(t.Coefficient); r != 0 {
					rows[i] = append(rows[i], entry[uint64]{index: t.Variable, value: r})
				}
			}
		}
		factors, err := factorize(ctx, residues{}, rows)
		if err != nil {
			return nil, err
		}
		positions, variables := factors.missing(len(s.basis))
		if positions == nil {
			return factors, nil
		}
		for i, position := range positions {
			s.basis[position] = variables[i]
		}
	}
}

// vertex solves the basis exactly.
func (s *search) vertex(ctx context.Context, cost []int64) (v vertex, _ error) {
	rows, basis := s.rows, s.basis
	factors, err := s.mend(ctx)
	if err != nil {
		return v, err
	}
	primal := system{equations: make([]Row, len(basis)), solveModulo: factors.solve}
	dual := system{equations: make([]Row, len(basis)), solveModulo: factors.solveTransposed}
	for i, k := range basis {
		primal.equations[i] = rows[k]
		dual.equations[i].Limit = cost[i]
		for _, t := range rows[k].Terms {
			column := &dual.equations[t.Variable]
			column.Terms = append(column.Terms, Term{Variable: i, Coefficient: t.Coefficient})
		}
	}
	if v.x, err = primal.solve(ctx); err != nil {
		return v, err
	}
	if v.multipliers, err = dual.solve(ctx); err != nil {
		return v, err
	}
	v.slacks, err = slacks(ctx, rows, v.x)
	return v, err
}

// slacks returns by how much each row's sum is above its limit.
func slacks(ctx context.Context, rows []Row, x Vector) (Vector, error) {
	s := Vector{Numerators: zeros(len(rows)), Denominator: x.Denominator}
	var term, coefficient big.Int
	for k, row := range rows {
		if err := ctx.Err(); err != nil {
			return s, err
		}
		sum := s.Numerators[k]
		for _, t := range row.Terms {
			if value := x.Numerators[t.Variable]; value.Sign() != 0 {
				sum.Add(sum, term.Mul(value, coefficient.SetInt64(t.Coefficient)))
			}
		}
		sum.Sub(sum, term.Mul(x.Denominator, coefficient.SetInt64(row.Limit)))
	}
	return s, nil
}

// solution leaves out the multipliers of the bounds x ≥ 0.
func (v vertex) solution(basis []int) Solution {
	dual := zeros(len(v.slacks.Numerators))
	for i, k := range basis {
		dual[k] = v.multipliers.Numerators[i]
	}
	return Solution{
		X:    v.x,
		Dual: Vector{Numerators: dual[len(basis):], Denominator: v.multipliers.Denominator},
	}
}
