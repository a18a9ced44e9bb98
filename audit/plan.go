package audit

import (
	"iter"
	"reflect"
	"slices"

	"github.com/truesite/truesite"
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

	// reports yields a position for each member of a group, given the needs
	// that they claim. It may reuse the slice.
	reports func(group []member, claims []truesite.Need) iter.Seq[[]truesite.Position]
}

type kind struct {
	need    truesite.Need
	stretch int64
	weight  truesite.Weight
}

// plan returns the plan for groups of a size.
func (s *search) plan(size int) plan {
	// The exact types are named, since a type that embeds one may differ from it.
	switch m := s.mechanism.(type) {
	case truesite.Median, truesite.Leftmost, truesite.Rank, truesite.Balanced, truesite.Anchored:
		p := s.cellPlan()
		p.nested = size == 1 && !s.Needs
		return p
	case truesite.Lottery:
		return s.cellPlan()
	case truesite.Optimal:
		if m.Objective == truesite.Sum {
			return s.totalPlan()
		}
		if size == 1 && len(s.spots) <= maxWorstSpots {
			return s.worstPlan()
		}
	case Stepwise:
		return s.stepwisePlan(m)
	}
	return s.guessPlan(size)
}

// builtIn turns a pointer to a built-in mechanism into its value.
func builtIn(m truesite.Mechanism) truesite.Mechanism {
	v := reflect.ValueOf(m)
	if v.Kind() == reflect.Pointer && !v.IsNil() && v.Elem().Type().PkgPath() == reflect.TypeFor[truesite.Median]().PkgPath() {
		return v.Elem().Interface().(truesite.Mechanism)
	}
	return m
}

// everyChoice lets each member pick from the same list.
func everyChoice(list []truesite.Position) func([]member, []truesite.Need) iter.Seq[[]truesite.Position] {
	return func(group []member, _ []truesite.Need) iter.Seq[[]truesite.Position] {
		return product(slices.Repeat([][]truesite.Position{list}, len(group)))
	}
}

// product yields each way to pick one item from every list, in one reused slice.
func product[T any](lists [][]T) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		picks := make([]T, len(lists))
		var fill func(i int) bool
		fill = func(i int) bool {
			if i == len(lists) {
				return yield(picks)
			}
			for _, picks[i] = range lists[i] {
				if !fill(i + 1) {
					return false
				}
			}
			return true
		}
		fill(0)
	}
}

func sortedSet(xs []truesite.Position) []truesite.Position {
	slices.Sort(xs)
	return slices.Compact(xs)
}

// cover returns a report in every stretch between the borders, which are given
// as twice their values. A border belongs to the stretch on its left or, if
// apart is set, needs a report of its own.
func (s *search) cover(doubles []truesite.Position, apart bool) []truesite.Position {
	const limit = truesite.MaxPosition
	if doubles = sortedSet(doubles); len(doubles) == 0 {
		return s.spots[:1]
	}
	var reports []truesite.Position
	add := func(lo, hi truesite.Position) {
		if lo > hi {
			s.coarse.Store(true)
		} else {
			reports = append(reports, roundest(lo, hi))
		}
	}
	reach := min(max(s.spots[len(s.spots)-1]-s.spots[0], truesite.Unit), limit)
	lo := max(doubles[0]>>1-reach, -limit)
	for _, d := range doubles {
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

// roundest returns a position from lo to hi with as few digits as possible.
func roundest(lo, hi truesite.Position) truesite.Position {
	middle := (lo + hi) >> 1
	for step := truesite.Position(1e18); ; step /= 10 {
		below := middle - (middle%step+step)%step
		if below >= lo && (middle-below <= step/2 || below+step > hi) {
			return below
		}
		if below+step <= hi {
			return below + step
		}
	}
}
