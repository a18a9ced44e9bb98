// Package proof defines the certificate of a bound, and checks it.
//
// It imports nothing of the search that makes certificates. A reader who trusts
// this package, and the decimal types of the root, need trust nothing else.
package proof

import (
	"fmt"
	"math/big"
	"regexp"
	"sync"

	"github.com/truesite/truesite"
)

// The name and the version of the format.
const (
	Format  = "truesite-bound"
	Version = 1
)

// A Certificate shows that Bound is the least ratio of any deterministic
// strategyproof rule in a game.
type Certificate struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Bound   string `json:"bound"` // a fraction, or "inf"
	Game

	// Table is a strategyproof rule whose ratio is at most Bound. It gives an
	// index into Outcomes for each profile. The profiles are in the order of
	// numbers whose digits are the reports, the first agent's foremost.
	Outcomes []Outcome `json:"outcomes"`
	Table    []int     `json:"table"`

	// Refutation shows that no strategyproof rule has a ratio below Bound.
	Refutation []Step `json:"refutation"`
}

// CheckFormat refuses what is not a certificate that this release can read.
func (c Certificate) CheckFormat() error {
	switch {
	case c.Format != Format:
		return fmt.Errorf("the format is %q, not %q; give a file that bound --certificate wrote", c.Format, Format)
	case c.Version != Version:
		return fmt.Errorf("the certificate has version %d, and this release reads version %d; use a newer release", c.Version, Version)
	}
	return nil
}

// fraction is compiled on first use, as its counted repeats would slow every start.
var fraction = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[1-9][0-9]{0,80}(/[1-9][0-9]{0,80})?$`)
})

// Ratio returns the bound, which is infinite unless it is a fraction.
func (c Certificate) Ratio() truesite.Ratio {
	if !fraction().MatchString(c.Bound) {
		return truesite.Ratio{}
	}
	bound, _ := new(big.Rat).SetString(c.Bound)
	return truesite.NewRatio(bound, big.NewRat(1, 1))
}

// A Game fixes all but the reports, which are points of Grid. An agent's true
// position is one of them too.
type Game struct {
	Objective  string              `json:"objective"` // "sum" or "max"
	Facilities int                 `json:"facility_count"`
	Sites      []truesite.Position `json:"sites"`
	Grid       []truesite.Position `json:"grid"`
	Needs      []string            `json:"needs"` // "F1", "F2" or "both", for each agent
	Weights    []truesite.Weight   `json:"weights"`
}

// A Profile gives each agent's report.
type Profile []truesite.Position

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
