package proof

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
)

// A Game fixes all but the reports, whose positions are points of Grid. An
// agent's true position is one of them too.
type Game struct {
	Objective  string              `json:"objective"` // "sum" or "max"
	Facilities int                 `json:"facility_count"`
	Sites      []truesite.Position `json:"sites"`
	Grid       []truesite.Position `json:"grid"`
	Needs      []string            `json:"needs"` // for each agent
	Weights    []truesite.Weight   `json:"weights"`

	// Anonymous admits only the rules whose outcome stays the same when two
	// agents of the same entry in Needs and the same weight exchange reports.
	Anonymous bool `json:"anonymous,omitempty"`

	// Randomized admits lotteries, under which no lie may lower the liar's
	// expected cost. The ratio is that of the expected objective.
	Randomized bool `json:"randomized,omitempty"`
}

// The entries of [Game.Needs].
const (
	First   = "F1"
	Second  = "F2"
	Both    = "both"
	Private = "private" // the agent reports her need, and may lie about it
)

// The limits on a game.
const (
	MaxOutcomes      = 64
	MaxProfiles      = 300_000
	MaxReports       = 200 // for one agent
	MaxAgents        = 32
	MaxProbabilities = 200_000 // in the lotteries of a randomized rule
)

// Version returns the version of the game's certificates. It is the oldest that
// can state the game, so that older releases read whatever they are able to.
func (g Game) Version() int {
	if g.Anonymous || g.Randomized || slices.Contains(g.Needs, Private) {
		return 2
	}
	return 1
}

// Check refuses a game that is malformed or too large, in terms of the flags
// of the same names.
func (g Game) Check() error {
	if err := g.checkLine(); err != nil {
		return err
	}
	if err := g.checkAgents(); err != nil {
		return err
	}
	return g.checkSize()
}

func (g Game) checkLine() error {
	switch {
	case g.Objective != "sum" && g.Objective != "max":
		return fmt.Errorf("the objective %q is unknown; use sum or max", g.Objective)
	case g.Facilities != 1 && g.Facilities != 2:
		return fmt.Errorf("--facilities %d is past the limits; use 1 or 2", g.Facilities)
	case len(g.Sites) < g.Facilities:
		return fmt.Errorf("--sites has room for %d of the %d facilities; add a site",
			len(g.Sites), g.Facilities)
	case len(g.Sites) > 2*MaxOutcomes || len(g.outcomes()) > MaxOutcomes:
		return tooLarge("--sites allows more than %d placements; use at most 8 different sites",
			MaxOutcomes)
	case len(g.Grid) == 0 || len(g.Grid) > MaxReports:
		return fmt.Errorf("--grid has %d points, which is past the limits; give 1 to %d",
			len(g.Grid), MaxReports)
	case len(slices.Compact(slices.Sorted(slices.Values(g.Grid)))) < len(g.Grid):
		return errors.New("--grid has a point twice; list each once")
	}
	return nil
}

func (g Game) checkAgents() error {
	if len(g.Needs) == 0 {
		return errors.New("--needs has no agents; list one need for each, as in both,both")
	}
	for _, need := range g.Needs {
		switch {
		case !slices.Contains([]string{First, Second, Both, Private}, need):
			return fmt.Errorf("--needs %q is unknown; use F1, F2, both or private for each agent", need)
		case g.Facilities == 1 && need == Second:
			return fmt.Errorf("--needs %q is unknown with one facility; use F1", need)
		case g.Facilities == 1 && need == Private:
			return errors.New("with one facility there is no need to report; " +
				"use --facilities 2, or --needs F1,F1")
		}
	}
	if len(g.Weights) != len(g.Needs) || slices.Min(g.Weights) <= 0 {
		return fmt.Errorf("--weights %v does not fit; give a weight above 0 for each of the %d agents",
			g.Weights, len(g.Needs))
	}
	return nil
}

func (g Game) checkSize() error {
	agents, points := len(g.Needs), len(g.Grid)
	if agents > MaxAgents {
		return tooLarge("there are %d agents; use at most %d", agents, MaxAgents)
	}
	// The j-th of some like agents multiplies the multisets of their r reports by (r+j-1)/j.
	profiles := 1
	for i := range g.Needs {
		reports := len(g.reports(i))
		if reports > MaxReports {
			return tooLarge("with private needs, --grid gives an agent %d reports, and the limit is %d; "+
				"use fewer points", reports, MaxReports)
		}
		j := 1
		for earlier := range i {
			if g.exchangeable(earlier, i) {
				j++
			}
		}
		profiles = profiles * (reports + j - 1) / j
		if profiles > MaxProfiles {
			return tooLarge("%d agents on %d points make more than %d profiles; use fewer of either%s",
				agents, points, MaxProfiles, g.anonymousHint())
		}
	}
	if count := profiles * len(g.outcomes()); g.Randomized && count > MaxProbabilities {
		return tooLarge("the lotteries would have %d probabilities, and the limit is %d; "+
			"use fewer agents, points or sites%s", count, MaxProbabilities, g.anonymousHint())
	}
	return nil
}

func (g Game) anonymousHint() string {
	if g.Randomized && !g.Anonymous {
		return ", or --anonymous, which has the same bound for randomized rules"
	}
	return ""
}

func tooLarge(format string, args ...any) error {
	return fmt.Errorf("the problem is too large to finish: "+format, args...)
}

// exchangeable reports whether the rules must treat two agents alike.
func (g Game) exchangeable(i, j int) bool {
	sameNeed := g.Needs[i] == g.Needs[j] || g.Facilities == 1
	return g.Anonymous && sameNeed && g.Weights[i] == g.Weights[j]
}

// reports returns all that agent i can report, in order.
func (g Game) reports(i int) []Report {
	needs := []string{""}
	if g.Needs[i] == Private {
		needs = []string{First, Second, Both}
	}
	var all []Report
	for _, need := range needs {
		for _, x := range g.Grid {
			all = append(all, Report{Position: x, Need: need})
		}
	}
	return all
}

// outcomes returns every placement, by its positions.
func (g Game) outcomes() []Outcome {
	var all []Outcome
	for i, a := range g.Sites {
		for j, b := range g.Sites {
			o := Outcome{a, b}[:g.Facilities]
			if (i != j || g.Facilities == 1) && index(all, o) < 0 {
				all = append(all, o)
			}
		}
	}
	return all
}

// index returns the place of o among outcomes, or -1.
func index(outcomes []Outcome, o Outcome) int {
	return slices.IndexFunc(outcomes, func(p Outcome) bool { return slices.Equal(o, p) })
}

// Cost returns the cost of agent i if her report is true: her distance to the
// farthest facility that she needs.
func (g Game) Cost(i int, truth Report, o Outcome) (cost truesite.Position) {
	need := g.Needs[i]
	if need == Private {
		need = truth.Need
	}
	for f, y := range o {
		if need == Both || (need == First) == (f == 0) {
			cost = max(cost, truth.Position-y, y-truth.Position)
		}
	}
	return cost
}

// objective returns the social cost, in some unit.
func (g Game) objective(p Profile, o Outcome) *big.Int {
	var total, term, weight big.Int
	for i, report := range p {
		term.SetInt64(int64(g.Cost(i, report, o)))
		if g.Objective == "sum" {
			weight.SetInt64(int64(g.Weights[i]))
			total.Add(&total, term.Mul(&term, &weight))
		} else if term.Cmp(&total) > 0 {
			total.Set(&term)
		}
	}
	return &total
}
