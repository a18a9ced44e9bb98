package bound

import (
	"context"
	"slices"
)

// A solver looks for a rule whose outcomes all lie in given domains.
//
// It keeps the network arc consistent, and splits cases on the profiles that
// were most often in a contradiction. Each contradiction is traced back to the
// removals that it needs. That gives a small proof, and shows when a case did
// not depend on its supposition, so that its siblings can be skipped.
type solver struct {
	*network
	ctx     context.Context
	initial []set
	domains []set
	trail   []event

	queue  []int
	queued []bool

	blame  []int // for each profile, the contradictions that it was in
	blamed []int // the profiles with any
	budget int   // contradictions until the search restarts
	work   int   // steps of proof that were made, against maxWork
}

// An event removes outcomes from a profile.
type event struct {
	profile int
	removed set
	because int         // the neighbour that rules them out, unless there is a case
	refuted *refutation // the case in which the profile has the one removed outcome
}

// A refutation derives a contradiction from earlier removals.
type refutation struct {
	steps []event     // the last first
	needs map[int]set // the earlier removals
}

// A status is how a search ended.
type status int

const (
	solved status = iota
	refuted
	unfinished
)

// maxWork bounds the memory of a proof.
const maxWork = 20_000_000

func (n *network) newSolver(ctx context.Context, domains []set) *solver {
	s := &solver{network: n, ctx: ctx, initial: domains, domains: slices.Clone(domains),
		queued: make([]bool, n.profiles), blame: make([]int, n.profiles)}
	for p := range domains {
		s.enqueue(p)
	}
	return s
}

// solve leaves one outcome in every domain, or returns a refutation.
func (s *solver) solve() (status, *refutation) {
	if p := slices.Index(s.initial, 0); p >= 0 {
		return refuted, &refutation{steps: []event{{profile: p}}}
	}
	for budget := 10; s.ctx.Err() == nil && s.work < maxWork; budget += budget / 2 {
		s.budget = budget
		if st, r := s.search(0, 0); st != unfinished {
			return st, r
		}
	}
	return unfinished, nil
}

// search goes on from the present domains. The events from start on are its own,
// and the profiles before cursor are decided.
func (s *solver) search(start, cursor int) (status, *refutation) {
	for {
		if empty := s.propagate(); empty >= 0 {
			s.budget--
			return refuted, s.trace(s.contradiction(empty), start)
		}
		if s.budget < 0 || s.ctx.Err() != nil {
			return unfinished, nil
		}
		for cursor < s.profiles && s.domains[cursor].size() == 1 {
			cursor++
		}
		if cursor == s.profiles {
			return solved, nil
		}
		p := s.pick(cursor)
		o := s.favourite(p)
		mark := len(s.trail)
		others := s.suppose(p, o)
		st, r := s.search(mark+1, cursor)
		if st == solved {
			return solved, nil
		}
		switch s.undo(mark); {
		case st == unfinished:
			return unfinished, nil
		case r.needs[p]&others == 0: // the supposition played no part
			return refuted, s.trace(r, start)
		}
		delete(r.needs, p)
		s.remove(event{profile: p, removed: only(o), refuted: r})
	}
}

// pick returns the open profile with the most blame for each outcome that it has left.
func (s *solver) pick(best int) int {
	for _, p := range s.blamed {
		if size := s.domains[p].size(); size > 1 && s.blame[p]*s.domains[best].size() > s.blame[best]*size {
			best = p
		}
	}
	return best
}

// favourite returns the outcome to try first: the cheapest, and the first of those.
func (s *solver) favourite(p int) int {
	best := s.domains[p].first()
	for o := range s.domains[p].each {
		if s.ratio(p, o).compare(s.ratio(p, best)) < 0 {
			best = o
		}
	}
	return best
}

// suppose leaves a profile one outcome, and returns the others.
func (s *solver) suppose(p, o int) set {
	others := s.domains[p] &^ only(o)
	s.remove(event{profile: p, removed: others})
	return others
}

func (s *solver) remove(e event) {
	s.domains[e.profile] &^= e.removed
	s.trail = append(s.trail, e)
	s.enqueue(e.profile)
}

func (s *solver) enqueue(p int) {
	if !s.queued[p] {
		s.queued[p], s.queue = true, append(s.queue, p)
	}
}

func (s *solver) undo(mark int) {
	for _, e := range s.trail[mark:] {
		s.domains[e.profile] |= e.removed
	}
	s.trail = s.trail[:mark]
}

// propagate removes the outcomes that fit with none of some neighbour's, breadth
// first. It returns a profile that has none left, or -1.
func (s *solver) propagate() (empty int) {
	empty = -1
	for len(s.queue) > 0 {
		p := s.queue[0]
		if s.queue, s.queued[p] = s.queue[1:], false; empty >= 0 {
			continue
		}
		have := s.domains[p]
		s.neighbours(p, func(q int, fits []set) bool {
			if lost := s.domains[q] &^ support(fits, have); lost != 0 {
				if s.remove(event{profile: q, removed: lost, because: p}); s.domains[q] == 0 {
					empty = q
					s.accuse(p, q)
				}
			}
			return empty < 0
		})
	}
	return empty
}

func (s *solver) accuse(profiles ...int) {
	for _, p := range profiles {
		if s.blame[p]++; s.blame[p] == 1 {
			s.blamed = append(s.blamed, p)
		}
	}
}

// contradiction starts the refutation that ends at a profile with no outcome.
func (s *solver) contradiction(empty int) *refutation {
	return &refutation{needs: map[int]set{empty: s.initial[empty]}}
}

// trace adds to r the events from start on that it needs, and what those need.
func (s *solver) trace(r *refutation, start int) *refutation {
	need := func(p int, outcomes set) {
		if outcomes &= s.initial[p]; outcomes != 0 {
			r.needs[p] |= outcomes
		}
	}
	for _, e := range slices.Backward(s.trail[start:]) {
		if e.removed &= r.needs[e.profile]; e.removed == 0 {
			continue
		}
		if r.needs[e.profile] &^= e.removed; r.needs[e.profile] == 0 {
			delete(r.needs, e.profile)
		}
		r.steps = append(r.steps, e)
		if s.work++; e.refuted != nil {
			for p, outcomes := range e.refuted.needs {
				need(p, outcomes)
			}
			continue
		}
		s.neighbours(e.profile, func(q int, fits []set) bool {
			if q == e.because {
				need(q, support(fits, e.removed))
			}
			return q != e.because
		})
	}
	return r
}

func (r *refutation) size() int {
	n := len(r.steps)
	for _, e := range r.steps {
		if e.refuted != nil {
			n += e.refuted.size()
		}
	}
	return n
}
