package report

import (
	"errors"
	"fmt"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/report/prose"
	"github.com/truesite/truesite/internal/space"
)

// promises says exactly what is proved on this input, and on what assumptions.
func (d *Decision) promises() []prose.Section {
	return written([]prose.Section{
		{Title: "Guarantee", Text: d.guarantee()},
		{Title: "Assumes", Text: d.assumes()},
	})
}

func (d *Decision) guarantee() string {
	const notStrategyproof = "the rule is not strategyproof: " +
		"people may gain by lying, and then the reports are not their true places."
	switch {
	case d.Incentives == decision.Manipulable && d.Optimum.Proved:
		return "The ratio to the optimum is 1, but " + notStrategyproof
	case d.Incentives == decision.Manipulable:
		return "None, and " + notStrategyproof
	case d.Guarantee.IsInf():
		return sentences(d.honesty(), d.noBound())
	case d.Incentives == decision.Strategyproof:
		return fmt.Sprintf("Proved: %s, and %s.", d.noGain(), d.bound())
	case d.Incentives == decision.Voided:
		return sentences(d.honesty(), "What is proved holds for honest reports: "+d.bound()+".")
	case d.Votes != nil:
		return sentences(d.honesty(), "Also proved: "+d.bound()+".")
	}
	return sentences(d.honesty(), "Proved: "+d.bound()+".")
}

// noGain words the rule's promise.
func (d *Decision) noGain() string {
	switch {
	case d.Rule.Promise.Needs:
		return "nobody gains by misreporting a place or a need"
	case onLine(d.Data):
		return "nobody gains by misreporting a position"
	}
	return "nobody gains by misreporting a place"
}

// honesty says what is known about lying.
func (d *Decision) honesty() string {
	switch d.Incentives {
	case decision.Strategyproof:
		return "Proved: " + d.noGain() + "."
	case decision.Voided:
		texts := []string{"The promise that nobody gains by lying does not cover this run."}
		for _, loophole := range d.Loopholes() {
			texts = append(texts, loophole.Text)
		}
		return sentences(texts...)
	case decision.SafeMargins:
		return sentences(d.clarity(), "Proved for these reports: no single one can change the outcome, "+
			"whatever place or needs it gives, as each margin is more than its votes.")
	case decision.Clear:
		return sentences(d.clarity(), "Proved: a lie about a place or a need can pay only "+
			"by making some vote run in a circle.", d.narrowMargins())
	case decision.Circular:
		return sentences(d.clarity(), "Where votes run in a circle, a lie may pay.",
			d.narrowMargins())
	}
	return "Nothing is proved about lying under this rule."
}

// facilitiesWhere names the facilities whose votes pass a test.
func (d *Decision) facilitiesWhere(test func(decision.Vote) bool) []string {
	var names []string
	for f, v := range d.Votes {
		if test(v) {
			names = append(names, d.Data.Facilities[f])
		}
	}
	return names
}

func (d *Decision) clarity() string {
	if d.AllClear() {
		return "Every winner is clear."
	}
	return "There is no clear winner for " + prose.List(d.facilitiesWhere(func(v decision.Vote) bool { return !v.Clear })) + "."
}

// narrowMargins says for which facilities the margins rule out every lie.
func (d *Decision) narrowMargins() string {
	safe := d.facilitiesWhere(func(v decision.Vote) bool { return v.Contested() && v.Safe() })
	narrow := d.facilitiesWhere(func(v decision.Vote) bool { return !v.Safe() })
	ruledOut := ""
	if safe != nil {
		ruledOut = "By its margin, no single report can move " + prose.List(safe) + "."
	}
	return sentences(ruledOut, "For "+prose.List(narrow)+" one row alone has at least as many votes as the margin, "+
		"so truesite audit must settle whether a lie pays.")
}

// bound words a finite guarantee.
func (d *Decision) bound() string {
	when, what := "wherever these people are", prose.Measure(d.Rule.Objective)
	if kind := d.Data.Space.Kind(); d.Rule.Promise.IfClear && kind != space.Line && kind != space.Tree {
		when = "with clear winners"
	} else if kind == space.Table {
		when = "with these distances"
	}
	if d.Randomized {
		what = "expected " + what
	}
	text := fmt.Sprintf("%s, the %s is at most %s times the optimum", when, what, prose.AtMost(d.Guarantee))
	if kind := d.Data.Space.Kind(); kind == space.Globe || kind == space.Plane {
		text += ", but for the rounding of distances"
	}
	return text
}

