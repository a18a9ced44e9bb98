// Package lp solves small linear programs exactly, with certificates. It keeps a
// dense tableau in 64-bit integers, which suits millions of programs of a few
// variables each. Package sparse is for one large program.
package lp

import (
	"errors"
	"math"
	"math/bits"
	"slices"
)

// A Problem asks to maximise Objective·x, where x ≥ 0 and Rows[i]·x ≤ Limits[i].
// No limit is negative, so x = 0 is feasible.
type Problem struct {
	Objective []int64
	Rows      [][]int64
	Limits    []int64
}

// A Solution is an optimum with its dual, both over one denominator. If the
// problem is unbounded, Denominator is 0, and X is a ray along which it is.
type Solution struct {
	X, Dual            []int64
	Value, Denominator int64
}

// ErrOverflow says that the numbers of a problem grow past 64 bits.
var ErrOverflow = errors.New("a linear program outgrew 64-bit integers")

// A tableau is a dictionary whose entries are all over one denominator. Every
// pivot divides exactly (Edmonds, Bareiss), so the entries stay minors of the
// problem. Its last row is the objective, and its last column the limits.
type tableau struct {
	rows        [][]int64
	basic, free []int // the variable of each row and column; slacks follow the x
	denominator int64
}

// Solve runs the simplex method with Bland's rule, which cannot cycle.
func Solve(p Problem) (Solution, error) {
	t := newTableau(p)
	for {
		column := t.entering()
		if column < 0 {
			return t.optimum(), nil
		}
		row, ok := t.leaving(column)
		if ok && row < 0 {
			return t.ray(column), nil
		}
		if !ok || !t.pivot(row, column) {
			return Solution{}, ErrOverflow
		}
	}
}

func newTableau(p Problem) *tableau {
	m, n := len(p.Rows), len(p.Objective)
	entries := make([]int64, (m+1)*(n+1))
	t := &tableau{rows: slices.Collect(slices.Chunk(entries, n+1)), denominator: 1}
	for i, row := range p.Rows {
		copy(t.rows[i], row)
		t.rows[i][n] = p.Limits[i]
		t.basic = append(t.basic, n+i)
	}
	for j, c := range p.Objective {
		t.rows[m][j] = -c
		t.free = append(t.free, j)
	}
	return t
}

// entering returns the column of the first variable that would raise the objective, or -1.
func (t *tableau) entering() int {
	best := -1
	for j, v := range t.free {
		if t.rows[len(t.basic)][j] < 0 && (best < 0 || v < t.free[best]) {
			best = j
		}
	}
	return best
}

// leaving returns the row that first limits a column, or -1.
func (t *tableau) leaving(column int) (best int, ok bool) {
	best, last := -1, len(t.free)
	for i, row := range t.rows[:len(t.basic)] {
		if row[column] <= 0 {
			continue
		}
		if best < 0 {
			best = i
			continue
		}
		d, ok := minor(row[last], t.rows[best][column], t.rows[best][last], row[column])
		if !ok {
			return 0, false
		}
		if d < 0 || d == 0 && t.basic[i] < t.basic[best] {
			best = i
		}
	}
	return best, true
}

func (t *tableau) pivot(r, s int) bool {
	from := t.rows[r]
	p := from[s]
	for i, row := range t.rows {
		factor := row[s]
		if i == r || factor == 0 && p == t.denominator {
			continue
		}
		for j := range row {
			v, ok := minor(row[j], p, factor, from[j])
			if !ok {
				return false
			}
			row[j] = v / t.denominator
		}
		row[s] = -factor
	}
	from[s], t.denominator = t.denominator, p
	t.basic[r], t.free[s] = t.free[s], t.basic[r]
	return true
}

// minor returns a·b - c·d, and whether it is sure to fit.
func minor(a, b, c, d int64) (int64, bool) { return a*b - c*d, small(a, b) && small(c, d) }

func small(a, b int64) bool {
	hi, lo := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return hi == 0 && lo <= math.MaxInt64/2
}

// column returns the x as far as they are basic, read from a column.
func (t *tableau) column(j int, sign int64) []int64 {
	x := make([]int64, len(t.free))
	for i, v := range t.basic {
		if v < len(x) {
			x[v] = sign * t.rows[i][j]
		}
	}
	return x
}

func (t *tableau) optimum() Solution {
	m, n := len(t.basic), len(t.free)
	s := Solution{
		X:           t.column(n, +1),
		Dual:        make([]int64, m),
		Value:       t.rows[m][n],
		Denominator: t.denominator,
	}
	for j, v := range t.free {
		if v >= n {
			s.Dual[v-n] = t.rows[m][j]
		}
	}
	return s
}

func (t *tableau) ray(column int) Solution {
	x := t.column(column, -1)
	if v := t.free[column]; v < len(x) {
		x[v] = t.denominator
	}
	return Solution{X: x}
}
