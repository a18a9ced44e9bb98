package report

import (
	"encoding/json"
	"math/big"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/report/prose"
	"github.com/truesite/truesite/internal/space"
)

// A Facility says in JSON where a facility stands.
type Facility struct {
	Name string `json:"name"`
	Site string `json:"site"`
	Place
	Label string `json:"label,omitempty"` // the position as people write it
	Built bool   `json:"built,omitempty"`
	*voteJSON
}

// Facilities returns a placement as values to encode.
func Facilities(d *dataset.Dataset, p decision.Placement) []Facility {
	var all []Facility
	for f, site := range p {
		facility := Facility{
			Name:  d.Facilities[f],
			Site:  d.Label(site),
			Place: PlaceOf(d.Space, d.Sites[site].Location),
			Built: isBuilt(d, f, site),
		}
		if facility.Position != nil {
			facility.Label = d.Axis.Position(*facility.Position)
		}
		all = append(all, facility)
	}
	return all
}

// exact writes a cost in full: a weight and a strength have six decimals each,
// and a distance nine.
func exact(cost *big.Rat) json.Number { return json.Number(axis.Decimal(cost, 6+6+9)) }

type optimumJSON struct {
	Facilities []Facility  `json:"facilities"`
	Cost       json.Number `json:"cost"`
	Proved     bool        `json:"proved"`
	LowerBound json.Number `json:"lower_bound"`
}

func newOptimumJSON(d *dataset.Dataset, o decision.Optimum) optimumJSON {
	return optimumJSON{
		Facilities: Facilities(d, o.Sites),
		Cost:       exact(o.Cost),
		Proved:     o.Proved,
		LowerBound: exact(o.LowerBound),
	}
}

// axisJSON says what the numbers of a result stand for.
type axisJSON struct {
	Space space.Kind `json:"space"`
	Axis  axis.Kind  `json:"axis"`
	Unit  string     `json:"unit,omitempty"`
}

func newAxisJSON(s *space.Space, a axis.Axis) axisJSON {
	out := axisJSON{Space: s.Kind(), Axis: axis.Number, Unit: a.Unit}
	if a.IsTime() {
		out.Axis = a.Kind
	}
	return out
}

type withinJSON struct {
	Distance      truesite.Position `json:"distance"`
	Weight        truesite.Weight   `json:"weight"`
	OptimumWeight truesite.Weight   `json:"optimum_weight"`
}

type demandJSON struct {
	Facility string          `json:"facility"`
	Rows     int             `json:"rows"`
	Weight   truesite.Weight `json:"weight"`
}

type agentJSON struct {
	Index int    `json:"index"`
	Name  string `json:"name"`
	Place
	Needs     []string                    `json:"needs"`
	Strengths map[string]general.Strength `json:"strengths,omitempty"`
	Weight    truesite.Weight             `json:"weight"`
	Cost      json.Number                 `json:"cost"`
	LeftOut   bool                        `json:"left_out,omitempty"`
}

type decisionJSON struct {
	Mechanism     string          `json:"mechanism"`
	Objective     string          `json:"objective"`
	Facilities    []Facility      `json:"facilities"`
	Cost          json.Number     `json:"cost"`
	Optimum       optimumJSON     `json:"optimum"`
	Ratio         truesite.Ratio  `json:"ratio"`
	RatioAtMost   *truesite.Ratio `json:"ratio_at_most,omitempty"`
	Guarantee     *truesite.Ratio `json:"guarantee"`
	Strategyproof bool            `json:"strategyproof"`
	Incentives    string          `json:"incentives"`

	Anchor *truesite.Position `json:"anchor,omitempty"`
	Rank   truesite.Weight    `json:"rank,omitempty"`
	Seed   string             `json:"seed,omitempty"`
	reasonsJSON

	CostModel string          `json:"cost_model"`
	Total     json.Number     `json:"total"`
	Mean      json.Number     `json:"mean"`
	Worst     json.Number     `json:"worst"`
	Weight    truesite.Weight `json:"weight"`
	Within    *withinJSON     `json:"within,omitempty"`
	axisJSON
	AgentCount   int          `json:"agent_count"`
	LeftOut      int          `json:"left_out"`
	SitesLeftOut int          `json:"sites_left_out"`
	Demand       []demandJSON `json:"demand,omitempty"`

	Explanation []prose.Section     `json:"explanation"`
	Influences  []dataset.Influence `json:"influences,omitempty"`
	provenanceJSON
	Warnings []string    `json:"warnings"`
	Agents   []agentJSON `json:"agents,omitempty"`
}

// JSON returns the decision as a value to encode.
func (d *Decision) JSON() any {
	data := d.Data
	out := decisionJSON{
		Mechanism:      d.Rule.Name,
		Objective:      d.Rule.Objective.String(),
		Facilities:     Facilities(data, d.Chosen.Sites),
		Cost:           exact(d.Chosen.Cost),
		Optimum:        newOptimumJSON(data, d.Optimum),
		Ratio:          d.Ratio,
		Guarantee:      guaranteeJSON(d.Guarantee),
		Strategyproof:  d.Incentives == decision.Strategyproof,
		Incentives:     d.Incentives.String(),
		Rank:           d.Rule.Rank,
		Seed:           d.Rule.Seed,
		reasonsJSON:    d.reasonsJSON(),
		CostModel:      data.CostModel.String(),
		Total:          exact(d.Chosen.Total),
		Mean:           json.Number(axis.Decimal(d.Mean(d.Chosen), 9)),
		Worst:          exact(d.Chosen.Worst),
		Weight:         d.Weight,
		axisJSON:       newAxisJSON(data.Space, data.Axis),
		AgentCount:     data.Len() - data.LeftOut,
		LeftOut:        data.LeftOut,
		SitesLeftOut:   data.SitesLeftOut,
		Explanation:    d.Sections(),
		Influences:     data.Influences,
		provenanceJSON: newProvenanceJSON(data.Provenance),
		Warnings:       data.Warnings,
	}
	if !d.Optimum.Proved {
		out.RatioAtMost = new(d.RatioAtMost())
	}
	if d.Rule.Takes == catalog.Anchor {
		out.Anchor = new(d.anchor())
	}
	if d.Within != nil {
		out.Within = &withinJSON{Distance: *d.Within}
		out.Within.Weight, out.Within.OptimumWeight = d.covered()
	}
	for f, v := range d.Votes {
		out.Facilities[f].voteJSON = newVoteJSON(data, v)
	}
	for f, demand := range data.Demand {
		out.Demand = append(out.Demand, demandJSON{Facility: data.Facilities[f], Rows: demand.Rows, Weight: demand.Weight})
	}
	if d.PerAgent {
		for i := range data.Len() {
			out.Agents = append(out.Agents, d.agentJSON(i))
		}
	}
	return out
}

func (d *Decision) agentJSON(i int) agentJSON {
	a := d.Data.Agent(i)
	out := agentJSON{
		Index:   i,
		Name:    a.Name,
		Place:   PlaceOf(d.Data.Space, a.Location),
		Needs:   d.Data.Names(a.Needs),
		Weight:  a.Weight,
		Cost:    exact(d.AgentCost(i)),
		LeftOut: a.LeftOut,
	}
	if a.Strengths != nil {
		out.Strengths = map[string]general.Strength{}
	}
	for f, strength := range a.Strengths {
		if a.Needs == 0 || a.Needs.Has(f) {
			out.Strengths[d.Data.Facilities[f]] = strength
		}
	}
	return out
}
