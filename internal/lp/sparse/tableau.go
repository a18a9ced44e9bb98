package sparse

import (
	"context"
	"math"
	"slices"
)

// A tableau gives the rows and columns of the simplex tableau of a basis on
// demand, from the factors of the basis (the revised simplex method).
type tableau struct {
	exact   []Row
	scales  []float64          // what each row was multiplied by, to a largest entry of 1
	rows    [][]entry[float64] // scaled
	columns [][]entry[float64] // the same, by variable

	basis   []int // its rows
	factors *lu[float64]
	updates []update // the exchanges since the factors were made

	// weights has the squared length of each row's edge, for steepest-edge pricing.
	weights []float64

	alpha []float64 // the entering row, as a combination of those of the basis
	beta  []float64 // how fast each slack grows with that of the leaving row

	direction, scratch []float64
}

// An update replaces one row of the basis with a combination of its rows.
type update struct {
	position int
	pivot    float64          // the share of the row that it replaces
	others   []entry[float64] // the shares of the others
}

// maxUpdates is where applying the updates costs about as much as new factors.
const maxUpdates = 60

// newTableau starts from the basis of the first rows, which are the bounds x ≥ 0.
func newTableau(ctx context.Context, variables int, rows []Row) (*tableau, error) {
	t := &tableau{
		exact:     rows,
		columns:   make([][]entry[float64], variables),
		alpha:     make([]float64, variables),
		beta:      make([]float64, len(rows)),
		direction: make([]float64, variables),
		scratch:   make([]float64, variables),
	}
	for k, row := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		largest := 1.0
		for _, term := range row.Terms {
			largest = max(largest, math.Abs(float64(term.Coefficient)))
		}
		scaled, weight := make([]entry[float64], 0, len(row.Terms)), 1.0
		for _, term := range row.Terms {
			j, value := term.Variable, float64(term.Coefficient)/largest
			if value != 0 {
				scaled = append(scaled, entry[float64]{index: j, value: value})
				t.columns[j] = append(t.columns[j], entry[float64]{index: k, value: value})
				weight += value * value
			}
		}
		t.scales = append(t.scales, 1/largest)
		t.rows = append(t.rows, scaled)
		t.weights = append(t.weights, weight)
	}
	for j := range variables {
		t.basis = append(t.basis, j)
	}
	return t, nil
}

// refactorize reports whether the basis is regular, as far as floats can tell.
func (t *tableau) refactorize(ctx context.Context) (regular bool, err error) {
	matrix := make([][]entry[float64], len(t.basis))
	for i, k := range t.basis {
		matrix[i] = slices.Clone(t.rows[k])
	}
	t.updates = t.updates[:0]
	t.factors, err = factorize(ctx, floats{}, matrix)
	return err == nil && len(t.factors.steps) == len(t.basis), err
}

// mend makes the basis regular both in floats and exactly, which rounding may
// have undone. A row that depends on the others gives way to a bound.
func (t *tableau) mend(ctx context.Context) error {
	for {
		if _, err := t.refactorize(ctx); err != nil {
			return err
		}
		positions, variables := t.factors.missing(len(t.basis))
		if positions == nil {
			exact, err := factorizeExactly(ctx, t.exact, t.basis)
			if err != nil {
				return err
			}
			positions, variables = exact.missing(len(t.basis))
		}
		if positions == nil {
			return nil
		}
		for i, position := range positions {
			t.basis[position] = variables[i]
		}
	}
}

// express sets alpha for an entering row.
func (t *tableau) express(entering int) {
	clear(t.scratch)
	for _, e := range t.rows[entering] {
		t.scratch[e.index] = e.value
	}
	t.factors.solveTransposed(t.alpha, t.scratch)
	for _, u := range t.updates {
		if share := t.alpha[u.position] / u.pivot; share != 0 {
			t.alpha[u.position] = share
			floats{}.subtract(t.alpha, share, u.others)
		}
	}
}

// move sets direction to the step that changes the slacks of the basis by scratch.
func (t *tableau) move() {
	for _, u := range slices.Backward(t.updates) {
		t.scratch[u.position] = floats{}.minusDot(t.scratch[u.position], u.others, t.scratch) / u.pivot
	}
	t.factors.solve(t.direction, t.scratch)
}

// release sets beta for the row at a position of the basis.
func (t *tableau) release(leaving int) {
	clear(t.scratch)
	t.scratch[leaving] = 1
	t.move()
	clear(t.beta)
	for j, rate := range t.direction {
		if rate != 0 {
			floats{}.subtract(t.beta, -rate, t.columns[j])
		}
	}
	for _, k := range t.basis {
		t.beta[k] = 0
	}
	t.beta[t.basis[leaving]] = 1
}

// agree reports whether alpha and beta, which were rounded in different ways,
// have the same pivot to several digits.
func (t *tableau) agree(entering, leaving int) bool {
	const share = 1e-4
	return math.Abs(t.alpha[leaving]-t.beta[entering]) <= share*math.Abs(t.alpha[leaving])
}

// exchange puts the entering row at a position of the basis, and reports whether
// that is still regular.
func (t *tableau) exchange(ctx context.Context, entering, leaving int) (regular bool, _ error) {
	u := update{position: leaving, pivot: t.alpha[leaving]}
	weight := 1.0
	for i, share := range t.alpha {
		weight += share * share
		if share != 0 && i != leaving {
			u.others = append(u.others, entry[float64]{index: i, value: share})
		}
	}
	t.reweigh(u, weight)
	t.basis[leaving] = entering
	t.updates = append(t.updates, u)
	if len(t.updates) == maxUpdates || ctx.Err() != nil {
		return t.refactorize(ctx)
	}
	return true, nil
}

// reweigh updates the lengths of the edges (Goldfarb and Reid), given that of the entering row.
func (t *tableau) reweigh(u update, weight float64) {
	copy(t.scratch, t.alpha)
	t.move()
	for k, rate := range t.beta {
		if rate == 0 {
			continue
		}
		var overlap float64
		for _, e := range t.rows[k] {
			overlap += e.value * t.direction[e.index]
		}
		ratio := rate / u.pivot
		t.weights[k] = max(t.weights[k]-2*ratio*overlap+ratio*ratio*weight, 1+ratio*ratio)
	}
	t.weights[t.basis[u.position]] = weight / (u.pivot * u.pivot)
}
