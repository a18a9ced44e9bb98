package sparse

import (
	"math"
	"math/bits"
)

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

// floats is fast, and rounds.
type floats struct{}

// cancelled is the share of a number below which what a subtraction leaves of it
// is taken for rounding. Keeping such noise would fill the vectors.
const cancelled = 1e-14

func (floats) mul(a, b float64) float64  { return a * b }
func (floats) inverse(a float64) float64 { return 1 / a }
func (floats) size(a float64) float64    { return math.Abs(a) }

func (floats) minusDot(a float64, v []entry[float64], dense []float64) float64 {
	size := math.Abs(a)
	for _, e := range v {
		term := e.value * dense[e.index]
		a -= term
		size += math.Abs(term)
	}
	if math.Abs(a) < cancelled*size {
		return 0
	}
	return a
}

func (floats) subtract(dense []float64, factor float64, v []entry[float64]) {
	for _, e := range v {
		term := factor * e.value
		rest := dense[e.index] - term
		if math.Abs(rest) < cancelled*math.Abs(term) {
			rest = 0
		}
		dense[e.index] = rest
	}
}

// residues is the integers modulo a prime, which is exact.
type residues struct{}

// prime is a Mersenne prime, so that a product is reduced by a shift and a sum.
const (
	primeBits = 61
	prime     = 1<<primeBits - 1
)

func residue(a int64) uint64 { return uint64((a%prime + prime) % prime) }

func (residues) mul(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	sum := (high<<(64-primeBits) | low>>primeBits) + low&prime
	if sum >= prime {
		sum -= prime
	}
	return sum
}

func (residues) minus(a, b uint64) uint64 {
	if a < b {
		a += prime
	}
	return a - b
}

// inverse follows Fermat: a to the power prime-2.
func (r residues) inverse(a uint64) uint64 {
	if a == 1 {
		return 1
	}
	power := uint64(1)
	for exponent := uint64(prime - 2); exponent > 0; exponent >>= 1 {
		if exponent&1 == 1 {
			power = r.mul(power, a)
		}
		a = r.mul(a, a)
	}
	return power
}

func (residues) size(uint64) float64 { return 1 }

func (r residues) minusDot(a uint64, v []entry[uint64], dense []uint64) uint64 {
	for _, e := range v {
		a = r.minus(a, r.mul(e.value, dense[e.index]))
	}
	return a
}

func (r residues) subtract(dense []uint64, factor uint64, v []entry[uint64]) {
	for _, e := range v {
		dense[e.index] = r.minus(dense[e.index], r.mul(factor, e.value))
	}
}
