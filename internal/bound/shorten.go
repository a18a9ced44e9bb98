package bound

import (
	"context"
	"slices"
)

// shortenWork caps profiles tried times profiles in all, at a few seconds of propagation.
const shortenWork = 50_000_000

// shorten looks for a smaller refutation than the search found. It tries each
// profile as the only one to split cases on, within a fixed amount of work.
func (n *network) shorten(ctx context.Context, domains []set, best *refutation) *refutation {
	s := n.newSolver(ctx, domains)
	if slices.Contains(domains, 0) || s.propagate() >= 0 {
		return best // it needs no cases at all
	}
	for p := range min(n.profiles, shortenWork/n.profiles) {
		if ctx.Err() != nil {
			break
		}
		if r := s.splitOn(p); r != nil && r.size() < best.size() {
			best = r
		}
	}
	return best
}

// splitOn returns a refutation whose cases are all at one profile, or nil. It
// leaves the domains as they were.
func (s *solver) splitOn(p int) *refutation {
	defer s.undo(len(s.trail))
	for s.domains[p].size() > 1 {
		o, mark := s.domains[p].first(), len(s.trail)
		s.suppose(p, o)
		empty := s.propagate()
		if empty < 0 {
			return nil
		}
		r := s.trace(s.contradiction(empty), mark+1)
		s.undo(mark)
		delete(r.needs, p)
		s.remove(event{profile: p, removed: only(o), refuted: r})
		if empty := s.propagate(); empty >= 0 {
			return s.trace(s.contradiction(empty), 0)
		}
	}
	return nil
}
