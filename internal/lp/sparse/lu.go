package sparse

import (
	"context"
	"math"
	"slices"
)

// An lu is a square matrix B, as the steps of its Gaussian elimination. If B is
// singular, there are fewer steps than rows.
type lu[T comparable] struct {
	field[T]
	steps []elimination[T]
}

// An elimination clears a column with a row.
type elimination[T any] struct {
	row, column int
	inverse     T          // of the pivot
	upper       []entry[T] // the rest of the row
	lower       []entry[T] // the multiple of it that was taken from each other row
}

// solve sets x to the solution of B·x = v, and uses up v.
func (f *lu[T]) solve(x, v []T) {
	var zero T
	for i := range f.steps {
		if e := &f.steps[i]; len(e.lower) > 0 && v[e.row] != zero {
			f.subtract(v, v[e.row], e.lower)
		}
	}
	for i := len(f.steps) - 1; i >= 0; i-- {
		e := &f.steps[i]
		rest := v[e.row]
		if len(e.upper) > 0 {
			rest = f.minusDot(rest, e.upper, x)
		}
		if rest != zero {
			rest = f.mul(rest, e.inverse)
		}
		x[e.column] = rest
	}
}

// solveTransposed sets y to the solution of y·B = v, and uses up v.
func (f *lu[T]) solveTransposed(y, v []T) {
	var zero T
	clear(y)
	for i := range f.steps {
		if e := &f.steps[i]; v[e.column] != zero {
			y[e.row] = f.mul(v[e.column], e.inverse)
			f.subtract(v, y[e.row], e.upper)
		}
	}
	for i := len(f.steps) - 1; i >= 0; i-- {
		if e := &f.steps[i]; len(e.lower) > 0 {
			y[e.row] = f.minusDot(y[e.row], e.lower, y)
		}
	}
}

// missing returns the rows and the columns that have no pivot.
func (f *lu[T]) missing(n int) (rows, columns []int) {
	hasRow, hasColumn := make([]bool, n), make([]bool, n)
	for _, e := range f.steps {
		hasRow[e.row], hasColumn[e.column] = true, true
	}
	for i := range n {
		if !hasRow[i] {
			rows = append(rows, i)
		}
		if !hasColumn[i] {
			columns = append(columns, i)
		}
	}
	return rows, columns
}

// A remainder is the part of a matrix that is still to be eliminated.
type remainder[T comparable] struct {
	field[T]
	rows    [][]entry[T]
	columns [][]int // the rows that have each column

	// The rows and the columns of each length. They may have changed since.
	rowsOfLength, columnsOfLength [][]int

	dense []T // all 0 between eliminations
}

// factorize eliminates the matrix of some rows, which it uses up.
func factorize[T comparable](ctx context.Context, f field[T], rows [][]entry[T]) (*lu[T], error) {
	n := len(rows)
	r := &remainder[T]{
		field:           f,
		rows:            rows,
		columns:         make([][]int, n),
		rowsOfLength:    make([][]int, n+1),
		columnsOfLength: make([][]int, n+1),
		dense:           make([]T, n),
	}
	for i, row := range rows {
		r.fileRow(i)
		for _, e := range row {
			r.columns[e.index] = append(r.columns[e.index], i)
		}
	}
	for j := range r.columns {
		r.fileColumn(j)
	}

	factors := &lu[T]{field: f, steps: make([]elimination[T], 0, n)}
	for range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		row, column := r.choosePivot()
		if row < 0 {
			break
		}
		factors.steps = append(factors.steps, r.eliminate(row, column))
	}
	return factors, nil
}

func (r *remainder[T]) fileRow(i int) {
	length := len(r.rows[i])
	r.rowsOfLength[length] = append(r.rowsOfLength[length], i)
}

func (r *remainder[T]) fileColumn(j int) {
	length := len(r.columns[j])
	r.columnsOfLength[length] = append(r.columnsOfLength[length], j)
}

