package truesite

import "math/big"

// A Ratio is an exact fraction, or infinity. The zero Ratio is infinite, which
// as a guarantee promises nothing.
type Ratio struct{ r *big.Rat }

// NewRatio returns cost/optimum. It is 1 for 0/0, and infinite for any other
// cost over 0.
func NewRatio(cost, optimum *big.Rat) Ratio {
	switch {
	case optimum.Sign() != 0:
		return Ratio{new(big.Rat).Quo(cost, optimum)}
	case cost.Sign() == 0:
		return whole(1)
	}
	return Ratio{}
}

func whole(n int64) Ratio { return Ratio{big.NewRat(n, 1)} }

// IsInf reports whether r is infinite.
func (r Ratio) IsInf() bool { return r.r == nil }

// Rat returns the fraction, or nil if r is infinite.
func (r Ratio) Rat() *big.Rat {
	if r.IsInf() {
		return nil
	}
	return new(big.Rat).Set(r.r)
}

// Cmp returns -1, 0 or +1 as r is less than, equal to or greater than s.
func (r Ratio) Cmp(s Ratio) int {
	switch {
	case r.IsInf() && s.IsInf():
		return 0
	case r.IsInf():
		return +1
	case s.IsInf():
		return -1
	}
	return r.r.Cmp(s.r)
}

// String returns the ratio in lowest terms, such as "7" or "83/80", or "inf".
func (r Ratio) String() string {
	if r.IsInf() {
		return "inf"
	}
	return r.r.RatString()
}

// MarshalText returns the same text as String.
func (r Ratio) MarshalText() ([]byte, error) { return []byte(r.String()), nil }
