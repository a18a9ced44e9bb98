package general

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/truesite/truesite"
)

// searchAllowance is the most steps that branch and bound may take. A step is
// about one addition and comparison.
const searchAllowance = 3_000_000_000

// The steps that some other work counts for, from their measured times.
const (
	stepsPerNode     = 1000
	stepsPerDistance = 4 // when a placement is costed exactly
)

// boundBits is the size of a scaled cost. It leaves room in an int64 to add up
// the rounds of a [worstBound].
const boundBits = 56

// A candidate is a site that a facility may still take.
type candidate struct {
	site  int
	bound int64 // no placement that takes it has a lower scaled cost
}

// A relaxation gives lower bounds on what can be made of a partial placement. Its
// costs are scaled: divided by a power of two, and rounded down.
type relaxation interface {
	// raise raises the bounds of the candidates for the facilities that p lacks,
	// and returns the steps that it took. It may stop once they are above limit.
	raise(p Placement, open Set, candidates [][]candidate, limit int64) (steps int)

	// cost returns the exact objective of a whole placement.
	cost(p Placement) Cost
}

// A search is a depth-first branch and bound. Its bounds are rounded, and only
// rule placements out. Those that remain are costed exactly.
type search struct {
	in    *Instance
	relax relaxation
	shift uint  // a scaled cost is a cost over 2^shift
	grain wide  // divides every cost
	twins []Set // for each facility, the others that could swap with it

	needed    Set // the unbuilt facilities that someone needs
	placement Placement
	room      []int
	steps     int64 // what is left of the allowance

	best     Optimum
	ceiling  int64 // the highest bound that a better placement can have
	limit    int64 // the highest bound that is being searched; at most ceiling
	unproved int64 // the lowest bound on what the steps did not reach
}

func newSearch(in *Instance, objective truesite.Objective, allowance int64) *search {
	d := in.demand()
	var strongest, strengthStep, weightStep uint64
	for _, b := range d.batches {
		for f := range b.needs.All() {
			strongest = max(strongest, b.strength(f))
			strengthStep = gcd(b.strength(f), strengthStep)
		}
		for _, w := range b.weights {
			if w != weightStep { // spares a division where all weigh the same
				weightStep = gcd(w, weightStep)
			}
		}
	}
	times := uint64(d.weight) // the most that a cost is strength × distance times
	if objective == truesite.Max {
		weightStep = uint64(truesite.Person)
		times = weightStep * uint64(d.mostNeeds)
	}
	longest, distanceStep := in.distances.extent()
	dearest := product(longest, strongest).times(times)
	return &search{
		in:      in,
		shift:   uint(max(0, dearest.big().BitLen()-boundBits)),
		grain:   product(max(distanceStep, 1), strengthStep).times(weightStep),
		twins:   in.twins(),
		needed:  d.needed &^ in.built,
		steps:   allowance,
		ceiling: math.MaxInt64,
		limit:   math.MaxInt64,
	}
}

// twins returns for each facility the others that have the same sites, and that
// everyone needs alike.
func (in *Instance) twins() []Set {
	twins := make([]Set, len(in.facilities))
	for f := range in.unbuilt().All() {
		for g := range (in.unbuilt() & firstN(f)).All() {
			differs := func(b batch) bool {
				return b.needs.Has(f) != b.needs.Has(g) ||
					b.needs.Has(f) && b.strength(f) != b.strength(g)
			}
			if slices.Equal(in.allowed[f], in.allowed[g]) &&
				!slices.ContainsFunc(in.demand().batches, differs) {
				twins[f] |= only(g)
				twins[g] |= only(f)
			}
		}
	}
	return twins
}

// try costs a whole placement, and keeps it if it is the best so far.
func (s *search) try(p Placement) {
	d := s.in.demand()
	s.steps -= int64(stepsPerDistance*d.points) * int64(d.mostNeeds)
	cost := s.relax.cost(p)
	if s.best.Placement != nil && cost.Cmp(s.best.Cost) >= 0 {
		return
	}
	s.best = Optimum{Placement: p, Cost: cost}
	s.ceiling = -1
	if cost != (Cost{}) {
		s.ceiling = cost.n.minus(s.grain).shiftRight(s.shift)
	}
	s.limit = min(s.limit, s.ceiling)
}

// explore searches the ways to place the open facilities among their candidates,
// which it may change.
func (s *search) explore(ctx context.Context, open Set, candidates [][]candidate) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if open == 0 {
		if p := slices.Clone(s.placement); s.in.placeRest(p) {
			s.try(p)
		}
		return nil
	}
	s.steps -= int64(stepsPerNode + s.relax.raise(s.placement, open, candidates, s.limit))
	f := s.narrow(open, candidates)
	open &^= only(f)
	for _, c := range candidates[f] {
		if c.bound > s.limit {
			break
		}
		if s.steps <= 0 {
			s.unproved = min(s.unproved, c.bound)
			break
		}
		s.placement[f] = c.site
		s.room[c.site]--
		var err error
		if rest, ok := s.remaining(open, candidates, c.bound); ok {
			err = s.explore(ctx, open, rest)
		}
		s.room[c.site]++
		s.placement[f] = nowhere
		if err != nil {
			return err
		}
		// Any placement with a twin at this site has now been seen, swapped.
		for g := range (s.twins[f] & open).All() {
			here := func(other candidate) bool { return other.site == c.site }
			candidates[g] = slices.DeleteFunc(candidates[g], here)
		}
	}
	return nil
}

// narrow drops the candidates that are ruled out, and returns the facility that has fewest
// left, with those sorted from the most promising.
func (s *search) narrow(open Set, candidates [][]candidate) int {
	ruledOut := func(c candidate) bool { return c.bound > s.limit }
	fewest := open.first()
	for f := range open.All() {
		candidates[f] = slices.DeleteFunc(candidates[f], ruledOut)
		if len(candidates[f]) < len(candidates[fewest]) {
			fewest = f
		}
	}
	slices.SortFunc(candidates[fewest], func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.bound, b.bound), cmp.Compare(a.site, b.site))
	})
	return fewest
}

// remaining copies the candidates that still have room and can win, with no bound
// below floor. It reports whether every open facility has one.
func (s *search) remaining(open Set, candidates [][]candidate, floor int64) ([][]candidate, bool) {
	rest := make([][]candidate, len(candidates))
	for f := range open.All() {
		s.steps -= int64(len(candidates[f]))
		rest[f] = make([]candidate, 0, len(candidates[f]))
		for _, c := range candidates[f] {
			if s.room[c.site] > 0 && c.bound <= s.limit {
				rest[f] = append(rest[f], candidate{site: c.site, bound: max(c.bound, floor)})
			}
		}
		if len(rest[f]) == 0 {
			return nil, false
		}
	}
	return rest, true
}
