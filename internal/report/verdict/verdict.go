// Package verdict words the result of an audit.
package verdict

import (
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/prose"
)

// An Audit tells the story of a search for lies.
type Audit struct {
	Data    *input.Dataset
	Rule    catalog.Rule
	Options audit.Options
	Result  audit.Result
}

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
	r, who := a.Result, "no one"
	if a.Options.Coalition > 1 {
		who = fmt.Sprintf("no group of up to %d", a.Options.Coalition)
	}
	if len(a.Options.Among) == 1 {
		who = agentName(a.Data, a.Options.Among[0]) + " never"
	}
	what := "a false position"
	if a.Options.Needs {
		what += " or need"
	}
	searched := prose.Section{Title: "Searched", Text: fmt.Sprintf("%s The rule ran on %s.", r.Searched, prose.Count(r.Runs, "misreport"))}
	switch r.Verdict {
	case audit.Truthful:
		return []prose.Section{{Title: "Verdict", Text: fmt.Sprintf("truthful: on this input, %s gains by %s under %s.", who, what, a.Rule.Name)}, searched}
	case audit.Undecided:
		return []prose.Section{{Title: "Verdict", Text: "undecided: no profitable lie was found, which does not show that there is none."}, searched}
	}

	var lies, gains []string
	for _, l := range r.Lies {
		lies, gains = append(lies, a.lie(l)), append(gains, a.gain(l))
	}
	moves := "The odds of the draw change."
	if r.After != nil {
		moves = fmt.Sprintf("The truth puts %s. The lie puts %s.", report.Placed(a.Data, decision.FromLine(a.Data, r.Before)), report.Placed(a.Data, decision.FromLine(a.Data, r.After)))
	}
	sections := []prose.Section{
		{Title: "Verdict", Text: fmt.Sprintf("manipulable: a lie pays under %s.", a.Rule.Name)},
		{Title: "Lie", Text: strings.Join(lies, " ")}, {Title: "Effect", Text: moves}, {Title: "Gain", Text: strings.Join(gains, " ")},
	}
	if note := a.outside(); note != "" {
		sections = append(sections, prose.Section{Title: "Note", Text: note})
	}
	return append(sections, searched)
}

// exact returns the axis without rounding, as a lie may turn on a last digit.
func (a Audit) exact() axis.Axis { return axis.Axis{Kind: a.Data.Axis.Kind, Unit: a.Data.Axis.Unit} }

func (a Audit) lie(l audit.Lie) string {
	var told []string
	if l.Report.Position != l.Truth.Position {
		told = append(told, "reports "+a.exact().Position(l.Report.Position))
	}
	if l.Report.Need != l.Truth.Need {
		told = append(told, "claims to need "+prose.List(a.Data.Needed(l.Report.Need)))
	}
	if told == nil {
		told = []string{"tells the truth"}
	}
	return fmt.Sprintf("%s, who is at %s and needs %s, %s.", agentName(a.Data, l.Index),
		a.exact().Position(l.Truth.Position), prose.List(a.Data.Needed(l.Truth.Need)), prose.List(told))
}

func (a Audit) gain(l audit.Lie) string {
	whose, distance := "For "+agentName(a.Data, l.Index)+" the true distance", a.exact().Distance
	if a.Result.After == nil {
		whose, distance = whose+", on average,", a.Data.Axis.Rounded
	}
	if l.Cost.Cmp(l.CostAfter) == 0 {
		return fmt.Sprintf("%s stays %s.", whose, distance(l.Cost))
	}
	return fmt.Sprintf("%s falls from %s to %s, a gain of %s.", whose, distance(l.Cost),
		distance(l.CostAfter), distance(new(big.Rat).Sub(l.Cost, l.CostAfter)))
}

// outside says why the lie breaks no promise of a truthful rule, or returns "".
func (a Audit) outside() string {
	const lead = "This lie is outside the guarantee, "
	switch {
	case slices.ContainsFunc(a.Result.Lies, func(l audit.Lie) bool { return l.Report.Need != l.Truth.Need }):
		return lead + "which takes needs as given and covers only false positions."
	case slices.ContainsFunc(a.Result.Lies, func(l audit.Lie) bool { return l.Cost.Cmp(l.CostAfter) == 0 }):
		return lead + "which covers only groups in which every member gains."
	case a.Rule.Name == "lottery" && len(a.Result.Lies) > 1:
		return lead + "which covers groups draw by draw, and only single agents on average. Under no one seed do all of them gain."
	}
	return ""
}

// JSON returns the audit as a value to encode.
func (a Audit) JSON() any {
	type lie struct {
		Index         int               `json:"index"`
		Name          string            `json:"name"`
		Position      truesite.Position `json:"position"`
		Report        truesite.Position `json:"report"`
		Needs         []string          `json:"needs"`
		ReportedNeeds []string          `json:"reported_needs"`
		Cost          json.Number       `json:"cost"`
		CostAfter     json.Number       `json:"cost_after"`
	}
	r, d := a.Result, a.Data
	out := struct {
		Verdict     audit.Verdict   `json:"verdict"`
		Mechanism   string          `json:"mechanism"`
		Objective   string          `json:"objective"`
		Coalition   int             `json:"coalition"`
		Lies        []lie           `json:"lies"`
		Before      []facilityJSON  `json:"facilities,omitempty"`
		After       []facilityJSON  `json:"facilities_after,omitempty"`
		Outside     bool            `json:"outside_guarantee"`
		Searched    string          `json:"searched"`
		Explanation []prose.Section `json:"explanation"`
		Warnings    []string        `json:"warnings"`
	}{
		r.Verdict, a.Rule.Name, a.Rule.Objective.String(), max(a.Options.Coalition, 1), []lie{},
		facilitiesJSON(d, r.Before), facilitiesJSON(d, r.After), a.outside() != "", r.Searched, a.Sections(), d.Warnings,
	}
	for _, l := range r.Lies {
		out.Lies = append(out.Lies, lie{
			l.Index, d.Row(l.Index).Name, l.Truth.Position, l.Report.Position, d.Needed(l.Truth.Need), d.Needed(l.Report.Need),
			json.Number(axis.Decimal(l.Cost, 15)), json.Number(axis.Decimal(l.CostAfter, 15)),
		})
	}
	return out
}

type facilityJSON struct {
	Name     string            `json:"name"`
	Site     string            `json:"site"`
	Position truesite.Position `json:"position"`
	Label    string            `json:"label"` // the position as people write it
}

func facilitiesJSON(d *input.Dataset, p truesite.Placement) []facilityJSON {
	var all []facilityJSON
	for f, s := range p {
		all = append(all, facilityJSON{d.Facilities[f], d.SiteName(s), s.Position, d.Axis.Position(s.Position)})
	}
	return all
}

// agentName returns the name of agent i, or else her place in the input.
func agentName(d *input.Dataset, i int) string {
	if name := d.Row(i).Name; name != "" {
		return name
	}
	return fmt.Sprintf("Agent %d", i+1)
}
