package sparse

import (
	"context"
	"math/big"
	"slices"
)

// A system is as many equations as variables, with a way to solve them modulo the prime.
type system struct {
	equations   []Row
	solveModulo func(x, v []uint64)
}

// solve finds the solution by p-adic lifting (Dixon). It finds one digit in base
// prime at a time, until the digits are enough to tell the fractions.
func (s system) solve(ctx context.Context) (Vector, error) {
	n := len(s.equations)
	base := big.NewInt(prime)
	x, modulus := zeros(n), big.NewInt(1)
	rest := zeros(n) // what x leaves of each limit, over the modulus
	for i, equation := range s.equations {
		rest[i].SetInt64(equation.Limit)
	}

	digits, v := make([]uint64, n), make([]uint64, n)
	var a, b, product big.Int
	for count, attempt := 1, 1; ; count++ {
		if err := ctx.Err(); err != nil {
			return Vector{}, err
		}
		for i, r := range rest {
			v[i] = a.Mod(r, base).Uint64()
		}
		s.solveModulo(digits, v)
		for j, digit := range digits {
			x[j].Add(x[j], product.Mul(modulus, a.SetUint64(digit)))
		}
		for i, equation := range s.equations {
			for _, t := range equation.Terms {
				product.Mul(a.SetUint64(digits[t.Variable]), b.SetInt64(t.Coefficient))
				rest[i].Sub(rest[i], &product)
			}
			rest[i].Quo(rest[i], base)
		}
		modulus.Mul(modulus, base)

		if count < attempt {
			continue
		}
		attempt += attempt/4 + 1 // so that the attempts cost a fixed share of the work
		if guess, ok := reconstruct(ctx, x, modulus); ok && s.solvedBy(ctx, guess) {
			return guess, nil
		}
	}
}

func (s system) solvedBy(ctx context.Context, x Vector) bool {
	misses, err := slacks(ctx, s.equations, x)
	nonzero := func(n *big.Int) bool { return n.Sign() != 0 }
	return err == nil && !slices.ContainsFunc(misses.Numerators, nonzero)
}

// reconstruct returns the small fractions that have the given residues, if there are any.
func reconstruct(ctx context.Context, x []*big.Int, modulus *big.Int) (v Vector, ok bool) {
	half := new(big.Int).Rsh(modulus, 1)
	limit := new(big.Int).Sqrt(half) // within which a fraction is unique
	v = Vector{Numerators: zeros(len(x)), Denominator: big.NewInt(1)}
	for j, n := range v.Numerators {
		n.Mul(x[j], v.Denominator).Mod(n, modulus)
		if n.Cmp(half) > 0 {
			n.Sub(n, modulus)
		}
		if n.CmpAbs(limit) > 0 {
			numerator, factor := smallFraction(n, modulus, limit)
			v.Denominator.Mul(v.Denominator, factor)
			n.Set(numerator)
			for _, earlier := range v.Numerators[:j] {
				earlier.Mul(earlier, factor)
			}
		}
		if v.Denominator.Cmp(limit) > 0 || ctx.Err() != nil {
			return v, false
		}
	}
	return v, true
}

// smallFraction returns the first fraction with a residue whose numerator is
// within a limit, by the extended algorithm of Euclid.
func smallFraction(residue, modulus, limit *big.Int) (numerator, denominator *big.Int) {
	previous, numerator := new(big.Int).Set(modulus), new(big.Int).Mod(residue, modulus)
	before, denominator := new(big.Int), big.NewInt(1)
	var quotient, product big.Int
	for numerator.Cmp(limit) > 0 {
		quotient.QuoRem(previous, numerator, previous)
		previous, numerator = numerator, previous
		before.Sub(before, product.Mul(&quotient, denominator))
		before, denominator = denominator, before
	}
	if denominator.Sign() < 0 {
		numerator.Neg(numerator)
		denominator.Neg(denominator)
	}
	return numerator, denominator
}
