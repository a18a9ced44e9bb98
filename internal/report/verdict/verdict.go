// Package verdict words the result of an audit.
package verdict

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/misreport"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/prose"
	"github.com/truesite/truesite/internal/space"
)

// An Audit tells the story of a search for lies.
type Audit struct{ *misreport.Result }

// Write writes the audit as text or JSON.
func (a Audit) Write(w io.Writer, format report.Format) error {
	if format == report.JSON {
		return report.WriteJSON(w, a.JSON())
	}
	t := prose.NewTerminal(w)
	t.Sections(a.Sections()...)
	return t.Flush()
}

// Sections gives the verdict, and then who lies, what moves and what she gains.
func (a Audit) Sections() []prose.Section {
	var lies, gains []string
	for _, l := range a.Lies {
		lies, gains = append(lies, a.lie(l)), append(gains, a.gain(l))
	}
	sections := []prose.Section{
		{Title: "Verdict", Text: a.verdict()},
		{Title: "Lie", Text: strings.Join(lies, " ")},
		{Title: "Effect", Text: a.effect()},
		{Title: "Gain", Text: strings.Join(gains, " ")},
		{Title: "Note", Text: a.outside()},
		{Title: "Searched", Text: a.searched()},
		{Title: "Assumes", Text: a.assumptions()},
	}
	if a.Data != nil {
		credits := strings.Join(a.Data.Credits, " ")
		sections = append(sections, prose.Section{Title: "Data", Text: credits})
	}
	return slices.DeleteFunc(sections, func(s prose.Section) bool { return s.Text == "" })
}

func (a Audit) verdict() string {
	rule := a.Rule.Name
	switch {
	case a.Draws > 1 && a.Verdict == audit.Truthful:
		rule += fmt.Sprintf(", in any of the draws of the seeds 1 to %d", a.Draws)
	case a.Draws > 0:
		rule += fmt.Sprintf(", in the draw of the seed %q", a.Rule.Seed)
	}
	switch a.Verdict {
	case audit.Manipulable:
		return fmt.Sprintf("manipulable: a lie pays under %s.", rule)
	case audit.Truthful:
		return fmt.Sprintf("truthful: on this input, %s gains by %s under %s.",
			a.nobody(), a.kindsOfLie(), rule)
	default:
		return "undecided: no profitable lie was found, which does not show that there is none."
	}
}

func (a Audit) nobody() string {
	switch {
	case len(a.Options.Among) == 1:
		return report.AgentName(a.Data, a.Options.Among[0]) + " never"
	case a.Options.Coalition > 1:
		return fmt.Sprintf("no group of up to %d", a.Options.Coalition)
	}
	return "no one"
}

func (a Audit) onLine() bool { return a.Data.Space.Kind() == space.Line }

func (a Audit) kindsOfLie() string {
	kinds := "a false place"
	if a.onLine() {
		kinds = "a false position"
	}
	if a.Options.Needs {
		kinds += " or need"
	}
	if a.Options.Leave {
		kinds += ", or by getting left out,"
	}
	return kinds
}

func (a Audit) searched() string {
	if a.Runs == 0 {
		return a.Searched
	}
	return fmt.Sprintf("%s The rule ran on %s.", a.Searched, prose.Count(a.Runs, "misreport"))
}

// assumptions says what a verdict of truthful leaves aside.
func (a Audit) assumptions() string {
	if a.Verdict != audit.Truthful {
		return ""
	}
	var texts []string
	if a.Data.LeftOut > 0 {
		texts = append(texts, fmt.Sprintf("Those beyond --max-offset (%s) stay out. "+
			"They could get a say by reporting a nearer place.", prose.Count(a.Data.LeftOut, "row")))
	}
	if a.Options.Needs && a.Rule.ByDefault && a.Data.Instance != nil && len(a.Data.Facilities) > 2 {
		texts = append(texts, "The rule stays "+a.Rule.Name+", which refuses a claim to fewer needs. "+
			"Name it with --mechanism, or such a claim makes another rule the default.")
	}
	for _, i := range a.Data.Influences {
		aboutNeeds := i.Kind == dataset.FacilityList || i.Kind == dataset.OwnStrengths
		if aboutNeeds && a.Options.Needs {
			texts = append(texts, i.Text)
		}
	}
	return strings.Join(texts, " ")
}

// exact returns the axis without rounding, as a lie may turn on a last digit.
func (a Audit) exact() axis.Axis { return axis.Axis{Kind: a.Data.Axis.Kind, Unit: a.Data.Axis.Unit} }

func (a Audit) place(p space.Place) string {
	if a.onLine() {
		return a.exact().Position(p.Position())
	}
	return a.Data.Space.Describe(p)
}

