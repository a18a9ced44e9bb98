package sparse

import "math/big"

// An entry is one number of a sparse vector.
type entry[T any] struct {
	index int
	value T
}

// A field is the arithmetic of a factorization. Its zero value is 0. The loops
// are its own, since a call for each number would cost more than the sums.
type field[T comparable] interface {
	mul(a, b T) T
	inverse(a T) T
	size(a T) float64 // a larger pivot is a safer one

	// minusDot returns a - v·dense.
	minusDot(a T, v []entry[T], dense []T) T

	// subtract takes factor × v from dense.
	subtract(dense []T, factor T, v []entry[T])
}

// A precision is a field that rounds. Its sums take what is left after nearly all
// digits have cancelled for 0, since such noise would fill the vectors.
type precision[T comparable] interface {
	field[T]
	bits() int
	from(a *big.Float) T

	// round fills a vector of floats from a dense one.
	round(floats []float64, dense []T)
}
