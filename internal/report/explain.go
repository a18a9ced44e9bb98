package report

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/report/prose"
)

// Headline gives the decision in a sentence.
func (d *Decision) Headline() string {
	var built, placed []string
	for f, site := range d.Chosen.Sites {
		at := " at " + Where(d.Data, site)
		if isBuilt(d.Data, f, site) {
			built = append(built, d.Data.Facilities[f]+at)
		} else {
			placed = append(placed, d.Data.Facilities[f]+at)
		}
	}
	switch {
	case built == nil:
		return "Put " + Placed(d.Data, d.Chosen.Sites) + "."
	case placed == nil:
		return "Keep " + prose.List(built) + "."
	}
	return "Put " + prose.List(placed) + "."
}

// Sections explains the decision in plain words.
func (d *Decision) Sections() []prose.Section {
	return slices.Concat(d.reasons(true), d.measures(), d.promises())
}

// reasons says how the rule chose. On a line the deciding point is somebody's
// position, and only the stretch that it lies in is given unless exact is set.
func (d *Decision) reasons(exact bool) []prose.Section {
	rule := []prose.Section{{Title: "Rule", Text: d.Rule.Name + ": " + d.Rule.Summary + "."}}
	return written(slices.Concat(rule, d.elections(), []prose.Section{
		{Title: "Lists", Text: dealtText(d.Dealt)},
		{Title: "Why", Text: d.why(exact)},
		{Title: "Tie", Text: d.ties()},
		{Title: "Odds", Text: d.odds()},
	}))
}

// measures says what the decision costs, and what the optimum would.
func (d *Decision) measures() []prose.Section {
	optimum := "Optimum"
	if !d.Optimum.Proved {
		optimum = "Best found"
	}
	return written([]prose.Section{
		{Title: "Distance", Text: d.distances()},
		{Title: "Within", Text: d.coverage()},
		{Title: optimum, Text: d.optimum()},
	})
}

// written returns the sections that have a text.
func written(sections []prose.Section) []prose.Section {
	return slices.DeleteFunc(sections, func(s prose.Section) bool { return s.Text == "" })
}

// sentences joins those that are not empty.
func sentences(all ...string) string {
	return strings.Join(slices.DeleteFunc(all, func(s string) bool { return s == "" }), " ")
}

func (d *Decision) why(exact bool) string {
	switch {
	case d.Rule.Optimal && !d.Optimum.Proved:
		return "It is the best placement that the search found before its allowance of work ran out."
	case d.Rule.Optimal && d.Rule.OnLine(d.Data):
		return "No other placement has a smaller " + prose.Measure(d.Rule.Objective) +
			". Of equals, the one farthest left is taken."
	case d.Rule.Optimal:
		return "No other placement has a smaller " + prose.Measure(d.Rule.Objective) + "."
	case d.Turns != nil:
		return d.turns()
	}
	return d.steps(exact)
}

func (d *Decision) odds() string {
	const most = 6     // outcomes to name
	const longest = 11 // characters of a fraction that is still worth reading
	switch {
	case !d.Randomized:
		return ""
	case d.Odds == nil:
		return "The possible draws are too many to list, so the figures are those of this one."
	}
	likeliest := slices.Clone(d.Odds)
	slices.SortStableFunc(likeliest, func(a, b decision.Chance) int { return b.Probability.Cmp(a.Probability) })
	named := likeliest[:min(len(likeliest), most)]
	write := (*big.Rat).RatString
	if slices.ContainsFunc(named, func(c decision.Chance) bool { return len(write(c.Probability)) > longest }) {
		write = prose.Percent
	}
	var odds []string
	for _, c := range named {
		odds = append(odds, write(c.Probability)+" at "+siteNames(d.Data, c.Sites))
	}
	if len(likeliest) > most {
		odds = append(odds, fmt.Sprintf("and %d less likely, which the JSON result lists", len(likeliest)-most))
	}
	expected := prose.Rough(d.ExpectedRatio)
	if len(d.ExpectedRatio.String()) <= longest {
		expected = prose.Fraction(d.ExpectedRatio)
	}
	return fmt.Sprintf("%s. The expected ratio to the %s is %s.",
		strings.Join(odds, "; "), optimumName(d.Optimum), expected)
}

func (d *Decision) distances() string {
	a := d.Data.Axis
	text := fmt.Sprintf("Total %s for %s, mean %s, worst %s.", a.Readable(d.Chosen.Total),
		prose.People(d.Weight), a.Rounded(d.Mean(d.Chosen)), a.Readable(d.Chosen.Worst))
	return sentences(text, d.costModel())
}

// costModel says what a person's distance is, unless it is simply that to the
// farthest facility she needs.
func (d *Decision) costModel() string {
	switch total := d.Data.CostModel == general.Total; {
	case total && d.Strengths:
		return "A person's distances to all that she needs are added up, each times the strength of that need."
	case total:
		return "A person's distances to all that she needs are added up."
	case d.Strengths:
		return "Each distance is multiplied by the strength of that need, and a person's largest counts."
	}
	return ""
}

func (d *Decision) coverage() string {
	if d.Within == nil {
		return ""
	}
	chosen, optimum := d.covered()
	return fmt.Sprintf("%s of the people (%s) have all that they need within %s. Under the %s it is %s.",
		d.share(chosen), axis.Grouped(chosen.String()), d.Data.Axis.Distance(axis.Rat(*d.Within)),
		optimumName(d.Optimum), d.share(optimum))
}

// share writes a weight as a percentage of all the people.
func (d *Decision) share(w truesite.Weight) string {
	return prose.Percent(big.NewRat(int64(w), int64(d.Weight)))
}

func (d *Decision) optimum() string {
	if !d.Optimum.Proved {
		return d.interval()
	}
	least := fmt.Sprintf("The least possible %s is %s",
		prose.Measure(d.Rule.Objective), d.Data.Axis.Readable(d.Optimum.Cost))
	switch {
	case prose.IsOne(d.Ratio):
		return least + ". This decision reaches it: the gap is 0%."
	case d.Ratio.IsInf():
		return fmt.Sprintf("%s, with %s. The gap to it is infinite.", least, d.instead())
	}
	return fmt.Sprintf("%s, with %s. This decision is %s above it.", least, d.instead(), prose.Gap(d.Ratio))
}

// instead says how the optimum differs from the decision.
func (d *Decision) instead() string {
	if len(d.Optimum.Sites) > mostNamed && d.Data.Instance != nil {
		return Placed(d.Data, d.Optimum.Sites)
	}
	return moved(d.Data, d.Chosen.Sites, d.Optimum.Sites) + " instead"
}

// interval says what is known of an optimum that is not proved.
func (d *Decision) interval() string {
	a := d.Data.Axis
	found := "It found nothing better than this decision."
	if !prose.IsOne(d.Ratio) {
		found = fmt.Sprintf("The best that it found is %s, with %s.", a.Readable(d.Optimum.Cost), d.instead())
	}
	gap := ""
	if most := d.RatioAtMost(); !most.IsInf() {
		gap = fmt.Sprintf("So this decision is %s to %s above the least possible.", prose.Gap(d.Ratio), prose.Gap(most))
	}
	return sentences(
		fmt.Sprintf("The search for the least %s ran out of its allowance of work.", prose.Measure(d.Rule.Objective)),
		found, fmt.Sprintf("Proved: no placement is below %s.", a.Readable(d.Optimum.LowerBound)), gap)
}
