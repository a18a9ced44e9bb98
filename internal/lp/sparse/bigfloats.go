package sparse

import (
	"math"
	"math/big"
)

// bigFloats has any number of bits, and is slow. Its numbers are never changed
// once they are made, and 0 is nil.
type bigFloats int

func (f bigFloats) new() *big.Float { return new(big.Float).SetPrec(uint(f)) }

func (f bigFloats) bits() int { return int(f) }

func (f bigFloats) from(a *big.Float) *big.Float {
	if a.Sign() == 0 {
		return nil
	}
	return f.new().Set(a)
}

func (bigFloats) round(floats []float64, dense []*big.Float) {
	clear(floats)
	for i, a := range dense {
		if a != nil {
			floats[i], _ = a.Float64()
		}
	}
}

func (f bigFloats) mul(a, b *big.Float) *big.Float {
	if a == nil || b == nil {
		return nil
	}
	return f.new().Mul(a, b)
}

func (f bigFloats) inverse(a *big.Float) *big.Float { return f.new().Quo(big.NewFloat(1), a) }

func (bigFloats) size(a *big.Float) float64 {
	value, _ := a.Float64()
	return math.Abs(value)
}

// minus returns a - term, and uses up term. It takes the last quarter of the bits for noise.
func (f bigFloats) minus(a, term *big.Float) *big.Float {
	switch {
	case term == nil:
		return a
	case a == nil:
		return term.Neg(term)
	}
	noise := term.MantExp(nil) - f.bits()*3/4
	rest := term.Sub(a, term)
	if rest.Sign() == 0 || rest.MantExp(nil) < noise {
		return nil
	}
	return rest
}

func (f bigFloats) minusDot(a *big.Float, v []entry[*big.Float], dense []*big.Float) *big.Float {
	for _, e := range v {
		a = f.minus(a, f.mul(e.value, dense[e.index]))
	}
	return a
}

func (f bigFloats) subtract(dense []*big.Float, factor *big.Float, v []entry[*big.Float]) {
	for _, e := range v {
		dense[e.index] = f.minus(dense[e.index], f.mul(factor, e.value))
	}
}
