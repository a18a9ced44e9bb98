package proof

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
)

// The limits on a game.
const (
	MaxOutcomes = 64
	MaxProfiles = 300_000
	MaxGrid     = 200
)

// Check refuses a game that is malformed or too large, in terms of the flags
// of the same names.
func (g Game) Check() error {
	profiles := 1
	for range g.Needs {
		profiles = min(profiles*max(len(g.Grid), 2), MaxProfiles+1)
	}
	unknown := slices.IndexFunc(g.Needs, func(n string) bool { return n != "both" && n != "F1" && (n != "F2" || g.Facilities == 1) })
	switch {
	case g.Objective != "sum" && g.Objective != "max":
		return fmt.Errorf("the objective %q is unknown; use sum or max", g.Objective)
	case g.Facilities != 1 && g.Facilities != 2:
		return fmt.Errorf("--facilities %d is past the limits; use 1 or 2", g.Facilities)
	case len(g.Sites) < g.Facilities:
		return fmt.Errorf("--sites has room for %d of the %d facilities; add a site", len(g.Sites), g.Facilities)
	case len(g.Sites) > 2*MaxOutcomes || len(g.outcomes()) > MaxOutcomes:
		return fmt.Errorf("the problem is too large to finish: --sites allows more than %d placements; "+
			"use at most 8 different sites", MaxOutcomes)
	case len(g.Grid) == 0 || len(g.Grid) > MaxGrid:
		return fmt.Errorf("--grid has %d points, which is past the limits; give 1 to %d", len(g.Grid), MaxGrid)
	case len(slices.Compact(slices.Sorted(slices.Values(g.Grid)))) < len(g.Grid):
		return errors.New("--grid has a point twice; list each once")
	case len(g.Needs) == 0:
		return errors.New("--needs has no agents; list one need for each, as in both,both")
	case unknown >= 0:
		return fmt.Errorf("--needs %q is unknown; use F1, F2 or both for each agent", g.Needs[unknown])
	case len(g.Weights) != len(g.Needs) || slices.Min(g.Weights) <= 0:
		return fmt.Errorf("--weights %v does not fit; give a weight above 0 for each of the %d agents", g.Weights, len(g.Needs))
	case profiles > MaxProfiles:
		return fmt.Errorf("the problem is too large to finish: %d agents on %d points make more than %d profiles; use fewer of either",
			len(g.Needs), len(g.Grid), MaxProfiles)
	}
	return nil
}

// outcomes returns every placement, by its positions.
func (g Game) outcomes() []Outcome {
	var all []Outcome
	for i, a := range g.Sites {
		for j, b := range g.Sites {
			o := Outcome{a, b}[:g.Facilities]
			if (i != j || g.Facilities == 1) && !slices.ContainsFunc(all, func(p Outcome) bool { return slices.Equal(o, p) }) {
				all = append(all, o)
			}
		}
	}
	return all
}

// Cost returns the cost of agent i at x: her distance to the farthest facility that she needs.
func (g Game) Cost(i int, x truesite.Position, o Outcome) (cost truesite.Position) {
	for f, y := range o {
		if need := g.Needs[i]; need == "both" || (need == "F1") == (f == 0) {
			cost = max(cost, x-y, y-x)
		}
	}
	return cost
}

// objective returns the social cost, in some unit.
func (g Game) objective(p Profile, o Outcome) *big.Int {
	var total, term, weight big.Int
	for i, x := range p {
		term.SetInt64(int64(g.Cost(i, x, o)))
		if g.Objective == "sum" {
			total.Add(&total, term.Mul(&term, weight.SetInt64(int64(g.Weights[i]))))
		} else if term.Cmp(&total) > 0 {
			total.Set(&term)
		}
	}
	return &total
}

// compatible reports whether agent i gains by a lie in neither direction, if
// her report x leads to o, and y leads to p.
func (g Game) compatible(i int, x, y truesite.Position, o, p Outcome) bool {
	return g.Cost(i, x, o) <= g.Cost(i, x, p) && g.Cost(i, y, p) <= g.Cost(i, y, o)
}
