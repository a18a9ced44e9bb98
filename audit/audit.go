// Package audit looks for profitable lies, by running a mechanism on misreports.
// [Run] is for the line's model, and [RunGeneral] for any space and any needs.
//
// The verdict [Truthful] means that every real-valued report was covered. That
// takes knowing what a mechanism's outcome depends on, which the built-in ones
// declare. Your own mechanism is tried on a spread of reports, and ends
// [Manipulable] or [Undecided], unless it is [Stepwise] or [Ordinal].
package audit

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
)

// A Verdict is the answer of an audit, for one instance.
type Verdict string

// The verdicts.
const (
	Truthful    Verdict = "truthful"    // no report of any real number pays
	Manipulable Verdict = "manipulable" // a lie was found, and replayed
	Undecided   Verdict = "undecided"   // none was found, but not all reports were covered
)

// Options widen or narrow an audit. By default it asks whether one agent can
// gain by a false position or place.
type Options struct {
	// Coalition is the size of the largest group that may lie together.
	Coalition int

	// Strong also accepts a group in which some gain and the others lose
	// nothing, and Needs allows false needs. The rules for the line promise
	// neither. A report that makes the mechanism return
	// [truesite.ErrOptional] counts as refused.
	Strong, Needs bool

	// Leave also lets an agent drop out, as she can wherever a report may get
	// her left out. She still bears her true cost.
	Leave bool

	// Among holds the indexes of the agents who may lie. Nil means all.
	Among []int

	// Progress, if set, is told how many of the groups of the current size
	// have been searched. The calls come one at a time.
	Progress func(done, total int64)
}

// A Lie is one agent's part in a profitable misreport.
type Lie struct {
	Index           int // in the instance
	Truth, Report   truesite.Agent
	Cost, CostAfter *big.Rat // her true costs; under a lottery, their expectations

	// Left says that she drops out. Her Report is then the truth, at weight 0.
	Left bool
}

// A Result is a verdict with its evidence.
type Result struct {
	Verdict Verdict

	// Lies has an entry for each member of a smallest group that gains.
	Lies []Lie

	// Before and After are the outcomes of the truth and of the lies. They are
	// nil for a lottery, and After is nil if there is no lie.
	Before, After truesite.Placement

	// Searched says in a sentence or two what was covered.
	Searched string

	// Runs counts the misreports on which the mechanism ran, up to the lie if
	// there is one. Unless the audit is stopped, it does not depend on timing.
	Runs int64
}

// Stepwise is for a mechanism of your own that can be audited exactly.
type Stepwise interface {
	truesite.Mechanism

	// Borders returns points that cut the line into stretches. It promises
	// that, whatever the others report, the outcome stays the same while one
	// agent's report moves within a stretch, its ends excluded.
	Borders(*truesite.Instance) []truesite.Position
}

// check refuses options that do not fit so many agents.
func (o Options) check(agents int) error {
	if o.Coalition < 0 {
		return fmt.Errorf("a coalition of %d is %w: use 1 or more", o.Coalition, truesite.ErrRange)
	}
	if slices.ContainsFunc(o.Among, func(i int) bool { return i < 0 || i >= agents }) {
		return fmt.Errorf("an index in %v is %w: they run from 0 to %d",
			o.Among, truesite.ErrRange, agents-1)
	}
	return nil
}

// mayLie returns the test of whether an agent is among those who may lie.
func (o Options) mayLie() func(agent int) bool {
	among := slices.Sorted(slices.Values(o.Among))
	return func(agent int) bool {
		_, listed := slices.BinarySearch(among, agent)
		return listed || o.Among == nil
	}
}

// pays reports whether a lie is worth telling for a group of this size. The gain
// of each member is +1, 0 or -1 as she pays less, the same or more.
func (o Options) pays(size int, gain func(member int) int) bool {
	winners := 0
	for i := range size {
		switch gain(i) {
		case -1:
			return false
		case +1:
			winners++
		}
	}
	return winners == size || o.Strong && winners > 0
}

// Run audits a mechanism on an instance, on all cores. When ctx ends first, the
// verdict is [Undecided], and the error is nil.
func Run(ctx context.Context, in *truesite.Instance, m truesite.Mechanism, o Options) (Result, error) {
	s, err := newSearch(ctx, in, m, o)
	if err != nil {
		return Result{}, err
	}
	r, err := s.run()
	if err != nil || r.Verdict != Truthful || !s.coarse.Load() {
		return r, err
	}

	// Some reports that matter lie between two Positions. They are whole on a
	// magnified copy, which the built-in mechanisms treat alike.
	r.Verdict = Undecided
	fine := s.magnified()
	if fine == nil {
		r.Searched = "No lie was found, but some reports that could matter " +
			"need a tenth decimal or lie past the limits, and were not tried."
		return r, nil
	}
	again, err := fine.run()
	r.Runs += again.Runs
	switch {
	case again.Verdict == Manipulable:
		r.Searched = "No lie can be written with nine decimals, but one with more would pay."
	case again.Verdict == Undecided || fine.coarse.Load():
		r.Searched = "No lie can be written with nine decimals. Finer reports were not all tried."
	default:
		r.Verdict = Truthful
	}
	return r, err
}
