package sparse

import (
	"math"
	"math/big"
)

// A pair is the sum of a float and a correction below its last bit ("double-double").
type pair struct{ high, low float64 }

// pairs has twice the precision of floats, at a few times their cost.
type pairs struct{}

// pairNoise is the share of a sum's terms that its last 20 bits stand for.
const pairNoise = 0x1p-86

// normal returns a sum whose first term is the larger.
func normal(a, b float64) pair {
	sum := a + b
	return pair{high: sum, low: b - (sum - a)}
}

// The conversions to float64 keep the compiler from fusing a product into a
// later sum, which would spoil the corrections.

func (a pair) times(b pair) pair {
	product := float64(a.high * b.high)
	return pair{high: product, low: math.FMA(a.high, b.high, -product) + (a.high*b.low + a.low*b.high)}
}

func (a pair) minus(b pair) pair {
	difference := a.high - b.high
	taken := a.high - difference
	lost := (a.high - (difference + taken)) + (taken - b.high)
	return normal(difference, lost+(a.low-b.low))
}

func (pairs) bits() int           { return 106 }
func (pairs) size(a pair) float64 { return math.Abs(a.high) }

func (pairs) from(a *big.Float) pair {
	high, accuracy := a.Float64()
	if accuracy == big.Exact {
		return pair{high: high}
	}
	low, _ := new(big.Float).Sub(a, big.NewFloat(high)).Float64()
	return pair{high: high, low: low}
}

func (pairs) round(floats []float64, dense []pair) {
	for i, a := range dense {
		floats[i] = a.high
	}
}

func (pairs) mul(a, b pair) pair {
	product := a.times(b)
	return normal(product.high, product.low)
}

// inverse takes one step of Newton's method from the inverse in floats.
func (pairs) inverse(a pair) pair {
	guess := 1 / a.high
	miss := pair{high: 1}.minus(a.times(pair{high: guess}))
	return normal(guess, guess*miss.high)
}

func (pairs) minusDot(a pair, v []entry[pair], dense []pair) pair {
	size := math.Abs(a.high)
	for _, e := range v {
		if b := dense[e.index]; b.high != 0 {
			term := e.value.times(b)
			a = a.minus(term)
			size += math.Abs(term.high)
		}
	}
	if math.Abs(a.high) < pairNoise*size {
		return pair{}
	}
	return a
}

func (pairs) subtract(dense []pair, factor pair, v []entry[pair]) {
	for _, e := range v {
		term := factor.times(e.value)
		rest := dense[e.index].minus(term)
		if math.Abs(rest.high) < pairNoise*math.Abs(term.high) {
			rest = pair{}
		}
		dense[e.index] = rest
	}
}
