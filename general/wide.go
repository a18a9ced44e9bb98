package general

import (
	"cmp"
	"encoding/binary"
	"math/big"
	"math/bits"
)

// A wide is a signed integer of 192 bits. Within the limits, a cost is below
// 2^171: 62 bits of weight, 40 of strength, 63 of distance and 6 of facilities.
// The line has no strengths, and makes do with the smaller exact.Int128.
type wide struct{ hi, mid, lo uint64 }

// product returns a·b, for factors that are not negative.
func product[A, B ~int64 | ~uint64](a A, b B) wide {
	mid, lo := bits.Mul64(uint64(a), uint64(b))
	return wide{mid: mid, lo: lo}
}

// dot returns the sum of weights[i]·values[i], which must be below 2^128.
func dot(weights, values []uint64) wide {
	var mid, lo, carry uint64
	values = values[:len(weights)]
	for i, w := range weights {
		high, low := bits.Mul64(w, values[i])
		lo, carry = bits.Add64(lo, low, 0)
		mid, _ = bits.Add64(mid, high, carry)
	}
	return wide{mid: mid, lo: lo}
}

func (a wide) plus(b wide) wide {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	mid, carry := bits.Add64(a.mid, b.mid, carry)
	return wide{hi: a.hi + b.hi + carry, mid: mid, lo: lo}
}

func (a wide) minus(b wide) wide {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	mid, borrow := bits.Sub64(a.mid, b.mid, borrow)
	return wide{hi: a.hi - b.hi - borrow, mid: mid, lo: lo}
}

func (a wide) times(n uint64) wide {
	fromLo, lo := bits.Mul64(a.lo, n)
	fromMid, mid := bits.Mul64(a.mid, n)
	mid, carry := bits.Add64(mid, fromLo, 0)
	return wide{hi: a.hi*n + fromMid + carry, mid: mid, lo: lo}
}

func (a wide) cmp(b wide) int {
	switch {
	case a.hi != b.hi:
		return cmp.Compare(int64(a.hi), int64(b.hi))
	case a.mid != b.mid:
		return cmp.Compare(a.mid, b.mid)
	}
	return cmp.Compare(a.lo, b.lo)
}

func (a wide) less(b wide) bool { return int64(a.minus(b).hi) < 0 }

func (a wide) max(b wide) wide {
	if a.less(b) {
		return b
	}
	return a
}

// shiftRight returns a/2^n rounded down, which must lie from 0 up to 2^63.
func (a wide) shiftRight(n uint) int64 {
	for ; n >= 64; n -= 64 {
		a = wide{mid: a.hi, lo: a.mid}
	}
	return int64(a.lo>>n | a.mid<<(64-n))
}

// wideOf converts a number that is not negative.
func wideOf(n *big.Int) wide {
	var bytes [24]byte
	n.FillBytes(bytes[:])
	word := binary.BigEndian.Uint64
	return wide{hi: word(bytes[:]), mid: word(bytes[8:]), lo: word(bytes[16:])}
}

func (a wide) big() *big.Int {
	n := big.NewInt(int64(a.hi))
	for _, word := range []uint64{a.mid, a.lo} {
		n.Lsh(n, 64)
		n.Add(n, new(big.Int).SetUint64(word))
	}
	return n
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
