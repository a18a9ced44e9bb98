package sparse

import "math/bits"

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
