package truesite

import "math/big"

// This file has the bounds that several rules share. docs/proofs.md proves them.

// guaranteeWithinSpan is the guarantee of any rule that, on a compulsory
// instance, takes the peak of a point between the outermost agents.
func (in *Instance) guaranteeWithinSpan(objective Objective) Ratio {
	if objective == Max && in.Compulsory() {
		return whole(3)
	}
	return Ratio{}
}

// threePlusFourTimes returns 3 + 4·a/b, the form of the weighted guarantees.
func threePlusFourTimes(a, b Weight) Ratio {
	r := big.NewRat(int64(a), int64(b))
	r.Mul(r, big.NewRat(4, 1))
	return Ratio{r.Add(r, big.NewRat(3, 1))}
}

// twiceAgentsPlusOne returns the 2n + 1 of the paper's Theorem 5. There n
// counts people, so it is the total weight, and not the number of rows. The bound
// needs everyone to weigh at least 1: a lighter agent becomes the unit.
func (in *Instance) twiceAgentsPlusOne() Ratio {
	n := big.NewRat(int64(in.Group().Weight()), int64(min(in.lightest, Person)))
	n.Add(n, n)
	return Ratio{n.Add(n, big.NewRat(1, 1))}
}

// lesser returns the stronger of two guarantees.
func lesser(a, b Ratio) Ratio {
	if b.Cmp(a) < 0 {
		return b
	}
	return a
}
