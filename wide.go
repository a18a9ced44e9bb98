package truesite

import (
	"cmp"
	"math/big"
	"math/bits"
)

// A wide is an integer modulo 2^128. Terms may be negative on the way, but
// every value that is compared or shown lies in [0, 2^127).
type wide struct{ hi, lo uint64 }

func product[A, B ~int64](a A, b B) wide {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	hi -= uint64(a>>63)&uint64(b) + uint64(b>>63)&uint64(a) // from unsigned to signed
	return wide{hi, lo}
}

func (a wide) plus(b wide) wide {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return wide{a.hi + b.hi + carry, lo}
}

func (a wide) minus(b wide) wide {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return wide{a.hi - b.hi - borrow, lo}
}

// over returns a/w, rounded down. The quotient must fit in a Weight.
func (a wide) over(w Weight) Weight {
	q, _ := bits.Div64(a.hi, a.lo, uint64(w))
	return Weight(q)
}

func (a wide) cmp(b wide) int {
	if a.hi != b.hi {
		return cmp.Compare(a.hi, b.hi)
	}
	return cmp.Compare(a.lo, b.lo)
}

func (a wide) big() *big.Int {
	n := new(big.Int).SetUint64(a.hi)
	return n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(a.lo))
}
