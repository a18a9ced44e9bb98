package bound

import (
	"context"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/proof"
)

// firstRule tabulates a strategyproof rule, so that there is an upper bound from
// the start. With public needs it is the recommended rule for the objective, and
// otherwise one that ignores the reports. Both are anonymous.
func (n *network) firstRule(ctx context.Context) ([]int, error) {
	table := make([]int, n.profiles)
	if slices.Contains(n.Needs, proof.Private) {
		return table, nil
	}
	var m truesite.Mechanism = truesite.Balanced{}
	if n.Objective == "max" {
		m = truesite.Anchored{}
	}
	var sites []truesite.Site
	for _, x := range n.Sites {
		sites = append(sites, truesite.Site{Position: x, Capacity: 1})
	}
	agents := make([]truesite.Agent, len(n.agents))
	for p := range table {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i, x := range n.reports(p) {
			agents[i] = truesite.Agent{
				Position: n.Grid[x],
				Need:     needsByName[n.Needs[i]],
				Weight:   n.Weights[i],
			}
		}
		in, err := truesite.NewInstance(n.Facilities, sites, agents)
		if err != nil {
			return nil, err
		}
		out, err := m.Place(in)
		if err != nil {
			return nil, err
		}
		table[p] = n.outcome(out.Placement)
	}
	return table, nil
}

// outcome returns the index of a placement.
func (n *network) outcome(placement truesite.Placement) int {
	at := func(x truesite.Position, s truesite.Site) bool { return x == s.Position }
	return slices.IndexFunc(n.outcomes, func(o proof.Outcome) bool {
		return slices.EqualFunc(o, placement, at)
	})
}

// worst returns the ratio of a rule.
func (n *network) worst(table []int) ratio {
	worst := one
	for p, o := range table {
		if r := n.ratiosAt(p)[o]; worst.less(r) {
			worst = r
		}
	}
	return worst
}
