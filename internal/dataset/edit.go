package dataset

import (
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/space"
)

// The reasons for which agents put a problem outside the paper's model.
const (
	HasStrengths   = "needs have strengths"
	DifferingNeeds = "needs differ among more than two facilities"
)

// Outside says why a problem is outside the paper's model whoever reports, or
// returns "".
func (s *Setting) Outside() string {
	switch kind := s.Space.Kind(); {
	case kind == space.Table:
		return "the distances come from a table"
	case kind == space.Globe || kind == space.Plane:
		return "the places lie on the " + string(kind)
	case kind != space.Line:
		return "the places lie on a network"
	case s.CostModel != general.Farthest:
		return "the cost is the total of the distances"
	case slices.ContainsFunc(s.Sites, func(site Site) bool { return site.Built != 0 }):
		return "a facility is built already"
	case slices.ContainsFunc(s.Sites, func(site Site) bool { return site.For != 0 }):
		return "a site is only for some facilities"
	}
	return ""
}

// LineSites returns the sites of a line as the paper's model has them.
func (s *Setting) LineSites() []truesite.Site {
	sites := make([]truesite.Site, len(s.Sites))
	for i, site := range s.Sites {
		sites[i] = truesite.Site{
			Name:     site.Name,
			Position: site.Place.Position(),
			Capacity: site.Capacity,
		}
	}
	return sites
}

// Problem returns a copy to edit. It shares only the space, which never changes.
func (d *Dataset) Problem() *Problem {
	p := &Problem{Setting: *d.Setting(), Agents: make([]Agent, d.Len())}
	p.Facilities, p.Sites = slices.Clone(d.Facilities), slices.Clone(d.Sites)
	for i := range p.Agents {
		p.Agents[i] = d.Agent(i)
		p.Agents[i].Strengths = slices.Clone(p.Agents[i].Strengths)
	}
	return p
}

// With returns the dataset of an edited problem, and leaves d as it is. The sites
// must have room and be in site order. What is known of the files is carried over.
func (d *Dataset) With(p *Problem) (*Dataset, error) {
	e := &Dataset{
		Space:               p.Space,
		Facilities:          p.Facilities,
		Sites:               slices.Clone(p.Sites),
		CostModel:           p.CostModel,
		Axis:                d.Axis,
		Anchor:              d.Anchor,
		Description:         d.Description,
		FacilitiesFromNeeds: d.FacilitiesFromNeeds,
		Provenance:          d.Provenance,
		Warnings:            d.Warnings,
		Headers:             d.Headers,
		SiteHeaders:         d.SiteHeaders,
		SitesLeftOut:        d.SitesLeftOut,
		MaxOffset:           d.MaxOffset,
	}
	k := len(p.Facilities)
	for i := range e.Sites {
		e.Sites[i].For = Normal(e.Sites[i].For, k)
	}
	block := newBlock(p.Agents, k)
	e.Agents.Append(block)
	partial, err := e.count(&block)
	if err != nil {
		return nil, err
	}
	e.Outside = e.Setting().Outside()
	switch {
	case e.Outside != "":
	case block.Strengths != nil:
		e.Outside = HasStrengths
	case k > 2 && partial > 0:
		e.Outside = DifferingNeeds
	}
	e.Influences = slices.DeleteFunc(slices.Clone(d.Influences), func(i Influence) bool {
		return i.Kind == RuleChoice
	})
	e.Influences = append(e.Influences, e.RuleInfluences()...)
	if e.Outside != "" {
		return e, e.Setting().Check()
	}
	e.Instance, err = truesite.CollectInstance(k, e.Setting().LineSites(), block.onLine)
	return e, err
}

// Normal returns a set of k facilities, with the empty set for all of them.
func Normal(set general.Set, k int) general.Set {
	if set.Len() == k {
		return 0
	}
	return set
}

// count sums up the agents of a block with every column, and returns how many of
// them do not need everything.
func (d *Dataset) count(b *Block) (partial int, _ error) {
	d.Demand = make([]Demand, len(d.Facilities))
	var total truesite.Weight
	for i := range b.Len {
		weight, needs := b.weight(i), b.Needs.At(i)
		if b.LeftOut[i] {
			d.LeftOut++
		}
		if weight < 0 || weight > truesite.MaxWeight-total {
			return 0, fmt.Errorf("the weights are %w: use 0 or more, and at most %v in all",
				truesite.ErrRange, truesite.MaxWeight)
		}
		if weight == 0 {
			continue
		}
		total += weight
		if needs != 0 {
			partial++
		}
		for f := range d.Demand {
			if needs == 0 || needs.Has(f) {
				d.Demand[f].Rows++
				d.Demand[f].Weight += weight
			}
		}
	}
	if total == 0 {
		return 0, errors.New("every agent has weight 0: give at least one a weight above 0")
	}
	return partial, nil
}

// onLine yields the agents of a block with every column, as the paper's model has them.
func (b *Block) onLine(yield func(truesite.Agent) bool) {
	for i, place := range b.Places {
		a := truesite.Agent{Position: place.Position(), Weight: b.weight(i)}
		if set := b.Needs.At(i); set == SetOf(truesite.OnlyFirst) {
			a.Need = truesite.OnlyFirst
		} else if set == SetOf(truesite.OnlySecond) {
			a.Need = truesite.OnlySecond
		}
		if !yield(a) {
			return
		}
	}
}
