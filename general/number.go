package general

import (
	"math/big"
	"strings"

	"github.com/truesite/truesite"
)

// A Strength says how much a need matters, exact to six decimals like a
// [truesite.Weight]. Write 3*Ordinary for the strength 3.
type Strength int64

// The unit and the limit of strengths.
const (
	Ordinary    Strength = 1_000_000
	MaxStrength          = 1_000_000 * Ordinary
)

// String returns the exact decimal, without trailing zeros.
func (s Strength) String() string { return truesite.Weight(s).String() }

// MarshalJSON writes the exact decimal as a JSON number.
func (s Strength) MarshalJSON() ([]byte, error) { return []byte(s.String()), nil }

const (
	costDecimals = 21 // six of weight, six of strength and nine of distance
	voteDecimals = 14 // six of weight, six of strength and two for a quarter
)

// A Cost is the exact value of an objective, or what one agent pays. Costs can
// be compared with ==.
type Cost struct{ n wide }

// costToOne returns strength × distance as the cost to one person.
func costToOne(n wide) Cost { return Cost{n: n.times(uint64(truesite.Person))} }

// Cmp returns -1, 0 or +1 as c is less than, equal to or greater than d.
func (c Cost) Cmp(d Cost) int { return c.n.cmp(d.n) }

// Rat returns the cost as a fraction.
func (c Cost) Rat() *big.Rat { return fraction(c.n, costDecimals) }

// String returns the exact decimal, without trailing zeros.
func (c Cost) String() string { return decimal(c.n, costDecimals) }

// MarshalJSON writes the exact decimal as a JSON number.
func (c Cost) MarshalJSON() ([]byte, error) { return []byte(c.String()), nil }

// Votes is an exact number of votes. One person with an ordinary need has one.
// Votes can be compared with ==.
type Votes struct{ n wide }

// votesOf returns weight × strength as votes.
func votesOf(n wide) Votes { return Votes{n: n.times(100)} }

// quarterOf returns a quarter of votesOf(n).
func quarterOf(n wide) Votes { return Votes{n: n.times(25)} }

// Plus returns v + w.
func (v Votes) Plus(w Votes) Votes { return Votes{n: v.n.plus(w.n)} }

// Cmp returns -1, 0 or +1 as v is less than, equal to or greater than w.
func (v Votes) Cmp(w Votes) int { return v.n.cmp(w.n) }

// Rat returns the votes as a fraction.
func (v Votes) Rat() *big.Rat { return fraction(v.n, voteDecimals) }

// String returns the exact decimal, without trailing zeros.
func (v Votes) String() string { return decimal(v.n, voteDecimals) }

// MarshalJSON writes the exact decimal as a JSON number.
func (v Votes) MarshalJSON() ([]byte, error) { return []byte(v.String()), nil }

// fraction returns n/10^decimals.
func fraction(n wide, decimals int) *big.Rat {
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimals)), nil)
	return new(big.Rat).SetFrac(n.big(), scale)
}

// decimal writes n/10^decimals without trailing zeros.
func decimal(n wide, decimals int) string {
	text := fraction(n, decimals).FloatString(decimals)
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}

// ratioOf returns a ratio that is a whole number.
func ratioOf(n int) truesite.Ratio {
	return truesite.NewRatio(big.NewRat(int64(n), 1), big.NewRat(1, 1))
}
