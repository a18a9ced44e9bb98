package report

import (
	"encoding/json"
	"io"
	"math/big"
	"strconv"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/input"
)

// A Comparison sets the rules side by side.
type Comparison struct {
	data *input.Dataset
	rows []compared
}

// compared is one rule's row. Without a seed, a lottery has no placement, and
// its costs and ratio are expectations.
type compared struct {
	*Decision
	costs [2]*big.Rat // by objective
}

const comparisonNote = "Choose the rule before you see the reports. " +
	"Picking whichever does best afterwards gives up strategyproofness, since people can then steer that choice."

// Compare runs every rule that applies to a dataset.
func Compare(data *input.Dataset, q catalog.Request) (*Comparison, error) {
	rules, err := catalog.Applicable(data.Instance, q)
	if err != nil {
		return nil, err
	}
	c := &Comparison{data: data}
	for _, rule := range rules {
		var row compared
		if row.Decision, err = Decide(data, rule); err != nil {
			return nil, err
		}
		for _, o := range []truesite.Objective{truesite.Sum, truesite.Max} {
			switch {
			case !rule.MadeSeed:
				row.costs[o] = data.Instance.Cost(row.Placement, o).Rat()
			case o == rule.Objective:
				row.costs[o] = row.expectedCost
			default:
				if row.costs[o], err = (truesite.Lottery{}).ExpectedCost(data.Instance, o); err != nil {
					return nil, err
				}
			}
		}
		if rule.MadeSeed {
			row.Placement, row.Ratio = nil, row.Expected
		}
		c.rows = append(c.rows, row)
	}
	return c, nil
}

// ComparisonFormats lists what [Comparison.Write] takes.
var ComparisonFormats = []Format{Text, JSON, CSV}

// Write writes the comparison in a format.
func (c *Comparison) Write(w io.Writer, format Format) error {
	switch format {
	case JSON:
		return WriteJSON(w, c.JSON())
	case CSV:
		return c.writeCSV(w)
	}
	t := newTerminal(w)
	t.table("llrrrrl", c.Table())
	t.line("")
	t.paragraph("", 0, c.Note())
	return t.Flush()
}

// Note says how to read the comparison, and how not to use it.
func (c *Comparison) Note() string {
	return "Ratios and guarantees are for the " + measure(c.rows[0].Rule.Objective) + ". " + comparisonNote
}

// Table returns the comparison for people to read, with its header.
func (c *Comparison) Table() [][]string {
	rows := [][]string{{"Rule", "Sites", "Total", "Worst", "Ratio", "Guarantee", "Strategyproof"}}
	for _, r := range c.rows {
		sites, distance, guarantee, honest := siteNames(c.data, r.Placement), c.data.Axis.Distance, "none", "yes"
		if r.Placement == nil {
			sites, distance = "(on average)", c.data.Axis.Rounded
		}
		if !r.Guarantee.IsInf() {
			guarantee = atMost(r.Guarantee)
		}
		if r.Chances != nil && r.Placement != nil && !r.Guarantee.IsInf() {
			guarantee += " on average"
		}
		if r.Rule.Manipulable {
			honest = "no"
		}
		rows = append(rows, []string{r.Rule.Name, sites, distance(r.costs[truesite.Sum]),
			distance(r.costs[truesite.Max]), rough(r.Ratio), guarantee, honest})
	}
	return rows
}

func (r compared) cost(o truesite.Objective) string { return axis.Decimal(r.costs[o], 15) }

func (c *Comparison) writeCSV(w io.Writer) error {
	rows := [][]string{{"mechanism", "sites", "total", "worst", "ratio", "guarantee", "strategyproof"}}
	for i, shown := range c.Table()[1:] {
		r := c.rows[i]
		rows = append(rows, []string{shown[0], inert(shown[1]), r.cost(truesite.Sum),
			r.cost(truesite.Max), shown[4], shown[5], strconv.FormatBool(!r.Rule.Manipulable)})
	}
	return writeTable(w, rows)
}

// JSON returns the comparison as a value to encode.
func (c *Comparison) JSON() any {
	type row struct {
		Mechanism     string          `json:"mechanism"`
		Facilities    []facilityJSON  `json:"facilities"`
		Expected      bool            `json:"expected,omitempty"`
		Cost          json.Number     `json:"cost"`
		Total         json.Number     `json:"total"`
		Worst         json.Number     `json:"worst"`
		Ratio         truesite.Ratio  `json:"ratio"`
		Guarantee     *truesite.Ratio `json:"guarantee"`
		Strategyproof bool            `json:"strategyproof"`
	}
	first := c.rows[0]
	out := struct {
		Objective  string      `json:"objective"`
		Mechanisms []row       `json:"mechanisms"`
		Optimum    optimumJSON `json:"optimum"`
		axisJSON
		Note     string   `json:"note"`
		Warnings []string `json:"warnings"`
	}{
		Objective: first.Rule.Objective.String(), Optimum: optimumJSON{facilitiesJSON(c.data, first.Optimum), first.OptimumCost},
		axisJSON: newAxisJSON(c.data.Axis), Note: comparisonNote, Warnings: c.data.Warnings,
	}
	for _, r := range c.rows {
		out.Mechanisms = append(out.Mechanisms, row{
			r.Rule.Name, facilitiesJSON(c.data, r.Placement), r.Placement == nil,
			json.Number(r.cost(r.Rule.Objective)), json.Number(r.cost(truesite.Sum)), json.Number(r.cost(truesite.Max)),
			r.Ratio, guaranteeJSON(r.Guarantee), !r.Rule.Manipulable,
		})
	}
	return out
}
