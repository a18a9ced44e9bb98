package sparse

import (
	"math"
	"math/big"
)

// floats is the precision of the hardware.
type floats struct{}

// floatNoise is the share of a sum's terms that its last 7 bits stand for.
const floatNoise = 0x1p-46

func (floats) bits() int                     { return 53 }
func (floats) round(floats, dense []float64) { copy(floats, dense) }
func (floats) mul(a, b float64) float64      { return a * b }
func (floats) inverse(a float64) float64     { return 1 / a }
func (floats) size(a float64) float64        { return math.Abs(a) }

func (floats) from(a *big.Float) float64 {
	value, _ := a.Float64()
	return value
}

func (floats) minusDot(a float64, v []entry[float64], dense []float64) float64 {
	size := math.Abs(a)
	for _, e := range v {
		term := e.value * dense[e.index]
		a -= term
		size += math.Abs(term)
	}
	if math.Abs(a) < floatNoise*size {
		return 0
	}
	return a
}

func (floats) subtract(dense []float64, factor float64, v []entry[float64]) {
	for _, e := range v {
		term := factor * e.value
		rest := dense[e.index] - term
		if math.Abs(rest) < floatNoise*math.Abs(term) {
			rest = 0
		}
		dense[e.index] = rest
	}
}
