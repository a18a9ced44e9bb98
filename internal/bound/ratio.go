package bound

import (
	"cmp"
	"math/big"
	"math/bits"

	"github.com/truesite/truesite"
)

// A ratio is a cost over an optimum, not both 0.
type ratio struct{ cost, optimum uint64 }

// one is the ratio of an optimal outcome.
var one = ratio{cost: 1, optimum: 1}

func (a ratio) compare(b ratio) int {
	aHigh, aLow := bits.Mul64(a.cost, b.optimum)
	bHigh, bLow := bits.Mul64(b.cost, a.optimum)
	if aHigh != bHigh {
		return cmp.Compare(aHigh, bHigh)
	}
	return cmp.Compare(aLow, bLow)
}

func (a ratio) less(b ratio) bool { return a.compare(b) < 0 }

func (a ratio) finite() bool { return a.optimum > 0 }

func (a ratio) exact() truesite.Ratio {
	return truesite.NewRatio(new(big.Rat).SetUint64(a.cost), new(big.Rat).SetUint64(a.optimum))
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
