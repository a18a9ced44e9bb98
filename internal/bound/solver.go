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

	conflicts  []int // for each profile, the contradictions that it was in
	conflicted []int // the profiles with any
	budget     int   // contradictions until the search restarts
	work       int   // steps of proof that were made, against maxWork
}

// An event removes outcomes from a profile.
type event struct {
	profile int
	removed set
	because int         // the neighbour that rules them out, unless there is a case
	refuted *refutation // the case in which the profile has the one removed outcome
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

// firstBudget is small, since the first choices are made before any conflict can
// guide them. Each restart has half as much again.
const firstBudget = 10

func (n *network) newSolver(ctx context.Context, domains []set) *solver {
	s := &solver{
		network:   n,
		ctx:       ctx,
		initial:   domains,
		domains:   slices.Clone(domains),
		queued:    make([]bool, n.profiles),
		conflicts: make([]int, n.profiles),
	}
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
	for budget := firstBudget; s.ctx.Err() == nil && s.work < maxWork; budget += budget / 2 {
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
		o := s.cheapest(p)
		mark := len(s.trail)
		others := s.suppose(p, o)
		st, r := s.search(mark+1, cursor)
		if st == solved {
			return solved, nil
		}
		s.undo(mark)
		switch {
		case st == unfinished || s.ctx.Err() != nil:
			return unfinished, nil
		case r.needs[p]&others == 0: // the supposition played no part
			return refuted, s.trace(r, start)
		}
		delete(r.needs, p)
		s.remove(event{profile: p, removed: only(o), refuted: r})
	}
}

// pick returns the open profile with the most conflicts for each outcome that it has left.
func (s *solver) pick(best int) int {
	for _, p := range s.conflicted {
		size := s.domains[p].size()
		if size > 1 && s.conflicts[p]*s.domains[best].size() > s.conflicts[best]*size {
			best = p
		}
	}
	return best
}

// cheapest returns the outcome to try first.
func (s *solver) cheapest(p int) int {
	best, ratios := s.domains[p].first(), s.ratiosAt(p)
	for o := range s.domains[p].each {
		if ratios[o].less(ratios[best]) {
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
		s.queued[p] = true
		s.queue = append(s.queue, p)
	}
}

func (s *solver) undo(mark int) {
	for _, e := range s.trail[mark:] {
		s.domains[e.profile] |= e.removed
	}
	s.trail = s.trail[:mark]
}

// propagate removes the outcomes that fit with none of some neighbour's, breadth
// first. It returns a profile that has none left, or -1, also if ctx ends first.
func (s *solver) propagate() (empty int) {
	empty = -1
	for len(s.queue) > 0 {
		p := s.queue[0]
		s.queue = s.queue[1:]
		s.queued[p] = false
		if empty >= 0 || s.ctx.Err() != nil {
			continue
		}
		have := s.domains[p]
		s.neighbours(p, func(q int, fits []set) bool {
			lost := s.domains[q] &^ support(fits, have)
			if lost == 0 {
				return true
			}
			s.remove(event{profile: q, removed: lost, because: p})
			if s.domains[q] == 0 {
				empty = q
				s.countConflict(p)
				s.countConflict(q)
			}
			return empty < 0
		})
	}
	return empty
}

func (s *solver) countConflict(p int) {
	if s.conflicts[p] == 0 {
		s.conflicted = append(s.conflicted, p)
	}
	s.conflicts[p]++
}
