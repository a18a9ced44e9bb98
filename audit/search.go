package audit

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/bridge"
)

// A search is one audit on a line, in progress.
type search struct {
	Options
	ctx       context.Context
	in        *truesite.Instance
	mechanism truesite.Mechanism
	honest    prospect
	suspects  []member            // from left to right
	slots     []truesite.Position // a site stands once for each facility that fits
	spots     []truesite.Position // the same without repeats

	coarse atomic.Bool // whether a report that matters is not a Position
}

func newSearch(
	ctx context.Context, in *truesite.Instance, m truesite.Mechanism, o Options,
) (*search, error) {
	honest, err := evaluate(in, m)
	if err != nil {
		return nil, err
	}
	if err := o.check(in.Len()); err != nil {
		return nil, err
	}
	s := &search{Options: o, ctx: ctx, in: in, mechanism: m, honest: honest}
	for _, site := range in.Sites() {
		for range min(site.Capacity, in.Facilities()) {
			s.slots = append(s.slots, site.Position)
		}
	}
	s.spots = slices.Compact(slices.Clone(s.slots))
	mayLie := o.mayLie()
	if o.Among == nil {
		s.suspects = make([]member, 0, in.Len())
	}
	for i, a := range in.Agents() {
		if len(s.suspects) > 0 && s.stopped() {
			break
		}
		if a.Weight > 0 && mayLie(i) {
			s.suspects = append(s.suspects, member{index: i, Agent: a})
		}
	}
	sortUnlessStopped(ctx, s.suspects, compareMembers)
	return s, nil
}

// stopped reports whether the audit has been stopped. Whatever was being prepared
// may then be left incomplete, since the verdict is undecided.
func (s *search) stopped() bool { return s.ctx.Err() != nil }

// run searches the groups by rising size.
func (s *search) run() (Result, error) {
	end, err := bySize(s.ctx, min(cmp.Or(s.Coalition, 1), len(s.suspects)), s.round)
	if err != nil {
		return Result{}, err
	}
	r := Result{
		Verdict:  end.verdict,
		Before:   s.honest.placement,
		Searched: end.searched,
		Runs:     end.runs,
	}
	if end.found != nil {
		r.Lies, r.After = end.found.lies, end.found.after.placement
	}
	return r, nil
}

// round searches every group of a size.
func (s *search) round(size int) (round[finding], error) {
	p := s.plan(size)
	agents := s.suspects
	if size > 1 && !s.Strong { // every member must gain
		agents = slices.DeleteFunc(slices.Clone(agents), s.hasHerBest)
	}
	if len(agents) < len(s.suspects) {
		p.method += " Those who have their best outcome cannot gain, and joined no group."
	}
	all, total := jobs(s.classes(p, agents), size, p.nested)
	r := round[finding]{total: total, exact: p.exact, method: p.method}
	err := r.run(s.ctx, func(yield func(task[finding]) bool) {
		for j := range all {
			search := func(halt func() bool) (*finding, int64, error) {
				a := attempt{search: s}
				found, err := a.searchJob(p, j, halt)
				return found, a.tries, err
			}
			if !yield(search) {
				return
			}
		}
	}, s.Progress)
	return r, err
}

// hasHerBest reports whether no placement costs an agent less than the truth does.
func (s *search) hasHerBest(m member) bool {
	if s.honest.placement == nil || s.stopped() {
		return false
	}
	cost := m.Cost(s.honest.placement)
	if m.Need == truesite.All {
		return cost == m.Cost(s.in.Peak(m.Position))
	}
	// She needs one facility, so look for a site that is less than her cost away.
	right, _ := slices.BinarySearch(s.spots, m.Position)
	nearerLeft := right > 0 && m.Position-s.spots[right-1] < cost
	nearerRight := right < len(s.spots) && s.spots[right]-m.Position < cost
	return !nearerLeft && !nearerRight
}

// magnified returns the search on an instance four times the size, where every
// border is whole and so is a point between any two. It is nil if there is none.
func (s *search) magnified() *search {
	const factor = 4
	fits := true
	scale := func(x truesite.Position) truesite.Position {
		fits = fits && max(x, -x) < truesite.MaxPosition/factor
		return x * factor
	}
	m := s.mechanism
	if a, ok := m.(*truesite.Anchored); ok {
		m = *a
	}
	if a, ok := m.(truesite.Anchored); ok && a.Anchor != nil {
		m = truesite.Anchored{Anchor: new(scale(*a.Anchor))}
	}
	sites := s.in.Sites()
	for i := range sites {
		sites[i].Position = scale(sites[i].Position)
	}
	var agents []truesite.Agent
	for _, a := range s.in.Agents() {
		a.Position = scale(a.Position)
		agents = append(agents, a)
	}
	in, err := truesite.NewInstance(s.in.Facilities(), sites, agents)
	if err != nil || !fits || bridge.DependenceOf(m) == bridge.Unknown {
		return nil
	}
	fine, _ := newSearch(s.ctx, in, m, s.Options)
	return fine
}

// An attempt is the part of a search that one job takes.
type attempt struct {
	*search
	tries int64 // how often the mechanism ran
}

// leaves stands in for a claimed need, when the agent drops out instead.
const leaves = truesite.OnlySecond + 1

// claims returns the needs that an agent may claim, the true one first.
func (s *search) claims(a truesite.Agent) []truesite.Need {
	claims := []truesite.Need{a.Need}
	if s.Needs && s.in.Facilities() == 2 {
		claims = append(claims, (a.Need+1)%leaves, (a.Need+2)%leaves)
	}
	if s.Leave {
		claims = append(claims, leaves)
	}
	return claims
}

// searchJob returns the best lie of a single agent, or the first of a group.
func (s *attempt) searchJob(p plan, j job, halt func() bool) (best *finding, _ error) {
	group := j[0].draw(nil)
	choices := make([][]truesite.Need, len(group))
	for i, m := range group {
		choices[i] = s.claims(m.Agent)
	}
	for claims := range product(choices) {
		for reports := range p.reports(group, claims) {
			for _, party := range j {
				if halt() || best != nil && len(group) > 1 {
					return best, nil
				}
				after, err := s.try(party.draw(nil), reports, claims)
				if err != nil {
					return nil, err
				}
				if after.equal(s.honest) {
					if claims[0] == leaves {
						continue // a lighter agent may still tip which case applies
					}
					break
				}
				f := s.examine(party, reports, claims, after)
				if f != nil && (best == nil || f.better(best)) {
					best = f
				}
			}
		}
	}
	return best, nil
}

// try runs the mechanism on the reports of a group. Reports that leave it with no
// outcome count as refused, and so as changing nothing.
func (s *attempt) try(
	group []member, reports []truesite.Position, claims []truesite.Need,
) (prospect, error) {
	s.tries++
	after, err := s.misreport(group, reports, claims)
	tooFewStay := errors.Is(err, truesite.ErrRange) && slices.Contains(claims, leaves)
	if tooFewStay || errors.Is(err, truesite.ErrOptional) {
		return s.honest, nil
	}
	return after, err
}

func (s *search) misreport(
	group []member, reports []truesite.Position, claims []truesite.Need,
) (prospect, error) {
	in := s.in
	for i, m := range group {
		var err error
		if claims[i] == leaves {
			in, err = in.Without(m.index)
		} else {
			in, err = in.WithReport(m.index, reports[i], claims[i])
		}
		if err != nil {
			return prospect{}, err
		}
	}
	return evaluate(in, s.mechanism)
}
