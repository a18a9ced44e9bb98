package sparse

import (
	"context"
	"math"
	"math/bits"
)

// A matrix is the rows of a problem, after one for each bound x ≥ 0.
type matrix struct {
	variables int
	rows      []Row

	// Each row is scaled by the power of two that brings its largest entry to
	// about 1. That rounds nothing.
	exponents []int
	scaled    [][]entry[float64]
}

func newMatrix(ctx context.Context, p Problem) (*matrix, error) {
	m := &matrix{variables: len(p.Cost)}
	for j := range m.variables {
		m.rows = append(m.rows, Row{Terms: []Term{{Variable: j, Coefficient: 1}}})
	}
	m.rows = append(m.rows, p.Rows...)
	for _, row := range m.rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		exponent := 0
		for _, t := range row.Terms {
			exponent = min(exponent, 1-bits.Len64(uint64(max(t.Coefficient, -t.Coefficient))))
		}
		scaled := make([]entry[float64], len(row.Terms))
		for i, t := range row.Terms {
			value := math.Ldexp(float64(t.Coefficient), exponent)
			scaled[i] = entry[float64]{index: t.Variable, value: value}
		}
		m.exponents = append(m.exponents, exponent)
		m.scaled = append(m.scaled, scaled)
	}
	return m, nil
}