// newest returns the last of a list that still has a length, or -1, and drops those after it.
func newest[E any](list *[]int, vectors [][]E, length int) int {
	for len(*list) > 0 {
		i := (*list)[len(*list)-1]
		if len(vectors[i]) == length {
			return i
		}
		*list = (*list)[:len(*list)-1]
	}
	return -1
}

const (
	// pivotShare is the least share of its row's largest entry that a pivot may
	// be. It is the usual balance between rounding errors and fill.
	pivotShare = 0.1

	// pivotSearches is how many short rows and columns are compared for a pivot.
	pivotSearches = 4
)

// choosePivot returns a safe pivot that fills few entries (Markowitz), or -1.
func (r *remainder[T]) choosePivot() (row, column int) {
	row, fill := -1, math.MaxInt
	consider := func(i, j int) {
		cost := (len(r.rows[i]) - 1) * (len(r.columns[j]) - 1)
		if cost < fill && (cost == 0 || r.safe(i, j)) {
			row, column, fill = i, j, cost
		}
	}
	searches := 0
	for length := 1; length <= len(r.rows); length++ {
		if i := newest(&r.rowsOfLength[length], r.rows, length); i >= 0 {
			for _, e := range r.rows[i] {
				consider(i, e.index)
			}
			searches++
		}
		if j := newest(&r.columnsOfLength[length], r.columns, length); j >= 0 && fill > 0 {
			for _, i := range r.columns[j] {
				consider(i, j)
			}
			searches++
		}
		if fill <= length*length || row >= 0 && searches >= pivotSearches {
			break
		}
	}
	return row, column
}

func (r *remainder[T]) safe(i, j int) bool {
	var pivot, largest float64
	for _, e := range r.rows[i] {
		size := r.size(e.value)
		largest = max(largest, size)
		if e.index == j {
			pivot = size
		}
	}
	return pivot >= pivotShare*largest
}

// take removes an entry from a row, and returns its value.
func (r *remainder[T]) take(i, j int) T {
	row := r.rows[i]
	at := slices.IndexFunc(row, func(e entry[T]) bool { return e.index == j })
	value := row[at].value
	row[at] = row[len(row)-1]
	r.rows[i] = row[:len(row)-1]
	return value
}

// unlist removes a row from a column's list.
func (r *remainder[T]) unlist(i, j int) {
	column := r.columns[j]
	column[slices.Index(column, i)] = column[len(column)-1]
	r.columns[j] = column[:len(column)-1]
}

func (r *remainder[T]) eliminate(row, column int) elimination[T] {
	e := elimination[T]{row: row, column: column, inverse: r.inverse(r.take(row, column))}
	e.upper = r.rows[row]
	r.rows[row] = nil
	r.unlist(row, column)
	for _, i := range r.columns[column] {
		factor := r.mul(r.take(i, column), e.inverse)
		e.lower = append(e.lower, entry[T]{index: i, value: factor})
		if len(e.upper) > 0 {
			r.reduce(i, factor, e.upper)
		}
		r.fileRow(i)
	}
	r.columns[column] = nil
	for _, u := range e.upper {
		r.unlist(row, u.index)
		r.fileColumn(u.index)
	}
	return e
}

// reduce takes a multiple of the pivot's row from row i.
func (r *remainder[T]) reduce(i int, factor T, upper []entry[T]) {
	var zero T
	for _, e := range r.rows[i] {
		r.dense[e.index] = e.value
	}
	for _, u := range upper {
		if r.dense[u.index] == zero {
			r.rows[i] = append(r.rows[i], entry[T]{index: u.index})
			r.columns[u.index] = append(r.columns[u.index], i)
		}
	}
	r.subtract(r.dense, factor, upper)

	kept := r.rows[i][:0]
	for _, e := range r.rows[i] {
		e.value, r.dense[e.index] = r.dense[e.index], zero
		if e.value == zero {
			r.unlist(i, e.index)
		} else {
			kept = append(kept, e)
		}
	}
	r.rows[i] = kept
}
