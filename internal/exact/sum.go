package exact

import "math/big"

// Sum adds fractions by halves, which keeps most of them short.
func Sum(terms []*big.Rat) *big.Rat {
	switch len(terms) {
	case 0:
		return new(big.Rat)
	case 1:
		return new(big.Rat).Set(terms[0])
	}
	half := len(terms) / 2
	left := Sum(terms[:half])
	return left.Add(left, Sum(terms[half:]))
}
