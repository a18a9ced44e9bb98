package truesite

import (
	"errors"
	"fmt"
)

// A Mechanism is a rule that chooses sites from the agents' reports.
//
// Write your own by implementing Place. It should give the same outcome
// whenever it is given the same instance, and be safe for concurrent use.
// If it also has a method
//
//	Guarantee(*Instance, Objective) Ratio
//
// then [Decide] reports that as its guarantee, unless it is only that of an
// embedded built-in rule which would have placed differently. A rule that draws
// lots should also implement [Randomized].
type Mechanism interface {
	Place(*Instance) (Outcome, error)
}

// ErrOptional is returned by a mechanism that is defined only where everyone
// needs every facility.
var ErrOptional = errors.New("the mechanism works only when everyone needs every facility")

// A Placement gives the site of each facility, in order.
type Placement []Site

// An Outcome is a mechanism's choice, with its reasons.
type Outcome struct {
	Placement Placement
	Steps     []Step // may be empty
}

// A Step explains how one facility was placed, or all of them together.
type Step struct {
	// Facilities says which ones the step placed.
	Facilities Need

	// Reason names what decided, as a phrase such as "the middle one of the
	// people who need it".
	Reason string

	// Pivot is the point whose favourite sites were taken, and Zone holds the
	// points with the same favourite. When Voted is set, votes for pairs of
	// sites decided, and there is no pivot.
	Pivot Position
	Zone  Zone
	Voted bool

	// Left, Within and Right divide the weight that had a say, or the votes,
	// by whether it favours sites left of the chosen ones, those, or sites to
	// their right. Scaled votes are rounded down here, but not in the count.
	Left, Within, Right Weight

	// Ties has a sentence for each tie that was broken on the way.
	Ties []string
}

// A Decision is an outcome, measured against the best possible one.
type Decision struct {
	Outcome
	Cost        Cost
	Optimum     Placement // what [Optimal] chooses
	OptimumCost Cost
	Ratio       Ratio // Cost over OptimumCost

	// Guarantee is proved to bound Ratio wherever these agents stand, or for
	// a [Randomized] rule its expectation. It is infinite if no bound is proved.
	Guarantee Ratio
}

// Decide runs a mechanism, checks that its placement fits the sites, and
// compares it with the optimum.
func Decide(in *Instance, m Mechanism, objective Objective) (Decision, error) {
	outcome, err := Place(in, m)
	if err != nil {
		return Decision{}, err
	}
	best, err := Optimal{objective}.Place(in)
	if err != nil {
		return Decision{}, err
	}
	d := Decision{
		Outcome:     outcome,
		Cost:        in.Cost(outcome.Placement, objective),
		Optimum:     best.Placement,
		OptimumCost: in.Cost(best.Placement, objective),
	}
	d.Ratio = NewRatio(d.Cost.Rat(), d.OptimumCost.Rat())
	d.Guarantee = guaranteeOf(in, m, objective)
	if guaranteeOf(in, overridden(in, m), objective).Cmp(d.Guarantee) == 0 {
		d.Guarantee = Ratio{}
	}
	return d, nil
}

// guaranteeOf returns the guarantee that a mechanism states, if any.
func guaranteeOf(in *Instance, m Mechanism, objective Objective) Ratio {
	g, ok := m.(interface {
		Guarantee(*Instance, Objective) Ratio
	})
	if !ok {
		return Ratio{}
	}
	return g.Guarantee(in, objective)
}

// Place is [Decide] without the comparison: it runs a mechanism, and checks
// that its placement fits the sites.
func Place(in *Instance, m Mechanism) (Outcome, error) {
	if err := in.check(); err != nil {
		return Outcome{}, err
	}
	if m == nil {
		return Outcome{}, errors.New("no mechanism: use one such as Balanced{}")
	}
	outcome, err := m.Place(in)
	if err != nil {
		return Outcome{}, err
	}
	if err := in.line.validate(outcome.Placement); err != nil {
		return Outcome{}, fmt.Errorf("%T: %w", m, err)
	}
	return outcome, nil
}
