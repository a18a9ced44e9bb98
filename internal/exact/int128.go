// Package exact sums costs without rounding: in 128-bit integers, which neither
// overflow nor allocate, and in fractions.
package exact

import (
	"cmp"
	"math/big"
	"math/bits"
)

// An Int128 is an integer modulo 2^128. Terms may be negative on the way, but a
// value that is compared, divided or converted must not be.
type Int128 struct{ hi, lo uint64 }

// Product returns a·b.
func Product[A, B ~int64](a A, b B) Int128 {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	hi -= uint64(a>>63)&uint64(b) + uint64(b>>63)&uint64(a) // from unsigned to signed
	return Int128{hi: hi, lo: lo}
}

// Plus returns a + b.
func (a Int128) Plus(b Int128) Int128 {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	hi, _ := bits.Add64(a.hi, b.hi, carry)
	return Int128{hi: hi, lo: lo}
}

// Minus returns a - b.
func (a Int128) Minus(b Int128) Int128 {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	hi, _ := bits.Sub64(a.hi, b.hi, borrow)
	return Int128{hi: hi, lo: lo}
}

// Over returns a/d, rounded down, for d above 0. The quotient must fit in an int64.
func (a Int128) Over(d int64) int64 {
	q, _ := bits.Div64(a.hi, a.lo, uint64(d))
	return int64(q)
}

// Cmp returns -1, 0 or +1 as a is less than, equal to or greater than b.
func (a Int128) Cmp(b Int128) int {
	if a.hi != b.hi {
		return cmp.Compare(a.hi, b.hi)
	}
	return cmp.Compare(a.lo, b.lo)
}

// Big returns a as a big integer.
func (a Int128) Big() *big.Int {
	n := new(big.Int).SetUint64(a.hi)
	n.Lsh(n, 64)
	return n.Or(n, new(big.Int).SetUint64(a.lo))
}
