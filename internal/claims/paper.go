package claims

import (
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/proof"
)

// paper lists the statements of the paper, in its order.
func paper() []claim {
	const one = truesite.Unit
	return []claim{
		{
			name: "Lemma 1", verdict: Checked,
			statement: "When everyone needs both facilities, following the agent of any " +
				"fixed rank is group strategyproof.",
			checks: []check{strategyproof(compulsory, ranks(compulsory.agents)...)},
		},
		{
			name: "Lemma 2", verdict: Checked,
			statement: "When everyone needs both facilities, some pair of adjacent " +
				"sites has the least total cost.",
			checks: []check{agrees(compulsory, "the best adjacent pair", truesite.Sum, bestAdjacent)},
		},
		{
			name: "Example 1", verdict: Proved,
			statement: "Choosing the least total cost is not strategyproof.",
			checks: []check{replayed(truesite.Sum,
				"Sites -1-2ε, -1, 1+3ε and agents 0, 2; the first reports -1.",
				func(e truesite.Position) example {
					sites := []truesite.Position{-one - 2*e, -one, one + 3*e}
					return example{sites: sites, liar: 0, other: 2 * one, report: -one}
				})},
		},
		{
			name: "Theorem 1", verdict: Checked,
			statement: "For the total cost, no deterministic " +
				"strategyproof rule has a ratio below 3.",
			checks: []check{impossible("Two agents on ±1, ±S and the sites -S, -S, S, S "+
				"need (3S-1)/(S+1), which tends to 3.",
				func(s int) (proof.Game, truesite.Ratio) {
					return proof.Game{
						Objective: "sum", Sites: units(-s, -s, s, s),
						Grid:  units(-s, -1, 1, s),
						Needs: []string{"both", "both"},
					}, fraction(3*s-1, s+1)
				})},
		},
		{
			name: "Theorem 2", verdict: Checked,
			statement: "Mechanism 1 is group strategyproof, and its ratio for the total cost is 3.",
			checks: []check{
				strategyproof(compulsory, rule("median")),
				tight("median", together(2), 3),
			},
		},
		{
			name: "Lemma 3", verdict: Checked,
			statement: "When everyone needs both facilities, " +
				"the favourite pair of the point midway between the outer " +
				"agents has the least worst cost.",
			checks: []check{agrees(compulsory, "that pair", truesite.Max,
				func(in *truesite.Instance) truesite.Placement {
					first, last := in.Group().Span()
					return in.Peak((first + last) / 2)
				})},
		},
		{
			name: "Example 2", verdict: Proved,
			statement: "Choosing the least worst cost is not strategyproof.",
			checks: []check{replayed(truesite.Max,
				"Sites -1, 1, 1+ε and agents ε, -ε; the first reports 2.",
				func(e truesite.Position) example {
					sites := []truesite.Position{-one, one, one + e}
					return example{sites: sites, liar: e, other: -e, report: 2 * one}
				})},
		},
		{
			name: "Theorem 3", verdict: Checked,
			statement: "For the worst cost, no deterministic " +
				"strategyproof rule has a ratio below 3.",
			checks: []check{impossible("Two agents on ±1, ±S, ±(2S+1) and the sites -S, -S, S, S "+
				"need (3S+1)/(S+1), which tends to 3.",
				func(s int) (proof.Game, truesite.Ratio) {
					return proof.Game{
						Objective: "max", Sites: units(-s, -s, s, s),
						Grid:  units(-2*s-1, -s, -1, 1, s, 2*s+1),
						Needs: []string{"both", "both"},
					}, fraction(3*s+1, s+1)
				})},
		},
		{
			name: "Theorem 4", verdict: Checked,
			statement: "Mechanism 2 is group strategyproof, and its ratio for the worst cost is 3.",
			checks: []check{
				strategyproof(compulsory, rule("leftmost")),
				tight("leftmost", together(2), 3),
			},
		},
		{
			name: "Proposition 1", verdict: Checked,
			statement: "For one facility, the SC-Mechanism is group strategyproof, and " +
				"its ratio for the total cost is 3.",
			checks: []check{
				strategyproof(compulsory.with(1, 3), rule("median")),
				tight("median", together(1), 3),
			},
		},
		{
			name: "Proposition 2", verdict: Checked,
			statement: "For one facility, the MC-Mechanism is group strategyproof, and " +
				"its ratio for the worst cost is 3.",
			checks: []check{
				strategyproof(compulsory.with(1, 3), rule("leftmost")),
				tight("leftmost", together(1), 3),
			},
		},
		{
			name: "Theorem 5", verdict: Checked,
			statement: "Mechanism 3 is group strategyproof, and its ratio for the total " +
				"cost of n agents is at most 2n+1.",
			checks: []check{strategyproof(optional, rule("median")),
				within("median", anyNeeds, func(g groups) truesite.Ratio {
					return fraction(2*g.agents()+1, 1)
				})},
		},
		{
			name: "Theorem 6", verdict: Checked,
			statement: "Mechanism 4 is group strategyproof, and its ratio for " +
				"the worst cost is at most 9.",
			checks: []check{
				strategyproof(optional, rule("leftmost")),
				within("leftmost", anyNeeds, constant(9)),
			},
		},
	}
}

// ranks returns the rules of Lemma 1 for n agents.
func ranks(n int) (rules []catalog.Rule) {
	for i := range n {
		r := rule("rank")
		r.Rank = truesite.Weight(i+1) * truesite.Person
		rules = append(rules, r)
	}
	return rules
}

func bestAdjacent(in *truesite.Instance) truesite.Placement {
	var pairs []truesite.Placement
	for i, sites := 1, in.Sites(); i < len(sites); i++ {
		pairs = append(pairs, sites[i-1:i+1])
	}
	return slices.MinFunc(pairs, func(p, q truesite.Placement) int {
		return in.Cost(p, truesite.Sum).Cmp(in.Cost(q, truesite.Sum))
	})
}

// An example has two agents, one of whom lies.
type example struct {
	sites               []truesite.Position
	liar, other, report truesite.Position
}

// replayed checks that the lie of an example pays, and that the audit finds one too.
func replayed(
	objective truesite.Objective, method string, at func(epsilon truesite.Position) example,
) check {
	method += " Replayed and audited at ε = 0.001, 0.01 and 0.1."
	return check{method: method, run: func(c *checker) (figure string, _ error) {
		r := rule("optimal")
		r.Objective = objective
		for epsilon := truesite.Unit / 1000; epsilon < truesite.Unit; epsilon *= 10 {
			e := at(epsilon)
			var costs []truesite.Position
			for _, x := range []truesite.Position{e.report, e.liar} {
				in, err := instance(e.sites, x, e.other)
				if err != nil {
					return "", err
				}
				out, err := truesite.Place(in, c.build(r))
				if err != nil {
					return "", err
				}
				costs = append(costs, truesite.Agent{Position: e.liar}.Cost(out.Placement))
				if x != e.liar {
					continue // only the honest reports are audited
				}
				err = c.audit(in, c.build(r), audit.Options{})
				if _, found := errors.AsType[lieFound](err); !found {
					return "", fmt.Errorf("the audit finds no lie at ε = %v", epsilon)
				}
			}
			figure = fmt.Sprintf("at ε = %v her cost goes from %v to %v", epsilon, costs[1], costs[0])
			if costs[0] >= costs[1] {
				return "", errors.New(figure)
			}
		}
		return figure, nil
	}}
}
