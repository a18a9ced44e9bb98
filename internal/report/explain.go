package report

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/picture"
)

// Headline gives the decision in a sentence.
func (d *Decision) Headline() string { return "Put " + Placed(d.Dataset, d.Placement) + "." }

// Sections explains the decision in plain words.
func (d *Decision) Sections() []Section {
	return slices.DeleteFunc([]Section{
		{"Rule", d.Rule.Name + ": " + d.Rule.Summary + "."},
		{"Why", d.why()},
		{"Tie", d.ties()},
		{"Odds", d.odds()},
		{"Distance", d.distances()},
		{"Optimum", d.optimum()},
		{"Guarantee", d.guarantee()},
		{"Assumes", d.assumes()},
	}, func(s Section) bool { return s.Text == "" })
}

func (d *Decision) why() string {
	if d.Steps == nil {
		return "No other placement has a smaller " + measure(d.Rule.Objective) + ". Of equals, the one farthest left is taken."
	}
	var sentences []string
	for i, s := range d.Steps {
		zone := zoneText(d.Axis, s.Zone)
		pivot := fmt.Sprintf("pivot is %s: %s. That is in %s", s.Reason, d.Axis.Position(s.Pivot), zone)
		switch {
		case s.Voted:
			total := int64(s.Left + s.Within + s.Right)
			share := func(w truesite.Weight) string { return percent(big.NewRat(int64(w), total)) }
			sentences = append(sentences, fmt.Sprintf("The outcome is %s. %s voted for a pair farther left, "+
				"%s for this one (%s), and %s for one farther right.",
				s.Reason, share(s.Left), share(s.Within), zone, share(s.Right)))
		case s.Facilities != truesite.All:
			sentences = append(sentences, fmt.Sprintf("For %s, the %s, whose nearest %ssite it takes.",
				d.Needed(s.Facilities)[0], pivot, strings.Repeat("free ", i)))
		case len(d.Placement) == 1:
			sentences = append(sentences, "The "+pivot+", whose nearest site is taken.")
		default:
			sentences = append(sentences, "The "+pivot+", whose favourite sites are taken.")
		}
	}
	return strings.Join(sentences, " ")
}

func (d *Decision) ties() string {
	var ties []string
	for _, s := range d.Steps {
		for _, tie := range s.Ties {
			if !slices.Contains(ties, tie) {
				ties = append(ties, tie)
			}
		}
	}
	return strings.Join(ties, " ")
}

func (d *Decision) odds() string {
	if d.Chances == nil {
		return ""
	}
	const most = 6
	likeliest := slices.SortedStableFunc(slices.Values(d.Chances),
		func(a, b truesite.Chance) int { return b.Probability.Cmp(a.Probability) })
	var odds []string
	for _, c := range likeliest[:min(len(likeliest), most)] {
		odds = append(odds, fmt.Sprintf("%s at %s", c.Probability.RatString(), siteNames(d.Dataset, c.Placement)))
	}
	if len(likeliest) > most {
		odds = append(odds, fmt.Sprintf("and %d less likely, which the JSON result lists", len(likeliest)-most))
	}
	expected := rough(d.Expected)
	if len(d.Expected.String()) < 20 {
		expected = Fraction(d.Expected)
	}
	return fmt.Sprintf("%s. The expected ratio to the optimum is %s.", strings.Join(odds, "; "), expected)
}

// mean returns the weighted mean of the costs.
func (d *Decision) mean() *big.Rat {
	total := d.Instance.Cost(d.Placement, truesite.Sum).Rat()
	return total.Quo(total, big.NewRat(int64(d.Instance.Group().Weight()), int64(truesite.Person)))
}

func (d *Decision) people() string {
	if w := d.Instance.Group().Weight(); w != truesite.Person {
		return picture.People(w) + " people"
	}
	return "1 person"
}

func (d *Decision) distances() string {
	return fmt.Sprintf("Total %s for %s, mean %s, worst %s.", d.Axis.Distance(d.Instance.Cost(d.Placement, truesite.Sum).Rat()),
		d.people(), d.Axis.Rounded(d.mean()), d.Axis.Distance(d.Instance.Cost(d.Placement, truesite.Max).Rat()))
}

func (d *Decision) optimum() string {
	least := fmt.Sprintf("The least possible %s is %s", measure(d.Rule.Objective), d.Axis.Distance(d.OptimumCost.Rat()))
	switch {
	case isOne(d.Ratio):
		return least + ". This decision reaches it: the gap is 0%."
	case d.Ratio.IsInf():
		return fmt.Sprintf("%s, with %s. The gap to it is infinite.", least, Placed(d.Dataset, d.Optimum))
	}
	return fmt.Sprintf("%s, with %s. This decision is %s above it.", least, Placed(d.Dataset, d.Optimum), gap(d.Ratio))
}

func (d *Decision) guarantee() string {
	const honest = "nobody gains by misreporting a position"
	what := measure(d.Rule.Objective)
	switch {
	case d.Rule.Manipulable:
		return "The ratio to the optimum is 1, but the rule is not strategyproof: " +
			"people may gain by lying, and then the reports are not their true positions."
	case d.Guarantee.IsInf():
		return fmt.Sprintf("Proved: %s. There is no guarantee on the %s under this rule; %s has one.",
			honest, what, catalog.Default(d.Rule.Objective))
	case d.Chances != nil:
		what = "expected " + what
	}
	return fmt.Sprintf("Proved: %s, and wherever these people are, the %s is at most %s times the optimum.",
		honest, what, atMost(d.Guarantee))
}

func (d *Decision) assumes() string {
	var notes []string
	if !d.Instance.Compulsory() && !d.Rule.Manipulable {
		notes = append(notes, "Needs and weights are taken as given, and only positions as self-reported. "+
			"Someone who misstates her need can gain.")
	}
	const blind = "must not be chosen in the light of the reports"
	switch {
	case d.Rule.Name == "anchored":
		notes = append(notes, fmt.Sprintf("The anchor, %s, %s.", d.Axis.Position(d.anchor()), blind))
	case d.Rule.MadeSeed:
		notes = append(notes, fmt.Sprintf("The seed was made at random; repeat the draw with --seed %s. "+
			"A seed %s, so keep the first draw.", d.Rule.Seed, blind))
	case d.Chances != nil:
		notes = append(notes, fmt.Sprintf("The seed, %q, %s.", d.Rule.Seed, blind))
	}
	if d.Route != nil {
		notes = append(notes, "Only distance along the route counts.")
	}
	if d.LeftOut+d.SitesLeftOut > 0 {
		notes = append(notes, fmt.Sprintf("Left out as too far from it: %s and %s.",
			Count(d.LeftOut, "agent"), Count(d.SitesLeftOut, "site")))
	}
	return strings.Join(notes, " ")
}
