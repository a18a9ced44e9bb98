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

func paper() []claim {
	const one = truesite.Unit
	return []claim{
		{"Lemma 1", "When everyone needs both facilities, following the agent of any fixed rank is group strategyproof.", Checked,
			[]check{strategyproof(compulsory, ranks(compulsory.agents)...)}},
		{"Lemma 2", "When everyone needs both facilities, some pair of adjacent sites has the least total cost.", Checked,
			[]check{agrees(compulsory, "the best adjacent pair", truesite.Sum, bestAdjacent)}},
		{"Example 1", "Choosing the least total cost is not strategyproof.", Proved,
			[]check{replayed(truesite.Sum, "Sites -1-2ε, -1, 1+3ε and agents 0, 2; the first reports -1.", func(e truesite.Position) (sites, agents []truesite.Position, report truesite.Position) {
				return []truesite.Position{-one - 2*e, -one, one + 3*e}, []truesite.Position{0, 2 * one}, -one
			})}},
		{"Theorem 1", "For the total cost, no deterministic strategyproof rule has a ratio below 3.", Checked,
			[]check{impossible("Two agents on ±1, ±S and the sites -S, -S, S, S need (3S-1)/(S+1), which tends to 3.", func(s int) (proof.Game, truesite.Ratio) {
				return proof.Game{Objective: "sum", Sites: units(-s, -s, s, s), Grid: units(-s, -1, 1, s), Needs: []string{"both", "both"}}, fraction(3*s-1, s+1)
			})}},
		{"Theorem 2", "Mechanism 1 is group strategyproof, and its ratio for the total cost is 3.", Checked,
			[]check{strategyproof(compulsory, rule("median")), tight("median", together(2), 3)}},
		{"Lemma 3", "When everyone needs both facilities, the favourite pair of the point midway between the outer agents has the least worst cost.", Checked,
			[]check{agrees(compulsory, "that pair", truesite.Max, func(in *truesite.Instance) truesite.Placement {
				first, last := in.Group().Span()
				return in.Peak((first + last) / 2)
			})}},
		{"Example 2", "Choosing the least worst cost is not strategyproof.", Proved,
			[]check{replayed(truesite.Max, "Sites -1, 1, 1+ε and agents ε, -ε; the first reports 2.", func(e truesite.Position) (sites, agents []truesite.Position, report truesite.Position) {
				return []truesite.Position{-one, one, one + e}, []truesite.Position{e, -e}, 2 * one
			})}},
		{"Theorem 3", "For the worst cost, no deterministic strategyproof rule has a ratio below 3.", Checked,
			[]check{impossible("Two agents on ±1, ±S, ±(2S+1) and the sites -S, -S, S, S need (3S+1)/(S+1), which tends to 3.", func(s int) (proof.Game, truesite.Ratio) {
				return proof.Game{Objective: "max", Sites: units(-s, -s, s, s), Grid: units(-2*s-1, -s, -1, 1, s, 2*s+1), Needs: []string{"both", "both"}}, fraction(3*s+1, s+1)
			})}},
		{"Theorem 4", "Mechanism 2 is group strategyproof, and its ratio for the worst cost is 3.", Checked,
			[]check{strategyproof(compulsory, rule("leftmost")), tight("leftmost", together(2), 3)}},
		{"Proposition 1", "For one facility, the SC-Mechanism is group strategyproof, and its ratio for the total cost is 3.", Checked,
			[]check{strategyproof(compulsory.with(1, 3), rule("median")), tight("median", together(1), 3)}},
		{"Proposition 2", "For one facility, the MC-Mechanism is group strategyproof, and its ratio for the worst cost is 3.", Checked,
			[]check{strategyproof(compulsory.with(1, 3), rule("leftmost")), tight("leftmost", together(1), 3)}},
		{"Theorem 5", "Mechanism 3 is group strategyproof, and its ratio for the total cost of n agents is at most 2n+1.", Checked,
			[]check{strategyproof(optional, rule("median")), within("median", anyNeeds, func(g groups) truesite.Ratio { return fraction(2*g.agents()+1, 1) })}},
		{"Theorem 6", "Mechanism 4 is group strategyproof, and its ratio for the worst cost is at most 9.", Checked,
			[]check{strategyproof(optional, rule("leftmost")), within("leftmost", anyNeeds, constant(9))}},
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
	return slices.MinFunc(pairs, func(p, q truesite.Placement) int { return in.Cost(p, truesite.Sum).Cmp(in.Cost(q, truesite.Sum)) })
}

// replayed checks that the first agent of an example gains by her report, and
// that the audit finds a lie too.
func replayed(objective truesite.Objective, method string, example func(epsilon truesite.Position) (sites, agents []truesite.Position, report truesite.Position)) check {
	return check{method + " Replayed and audited at ε = 0.001, 0.01 and 0.1.", func(l *lab) (figure string, _ error) {
		r := rule("optimal")
		r.Objective = objective
		for epsilon := truesite.Unit / 1000; epsilon < truesite.Unit; epsilon *= 10 {
			sites, agents, report := example(epsilon)
			var costs []truesite.Position
			for _, x := range []truesite.Position{report, agents[0]} {
				in, err := instance(sites, x, agents[1])
				if err != nil {
					return "", err
				}
				out, err := truesite.Place(in, l.build(r))
				if err != nil {
					return "", err
				}
				costs = append(costs, truesite.Agent{Position: agents[0]}.Cost(out.Placement))
				if _, found := errors.AsType[lieFound](l.audit(in, l.build(r), audit.Options{})); x == agents[0] && !found {
					return "", fmt.Errorf("the audit finds no lie at ε = %v", epsilon)
				}
			}
			if figure = fmt.Sprintf("at ε = %v her cost goes from %v to %v", epsilon, costs[1], costs[0]); costs[0] >= costs[1] {
				return "", errors.New(figure)
			}
		}
		return figure, nil
	}}
}
