package report

import (
	"encoding/json"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/input"
)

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

type optimumJSON struct {
	Facilities []facilityJSON `json:"facilities"`
	Cost       truesite.Cost  `json:"cost"`
}

type chanceJSON struct {
	Facilities  []facilityJSON `json:"facilities"`
	Probability string         `json:"probability"`
}

type agentJSON struct {
	Index    int               `json:"index"`
	Name     string            `json:"name"`
	Position truesite.Position `json:"position"`
	Needs    []string          `json:"needs"`
	Weight   truesite.Weight   `json:"weight"`
	Cost     truesite.Position `json:"cost"`
	LeftOut  bool              `json:"left_out,omitempty"`
}

// axisJSON says what the numbers of a result stand for.
type axisJSON struct {
	Axis axis.Kind `json:"axis"`
	Unit string    `json:"unit,omitempty"`
}

func newAxisJSON(a axis.Axis) axisJSON {
	if a.IsTime() {
		return axisJSON{a.Kind, a.Unit}
	}
	return axisJSON{axis.Number, a.Unit}
}

type decisionJSON struct {
	Mechanism     string          `json:"mechanism"`
	Objective     string          `json:"objective"`
	Facilities    []facilityJSON  `json:"facilities"`
	Cost          truesite.Cost   `json:"cost"`
	Optimum       optimumJSON     `json:"optimum"`
	Ratio         truesite.Ratio  `json:"ratio"`
	Guarantee     *truesite.Ratio `json:"guarantee"`
	Strategyproof bool            `json:"strategyproof"`

	Anchor       *truesite.Position `json:"anchor,omitempty"`
	Rank         truesite.Weight    `json:"rank,omitempty"`
	Seed         string             `json:"seed,omitempty"`
	Distribution []chanceJSON       `json:"distribution,omitempty"`
	Expected     *truesite.Ratio    `json:"expected_ratio,omitempty"`

	Total  truesite.Cost   `json:"total"`
	Mean   json.Number     `json:"mean"`
	Worst  truesite.Cost   `json:"worst"`
	Weight truesite.Weight `json:"weight"`
	axisJSON
	AgentCount   int `json:"agent_count"`
	LeftOut      int `json:"left_out"`
	SitesLeftOut int `json:"sites_left_out"`

	Explanation []Section   `json:"explanation"`
	Warnings    []string    `json:"warnings"`
	Agents      []agentJSON `json:"agents,omitempty"`
}

// guaranteeJSON returns nil where nothing is proved.
func guaranteeJSON(r truesite.Ratio) *truesite.Ratio {
	if r.IsInf() {
		return nil
	}
	return &r
}

// JSON returns the decision as a value to encode.
func (d *Decision) JSON() any {
	in := d.Instance
	out := decisionJSON{
		Mechanism: d.Rule.Name, Objective: d.Rule.Objective.String(),
		Facilities: facilitiesJSON(d.Dataset, d.Placement), Cost: d.Cost,
		Optimum: optimumJSON{facilitiesJSON(d.Dataset, d.Optimum), d.OptimumCost},
		Ratio:   d.Ratio, Guarantee: guaranteeJSON(d.Guarantee), Strategyproof: !d.Rule.Manipulable,
		Rank: d.Rule.Rank, Seed: d.Rule.Seed,
		Total: in.Cost(d.Placement, truesite.Sum), Worst: in.Cost(d.Placement, truesite.Max),
		Mean: json.Number(axis.Decimal(d.mean(), 9)), Weight: in.Group().Weight(),
		axisJSON:   newAxisJSON(d.Axis),
		AgentCount: in.Len() - d.LeftOut, LeftOut: d.LeftOut, SitesLeftOut: d.SitesLeftOut,
		Explanation: d.Sections(), Warnings: d.Warnings,
	}
	if d.Rule.Name == "anchored" {
		out.Anchor = new(d.anchor())
	}
	if len(d.Chances) > 0 {
		out.Expected = &d.Expected
	}
	for _, c := range d.Chances {
		out.Distribution = append(out.Distribution, chanceJSON{facilitiesJSON(d.Dataset, c.Placement), c.Probability.RatString()})
	}
	if d.PerAgent {
		for i := range in.Len() {
			out.Agents = append(out.Agents, d.agentJSON(i))
		}
	}
	return out
}

func (d *Decision) agentJSON(i int) agentJSON {
	a, row := d.Instance.Agent(i), d.Row(i)
	return agentJSON{i, row.Name, a.Position, d.Needed(a.Need), a.Weight, a.Cost(d.Placement), row.LeftOut}
}
