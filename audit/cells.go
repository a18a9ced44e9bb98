package audit

import (
	"fmt"
	"slices"

	"github.com/truesite/truesite"
)

// cellPlan is for the rules that declare [bridge.Cells]. They compare a report only with
// the borders (a[j] + a[j+k])/2 and, where two facilities are placed in turn,
// (a[j] + a[j+1])/2. So they see only its cell.
func (s *search) cellPlan() plan {
	k := s.in.Facilities()
	borders := s.sums(k)
	if k == 2 {
		borders = append(borders, s.sums(1)...)
	}
	reports := s.cover(borders, false)

	// An expected cost bends at the middle of each window, so those cut the kinds too.
	cuts := borders
	if _, random := s.mechanism.(truesite.Randomized); random {
		cuts = append(cuts, s.sums(k-1)...)
	}
	cuts = s.sortedSet(cuts)
	return plan{
		exact: true,
		method: fmt.Sprintf("The rule sees only in which of %d stretches of the line a report lies, "+
			"and each was tried for each kind of agent. That covers every real number.", len(reports)),
		kind: func(_ int, a truesite.Agent) kind {
			cell, _ := slices.BinarySearch(cuts, 2*a.Position)
			return kind{need: a.Need, stretch: int64(cell), weight: a.Weight}
		},
		reports: everyChoice(reports),
	}
}

// sums returns a[j] + a[j+d] for each j.
func (s *search) sums(d int) []truesite.Position {
	var sums []truesite.Position
	for j := range len(s.slots) - d {
		sums = append(sums, s.slots[j]+s.slots[j+d])
	}
	return sums
}

// stepwisePlan trusts a mechanism's own borders, and takes no two agents for alike.
func (s *search) stepwisePlan(m Stepwise) plan {
	var doubles []truesite.Position
	for _, b := range m.Borders(s.in) {
		doubles = append(doubles, 2*min(max(b, -truesite.MaxPosition), truesite.MaxPosition))
	}
	return plan{
		exact: true,
		method: fmt.Sprintf("Each of the mechanism's %d borders was tried, and a report in each "+
			"stretch between them. By its own promise, that covers every real number.", len(doubles)),
		kind:    func(i int, _ truesite.Agent) kind { return kind{stretch: int64(i)} },
		reports: everyChoice(s.cover(doubles, true)),
	}
}
