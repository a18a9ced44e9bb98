package truesite

import "sort"

// A Group is a view of the agents of an instance who have certain needs. Its
// methods do not scan the agents: they take polylogarithmic time.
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

// ladders yields the sorted agents of each need in the group.
func (g Group) ladders(yield func(*ladder) bool) {
	for need := range needCount {
		if g.has(need) && !yield(&g.in.ladders[need]) {
			return
		}
	}
}

// corrections yields what misreports add to the ladders and, as negative
// weights, what they take away.
func (g Group) corrections(yield func(point) bool) {
	for _, c := range g.in.changes {
		if g.has(c.was.Need) && !yield(point{c.was.Position, -c.was.Weight}) ||
			g.has(c.now.Need) && !yield(point{c.now.Position, c.now.Weight}) {
			return
		}
	}
}

// Weight returns the total weight of the group.
func (g Group) Weight() Weight {
	var w Weight
	for l := range g.ladders {
		w += l.weightOf(len(l.rungs))
	}
	for p := range g.corrections {
		w += p.weight
	}
	return w
}

// WeightUpTo returns the weight of the members at or before x.
func (g Group) WeightUpTo(x Position) Weight {
	var w Weight
	for l := range g.ladders {
		w += l.weightOf(l.count(x))
	}
	for p := range g.corrections {
		if p.position <= x {
			w += p.weight
		}
	}
	return w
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
	for l := range g.ladders {
		i := sort.Search(len(l.rungs), func(i int) bool { return g.WeightUpTo(l.rungs[i].position) >= w })
		if i < len(l.rungs) {
			first = min(first, l.rungs[i].position)
		}
	}
	for p := range g.corrections {
		if p.position < first && g.WeightUpTo(p.position) >= w {
			first = p.position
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
	return g.coster(objective)(lo, hi)
}

// coster returns cost as a function of the reach, for many calls.
func (g Group) coster(objective Objective) func(lo, hi Position) Cost {
	switch {
	case g.Weight() == 0:
		return func(_, _ Position) Cost { return Cost{} }
	case objective == Sum:
		return g.sum
	}
	first, last := g.Span()
	return func(lo, hi Position) Cost { return Cost{product(max(hi-first, last-lo), Person)} }
}

// sum uses that members up to the middle travel to hi, and the others to lo.
func (g Group) sum(lo, hi Position) Cost {
	var total wide
	for l := range g.ladders {
		n := l.count(middle(lo, hi))
		weight, moment := l.weightOf(n), l.momentOf(n)
		before := product(hi, weight).minus(moment)
		after := l.moment.minus(moment).minus(product(lo, l.weightOf(len(l.rungs))-weight))
		total = total.plus(before).plus(after)
	}
	for p := range g.corrections {
		total = total.plus(product(max(hi-p.position, p.position-lo), p.weight))
	}
	return Cost{total}
}
