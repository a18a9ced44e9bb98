package audit

import (
	"fmt"
	"slices"

	"github.com/truesite/truesite"
)

// guessPlan is for a mechanism of which nothing is known. It tries the reports
// that most often pay: on and next to the sites, their midpoints and the other
// agents, a round grid, and ever farther out on both sides. Groups get fewer.
func (s *search) guessPlan(size int) plan {
	// Some hundreds of landmarks keep a small audit within a second. A group tries
	// every combination of reports, so its budget shrinks fast.
	budget := 200 / (size * size)
	landmarks := thinned(s.spots, budget)
	for _, d := range thinned(s.sortedSet(append(s.sums(1), s.sums(s.in.Facilities())...)), budget) {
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
	for (hi-lo)/step > truesite.Position(5*max(budget/size, 1)) {
		step *= 10
	}
	for x := lo / step * step; x <= hi; x += step {
		add(x)
	}
	for far := step; far < truesite.MaxPosition/10; far *= 10 {
		for _, times := range []truesite.Position{1, 2, 5}[:max(4-size, 1)] {
			add(lo/step*step-times*far, hi/step*step+times*far)
		}
	}
	reports = s.sortedSet(reports)
	return plan{
		method: fmt.Sprintf("Each agent tried %d reports, from the sites, the borders, "+
			"the other agents and a grid. No lie was found, but other reports might pay.", len(reports)),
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
