package sparse

import (
	"context"
	"math/big"
	"slices"
)

// A dense vector is kept in some precision, and in floats for making choices.
type dense[T any] struct {
	values  []T
	rounded []float64
}

func newDense[T any](n int) dense[T] {
	return dense[T]{values: make([]T, n), rounded: make([]float64, n)}
}

func (d dense[T]) clear(i int) {
	var zero T
	d.values[i], d.rounded[i] = zero, 0
}

// nonzeros appends the entries of a vector, but for one, to a sparse one.
func nonzeros[T comparable](to []entry[T], values []T, except int) []entry[T] {
	var zero T
	for i, value := range values {
		if value != zero && i != except {
			to = append(to, entry[T]{index: i, value: value})
		}
	}
	return to
}

// A tableau gives the rows and columns of the simplex tableau of a basis on
// demand, from the factors of the basis (the revised simplex method).
type tableau[T comparable] struct {
	precision[T]
	byRow, byColumn [][]entry[T] // the scaled matrix
	one, minusOne   T

	factors *lu[T]
	updates []update[T] // the exchanges since the factors were made

	alpha dense[T] // the entering row, as a combination of the rows of the basis
	edge  dense[T] // the step that frees the leaving row by 1, and keeps the others tight
	beta  dense[T] // how fast each row's slack grows along the edge

	result  dense[T]
	scratch []T
}

// An update replaces one row of the basis with a combination of its rows.
type update[T any] struct {
	position int
	inverse  T          // of the share of the row that it replaces
	others   []entry[T] // the shares of the others
}

func newTableau[T comparable](ctx context.Context, p precision[T], m *matrix) (*tableau[T], error) {
	t := &tableau[T]{
		precision: p,
		byColumn:  make([][]entry[T], m.variables),
		one:       p.from(big.NewFloat(1)),
		minusOne:  p.from(big.NewFloat(-1)),
		alpha:     newDense[T](m.variables),
		edge:      newDense[T](m.variables),
		beta:      newDense[T](len(m.rows)),
		result:    newDense[T](m.variables),
		scratch:   make([]T, m.variables),
	}
	var coefficient big.Float
	for k, row := range m.rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		scaled := make([]entry[T], len(row.Terms))
		for i, term := range row.Terms {
			coefficient.SetInt64(term.Coefficient)
			j, value := term.Variable, p.from(coefficient.SetMantExp(&coefficient, m.exponents[k]))
			scaled[i] = entry[T]{index: j, value: value}
			t.byColumn[j] = append(t.byColumn[j], entry[T]{index: k, value: value})
		}
		t.byRow = append(t.byRow, scaled)
	}
	return t, nil
}

// factorize starts from a basis.
func (t *tableau[T]) factorize(ctx context.Context, basis []int) (err error) {
	rows := make([][]entry[T], len(basis))
	for i, k := range basis {
		rows[i] = slices.Clone(t.byRow[k])
	}
	t.updates = t.updates[:0]
	t.factors, err = factorize(ctx, t.precision, rows)
	if err == nil && len(t.factors.steps) < len(basis) {
		return errImprecise
	}
	return err
}

// combine finds the combination of the rows of the basis that makes scratch.
func (t *tableau[T]) combine(shares dense[T]) {
	var zero T
	y := shares.values
	t.factors.solveTransposed(y, t.scratch)
	for _, u := range t.updates {
		if y[u.position] != zero {
			y[u.position] = t.mul(y[u.position], u.inverse)
			t.subtract(y, y[u.position], u.others)
		}
	}
	t.round(shares.rounded, y)
}

// move finds the step that changes the slacks of the basis by scratch.
func (t *tableau[T]) move(step dense[T]) {
	v := t.scratch
	for _, u := range slices.Backward(t.updates) {
		v[u.position] = t.mul(t.minusDot(v[u.position], u.others, v), u.inverse)
	}
	t.factors.solve(step.values, v)
	t.round(step.rounded, step.values)
}

func (t *tableau[T]) setAlpha(entering int) {
	clear(t.scratch)
	for _, e := range t.byRow[entering] {
		t.scratch[e.index] = e.value
	}
	t.combine(t.alpha)
}

// setEdge takes the position of the leaving row in the basis.
func (t *tableau[T]) setEdge(leaving int) {
	clear(t.scratch)
	t.scratch[leaving] = t.one
	t.move(t.edge)
}

// setBeta follows setEdge.
func (t *tableau[T]) setBeta(basis []int, leaving int) {
	var zero T
	beta := t.beta.values
	clear(beta)
	for j, rate := range t.edge.values {
		if rate != zero {
			t.subtract(beta, t.mul(t.minusOne, rate), t.byColumn[j])
		}
	}
	for _, k := range basis { // these are known without rounding
		beta[k] = zero
	}
	beta[basis[leaving]] = t.one
	t.round(t.beta.rounded, beta)
}

// alphaAsStep returns the step that raises the slacks of the basis by alpha.
func (t *tableau[T]) alphaAsStep() []float64 {
	copy(t.scratch, t.alpha.values)
	t.move(t.result)
	return t.result.rounded
}

// edgeAsRow returns the edge as a combination of the rows of the basis.
func (t *tableau[T]) edgeAsRow() []float64 {
	copy(t.scratch, t.edge.values)
	t.combine(t.result)
	return t.result.rounded
}

// exchange puts the row of alpha at a position of the basis.
func (t *tableau[T]) exchange(leaving int) update[T] {
	u := update[T]{
		position: leaving,
		inverse:  t.inverse(t.alpha.values[leaving]),
		others:   nonzeros(nil, t.alpha.values, leaving),
	}
	t.updates = append(t.updates, u)
	return u
}
