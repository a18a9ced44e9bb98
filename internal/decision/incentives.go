package decision

import (
	"slices"

	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/space"
)

// Incentives says what is proved about lying, under a rule on one dataset.
type Incentives int

// The zero value claims nothing.
const (
	// Unproved: the rule promises nothing.
	Unproved Incentives = iota

	// Manipulable: the rule is known to reward some lies.
	Manipulable

	// Voided: a report has an effect here that the rule's promise does not cover.
	Voided

	// Circular: some vote has no clear winner, and a margin is within one agent's reach.
	Circular

	// Clear: every winner is clear, so a lie can pay only if it makes some vote
	// run in a circle. A margin is within one agent's reach.
	Clear

	// SafeMargins: on these reports no one agent can change the outcome. On others
	// in this space she might gain.
	SafeMargins

	// Strategyproof: no one gains by a lie that the promise covers, whatever the
	// others report.
	Strategyproof
)

// String returns the name that JSON results use.
func (i Incentives) String() string {
	return [...]string{
		Unproved:      "unproved",
		Manipulable:   "manipulable",
		Voided:        "voided",
		Circular:      "circular",
		Clear:         "clear",
		SafeMargins:   "safe_margins",
		Strategyproof: "proved",
	}[i]
}

func (r *Result) incentives() Incentives {
	promise, kind := r.Rule.Promise, r.Data.Space.Kind()
	switch {
	case r.Rule.Optimal:
		return Manipulable
	case !promise.Places:
		return Unproved
	case len(r.Loopholes()) > 0:
		return Voided
	case !promise.IfClear || kind == space.Line || kind == space.Tree:
		return Strategyproof
	case r.Votes == nil:
		return Unproved
	case !slices.ContainsFunc(r.Votes, func(v Vote) bool { return !v.Safe() }):
		return SafeMargins
	case r.AllClear():
		return Clear
	}
	return Circular
}

// AllClear reports whether every vote has a winner that beats all its rivals.
func (r *Result) AllClear() bool {
	return !slices.ContainsFunc(r.Votes, func(v Vote) bool { return !v.Clear })
}

// Loopholes returns the effects of a report that the rule's promise does not cover.
func (r *Result) Loopholes() []dataset.Influence {
	return slices.DeleteFunc(slices.Clone(r.Data.Influences), func(i dataset.Influence) bool {
		return !i.Voids || covers(r.Rule, i.Kind)
	})
}

func covers(rule catalog.Rule, kind dataset.InfluenceKind) bool {
	switch kind {
	case dataset.Leaving:
		return rule.Promise.Leaving
	case dataset.RuleChoice:
		return !rule.ByDefault || !rule.Promise.Needs
	}
	return false
}
