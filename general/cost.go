package general

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/truesite/truesite"
)

// A Placement gives the site of each facility.
type Placement []int

// at returns the facilities at a site.
func (p Placement) at(site int) Set {
	var here Set
	for f, s := range p {
		if s == site {
			here |= only(f)
		}
	}
	return here
}

// AgentCost returns what an agent pays under a placement, whatever her weight.
func (in *Instance) AgentCost(agent int, p Placement) Cost {
	return costToOne(in.costTo(in.person(agent), p))
}

// costTo returns a person's cost as strength × distance.
func (in *Instance) costTo(who person, p Placement) wide {
	var cost wide
	for f := range who.needs.All() {
		cost = in.model.combine(cost, product(who.strength(f), in.distances.at(p[f], who.place)))
	}
	return cost
}

// Cost returns the value of an objective under a placement. [truesite.Sum]
// counts each agent by her weight, and [truesite.Max] does not. It takes time
// linear in the number of agents.
func (in *Instance) Cost(p Placement, objective truesite.Objective) Cost {
	if objective == truesite.Sum {
		return in.sumOfCosts(p)
	}
	_, cost := in.worstOff(p)
	return cost
}

func (in *Instance) sumOfCosts(p Placement) Cost {
	d := in.demand()
	buffers := d.buffers(2)
	var sum wide
	for _, b := range d.batches {
		strength, even := b.evenStrength()
		switch {
		case in.model == Total:
			for f := range b.needs.All() {
				distances := in.distances.gather(buffers[0], p[f], b.places)
				sum = sum.plus(dot(b.weights, distances).times(b.strength(f)))
			}
		case even:
			sum = sum.plus(dot(b.weights, in.farthest(buffers, b, p)).times(strength))
		default:
			for i, place := range b.places {
				cost := in.costTo(person{profile: b.profile, place: int(place)}, p)
				sum = sum.plus(cost.times(b.weights[i]))
			}
		}
	}
	return Cost{n: sum}
}

// farthest returns each point's distance to the farthest facility that it needs,
// in the first of two buffers.
func (in *Instance) farthest(buffers [][]uint64, b batch, p Placement) []uint64 {
	first := b.needs.first()
	farthest := in.distances.gather(buffers[0], p[first], b.places)
	for f := range (b.needs &^ only(first)).All() {
		for i, d := range in.distances.gather(buffers[1], p[f], b.places) {
			farthest[i] = max(farthest[i], d)
		}
	}
	return farthest
}

// worstOff returns the person who pays most, and her cost.
func (in *Instance) worstOff(p Placement) (person, Cost) {
	var worst person
	var most wide
	d := in.demand()
	buffer := d.buffers(1)[0]
	for _, b := range d.batches {
		if in.mostPaid(buffer, b, p).less(most) {
			continue
		}
		for _, place := range b.places {
			who := person{profile: b.profile, place: int(place)}
			cost := in.costTo(who, p)
			if most.less(cost) || cost == most && in.compareReports(who, worst) > 0 {
				worst, most = who, cost
			}
		}
	}
	return worst, costToOne(most)
}

// mostPaid returns a bound on what any one point of a batch pays.
func (in *Instance) mostPaid(buffer []uint64, b batch, p Placement) wide {
	var bound wide
	for f := range b.needs.All() {
		longest := slices.Max(in.distances.gather(buffer, p[f], b.places))
		bound = in.model.combine(bound, product(b.strength(f), longest))
	}
	return bound
}

// compareReports orders people by what they report, and not by their rows.
func (in *Instance) compareReports(a, b person) int {
	if a.needs != b.needs {
		return cmp.Compare(a.needs, b.needs)
	}
	for f := range a.needs.All() {
		if c := cmp.Compare(a.strength(f), b.strength(f)); c != 0 {
			return c
		}
	}
	for s := range in.sites {
		if c := cmp.Compare(in.distances.at(s, a.place), in.distances.at(s, b.place)); c != 0 {
			return c
		}
	}
	return 0
}

func checkObjective(o truesite.Objective) error {
	if o != truesite.Sum && o != truesite.Max {
		return fmt.Errorf("unknown %v: use truesite.Sum or truesite.Max", o)
	}
	return nil
}
