package general

import (
	"context"
	"math"
	"math/big"
	"slices"
)

// How the allowance is spent. These affect only how often a search is proved.
const (
	plainShare     = 10 // a plain search gets one part in so many
	improvingShare = 2  // and moves of the best placement one part in so many of the rest
	stages         = 10 // in how many steps what is left then tries to close the gap
)

// run spends the allowance. A tenth of it goes on a plain search, which settles
// most instances. Failing that, it improves the best placement with up to half of
// the rest, and then proves higher and higher lower bounds.
func (s *search) run(ctx context.Context, relax relaxation) (Optimum, error) {
	s.relax = relax
	s.start()
	var proved int64 // no placement better than the best has a lower scaled cost
	err := s.withShare(plainShare, func() (err error) {
		proved, err = s.prove(ctx, s.ceiling)
		return err
	})
	if err == nil && proved <= s.ceiling {
		err = s.withShare(improvingShare, func() error { return s.improve(ctx) })
	}
	for left := int64(stages); err == nil && left > 0 && proved <= s.ceiling && s.steps > 0; left-- {
		var bound int64
		bound, err = s.prove(ctx, proved+(s.ceiling-proved)/left)
		proved = max(proved, bound)
	}
	if err != nil {
		return Optimum{}, err
	}
	s.best.Proved = proved > s.ceiling
	s.best.LowerBound = s.best.Cost
	if !s.best.Proved {
		s.best.LowerBound = s.unscale(proved)
	}
	return s.best, nil
}

// withShare gives a task one part in so many of the steps that are left.
func (s *search) withShare(parts int64, task func() error) error {
	kept := s.steps - s.steps/parts
	s.steps -= kept
	err := task()
	s.steps += kept
	return err
}

// prepare makes the search ready to place some facilities afresh, with the other
// needed ones where the best placement has them. It returns their candidates.
func (s *search) prepare(open Set) [][]candidate {
	s.placement, s.room = s.in.builtPlacement(), s.in.freePlaces()
	for f := range (s.needed &^ open).All() {
		s.placement[f] = s.best.Placement[f]
		s.room[s.placement[f]]--
	}
	candidates := make([][]candidate, len(s.placement))
	for f := range open.All() {
		for _, site := range s.in.allowed[f] {
			if s.room[site] > 0 {
				candidates[f] = append(candidates[f], candidate{site: site})
			}
		}
	}
	return candidates
}

// start finds a first placement: the one whose candidates' bounds add up to least.
func (s *search) start() {
	candidates := s.prepare(s.needed)
	p := slices.Clone(s.placement)
	s.steps -= int64(s.relax.raise(p, s.needed, candidates, s.limit))
	m, unplaced := s.in.matchingAround(p)
	for f := range s.needed.All() {
		m.options[f] = nil
		for _, c := range candidates[f] {
			o := option{site: c.site, cost: wide{lo: uint64(c.bound)}}
			m.options[f] = keepBest(m.options[f], o, len(p))
		}
	}
	m.settle(p, unplaced, 0)
	s.try(p)
}

// prove searches all placements whose bound is at most limit. It returns a scaled
// cost that no placement better than the best is below.
func (s *search) prove(ctx context.Context, limit int64) (int64, error) {
	s.limit, s.unproved = limit, math.MaxInt64
	err := s.explore(ctx, s.needed, s.prepare(s.needed))
	return min(s.limit+1, s.unproved), err
}

// improve moves the facilities of the best placement, two at a time, for as long
// as that helps.
func (s *search) improve(ctx context.Context) error {
	s.limit = s.ceiling
	for before := (Cost{}); s.best.Cost != before; {
		before = s.best.Cost
		for f := range s.needed.All() {
			for g := range (s.needed & firstN(f)).All() {
				pair := SetOf(f, g)
				if err := s.explore(ctx, pair, s.prepare(pair)); err != nil || s.steps <= 0 {
					return err
				}
			}
		}
	}
	return nil
}

// unscale returns the least cost that can have this scaled bound.
func (s *search) unscale(bound int64) Cost {
	least := new(big.Int).Lsh(big.NewInt(bound), s.shift)
	short := new(big.Int).Neg(least)
	short.Mod(short, s.grain.big()) // what it lacks to the next multiple
	return Cost{n: wideOf(least.Add(least, short))}
}
