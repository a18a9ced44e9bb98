package bound

import "slices"

// A refutation derives a contradiction from earlier removals.
type refutation struct {
	steps []event     // the last first
	needs map[int]set // the earlier removals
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

// contradiction starts the refutation that ends at a profile with no outcome.
func (s *solver) contradiction(empty int) *refutation {
	return &refutation{needs: map[int]set{empty: s.initial[empty]}}
}

// trace adds to r the events from start on that it needs, and what those need.
func (s *solver) trace(r *refutation, start int) *refutation {
	need := func(p int, outcomes set) {
		if removed := outcomes & s.initial[p]; removed != 0 {
			r.needs[p] |= removed
		}
	}
	for _, e := range slices.Backward(s.trail[start:]) {
		e.removed &= r.needs[e.profile]
		if e.removed == 0 {
			continue
		}
		r.needs[e.profile] &^= e.removed
		if r.needs[e.profile] == 0 {
			delete(r.needs, e.profile)
		}
		r.steps = append(r.steps, e)
		s.work++
		if e.refuted != nil {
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
