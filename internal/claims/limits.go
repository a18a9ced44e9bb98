package claims

import (
	"fmt"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/proof"
)

// generalLimits lists what cannot be had in the general model, and its optimum.
func generalLimits() []claim {
	noMetric := town{
		facilities: 1,
		sites:      sitesOn(1, 0, 1),
		geometry:   general.Table,
		places:     2,
		distance: func(s general.Site, place int) int {
			return [][]int{{0, 1}, {100, 0}}[place][s.Place]
		},
	}
	mixed := ring(3, 1)
	mixed.name += ", but room for a second facility at 0, where F3 may not go"
	mixed.sites[0].Capacity, mixed.sites[0].For = 2, general.SetOf(0, 1)
	return []claim{
		{
			name: "Dealing", verdict: Proved,
			statement: "If sites are dealt, the ratio of majority has no bound.",
			checks: []check{onOne(road(2, sitesOn(1, 0, 1)...), []general.Agent{person(0, 1)},
				"Sites 0, 1 for two facilities, and one agent at 0 who needs F2.", unbounded("inf"))},
		},
		{
			name: "Tables", verdict: Proved,
			statement: "In a table that breaks d(i,a) ≤ d(i,b) + d(j,b) + d(j,a), " +
				"a clear winner can be more than 3 times as costly as the optimum.",
			checks: []check{onOne(noMetric, []general.Agent{person(0), person(1)},
				"Two agents, at the distances 0, 1 and 100, 0 from two sites.", unbounded("100"))},
		},
		{
			name: "Private needs", verdict: Checked,
			statement: "When agents report their needs, no deterministic strategyproof rule " +
				"that treats them alike has a ratio below 4S-1 for the sum, or 2S+1 for the maximum.",
			checks: []check{
				impossible("Two agents on 0, S±1, 2S±1, 3S±1, 4S and the sites 0, 2S, 4S, "+
					"for the sum.", func(s int) (proof.Game, truesite.Ratio) {
					return privateGame("sum", s, besideMiddles(s)), fraction(4*s-1, 1)
				}),
				impossible("The same for the maximum.", func(s int) (proof.Game, truesite.Ratio) {
					return privateGame("max", s, besideMiddles(s)), fraction(2*s+1, 1)
				}),
			},
		},
		{
			name: "No bound with private needs", verdict: Proved,
			statement: "When agents report their needs, every deterministic strategyproof rule " +
				"that treats them alike has a cost above 0 somewhere that the optimum is 0. " +
				"So its ratio is infinite, for the sum and for the maximum.",
			checks: []check{{
				method: "Certified for two agents on 0, 1999, 2000, 2001, 4000 " +
					"and the sites 0, 2000, 4000.",
				run: func(c *checker) (string, error) {
					game := privateGame("sum", 1000, units(0, 1999, 2000, 2001, 4000))
					return "no rule has a finite ratio", c.certify(game, truesite.Ratio{})
				},
			}},
		},
		{
			name: "The general optimum", verdict: Checked,
			statement: "Assignment and branch and bound find the least sum and the least maximum, " +
				"at farthest and at total cost.",
			checks: []check{exact(mixed.with(1, 1)), exact(mixed.paying(general.Total).with(1, 1))},
		},
	}
}

// besideMiddles returns the ends of a line of length 4s, and the points on each
// side of its quarters.
func besideMiddles(s int) []truesite.Position {
	return units(0, s-1, s+1, 2*s-1, 2*s+1, 3*s-1, 3*s+1, 4*s)
}

func privateGame(objective string, s int, grid []truesite.Position) proof.Game {
	return proof.Game{
		Objective: objective,
		Sites:     units(0, 2*s, 4*s),
		Grid:      grid,
		Needs:     []string{proof.Private, proof.Private},
		Anonymous: true,
	}
}

// unbounded checks that majority has this ratio for the sum, and promises nothing.
func unbounded(ratio string) func(*checker, *general.Instance) (string, error) {
	return func(c *checker, in *general.Instance) (string, error) {
		d, err := general.Decide(c.ctx, in, c.majority, truesite.Sum)
		if err != nil {
			return "", err
		}
		ok := isClear(d.Outcome) && d.Ratio.String() == ratio && d.Guarantee.IsInf()
		return expect(ok, "the ratio is %v, and the guarantee %v", d.Ratio, d.Guarantee)
	}
}

func exact(p population) check {
	const method = "Compared both optima with every placement"
	return onEvery(p, method, "none cheaper", func(c *checker, in *general.Instance) error {
		for _, objective := range []truesite.Objective{truesite.Sum, truesite.Max} {
			out, err := general.Place(c.ctx, in, c.optimal(objective))
			if err != nil {
				return err
			}
			if in.Cost(out.Placement, objective) != optimum(in, objective) {
				return fmt.Errorf("some placement has a lower %v", objective)
			}
		}
		return nil
	})
}

// optimum tries every placement.
func optimum(in *general.Instance, objective truesite.Objective) general.Cost {
	var sites []int
	for s := range in.Sites() {
		sites = append(sites, s)
	}
	return leastCost(in, slices.Repeat([][]int{sites}, len(in.Facilities())), objective)
}

// leastCost tries every choice from the lists that fits.
func leastCost(in *general.Instance, lists [][]int, objective truesite.Objective) general.Cost {
	sites := in.Sites()
	var costs []general.Cost
	for p := range choices(lists) {
		if fits(sites, p) {
			costs = append(costs, in.Cost(p, objective))
		}
	}
	return slices.MinFunc(costs, general.Cost.Cmp)
}

// A measurement gives a ratio on one instance, and the bound that it must keep to.
type measurement func(*checker, *general.Instance) (ratio, bar truesite.Ratio, _ error)

// worstRatio checks a bound on a population, and gives the largest ratio in it.
func worstRatio(p population, method string, measure measurement) check {
	method = fmt.Sprintf("%s, for %v.", method, p)
	return check{method: method, run: func(c *checker) (string, error) {
		most := fraction(1, 1)
		count, err := p.every(c.ctx, func(in *general.Instance) error {
			ratio, bar, err := measure(c, in)
			if err == nil && ratio.Cmp(bar) > 0 {
				return fmt.Errorf("the ratio is %v, above %v", ratio, bar)
			}
			if ratio.Cmp(most) > 0 {
				most = ratio
			}
			return err
		})
		return fmt.Sprintf("worst ratio %v in %d instances", most, count), err
	}}
}
