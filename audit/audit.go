// Package audit looks for profitable lies, by running a mechanism on misreports.
//
// The verdict [Truthful] means that every real-valued report was covered. That
// takes knowing where a mechanism's outcome can change, which this package does
// for the built-in ones. Your own mechanism is tried on a spread of reports, and
// ends [Manipulable] or [Undecided], unless it is [Stepwise].
package audit

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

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
// gain by a false position.
type Options struct {
	// Coalition is the size of the largest group that may lie together.
	Coalition int

	// Strong also accepts a group in which some gain and the others lose
	// nothing, and Needs allows false needs. The built-in rules promise
	// neither. A report that makes the mechanism return
	// [truesite.ErrOptional] counts as refused.
	Strong, Needs bool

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

// Run audits a mechanism on an instance, on all cores. When ctx ends first, the
// verdict is [Undecided], and the error is nil.
func Run(ctx context.Context, in *truesite.Instance, m truesite.Mechanism, o Options) (Result, error) {
	if o.Coalition < 0 {
		return Result{}, fmt.Errorf("a coalition of %d is %w: use 1 or more", o.Coalition, truesite.ErrRange)
	}
	s, err := newSearch(in, m, o)
	if err != nil {
		return Result{}, err
	}
	r, err := s.run(ctx)
	if err != nil || r.Verdict != Truthful || !s.coarse.Load() {
		return r, err
	}

	// Some reports that matter lie between two Positions. They are whole on a
	// magnified copy, which the built-in mechanisms treat alike.
	r.Verdict = Undecided
	fine := s.magnified()
	if fine == nil {
		r.Searched = "No lie was found, but some reports that could matter need a tenth decimal or lie past the limits, and were not tried."
		return r, nil
	}
	again, err := fine.run(ctx)
	switch r.Runs += again.Runs; {
	case again.Verdict == Manipulable:
		r.Searched = "No lie can be written with nine decimals, but one with more would pay."
	case again.Verdict == Undecided || fine.coarse.Load():
		r.Searched = "No lie can be written with nine decimals. Finer reports were not all tried."
	default:
		r.Verdict = Truthful
	}
	return r, err
}

// run searches the groups by rising size.
func (s *search) run(ctx context.Context) (Result, error) {
	r := Result{Verdict: Truthful, Before: s.honest.placement}
	largest := min(cmp.Or(s.Coalition, 1), len(s.suspects))
	for size := 1; size <= largest; size++ {
		p := s.plan(size)
		found, done, total, err := s.searchAll(ctx, p, size)
		r.Runs = s.runs
		switch {
		case err != nil:
			return Result{}, err
		case found != nil:
			r.Verdict, r.Lies, r.After = Manipulable, found.lies, found.after.placement
			r.Searched = "The lie was replayed through the mechanism."
			return r, nil
		case done < total:
			r.Searched = fmt.Sprintf("The search was stopped after %d of at most %d kinds of %s.", done, total, groupsOf(size))
			if size > 1 && r.Verdict == Truthful {
				r.Searched += " Every report of smaller groups was covered."
			}
			r.Verdict = Undecided
			return r, nil
		case !p.exact && size > 1 && r.Verdict == Truthful:
			r.Verdict, r.Searched = Undecided, "Every report of single agents was covered. For groups: "+p.method
		case r.Verdict == Truthful:
			if r.Searched = p.method; !p.exact {
				r.Verdict = Undecided
			}
		}
	}
	return r, nil
}

func groupsOf(size int) string {
	if size == 1 {
		return "single agents"
	}
	return fmt.Sprintf("groups of %d", size)
}
