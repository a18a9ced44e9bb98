package lp

import (
	"errors"
	"math/big"
	"slices"
)

// Check verifies a solution by weak duality. It shares no code with [Solve],
// and its integers cannot overflow.
func Check(p Problem, s Solution) error {
	negative := func(v int64) bool { return v < 0 }
	if len(s.X) != len(p.Objective) || slices.ContainsFunc(s.X, negative) || s.Denominator < 0 {
		return errors.New("the point is not feasible")
	}
	var sum dot
	for i, row := range p.Rows {
		if sum.of(row, s.X).add(-p.Limits[i], s.Denominator).Sign() > 0 {
			return errors.New("the point breaks a constraint")
		}
	}
	if s.Denominator == 0 {
		if sum.of(p.Objective, s.X).Sign() <= 0 {
			return errors.New("the ray does not raise the objective")
		}
		return nil
	}

	if len(s.Dual) != len(p.Rows) || slices.ContainsFunc(s.Dual, negative) {
		return errors.New("the dual is not feasible")
	}
	for j, c := range p.Objective {
		sum.of(nil, nil).add(-c, s.Denominator)
		for i, row := range p.Rows {
			sum.add(row[j], s.Dual[i])
		}
		if sum.Sign() < 0 {
			return errors.New("the dual breaks a constraint")
		}
	}
	reached := sum.of(p.Objective, s.X).add(-1, s.Value).Sign() == 0
	proved := sum.of(p.Limits, s.Dual).add(-1, s.Value).Sign() == 0
	if !reached || !proved {
		return errors.New("the point, the dual and the value do not agree")
	}
	return nil
}

// A dot is a sum of products.
type dot struct {
	big.Int
	a, b, product big.Int
}

func (d *dot) of(a, b []int64) *dot {
	d.SetInt64(0)
	for i := range a {
		d.add(a[i], b[i])
	}
	return d
}

func (d *dot) add(a, b int64) *dot {
	if a != 0 && b != 0 {
		d.Add(&d.Int, d.product.Mul(d.a.SetInt64(a), d.b.SetInt64(b)))
	}
	return d
}
