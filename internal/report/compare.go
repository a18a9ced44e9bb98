package report

import (
	"encoding/json"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/display"
	"github.com/truesite/truesite/internal/report/prose"
)

// A Comparison sets the rules side by side.
type Comparison struct {
	*decision.Comparison
	Within *truesite.Position // a distance whose coverage to state, or nil
}

const caution = "Choose the rule before you see the reports. " +
	"Picking whichever does best afterwards gives up strategyproofness, since people can then steer that choice."

// ComparisonFormats lists what [Comparison.Write] takes.
var ComparisonFormats = []Format{Text, JSON, CSV}

// Write writes the comparison in a format.
func (c Comparison) Write(w io.Writer, format Format) error {
	switch format {
	case JSON:
		return WriteJSON(w, c.JSON())
	case CSV:
		return c.writeCSV(w)
	}
	align := "llrrrrl"
	if c.Within != nil {
		align += "r"
	}
	t := prose.NewTerminal(w)
	t.Table(align, c.Table())
	t.Line("")
	t.Paragraph("", 0, sentences(c.Note(), strings.Join(c.data().Credits, " ")))
	return t.Flush()
}

func (c Comparison) data() *dataset.Dataset { return c.Rows[0].Data }

// Note says how to read the comparison, and how not to use it.
func (c Comparison) Note() string {
	return sentences("Ratios and guarantees are for the "+prose.Measure(c.Rows[0].Rule.Objective)+".", c.remarks())
}

// remarks says what the table leaves open, and gives the caution.
func (c Comparison) remarks() string {
	var notes []string
	if !c.Rows[0].Optimum.Proved {
		notes = append(notes, "The search for the optimum ran out of work, so ratios are to the best placement found.")
	}
	if c.TooLarge != nil {
		notes = append(notes, "Not run, as they measure every distance: "+prose.List(c.TooLarge)+".")
	}
	if c.NoOdds != nil {
		notes = append(notes, "With too many draws to average, "+prose.List(c.NoOdds)+" is shown only with --seed.")
	}
	return sentences(append(notes, caution)...)
}

// honesty says in a word or two what is proved about lying.
var honesty = map[decision.Incentives]string{
	decision.Unproved:      "not proved",
	decision.Manipulable:   "no",
	decision.Voided:        "not in this run",
	decision.Circular:      "no clear winner",
	decision.Clear:         "while clear",
	decision.SafeMargins:   "on these reports",
	decision.Strategyproof: "yes",
}

// Table returns the comparison for people to read, with its header.
func (c Comparison) Table() [][]string {
	a := c.data().Axis
	rows := [][]string{{"Rule", "Sites", "Total", "Worst", "Ratio", "Guarantee", "Strategyproof"}}
	if c.Within != nil {
		rows[0] = append(rows[0], "Within "+a.Distance(axis.Rat(*c.Within)))
	}
	for _, r := range c.Rows {
		distance := a.Readable
		if r.Shown.Sites == nil {
			distance = a.Rounded
		}
		row := []string{
			r.Rule.Name, sitesText(r), distance(r.Shown.Total), distance(r.Shown.Worst),
			prose.Rough(r.ShownRatio), guaranteeText(r), honesty[r.Incentives],
		}
		if within := c.within(r); within != nil {
			row = append(row, prose.Percent(big.NewRat(int64(*within), int64(r.Weight))))
		}
		rows = append(rows, row)
	}
	return rows
}

func sitesText(r decision.Row) string {
	if r.Shown.Sites == nil {
		return "(on average)"
	}
	return siteNames(r.Data, r.Shown.Sites)
}

func guaranteeText(r decision.Row) string {
	switch {
	case r.Guarantee.IsInf():
		return "none"
	case r.Randomized && r.Shown.Sites != nil:
		return prose.AtMost(r.Guarantee) + " on average"
	}
	return prose.AtMost(r.Guarantee)
}

// within returns the weight that a row's sites cover, or nil if there is no such figure.
func (c Comparison) within(r decision.Row) *truesite.Weight {
	if c.Within == nil || r.Shown.Sites == nil {
		return nil
	}
	return new(r.Coverage(r.Shown).Within(*c.Within))
}

// shownCost writes a cost exactly, and an expected one to 15 decimals.
func shownCost(r decision.Row, cost *big.Rat) json.Number {
	if r.Shown.Sites == nil {
		return json.Number(axis.Decimal(cost, 15))
	}
	return exact(cost)
}

func (c Comparison) writeCSV(w io.Writer) error {
	rows := [][]string{{"mechanism", "sites", "total", "worst", "ratio", "guarantee", "strategyproof"}}
	if c.Within != nil {
		rows[0] = append(rows[0], "within")
	}
	for _, r := range c.Rows {
		row := []string{
			r.Rule.Name, display.Inert(sitesText(r)), string(shownCost(r, r.Shown.Total)), string(shownCost(r, r.Shown.Worst)),
			prose.Rough(r.ShownRatio), guaranteeText(r), strconv.FormatBool(r.Incentives == decision.Strategyproof), "",
		}
		if within := c.within(r); within != nil {
			row[len(row)-1] = within.String()
		}
		rows = append(rows, row[:len(rows[0])])
	}
	return writeTable(w, credited(rows, c.data().Credits))
}

type comparedJSON struct {
	Mechanism     string           `json:"mechanism"`
	Facilities    []Facility       `json:"facilities"`
	Expected      bool             `json:"expected,omitempty"`
	Cost          json.Number      `json:"cost"`
	Total         json.Number      `json:"total"`
	Worst         json.Number      `json:"worst"`
	Ratio         truesite.Ratio   `json:"ratio"`
	Guarantee     *truesite.Ratio  `json:"guarantee"`
	Strategyproof bool             `json:"strategyproof"`
	Incentives    string           `json:"incentives"`
	Within        *truesite.Weight `json:"within,omitempty"`
}

type comparisonJSON struct {
	Objective  string         `json:"objective"`
	Mechanisms []comparedJSON `json:"mechanisms"`
	Optimum    optimumJSON    `json:"optimum"`
	axisJSON
	Note string `json:"note"`
	provenanceJSON
	Warnings []string `json:"warnings"`
}

// JSON returns the comparison as a value to encode.
func (c Comparison) JSON() any {
	first, data := c.Rows[0], c.data()
	out := comparisonJSON{
		Objective:      first.Rule.Objective.String(),
		Optimum:        newOptimumJSON(data, first.Optimum),
		axisJSON:       newAxisJSON(data.Space, data.Axis),
		Note:           c.remarks(),
		provenanceJSON: newProvenanceJSON(data.Provenance),
		Warnings:       data.Warnings,
	}
	for _, r := range c.Rows {
		out.Mechanisms = append(out.Mechanisms, comparedJSON{
			Mechanism:     r.Rule.Name,
			Facilities:    Facilities(data, r.Shown.Sites),
			Expected:      r.Shown.Sites == nil,
			Cost:          shownCost(r, r.Shown.Cost),
			Total:         shownCost(r, r.Shown.Total),
			Worst:         shownCost(r, r.Shown.Worst),
			Ratio:         r.ShownRatio,
			Guarantee:     guaranteeJSON(r.Guarantee),
			Strategyproof: r.Incentives == decision.Strategyproof,
			Incentives:    r.Incentives.String(),
			Within:        c.within(r),
		})
	}
	return out
}