// noBound says why the ratio has no guarantee.
func (d *Decision) noBound() string {
	text := "There is no guarantee on the " + prose.Measure(d.Rule.Objective)
	_, detour := errors.AsType[*general.DetourError](d.Detour)
	switch other := catalog.Default(d.Rule.Objective); {
	case d.Rule.OnLine(d.Data) && other != d.Rule.Name:
		return text + " under this rule; " + other + " has one."
	case d.Dealt:
		return text + ", since sites were dealt; the measured gap stands alone."
	case !d.AllClear():
		return text + " without clear winners; the measured gap stands alone."
	case detour:
		return text + ", since in this table some way is longer than a detour; the measured gap stands alone."
	case d.Detour != nil:
		return text + ", since the table is too large to check for detours; the measured gap stands alone."
	}
	return text + " under this rule in this model; the measured gap stands alone."
}

func (d *Decision) assumes() string {
	notes := []string{d.givens(), d.parameter()}
	for _, influence := range d.Data.Influences {
		if d.restsOn(influence) {
			notes = append(notes, influence.Text)
		}
	}
	switch kind := d.Data.Space.Kind(); {
	case d.Data.Space.Route() != nil:
		notes = append(notes, "Only distance along the route counts.")
	case kind == space.Globe || kind == space.Plane:
		notes = append(notes, "Distances are straight lines; --network measures along roads.")
	}
	if d.Data.LeftOut+d.Data.SitesLeftOut > 0 {
		notes = append(notes, fmt.Sprintf("Left out as too far from it: %s and %s.",
			prose.Count(d.Data.LeftOut, "agent"), prose.Count(d.Data.SitesLeftOut, "site")))
	}
	return sentences(notes...)
}

// restsOn reports whether an influence is an assumption of the rule's promise.
func (d *Decision) restsOn(influence dataset.Influence) bool {
	switch {
	case influence.Voids || !d.Rule.Promise.Places:
		return false
	case influence.Kind == dataset.FacilityList || influence.Kind == dataset.OwnStrengths:
		return d.Rule.Promise.Needs // otherwise all needs are taken as given
	}
	return true
}

// givens says what the rule takes on trust.
func (d *Decision) givens() string {
	const public = "Weights, and any strengths of needs, are taken as given."
	promise := d.Rule.Promise
	compulsory := d.Data.Instance != nil && d.Data.Instance.Compulsory()
	switch {
	case !promise.Places:
		return ""
	case promise.Needs && len(d.Votes) > 1:
		return public + " A group may gain by trading votes, but only if it has as many as a margin."
	case promise.Needs:
		return public
	case compulsory && len(d.Data.Facilities) <= 2:
		return ""
	case compulsory: // with other needs, another rule would be the default
		return "Needs and weights are taken as given."
	}
	return "Needs and weights are taken as given: someone who misstates her need may gain."
}

// parameter says how the rule's anchor or seed must have been chosen.
func (d *Decision) parameter() string {
	const blind = "must not be chosen in the light of the reports"
	var text string
	switch {
	case d.Rule.Takes == catalog.Anchor:
		return fmt.Sprintf("The anchor, %s, %s.", d.Data.Axis.Position(d.anchor()), blind)
	case d.Rule.MadeSeed:
		text = fmt.Sprintf("The seed was made at random; repeat the draw with --seed %s. "+
			"A seed %s, so keep the first draw.", d.Rule.Seed, blind)
	case d.Rule.Takes == catalog.Seed:
		text = fmt.Sprintf("The seed, %q, %s.", d.Rule.Seed, blind)
	}
	if d.Turns == nil {
		return text
	}
	return sentences(text, "The draw goes by names, so reveal the seed only after the reports close. "+
		"People with no name, or the same one, are taken in the order of their rows.")
}

// guaranteeJSON returns nil where nothing is proved.
func guaranteeJSON(r truesite.Ratio) *truesite.Ratio {
	if r.IsInf() {
		return nil
	}
	return &r
}
