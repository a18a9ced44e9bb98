// Package proof defines the certificate of a bound, and checks it.
//
// It imports nothing of the search that makes certificates. A reader who trusts
// this package, and the decimal types of the root, need trust nothing else.
package proof

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	"github.com/truesite/truesite"
)

// Format is the name that every certificate carries.
const Format = "truesite-bound"

// newestVersion is the last version of the format that this release can read.
const newestVersion = 2

// A Certificate shows that Bound is the least ratio of any strategyproof rule
// in a game. It has a rule that reaches the bound, and a proof that none is
// below it.
//
// A rule has one entry for each profile. The profiles are in the order of
// numbers whose digits are the reports, the first agent's foremost. An agent's
// reports are in the order of the grid; with private needs, first all with F1,
// then F2, then both. An anonymous game has only the profiles in which the
// reports of like agents are in that order too.
type Certificate struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Bound   string `json:"bound"` // a fraction, or "inf"
	Game
	Outcomes []Outcome `json:"outcomes"`

	// For deterministic rules, Table gives an index into Outcomes for each
	// profile, and Refutation rules out every lower ratio.
	Table      []int  `json:"table,omitempty"`
	Refutation []Step `json:"refutation,omitempty"`

	// For randomized rules, Lotteries gives the probability of each of the
	// Outcomes for each profile, and Dual rules out every lower ratio.
	Lotteries [][]Fraction `json:"lotteries,omitempty"`
	Dual      []Multiplier `json:"dual,omitempty"`
}

// CheckFormat refuses what is not a certificate that this release can read.
func (c Certificate) CheckFormat() error {
	switch {
	case c.Format != Format:
		return fmt.Errorf("the format is %q, not %q; give a file that bound --certificate wrote",
			c.Format, Format)
	case c.Version < 1 || c.Version > newestVersion:
		return fmt.Errorf("the certificate has version %d, and this release reads 1 to %d; "+
			"use a newer release", c.Version, newestVersion)
	}
	return nil
}

// Ratio returns the bound, which is infinite unless it is a fraction.
func (c Certificate) Ratio() truesite.Ratio {
	bound, err := Fraction(c.Bound).Rat()
	if err != nil {
		return truesite.Ratio{}
	}
	return truesite.NewRatio(bound, big.NewRat(1, 1))
}

// A Fraction is a number that is not negative, written as in "0", "3" or "2/7".
type Fraction string

// maxDigits keeps the arithmetic on one number within milliseconds.
const maxDigits = 20_000

// Rat returns the value of a fraction.
func (f Fraction) Rat() (*big.Rat, error) {
	whole := func(digits string) bool {
		return digits != "" && len(digits) <= maxDigits && strings.Trim(digits, "0123456789") == "" &&
			(digits[0] != '0' || digits == "0") // math/big would read a leading 0 as octal
	}
	numerator, denominator, divided := strings.Cut(string(f), "/")
	if whole(numerator) && (!divided || whole(denominator)) {
		if value, ok := new(big.Rat).SetString(string(f)); ok {
			return value, nil
		}
	}
	return nil, fmt.Errorf("%.40q is not a fraction", f)
}

// A Report is what one agent says. Need is empty where her need is public.
// In JSON it is a position, or a pair such as [999, "F1"].
type Report struct {
	Position truesite.Position
	Need     string
}

// String returns the position, after the need if there is one, as in "F1@999".
func (r Report) String() string {
	if r.Need == "" {
		return r.Position.String()
	}
	return r.Need + "@" + r.Position.String()
}

// MarshalJSON writes a position or a pair.
func (r Report) MarshalJSON() ([]byte, error) {
	if r.Need == "" {
		return json.Marshal(r.Position)
	}
	return json.Marshal([]any{r.Position, r.Need})
}

// UnmarshalJSON reads a position or a pair.
func (r *Report) UnmarshalJSON(data []byte) error {
	*r = Report{}
	if !bytes.HasPrefix(data, []byte("[")) {
		return json.Unmarshal(data, &r.Position)
	}
	pair := []any{&r.Position, &r.Need}
	if err := json.Unmarshal(data, &pair); err != nil {
		return err
	}
	if len(pair) != 2 {
		return fmt.Errorf("the report %.40s is not a position and a need", data)
	}
	return nil
}

// A Profile gives each agent's report.
type Profile []Report

// An Outcome gives the position of each facility.
type Outcome []truesite.Position

// A Step rules out outcomes at a profile. At first, each profile may have the
// outcomes whose ratio there is below the bound. A list of steps is a
// refutation if its last leaves the profile with none.
//
// With Because, which differs from Profile in one agent's report, each outcome
// in Remove must let her gain by a lie, in one direction or the other, against
// every outcome that Because may still have.
//
// With Suppose, Remove has one outcome, and Suppose refutes that the profile has it.
//
// In an anonymous game, what is known of a profile holds for every exchange of
// like agents' reports.
type Step struct {
	Profile Profile   `json:"profile"`
	Remove  []Outcome `json:"remove,omitempty"`
	Because Profile   `json:"because,omitempty"`
	Suppose []Step    `json:"suppose,omitempty"`
}

// Size counts the steps of a refutation, those under a supposition included.
func Size(steps []Step) int {
	n := len(steps)
	for _, s := range steps {
		n += Size(s.Suppose)
	}
	return n
}

// A Multiplier weighs one inequality that every strategyproof rule of ratio r meets.
//
// Without Lie, the inequality is that the expected ratio at Profile is at most
// r. The weights of these add up to 1.
//
// With Lie, which differs from Profile in one agent's report, it is that her
// expected cost at Profile, less her expected cost at Lie, is at most 0. Both
// costs are for her report in Profile, in the unit of the positions.
//
// In the weighted sum the right side is r, and the left has a coefficient for
// the probability of each outcome at each profile. So r is at least the sum,
// over the profiles, of the least coefficient of an outcome with a finite ratio.
type Multiplier struct {
	Profile Profile  `json:"profile"`
	Lie     Profile  `json:"lie,omitempty"`
	Weight  Fraction `json:"weight"`
}
