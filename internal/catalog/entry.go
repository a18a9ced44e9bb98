// Package catalog is the one table of the rules by name. The command, the page
// and the analyses all read it, so a rule that has an entry appears everywhere.
package catalog

import (
	"fmt"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
)

// An Entry declares a rule. Whatever it leaves out, the rule does not take, does
// not accept and does not promise.
//
// The mechanism itself adds what depends on the instance, through optional
// methods: a bound on its ratio, its odds if it draws lots, and the borders at
// which its outcome can change, which make an audit exact.
type Entry struct {
	Name    string
	Summary string

	// Objective is the one that the rule is designed for.
	Objective truesite.Objective

	// Takes is the rule's parameter, if it has one.
	Takes Parameter

	// Line builds the rule for the paper's model, within Setting. Instead names
	// the rule to use outside it.
	Line    func(Rule) truesite.Mechanism
	Setting Setting
	Instead string

	// General builds the rule for any space and any needs.
	General func(Rule) general.Mechanism

	Promise Promise

	// Optimal says that the rule chooses the optimum, so that lies can pay.
	Optimal bool

	// Base is set if the name is one of the paper's, for a case of another
	// entry. Such a name brings its Objective as the default.
	Base string
}

// A Parameter is the flag of something that is fixed before anyone reports.
type Parameter string

// The parameters.
const (
	Anchor Parameter = "--anchor"
	Rank   Parameter = "--rank"
	Seed   Parameter = "--seed"
)

// A Setting says which of the paper's instances a rule is for.
type Setting int

// The settings.
const (
	Any         Setting = iota
	Compulsory          // everyone needs every facility
	OneFacility         // and there is only one
)

// A Promise says which lies are proved not to pay.
type Promise struct {
	Places  bool // no one gains by a false place
	Needs   bool // nor by false needs
	Leaving bool // nor by a report that leaves her out

	// IfClear limits all that to votes with clear winners, which is every vote
	// on a line or a tree.
	IfClear bool
}

// Admits says why the entry cannot place so many facilities on a line, or do so
// when needs differ.
func (e Entry) Admits(facilities int, compulsory bool) error {
	switch {
	case e.Setting == OneFacility && facilities != 1:
		return fmt.Errorf("%s places one facility, not %d; use --facilities 1, or --mechanism %s",
			e.Name, facilities, e.Instead)
	case e.Setting == Compulsory && !compulsory:
		return fmt.Errorf("%s works only when everyone needs every facility (the compulsory setting), "+
			"and here needs differ (the optional setting); use --mechanism %s", e.Name, e.Instead)
	}
	return nil
}
