package audit

import (
	"cmp"
	"iter"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/bridge"
)

// A plan says who must be tried, and on which reports.
type plan struct {
	exact  bool   // whether that covers every real report
	method string // the same in words

	// kind is equal for agents who are alike: each report has the same effect
	// whichever of them gives it. What they gain by an outcome must be monotone
	// in their position, so that the outermost ones gain the most.
	kind func(i int, a truesite.Agent) kind

	// nested is set if a report that changes nothing for an agent also changes
	// nothing for a lighter one of the same need and stretch.
	nested bool

	reports reporter
}

// A reporter yields a position for each member of a group, given the needs that
// they claim. It may reuse the slice.
type reporter func(group []member, claims []truesite.Need) iter.Seq[[]truesite.Position]

type kind struct {
	need    truesite.Need
	stretch int64
	weight  truesite.Weight
}

// plan returns the plan for groups of a size, by what the rule says that its
// outcome depends on.
func (s *search) plan(size int) plan {
	switch dependence := bridge.DependenceOf(s.mechanism); dependence {
	case bridge.Cells, bridge.Quantiles:
		p := s.cellPlan()
		p.nested = dependence == bridge.Quantiles && size == 1 && !s.Needs
		return p
	case bridge.LeastSum:
		return s.totalPlan()
	case bridge.LeastMax:
		if size == 1 && len(s.spots) <= maxWorstSpots {
			return s.worstPlan()
		}
	default:
	}
	if m, ok := s.mechanism.(Stepwise); ok {
		return s.stepwisePlan(m)
	}
	return s.guessPlan(size)
}

// everyChoice lets each member who stays pick from the same list.
func everyChoice(list []truesite.Position) reporter {
	return func(group []member, claims []truesite.Need) iter.Seq[[]truesite.Position] {
		lists := slices.Repeat([][]truesite.Position{list}, len(group))
		for i, m := range group {
			if claims[i] == leaves {
				lists[i] = []truesite.Position{m.Position}
			}
		}
		return product(lists)
	}
}

func (s *search) sortedSet(xs []truesite.Position) []truesite.Position {
	sortUnlessStopped(s.ctx, xs, cmp.Compare)
	return slices.Compact(xs)
}

// cover returns a report in every stretch between the borders, which are given
// as twice their values. A border belongs to the stretch on its left or, if
// apart is set, needs a report of its own.
func (s *search) cover(doubles []truesite.Position, apart bool) []truesite.Position {
	const limit = truesite.MaxPosition
	doubles = s.sortedSet(doubles)
	if len(doubles) == 0 {
		return s.spots[:1]
	}
	var reports []truesite.Position
	add := func(lo, hi truesite.Position) {
		if lo > hi {
			s.coarse.Store(true)
		} else {
			reports = append(reports, axis.Roundest(lo, hi))
		}
	}
	reach := min(max(s.spots[len(s.spots)-1]-s.spots[0], truesite.Unit), limit)
	lo := max(doubles[0]>>1-reach, -limit)
	for _, d := range doubles {
		if s.stopped() {
			return nil
		}
		if apart {
			add(lo, (d-1)>>1)
			lo = (d + 1) >> 1
		}
		add(lo, d>>1)
		lo = d>>1 + 1
	}
	add(lo, min(lo+reach, limit))
	return reports
}
