package index

import (
	"math"
	"math/bits"
)

// A column stores numbers as base + step·n, with n in as few bytes as hold it.
// Typed numbers have few digits, so most take two or four bytes in place of eight.
// That matters since fresh memory costs more time than the packing does.
type column struct {
	base, step int64

	// At most one of these is set. If none is, every number is the base.
	short []uint16
	long  []uint32
	whole []int64 // the numbers themselves
}

// A Column is a packed list of numbers, which never changes. It does not know its
// length. The zero Column is absent, and reads as zeros.
type Column[N integer] struct{ packed *column }

type integer interface{ ~int32 | ~int64 | ~uint64 }

// Pack returns a compact copy of numbers, which is absent if there are none.
func Pack[N integer](numbers []N) Column[N] {
	if len(numbers) == 0 {
		return Column[N]{}
	}
	lo, hi := extremes(numbers)
	return Column[N]{packed: new(newColumn(numbers, lo, hi))}
}

// At returns number i.
func (c Column[N]) At(i int) N { return c.AtOr(i, 0) }

// AtOr returns number i, or the usual one if the column is absent.
func (c Column[N]) AtOr(i int, usual N) N {
	if c.packed == nil {
		return usual
	}
	return N(c.packed.at(i))
}

// packFrom is the fewest numbers that are worth packing.
const packFrom = 64

// newColumn copies numbers, of which lo is the least and hi the greatest.
func newColumn[N integer](numbers []N, lo, hi int64) column {
	if lo == hi {
		return column{base: lo}
	}
	span := uint64(hi - lo)
	step := span
	for _, x := range numbers[:min(len(numbers), packFrom)] {
		step = gcd(step, uint64(int64(x)-lo))
	}
	// That is nearly always the step of the rest too. Each miss at least halves it.
	for len(numbers) >= packFrom && span/step <= math.MaxUint32 {
		c, miss := column{base: lo, step: int64(step)}, 0
		if span/step <= math.MaxUint16 {
			c.short, miss = countSteps[uint16](numbers, lo, step)
		} else {
			c.long, miss = countSteps[uint32](numbers, lo, step)
		}
		if miss < 0 {
			return c
		}
		step = gcd(step, uint64(int64(numbers[miss])-lo))
	}
	whole := make([]int64, len(numbers))
	for i, x := range numbers {
		whole[i] = int64(x)
	}
	return column{whole: whole}
}

// countSteps returns how many steps each number is from the base, and -1. If one
// is not a whole number of steps away, it returns the index of that instead.
func countSteps[C uint16 | uint32, N integer](numbers []N, base int64, step uint64) ([]C, int) {
	// To divide a multiple of an odd number by it is to multiply by its inverse
	// modulo 2^64. Newton's method doubles the correct bits of that, from three.
	twos := bits.TrailingZeros64(step) & 63
	odd := step >> twos
	inverse := odd
	for range 5 {
		inverse *= 2 - odd*inverse
	}
	counts := make([]C, len(numbers))
	for i, x := range numbers {
		offset := uint64(int64(x) - base)
		n := C(offset >> twos * inverse)
		if uint64(n)*step != offset {
			return nil, i
		}
		counts[i] = n
	}
	return counts, -1
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func (c *column) at(i int) int64 {
	switch {
	case c.long != nil:
		return c.base + c.step*int64(c.long[i])
	case c.short != nil:
		return c.base + c.step*int64(c.short[i])
	case c.whole != nil:
		return c.whole[i]
	}
	return c.base
}

// unpack fills into with the numbers from index from on.
func (c *column) unpack(into []int64, from int) {
	switch {
	case c.long != nil:
		scale(into, c.long[from:], c.base, c.step)
	case c.short != nil:
		scale(into, c.short[from:], c.base, c.step)
	case c.whole != nil:
		copy(into, c.whole[from:])
	default:
		for i := range into {
			into[i] = c.base
		}
	}
}

func scale[N uint16 | uint32](into []int64, counts []N, base, step int64) {
	for i, n := range counts[:len(into)] {
		into[i] = base + step*int64(n)
	}
}
