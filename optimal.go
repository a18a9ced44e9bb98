package truesite

import (
	"sort"

	"github.com/truesite/truesite/internal/bridge"
)

// Optimal chooses a placement of least cost. It is not strategyproof: it is
// the yardstick for the rules that are.
//
// On a compulsory instance some window of adjacent sites is optimal (the
// paper's Lemma 2). Optimal takes the leftmost cheapest one, and narrows it as
// [Instance.Peak] does. On an optional instance it takes, of the cheapest
// placements, the one with the first facility farthest left, and then the second.
//
// It takes O(m log m log n) time for m sites and n agents.
type Optimal struct {
	Objective Objective
}

func (o Optimal) declare() bridge.Declaration {
	if o.Objective == Max {
		return bridge.Declaration{By: o, DependsOn: bridge.LeastMax}
	}
	return bridge.Declaration{By: o, DependsOn: bridge.LeastSum}
}

// Place implements [Mechanism].
func (o Optimal) Place(in *Instance) (Outcome, error) {
	if err := in.check(); err != nil {
		return Outcome{}, err
	}
	if err := o.Objective.check(); err != nil {
		return Outcome{}, err
	}
	if in.Compulsory() {
		return Outcome{Placement: o.bestWindow(in)}, nil
	}
	return Outcome{Placement: o.bestPair(in)}, nil
}

// Guarantee is 1 for the mechanism's own objective, and infinite for the other.
func (o Optimal) Guarantee(_ *Instance, objective Objective) Ratio {
	if objective != o.Objective {
		return Ratio{}
	}
	return whole(1)
}

func (o Optimal) bestWindow(in *Instance) Placement {
	l, cost := in.line, in.Group(All).costFunc(o.Objective)
	best, least := 0, Cost{}
	for j := range l.windows().count() {
		if c := cost(l.position(j), l.position(j+l.k-1)); j == 0 || c.Cmp(least) < 0 {
			best, least = j, c
		}
	}
	return l.placement(l.tighten(best))
}

// A spot is a position that has sites.
type spot struct {
	position Position
	slot     int  // the first slot there
	holdsTwo bool // whether both facilities fit
	first    Cost // of those who need only the first facility, if it stands here
	second   Cost // likewise for the second
}

// bestPair tries each position for the first facility. With that fixed, the
// objective is convex in the second one's position, so a bisection finds it.
func (o Optimal) bestPair(in *Instance) Placement {
	spots := o.spots(in)
	both, combine := in.Group(All).costFunc(o.Objective), o.Objective.combine
	cost := func(i, j int) Cost {
		shared := both(spots[min(i, j)].position, spots[max(i, j)].position)
		return combine(combine(spots[i].first, spots[j].second), shared)
	}
	partner := func(i int) int {
		j := sort.Search(len(spots)-1, func(j int) bool { return cost(i, j).Cmp(cost(i, j+1)) <= 0 })
		switch {
		case j != i || spots[i].holdsTwo:
			return j
		case i == len(spots)-1 || i > 0 && cost(i, i-1).Cmp(cost(i, i+1)) <= 0:
			return i - 1
		}
		return i + 1
	}

	// Most positions need no bisection: they lose even if the second facility
	// could be in two places at once, ideal for each group that uses it.
	ideal := spots[0].second
	for _, s := range spots {
		if s.second.Cmp(ideal) < 0 {
			ideal = s.second
		}
	}
	floors := make([]Cost, len(spots))
	bestI := 0
	for i, s := range spots {
		floors[i] = combine(combine(s.first, ideal), both(s.position, s.position))
		if floors[i].Cmp(floors[bestI]) < 0 {
			bestI = i
		}
	}
	bestJ := partner(bestI)
	least := cost(bestI, bestJ)
	beats := func(i int, c Cost) bool { return c.Cmp(least) < 0 || c == least && i < bestI }
	for i := range spots {
		if !beats(i, floors[i]) {
			continue
		}
		if j := partner(i); beats(i, cost(i, j)) {
			bestI, bestJ, least = i, j, cost(i, j)
		}
	}

	second := spots[bestJ].slot
	if bestI == bestJ {
		second++
	}
	return Placement{in.line.site(spots[bestI].slot), in.line.site(second)}
}

func (o Optimal) spots(in *Instance) []spot {
	first := in.Group(OnlyFirst).costFunc(o.Objective)
	second := in.Group(OnlySecond).costFunc(o.Objective)
	spots := make([]spot, 0, len(in.line.sites))
	for i, s := range in.line.slots {
		if x := s.position; i > 0 && x == in.line.position(i-1) {
			spots[len(spots)-1].holdsTwo = true
		} else {
			spots = append(spots, spot{position: x, slot: i, first: first(x, x), second: second(x, x)})
		}
	}
	return spots
}
