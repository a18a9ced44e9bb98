package claims

import (
	"fmt"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/proof"
)

// lineResults lists this project's own statements about the paper's model.
func lineResults() []claim {
	offCentre := rule("anchored")
	offCentre.Anchor = new(truesite.Unit)
	upToFive := anyNeeds
	upToFive.agents = 5
	three := compulsory.with(3, 2)
	return []claim{
		{
			name: "Balanced", verdict: Checked,
			statement: "balanced is group strategyproof. Its ratio for " +
				"the total cost is at most 7, " +
				"and at most 3 + 4W/b if those who need both, b, outweigh each other group, W.",
			checks: []check{strategyproof(optional, rule("balanced")),
				tight("balanced", upToFive, 7)},
		},
		{
			name: "Seven is best", verdict: Checked,
			statement: "When needs differ, no deterministic strategyproof rule has a " +
				"ratio below 7 for the total cost.",
			checks: []check{impossible("Two agents for each facility on 0, S±1, 2S±1, 3S±1, 4S "+
				"and the sites 0, 2S, 4S need (7S-3)/(S+3), which tends to 7.",
				func(s int) (proof.Game, truesite.Ratio) {
					return proof.Game{
						Objective: "sum", Sites: units(0, 2*s, 4*s),
						Needs: []string{"F1", "F1", "F2", "F2"},
						Grid:  besideMiddles(s),
					}, fraction(7*s-3, s+3)
				})},
		},
		{
			name: "Anchored", verdict: Checked,
			statement: "anchored is group strategyproof, and its ratio for the " +
				"worst cost is 3 with any anchor.",
			checks: []check{
				strategyproof(optional, rule("anchored"), offCentre),
				tight("anchored", anyNeeds, 3),
			},
		},
		{
			name: "Lottery", verdict: Checked,
			statement: "When everyone needs every facility, no group gains " +
				"under any draw of lottery, " +
				"no agent gains in expectation, and the expected ratio for the total cost is 2.",
			checks: []check{eachDraw(compulsory.with(2, 2)),
				noLiePays(compulsory, audit.Options{}, rule("lottery")),
				tight("lottery", together(2), 2)},
		},
		{
			name: "Lottery and groups", verdict: Proved,
			statement: "In expectation, rather than draw by draw, a group can gain under lottery.",
			checks: []check{
				manipulable("lottery", compulsory.with(2, 2), audit.Options{Coalition: 2}),
			},
		},
		{
			name: "More facilities", verdict: Checked,
			statement: "With three facilities that everyone needs, median, leftmost, " +
				"anchored and each draw of lottery stay group strategyproof, " +
				"with the ratios 3, 3, 3 and 2.",
			checks: []check{
				strategyproof(three, rule("median"), rule("leftmost"), rule("anchored")),
				eachDraw(three),
				tight("median", together(3), 3), tight("leftmost", together(3), 3),
				tight("anchored", together(3), 3), tight("lottery", together(3), 2),
			},
		},
	}
}

// eachDraw checks that a seed makes the lottery one of the rules of Lemma 1, for
// all reports at once.
func eachDraw(g grid) check {
	method := fmt.Sprintf("For 8 seeds, compared the draw with each rank rule, for %v.", g)
	return check{method: method, run: func(c *checker) (string, error) {
		for seed := range 8 {
			r := rule("lottery")
			r.Seed = fmt.Sprint(seed)
			follows := func(rank catalog.Rule) bool {
				_, err := c.same(g, r, rank)
				return err == nil
			}
			if !slices.ContainsFunc(ranks(g.agents), follows) {
				return "", fmt.Errorf("the draw of seed %d follows no fixed rank", seed)
			}
		}
		return "each draw follows one rank", nil
	}}
}
