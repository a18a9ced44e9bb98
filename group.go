package truesite

import (
	"github.com/truesite/truesite/internal/exact"
	"github.com/truesite/truesite/internal/index"
)

// A Group is a view of the agents of an instance who have certain needs. Its
// methods take polylogarithmic time, except that in a large instance the first
// question about a stretch of the line sorts the agents there.
type Group struct {
	in    *Instance
	needs uint8 // a bit for each Need
}

// Group returns the agents who have any of the given needs, or everyone if no
// need is given.
func (in *Instance) Group(needs ...Need) Group {
	g := Group{in: in}
	for _, need := range needs {
		g.needs |= 1 << need
	}
	if len(needs) == 0 {
		g.needs = 1<<needCount - 1
	}
	return g
}

func (g Group) has(need Need) bool { return g.needs>>need&1 != 0 }

// series yields the stored agents of each need in the group.
func (g Group) series(yield func(*index.Series) bool) {
	for need := range needCount {
		if g.has(need) && !yield(g.in.agents.Series(uint8(need))) {
			return
		}
	}
}

// corrections yields what misreports add to the stored agents and, as negative
// weights, what they take away.
func (g Group) corrections(yield func(Position, Weight) bool) {
	for _, c := range g.in.changes {
		if g.has(c.was.Need) && !yield(c.was.Position, -c.was.Weight) {
			return
		}
		if g.has(c.now.Need) && !yield(c.now.Position, c.now.Weight) {
			return
		}
	}
}

// Weight returns the total weight of the group.
func (g Group) Weight() Weight {
	var total Weight
	for s := range g.series {
		total += Weight(s.Total().Weight)
	}
	for _, w := range g.corrections {
		total += w
	}
	return total
}

// WeightUpTo returns the weight of the members at or before x.
func (g Group) WeightUpTo(x Position) Weight {
	var total Weight
	for s := range g.series {
		total += Weight(s.WeightUpTo(int64(x)))
	}
	for position, w := range g.corrections {
		if position <= x {
			total += w
		}
	}
	return total
}

// Quantile returns the first position at which the running weight reaches w.
// For w of 0 or less that is the first member's, and for w above the group's
// weight the last member's. An empty group gives 0.
func (g Group) Quantile(w Weight) Position {
	total := g.Weight()
	if total == 0 {
		return 0
	}
	w = min(max(w, 1), total)
	first := MaxPosition
	reached := func(x int64) bool { return g.WeightUpTo(Position(x)) >= w }
	for s := range g.series {
		first = min(first, Position(s.Search(reached)))
	}
	for position := range g.corrections {
		if position < first && reached(int64(position)) {
			first = position
		}
	}
	return first
}

// Median returns the lower weighted median: the first position at which the
// running weight reaches half of the total.
func (g Group) Median() Position { return g.Quantile((g.Weight() + 1) / 2) }

// Span returns the positions of the first and the last member.
func (g Group) Span() (first, last Position) { return g.Quantile(0), g.Quantile(MaxWeight) }

// cost returns the group's objective when its facilities reach from lo to hi.
func (g Group) cost(objective Objective, lo, hi Position) Cost {
	return g.costFunc(objective)(lo, hi)
}

// costFunc returns cost as a function of the reach, for many calls.
func (g Group) costFunc(objective Objective) func(lo, hi Position) Cost {
	switch {
	case g.Weight() == 0:
		return func(_, _ Position) Cost { return Cost{} }
	case objective == Sum:
		return g.sum
	}
	first, last := g.Span()
	return func(lo, hi Position) Cost { return Cost{exact.Product(max(hi-first, last-lo), Person)} }
}

// sum uses that members up to the middle travel to hi, and the others to lo.
func (g Group) sum(lo, hi Position) Cost {
	var total exact.Int128
	for s := range g.series {
		all, left := s.Total(), s.UpTo(int64(middle(lo, hi)))
		toHi := exact.Product(hi, left.Weight).Minus(left.Moment)
		toLo := all.Moment.Minus(left.Moment).Minus(exact.Product(lo, all.Weight-left.Weight))
		total = total.Plus(toHi).Plus(toLo)
	}
	for position, w := range g.corrections {
		total = total.Plus(exact.Product(max(hi-position, position-lo), w))
	}
	return Cost{total}
}
