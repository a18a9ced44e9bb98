package audit

import (
	"iter"
	"slices"

	"github.com/truesite/truesite"
)

// totalPlan is for the least total.
//
// An agent who reports r adds |r - m| + h to the total of an outcome, where m
// and h are the middle and half the width of the facilities that she claims. By
// the triangle inequality, no report favours that outcome over any other more
// than r = m does. Ties go by a fixed order. So if a group can bring an outcome
// about at all, it can by reporting those middles.
func (s *search) totalPlan() plan {
	return plan{
		exact: true,
		method: "An outcome that any reports can bring about also follows from " +
			"reporting its own middle, and that was tried for each outcome that would pay. " +
			"That covers every real number.",
		kind:    byPosition,
		reports: s.middles,
	}
}

// middles yields, for each outcome that might pay, the reports that favour it most.
func (s *search) middles(group []member, claims []truesite.Need) iter.Seq[[]truesite.Position] {
	return func(yield func([]truesite.Position) bool) {
		reports, tried := make([]truesite.Position, len(group)), map[truesite.Position]bool{}
		for ends := range s.targets(group) {
			for i, claim := range claims {
				double := 2 * group[i].Position
				if claim != leaves {
					double = doubleMiddle(ends, claim)
				}
				if double&1 != 0 {
					s.coarse.Store(true)
				}
				reports[i] = double >> 1
			}
			if len(group) == 1 && tried[reports[0]] {
				continue
			}
			tried[reports[0]] = true
			if !yield(reports) {
				return
			}
		}
	}
}

// doubleMiddle returns twice the middle of the facilities that a need covers.
func doubleMiddle(ends [2]truesite.Position, need truesite.Need) truesite.Position {
	if need == truesite.All {
		return ends[0] + ends[1]
	}
	return 2 * ends[need-truesite.OnlyFirst]
}

func byPosition(_ int, a truesite.Agent) kind {
	return kind{need: a.Need, stretch: int64(a.Position), weight: a.Weight}
}

// targets yields the places of the first and last facility in each outcome that
// might pay. All windows are among them, since the winner is narrowed afterwards.
func (s *search) targets(group []member) iter.Seq[[2]truesite.Position] {
	return func(yield func([2]truesite.Position) bool) {
		k := s.in.Facilities()
		for j := range len(s.slots) - k + 1 {
			if !yield([2]truesite.Position{s.slots[j], s.slots[j+k-1]}) {
				return
			}
		}
		if k != 2 || s.in.Compulsory() && !s.Needs {
			return
		}
		target := prospect{placement: make(truesite.Placement, 2)}
		for _, a := range s.spots {
			for _, b := range s.spots {
				target.placement[0].Position, target.placement[1].Position = a, b
				if s.stopped() {
					return
				}
				if s.pays(group, target) && !yield([2]truesite.Position{a, b}) {
					return
				}
			}
		}
	}
}

// maxWorstSpots bounds worstPlan, whose reports grow with its square.
const maxWorstSpots = 1000

// worstPlan is for one agent under the least worst distance.
//
// The value of an outcome is the larger of her reported cost and the worst cost
// R of the others. Two outcomes can change places only where her distance to a
// site equals her distance to another, or some R. Each R is the distance from a
// site to the first or last of the others who have one need.
func (s *search) worstPlan() plan {
	// The others' ends are the same for all but an agent who is alone at an end.
	var outermost []member
	for need := range leaves {
		outermost = append(outermost, s.outermost(need)...)
	}
	return plan{
		exact: true,
		method: "The optimum can change only at finitely many reports. " +
			"Each was tried, and a report between each two. That covers every real number.",
		kind: func(i int, a truesite.Agent) kind {
			rank := slices.IndexFunc(outermost, func(m member) bool { return m.index == i })
			return kind{need: a.Need, stretch: int64(rank)}
		},
		reports: func(group []member, claims []truesite.Need) iter.Seq[[]truesite.Position] {
			if claims[0] == leaves {
				return everyChoice(nil)(group, claims)
			}
			isLiar := func(m member) bool { return m == group[0] }
			others := slices.DeleteFunc(slices.Clone(outermost), isLiar)
			return everyChoice(s.cover(s.crossings(ends(others)), true))(group, claims)
		},
	}
}

// outermost returns the first two and the last two agents of a need, in order.
func (s *search) outermost(need truesite.Need) []member {
	var kept []member
	for i, a := range s.in.Agents() {
		if a.Need != need || a.Weight == 0 {
			continue
		}
		m := member{index: i, Agent: a}
		at, _ := slices.BinarySearchFunc(kept, m, compareMembers)
		kept = slices.Insert(kept, at, m)
		if len(kept) > 4 {
			kept = slices.Delete(kept, 2, 3)
		}
	}
	return kept
}

// ends returns the first and last position of each need in a sorted list.
func ends(sorted []member) []truesite.Position {
	var xs []truesite.Position
	for i, m := range sorted {
		if i == 0 || i == len(sorted)-1 || sorted[i-1].Need != m.Need || sorted[i+1].Need != m.Need {
			xs = append(xs, m.Position)
		}
	}
	return xs
}

// crossings returns twice each report at which two outcomes can change places.
func (s *search) crossings(others []truesite.Position) []truesite.Position {
	var distances, doubles []truesite.Position
	for _, a := range s.spots {
		for _, x := range others {
			distances = append(distances, max(a-x, x-a))
		}
	}
	distances = s.sortedSet(distances)
	for i, a := range s.spots {
		if s.stopped() {
			return nil
		}
		for _, b := range s.spots[i:] {
			doubles = append(doubles, a+b)
		}
		for _, d := range distances {
			if d > truesite.MaxPosition-max(a, -a) {
				s.coarse.Store(true)
				break
			}
			doubles = append(doubles, 2*(a-d), 2*(a+d))
		}
	}
	return doubles
}
