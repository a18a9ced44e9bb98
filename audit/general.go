package audit

import (
	"cmp"
	"context"
	"math/big"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/bridge"
)

// A Place is somewhere that an agent may claim to be.
type Place struct {
	Distances []truesite.Position // to each site, in site order
	Label     any                 // the caller's own, to tell which place a lie names

	// Hypothetical marks distances that perhaps no report can give. They count
	// towards covering every report, but never make a lie.
	Hypothetical bool
}

// Places lists the places of a space, until yield returns false. It may reuse the
// distances. It reports whether the list is complete: whether every ranking of the
// sites that a report can give is that of some place in it.
type Places func(ctx context.Context, yield func(Place) bool) (complete bool, err error)

// Ordinal is for a mechanism of your own that can be audited exactly in the
// general model.
type Ordinal interface {
	general.Mechanism

	// UsesOnlyRankings is never called. It promises that the outcome depends on
	// an agent's place only through how she ranks the sites: the nearer first, and
	// of two that are equally near the earlier.
	UsesOnlyRankings()
}

// A GeneralLie is one agent's part in a profitable misreport.
type GeneralLie struct {
	Index int         // in the instance
	Place *Place      // where she claims to be; nil if that is the truth
	Needs general.Set // what she claims to need, which may be the truth
	Left  bool        // whether she drops out instead

	Cost, CostAfter *big.Rat // her true costs; under a lottery, their expectations
}

// A GeneralResult is a [Result] in the general model.
type GeneralResult struct {
	Verdict       Verdict
	Lies          []GeneralLie
	Before, After general.Placement
	Searched      string
	Runs          int64
}

// RunGeneral is [Run] for any space and any needs.
//
// An instance knows only distances, so places says which a report can give. It is
// called only if the search needs it. If it is nil, agents try each other's places,
// which are labelled with the index of the agent there. In a [general.Table] any
// distances are a real report, so made-up ones are tried too, with no label.
//
// [general.Sortition] is audited in the draw of its seed. A [general.Randomized]
// mechanism of your own is audited by its expected costs.
func RunGeneral(
	ctx context.Context, in *general.Instance, m general.Mechanism, places Places, o Options,
) (GeneralResult, error) {
	s, err := newGeneralSearch(ctx, in, m, places, o)
	if err != nil && ctx.Err() != nil {
		return GeneralResult{Verdict: Undecided, Searched: stoppedAt(0, 0, 1)}, nil
	}
	if err != nil {
		return GeneralResult{}, err
	}
	r := GeneralResult{Verdict: Truthful, Before: s.honest.placement}
	largest := min(cmp.Or(o.Coalition, 1), len(s.suspects))
	r.Searched, err = s.ruleOut(largest)
	switch {
	case err != nil && ctx.Err() == nil:
		return GeneralResult{}, err
	case r.Searched != "":
		return r, nil
	}

	end, err := bySize(ctx, largest, s.round)
	if err != nil {
		return GeneralResult{}, err
	}
	r.Verdict, r.Searched, r.Runs = end.verdict, end.searched, end.runs
	if end.found != nil {
		r.Lies, r.After = end.found.lies, end.found.after.placement
	}
	return r, nil
}

// A generalSearch is one audit in the general model, in progress.
type generalSearch struct {
	Options
	ctx        context.Context
	in         *general.Instance
	mechanism  general.Mechanism
	dependence bridge.Dependence
	places     Places

	sites      int
	facilities general.Set // all of them
	suspects   []int       // those who may lie

	lottery general.Randomized // nil unless expected costs are compared
	outcome general.Outcome    // of the truth
	honest  generalProspect
}

func newGeneralSearch(
	ctx context.Context, in *general.Instance, m general.Mechanism, places Places, o Options,
) (*generalSearch, error) {
	outcome, err := general.Place(ctx, in, m)
	if err != nil {
		return nil, err
	}
	if err := o.check(in.Len()); err != nil {
		return nil, err
	}
	declared := bridge.DeclaredInGeneral(m)
	s := &generalSearch{
		Options:    o,
		ctx:        ctx,
		in:         in,
		mechanism:  m,
		dependence: declared.Of(m),
		places:     places,
		sites:      len(in.Sites()),
		facilities: 1<<len(in.Facilities()) - 1,
		outcome:    outcome,
		honest:     generalProspect{placement: outcome.Placement},
	}
	mayLie := o.mayLie()
	for i := range in.Len() {
		if mayLie(i) && in.Votes(i, 0) != (general.Votes{}) { // she has a weight
			s.suspects = append(s.suspects, i)
		}
	}
	// Sortition is audited in one draw, and so is a type that embeds it, whose odds
	// need not be its own.
	_, drawByDraw := declared.By.(general.Randomized)
	if lottery, ok := m.(general.Randomized); ok && !drawByDraw {
		s.lottery = lottery
		s.honest, err = s.evaluate(in)
	}
	return s, err
}

// ruleOut returns an argument, checked on this instance, by which no group of up
// to a size can gain. It returns "" if it has none, and a search is needed.
func (s *generalSearch) ruleOut(size int) (string, error) {
	switch s.dependence {
	case bridge.Elections:
		return s.ruleOutByMargins(size), nil
	case bridge.Turns:
		if s.Strong && size > 1 || s.Leave {
			return "", nil
		}
		return s.ruleOutByTurns()
	default:
		return "", nil
	}
}

// A generalPlan says who must be tried, and on which reports.
type generalPlan struct {
	// classes holds agents who are alike: each report has the same effect
	// whichever of them gives it.
	classes [][]int

	// open holds the facilities that a lie may move, or that are worth claiming.
	open general.Set

	// signature is equal for two places that have the same effect, which only the
	// order of the ranked sites decides. It is nil if nothing is known.
	signature func(distance func(site int) truesite.Position) string
	ranked    []int

	// mayGain is false for classes that no reports can help. Otherwise it may name
	// rankings that are worth a try. If it is nil, all classes may gain.
	mayGain func(classes [][]int) (possible bool, rankings [][]int)

	// onlyLeaving is set if all other lies are ruled out already.
	onlyLeaving bool

	// method says what the plan itself rules out, in sentences that end in a space.
	method string
}

// plan returns the plan for groups of a size.
func (s *generalSearch) plan(size int) (generalPlan, error) {
	if s.dependence == bridge.Elections {
		return s.electionPlan(size)
	}
	p := generalPlan{open: s.facilities}
	for i := range s.suspects {
		p.classes = append(p.classes, s.suspects[i:i+1])
	}
	if s.dependence == bridge.Turns && size == 1 {
		argument, err := s.ruleOutByTurns()
		if argument != "" {
			p.onlyLeaving, p.method = true, argument+" "
		}
		return p, err
	}
	if _, ok := s.mechanism.(Ordinal); ok {
		p.method = "By its own promise, the mechanism sees only how a report ranks the sites. "
		for site := range s.sites {
			p.ranked = append(p.ranked, site)
		}
		p.signature = func(distance func(int) truesite.Position) string {
			return string(appendRanking(nil, p.ranked, p.ranked, distance))
		}
	}
	return p, nil
}
