package bound

import (
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/proof"
)

var needsByName = map[string]truesite.Need{
	proof.First:  truesite.OnlyFirst,
	proof.Second: truesite.OnlySecond,
	proof.Both:   truesite.All,
}

// An agent is a type space, and a place among those whom the rules treat alike.
type agent struct {
	*typeSpace
	class    int // the first of her like
	previous int // the last of her like before her, or -1
}

// A typeSpace holds what an agent can be, which is also what she can report.
type typeSpace struct {
	reports []proof.Report
	costs   [][]uint64 // of each outcome, if each report is true

	// fits[x*len(reports)+y][o] holds the outcomes that report y may have if
	// report x has o, so that a lie pays in neither direction.
	fits [][]set
}

// placements returns every outcome of a game, in order.
func placements(g proof.Game) []proof.Outcome {
	var outcomes []proof.Outcome
	for i, a := range g.Sites {
		for j, b := range g.Sites {
			if i != j || g.Facilities == 1 {
				outcomes = append(outcomes, proof.Outcome{a, b}[:g.Facilities])
			}
		}
	}
	slices.SortFunc(outcomes, slices.Compare)
	return slices.CompactFunc(outcomes, slices.Equal)
}

// newTypeSpace returns the types of an entry of [proof.Game.Needs].
func newTypeSpace(need string, grid []truesite.Position, outcomes []proof.Outcome) *typeSpace {
	needs := []string{need}
	if need == proof.Private {
		needs = []string{proof.First, proof.Second, proof.Both}
	}
	t := new(typeSpace)
	for _, name := range needs {
		for _, x := range grid {
			report := proof.Report{Position: x}
			if need == proof.Private {
				report.Need = name
			}
			t.reports = append(t.reports, report)
			truth := truesite.Agent{Position: x, Need: needsByName[name]}
			t.costs = append(t.costs, costs(truth, outcomes))
		}
	}
	return t
}

func costs(a truesite.Agent, outcomes []proof.Outcome) []uint64 {
	row := make([]uint64, len(outcomes))
	for i, o := range outcomes {
		row[i] = uint64(a.Cost(truesite.Placement{{Position: o[0]}, {Position: o[len(o)-1]}}))
	}
	return row
}

// fit fills in fits.
func (t *typeSpace) fit() {
	// For each report and outcome, the outcomes that are no better, and no worse.
	noBetter := make([][]set, len(t.costs))
	noWorse := make([][]set, len(t.costs))
	for x, row := range t.costs {
		noBetter[x], noWorse[x] = make([]set, len(row)), make([]set, len(row))
		for o := range row {
			for p := range row {
				if row[o] <= row[p] {
					noBetter[x][o] |= only(p)
					noWorse[x][p] |= only(o)
				}
			}
		}
	}
	for x := range t.costs {
		for y := range t.costs {
			row := slices.Clone(noBetter[x])
			for o := range row {
				row[o] &= noWorse[y][o]
			}
			t.fits = append(t.fits, row)
		}
	}
}

// support returns the outcomes that fit with any of the given ones.
func support(fits []set, outcomes set) (s set) {
	for ; outcomes != 0; outcomes &= outcomes - 1 {
		s |= fits[outcomes.first()]
	}
	return s
}