// point writes coordinates with every digit, so that the lie can be repeated.
func (a Audit) point(p geo.Point) string {
	x, y := strconv.FormatFloat(p.X, 'f', -1, 64), strconv.FormatFloat(p.Y, 'f', -1, 64)
	if a.planar() {
		return "x " + x + ", y " + y
	}
	return "lat " + y + ", lon " + x
}

func (a Audit) planar() bool {
	system, _ := a.Data.Space.System()
	return system.Planar
}

func (a Audit) falseNeeds(l misreport.Lie) bool {
	return !slices.Equal(a.Data.Names(l.Needs), a.Data.Names(a.Data.Agent(l.Index).Needs))
}

func (a Audit) lie(l misreport.Lie) string {
	var told []string
	switch {
	case l.Left:
		told = append(told, "reports a place beyond --max-offset, and so is left out")
	case l.Point != nil:
		told = append(told, "reports "+a.point(*l.Point))
	case l.Place != nil:
		told = append(told, "reports "+a.place(*l.Place))
	case l.Distances != nil:
		var cells []string
		for site, d := range l.Distances {
			cells = append(cells, a.exact().Distance(axis.Rat(d))+" to "+a.Data.Label(site))
		}
		told = append(told, "reports distances of "+strings.Join(cells, ", "))
	}
	if a.falseNeeds(l) {
		told = append(told, "claims to need "+prose.List(a.Data.Names(l.Needs)))
	}
	if told == nil {
		told = []string{"tells the truth"}
	}

	truth := a.Data.Agent(l.Index)
	who := "needs " + prose.List(a.Data.Names(truth.Needs))
	if a.Data.Space.Kind() != space.Table {
		who = "is at " + a.place(truth.Place) + " and " + who
	}
	return fmt.Sprintf("%s, who %s, %s.", report.AgentName(a.Data, l.Index), who, prose.List(told))
}

func (a Audit) effect() string {
	switch {
	case a.Verdict != audit.Manipulable:
		return ""
	case a.After == nil:
		return "The odds of the draw change."
	}
	return fmt.Sprintf("The truth puts %s. The lie puts %s.",
		report.Placed(a.Data, a.Before), report.Placed(a.Data, a.After))
}

func (a Audit) gain(l misreport.Lie) string {
	measure := "distance"
	if a.Data.CostModel == general.Total || a.Data.Agent(l.Index).Strengths != nil {
		measure = "cost"
	}
	whose := fmt.Sprintf("For %s the true %s", report.AgentName(a.Data, l.Index), measure)
	amount := a.exact().Distance
	if a.After == nil {
		whose, amount = whose+", on average,", a.Data.Axis.Rounded
	}
	if l.Cost.Cmp(l.CostAfter) == 0 {
		return fmt.Sprintf("%s stays %s.", whose, amount(l.Cost))
	}
	gain := new(big.Rat).Sub(l.Cost, l.CostAfter)
	return fmt.Sprintf("%s falls from %s to %s, a gain of %s.",
		whose, amount(l.Cost), amount(l.CostAfter), amount(gain))
}

// moved counts the facilities that the lie moves.
func (a Audit) moved() (count int) {
	for f, site := range a.After {
		if site != a.Before[f] {
			count++
		}
	}
	return count
}

// outside says why the lie breaks no promise of the rule. It returns "" if it does
// break one, or the rule makes none.
func (a Audit) outside() string {
	const lead = "This lie is outside the guarantee, "
	some := func(test func(misreport.Lie) bool) bool { return slices.ContainsFunc(a.Lies, test) }
	left := some(func(l misreport.Lie) bool { return l.Left }) && !a.Rule.Promise.Leaving
	switch {
	case a.Verdict != audit.Manipulable, !a.Rule.Promise.Places:
		return ""
	case left && a.Draws > 0:
		return lead + "which takes as given who counts. Leaving changes the order of the draw, " +
			"which only someone who knows the seed can foresee."
	case left:
		return lead + "which takes as given who counts. Without --max-offset nobody is left out."
	case some(a.falseNeeds) && !a.Rule.Promise.Needs:
		return lead + "which takes needs as given and covers only false positions."
	case some(func(l misreport.Lie) bool { return l.Cost.Cmp(l.CostAfter) == 0 }):
		return lead + "which covers only groups in which every member gains."
	case len(a.Lies) > 1 && a.After == nil:
		return lead + "which covers groups draw by draw, and only single agents on average. " +
			"Under no one seed do all of them gain."
	case len(a.Lies) > 1 && a.Rule.Promise.IfClear && a.moved() > 1:
		return lead + "which covers only single agents. A group can trade votes across facilities."
	case a.Rule.Promise.IfClear:
		return lead + "which holds while each winner beats every other site. " +
			"Here the votes run in a circle, before the lie or after it."
	}
	return ""
}
