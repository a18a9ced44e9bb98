package audit

import (
	"fmt"
	"slices"

	"github.com/truesite/truesite"
)

const (
	// maxLandmarks is how many sites, midpoints and agents one agent tries, of each.
	// It keeps a small audit within a second.
	maxLandmarks = 200

	// gridPerLandmark is how many points the round grid may have for each of those.
	gridPerLandmark = 5
)

// guessPlan is for a mechanism of which nothing is known. It tries the reports
// that most often pay: on and next to the sites, their midpoints and the other
// agents, a round grid, and ever farther out on both sides. Groups get fewer.
func (s *search) guessPlan(size int) plan {
	// A group tries every combination of reports, so its budget shrinks fast.
	budget := maxLandmarks / (size * size)
	landmarks := thinned(s.spots, budget)
	borders := s.sortedSet(append(s.sums(1), s.sums(s.in.Facilities())...))
	for _, d := range thinned(borders, budget) {
		landmarks = append(landmarks, d>>1)
	}
	for _, m := range thinned(s.suspects, budget) {
		landmarks = append(landmarks, m.Position)
	}
	lo, hi := slices.Min(landmarks), slices.Max(landmarks)

	var reports []truesite.Position
	add := func(xs ...truesite.Position) {
		for _, x := range xs {
			reports = append(reports, min(max(x, -truesite.MaxPosition), truesite.MaxPosition))
		}
	}
	for _, x := range landmarks {
		add(x)
		if size == 1 {
			add(x-1, x+1)
		}
	}
	step := truesite.Position(1)
	for (hi-lo)/step > truesite.Position(gridPerLandmark*max(budget/size, 1)) {
		step *= 10
	}
	for x := lo / step * step; x <= hi; x += step {
		add(x)
	}
	multiples := []truesite.Position{1, 2, 5} // one fewer for each further member
	multiples = multiples[:max(len(multiples)-(size-1), 1)]
	for far := step; far < truesite.MaxPosition/10; far *= 10 {
		for _, times := range multiples {
			add(lo/step*step-times*far, hi/step*step+times*far)
		}
	}
	reports = s.sortedSet(reports)
	return plan{
		method: fmt.Sprintf("Each agent tried %d reports, from the sites, the borders, "+
			"the other agents and a grid. No lie was found, but other reports might pay.",
			len(reports)),
		kind:    byPosition,
		reports: everyChoice(reports),
	}
}

// thinned returns about n items, evenly spread, in a new slice.
func thinned[T any](items []T, n int) []T {
	var kept []T
	for i := 0; i < len(items); i += len(items)/max(n, 1) + 1 {
		kept = append(kept, items[i])
	}
	return kept
}
