package report

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/display"
	"github.com/truesite/truesite/internal/report/prose"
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

// credited adds a column for the data's credit to a table, if it needs one.
func credited(rows [][]string, credits []string) [][]string {
	if credits == nil {
		return rows
	}
	rows[0] = append(rows[0], "credit")
	credit := display.Inert(strings.Join(credits, " "))
	for i := 1; i < len(rows); i++ {
		rows[i] = append(rows[i], credit)
	}
	return rows
}

// A csvRow is a row of a decision. Ratios are decimals, since a spreadsheet takes
// 7/3 for a date.
type csvRow struct {
	kind, name, site                       string
	place                                  []string
	needs, weight, cost                    string
	mechanism, objective, ratio, guarantee string
	clear, margin                          string
}

// writeCSV gives a row to each facility, to each of the optimum's, and perhaps to
// the coverage of both and to each agent.
func (d *Decision) writeCSV(w io.Writer) error {
	headers := placeHeaders(PlaceOf(d.Data.Space, d.Data.Sites[0].Location))
	all := slices.Concat(d.chosenRows(headers), d.optimumRows(headers), d.withinRows(headers))
	if d.PerAgent {
		for i := range d.Data.Len() {
			all = append(all, d.agentRow(headers, i))
		}
	}

	header := slices.Concat([]string{"kind", "name", "site"}, headers,
		[]string{"unit", "needs", "weight", "cost", "mechanism", "objective", "ratio", "guarantee"})
	if d.Votes != nil {
		header = append(header, "clear", "margin")
	}
	rows, unit := [][]string{header}, display.Inert(d.Data.Axis.Unit)
	for _, r := range all {
		row := slices.Concat([]string{r.kind, display.Inert(r.name), display.Inert(r.site)}, r.place, []string{
			unit, display.Inert(r.needs), r.weight, r.cost, r.mechanism, r.objective, r.ratio, r.guarantee, r.clear, r.margin,
		})
		rows = append(rows, row[:len(header)])
	}
	return writeTable(w, credited(rows, d.Data.Credits))
}

// planRows returns a row like the given one for each facility of a plan.
func (d *Decision) planRows(headers []string, p decision.Plan, like csvRow) []csvRow {
	var rows []csvRow
	for _, f := range Facilities(d.Data, p.Sites) {
		row := like
		row.name, row.site, row.place = f.Name, f.Site, f.cells(headers, d.Data.Axis.Exact)
		row.cost, row.objective = string(exact(p.Cost)), d.Rule.Objective.String()
		rows = append(rows, row)
	}
	return rows
}

func (d *Decision) chosenRows(headers []string) []csvRow {
	like := csvRow{kind: "facility", mechanism: d.Rule.Name, ratio: prose.Rough(d.Ratio)}
	if !d.Guarantee.IsInf() {
		like.guarantee = prose.AtMost(d.Guarantee)
	}
	rows := d.planRows(headers, d.Chosen, like)
	for f, v := range d.Votes {
		rows[f].weight, rows[f].clear = v.Voters.String(), strconv.FormatBool(v.Clear)
		if v.Contested() {
			rows[f].margin = v.Margin.String()
		}
	}
	return rows
}

func (d *Decision) optimumRows(headers []string) []csvRow {
	like := csvRow{kind: optimumName(d.Optimum), mechanism: "optimal", ratio: "1"}
	if d.Optimum.Proved {
		like.guarantee = "1"
	}
	return d.planRows(headers, d.Optimum.Plan, like)
}

// withinRows has the distance as the cost, and the people within it as the weight.
func (d *Decision) withinRows(headers []string) []csvRow {
	if d.Within == nil {
		return nil
	}
	row := func(mechanism string, covered truesite.Weight) csvRow {
		return csvRow{
			kind: "within", place: make([]string, len(headers)),
			weight: covered.String(), cost: d.Within.String(), mechanism: mechanism,
		}
	}
	chosen, optimum := d.covered()
	return []csvRow{row(d.Rule.Name, chosen), row("optimal", optimum)}
}

func (d *Decision) agentRow(headers []string, i int) csvRow {
	a := d.Data.Agent(i)
	row := csvRow{
		kind:   "agent",
		name:   a.Name,
		place:  PlaceOf(d.Data.Space, a.Location).cells(headers, d.Data.Axis.Exact),
		needs:  strings.Join(d.needs(a), "; "),
		weight: a.Weight.String(),
		cost:   string(exact(d.AgentCost(i))),
	}
	if a.LeftOut {
		row.kind = "left out"
	}
	return row
}
