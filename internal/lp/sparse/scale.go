package sparse

import "math/big"

// scaledSlacks returns the slacks of the scaled rows, times some positive number.
func (s *simplex[T]) scaledSlacks(v vertex) []big.Float {
	return s.approximate(v.slacks, func(k int) int { return s.exponents[k] })
}

// scaledMultipliers returns the multipliers of the scaled rows, times some positive number.
func (s *simplex[T]) scaledMultipliers(v vertex) []big.Float {
	return s.approximate(v.multipliers, func(i int) int { return -s.exponents[s.basis[i]] })
}

// approximate rounds the numerators, which may be past the range of a float, and
// multiplies each by a power of two.
func (s *simplex[T]) approximate(v Vector, exponent func(i int) int) []big.Float {
	values := make([]big.Float, len(v.Numerators))
	for i, n := range v.Numerators {
		value := values[i].SetPrec(uint(s.bits())).SetInt(n)
		value.SetMantExp(value, exponent(i))
	}
	return values
}

// normalize scales values by a power of two, so that the largest of a sign is about 1 in size.
func normalize(values []big.Float, sign int) {
	// What is 2^ceiling times as large may as well be just that, and its square is still a float.
	const ceiling = 300
	extreme := new(big.Float)
	for i := range values {
		if values[i].Cmp(extreme) == sign {
			extreme = &values[i]
		}
	}
	shift := extreme.MantExp(nil)
	for i := range values {
		exponent := values[i].MantExp(&values[i])
		values[i].SetMantExp(&values[i], min(exponent-shift, ceiling))
	}
}

// magnifyViolations scales values, of which some are negative, so that the least is about -1.
func (s *simplex[T]) magnifyViolations(values []big.Float) dense[T] {
	normalize(values, -1)
	return s.convert(values)
}

// perturb raises negative values to 0, and adds a little to each. That breaks the
// ties among the zeros, on which the simplex method would stall.
func (s *simplex[T]) perturb(values []big.Float, hint []float64) dense[T] {
	// With a hint, chance is left to break only its ties.
	const least, spread = 0.01, 0.1
	normalize(values, +1)
	for i := range values {
		if values[i].Sign() < 0 {
			values[i].SetInt64(0)
		}
		share := 1 + s.random.Float64()
		if hint != nil {
			share = (hint[i] + least) * (1 + spread*s.random.Float64())
		}
		values[i].Add(&values[i], big.NewFloat(s.perturbation*share))
	}
	return s.convert(values)
}

func (s *simplex[T]) convert(values []big.Float) dense[T] {
	d := newDense[T](len(values))
	for i := range values {
		d.values[i] = s.from(&values[i])
	}
	s.round(d.rounded, d.values)
	return d
}
