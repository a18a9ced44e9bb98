package report

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/display"
)

// writeTable writes rows for a spreadsheet. Without a byte-order mark Excel
// would garble all but ASCII, so there is one if that matters.
func writeTable(w io.Writer, rows [][]string) error {
	foreign := func(cell string) bool {
		return strings.ContainsFunc(cell, func(r rune) bool { return r > unicode.MaxASCII })
	}
	if slices.ContainsFunc(rows, func(row []string) bool { return slices.ContainsFunc(row, foreign) }) {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// inert keeps a spreadsheet from running a user's text as a formula.
func inert(text string) string {
	text = display.Printable(text)
	if _, err := truesite.ParsePosition(text); err != nil && strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0 {
		return "'" + text
	}
	return text
}

// writeCSV gives a row to each facility, to each of the optimum's, and perhaps
// to each agent. Ratios are decimals, since a spreadsheet takes 7/3 for a date.
func (d *Decision) writeCSV(w io.Writer) error {
	rows := [][]string{{"kind", "name", "site", "position", "unit", "needs",
		"weight", "cost", "mechanism", "objective", "ratio", "guarantee"}}
	add := func(kind string, p truesite.Placement, cost truesite.Cost, mechanism, ratio, guarantee string) {
		for f, s := range p {
			rows = append(rows, []string{
				kind, inert(d.Facilities[f]), inert(d.SiteName(s)), d.Axis.Exact(s.Position), inert(d.Axis.Unit),
				"", "", cost.String(), mechanism, d.Rule.Objective.String(), ratio, guarantee,
			})
		}
	}
	guarantee := ""
	if !d.Guarantee.IsInf() {
		guarantee = atMost(d.Guarantee)
	}
	add("facility", d.Placement, d.Cost, d.Rule.Name, rough(d.Ratio), guarantee)
	add("optimum", d.Optimum, d.OptimumCost, "optimal", "1", "1")
	for i := 0; d.PerAgent && i < d.Instance.Len(); i++ {
		a, kind := d.agentJSON(i), "agent"
		if a.LeftOut {
			kind = "left out"
		}
		rows = append(rows, []string{
			kind, inert(a.Name), "", d.Axis.Exact(a.Position), inert(d.Axis.Unit),
			inert(strings.Join(a.Needs, "; ")), a.Weight.String(), a.Cost.String(), "", "", "", "",
		})
	}
	return writeTable(w, rows)
}
