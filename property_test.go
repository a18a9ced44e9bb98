package truesite_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	ts "github.com/truesite/truesite"
)

// forProblems calls check on seeded small problems. They count in the smallest
// steps of position and weight, so ties and half steps are common.
func forProblems(t *testing.T, count int, check func(p problem, r *rand.Rand)) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, uint64(count)))
	for range count {
		p := problem{k: []int{1, 2, 2, 2, 2, 3}[r.IntN(6)]}
		spread := []int64{4, 12, 60}[r.IntN(3)]
		at := func() ts.Position { return ts.Position(r.Int64N(spread) - spread/2) }
		for i := range p.k + r.IntN(4) {
			p.sites = append(p.sites, ts.Site{
				Name:     fmt.Sprint("s", i),
				Position: at(),
				Capacity: []int{1, 1, 1, 2, 4}[r.IntN(5)],
			})
		}
		needs := []ts.Need{ts.All}
		if p.k == 2 {
			needs = [][]ts.Need{{0}, {1, 2}, {0, 1, 2}, {0, 0, 1, 2}, {0, 2}}[r.IntN(5)]
		}
		for range 1 + r.IntN(7) {
			p.agents = append(p.agents, ts.Agent{
				Position: at(), Need: needs[r.IntN(len(needs))], Weight: ts.Weight(r.IntN(4)),
			})
		}
		p.agents[0].Weight++
		if check(p, r); t.Failed() {
			t.Fatalf("on %+v", p)
		}
	}
}

// deterministic returns the truthful rules that apply, with varied parameters.
func (p problem) deterministic(r *rand.Rand) []ts.Mechanism {
	rules := []ts.Mechanism{
		ts.Median{},
		ts.Leftmost{},
		ts.Balanced{},
		ts.Anchored{},
		ts.Anchored{Anchor: new(ts.Position(r.IntN(21) - 10))},
	}
	if p.compulsory() {
		rules = append(rules, ts.Rank{At: ts.Weight(1 + r.IntN(len(p.members(ts.All))))})
	}
	return rules
}

func (p problem) truthful(r *rand.Rand) []ts.Mechanism {
	if p.compulsory() {
		return append(p.deterministic(r), ts.Lottery{Seed: fmt.Sprint(r.Int())})
	}
	return p.deterministic(r)
}

func (p problem) clone() problem { return problem{p.k, slices.Clone(p.sites), slices.Clone(p.agents)} }

func TestRulesMatchBruteForce(t *testing.T) {
	forProblems(t, 6000, func(p problem, r *rand.Rand) {
		in := p.build(t)
		for _, m := range p.deterministic(r) {
			got, want := positions(must(ts.Place(in, m)).Placement), p.bruteRule(m)
			if !slices.Equal(got, want) {
				t.Errorf("%#v: got %v, want %v", m, got, want)
			}
		}
	})
}

func TestOptimumMatchesBruteForce(t *testing.T) {
	forProblems(t, 2500, func(p problem, _ *rand.Rand) {
		in := p.build(t)
		for _, objective := range []ts.Objective{ts.Sum, ts.Max} {
			d := must(ts.Decide(in, ts.Optimal{Objective: objective}, objective))
			got := positions(d.Placement)
			first, least := p.bruteOptimum(objective)
			if d.Cost.Rat().Cmp(least) != 0 || p.bruteCost(got, objective).Cmp(least) != 0 ||
				!p.compulsory() && !slices.Equal(got, first) {
				t.Errorf("%v: got %v at cost %v, want %v at %v", objective, got, d.Cost, first, least)
			}
		}
	})
}

func TestGuaranteesHold(t *testing.T) {
	forProblems(t, 3000, func(p problem, r *rand.Rand) {
		in := p.build(t)
		for _, m := range p.truthful(r) {
			for _, objective := range []ts.Objective{ts.Sum, ts.Max} {
				d := must(ts.Decide(in, m, objective))
				if l, ok := m.(ts.Lottery); ok {
					d.Ratio = ts.NewRatio(must(l.ExpectedCost(in, objective)), d.OptimumCost.Rat())
				}
				if d.Ratio.Cmp(d.Guarantee) > 0 {
					t.Errorf("%T, %v: ratio %v is above %v", m, objective, d.Ratio, d.Guarantee)
				}
			}
		}
	})
}

func TestInvariance(t *testing.T) {
	for _, c := range []struct {
		name   string
		move   func(ts.Position) ts.Position
		change func(p *problem, r *rand.Rand)
	}{
		{name: "row order", change: func(p *problem, r *rand.Rand) {
			r.Shuffle(len(p.sites), reflect.Swapper(p.sites))
			r.Shuffle(len(p.agents), reflect.Swapper(p.agents))
		}},
		{name: "split weights", change: func(p *problem, r *rand.Rand) {
			for i, a := range p.agents {
				a.Weight = below(r, a.Weight+1)
				p.agents[i].Weight -= a.Weight
				p.agents = append(p.agents, a)
			}
		}},
		{
			name: "shift to the limit",
			move: func(x ts.Position) ts.Position { return x - ts.MaxPosition + 30 },
		},
		{
			name: "scale to the limit",
			move: func(x ts.Position) ts.Position { return x * (ts.MaxPosition / 30) },
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			if c.move == nil {
				c.move = func(x ts.Position) ts.Position { return x }
			}
			forProblems(t, 700, func(p problem, r *rand.Rand) {
				q := p.clone()
				if c.change != nil {
					c.change(&q, r)
				}
				for i := range q.sites {
					q.sites[i].Position = c.move(q.sites[i].Position)
				}
				for i := range q.agents {
					q.agents[i].Position = c.move(q.agents[i].Position)
				}
				optimal := []ts.Mechanism{ts.Optimal{Objective: ts.Sum}, ts.Optimal{Objective: ts.Max}}
				for _, m := range append(p.truthful(r), optimal...) {
					want := must(ts.Decide(p.build(t), m, ts.Sum))
					if a, ok := m.(ts.Anchored); ok && a.Anchor != nil {
						m = ts.Anchored{Anchor: new(c.move(*a.Anchor))}
					}
					got := must(ts.Decide(q.build(t), m, ts.Sum))
					sameName := func(a, b ts.Site) bool { return a.Name == b.Name }
					sameSites := slices.EqualFunc(got.Placement, want.Placement, sameName)
					if !sameSites || got.Ratio.Cmp(want.Ratio) != 0 {
						t.Errorf("%T: got %v at ratio %v, want %v at %v",
							m, got.Placement, got.Ratio, want.Placement, want.Ratio)
					}
				}
			})
		})
	}
}

func TestWithReportEqualsRebuilding(t *testing.T) {
	forProblems(t, 1500, func(p problem, r *rand.Rand) {
		in, q := p.build(t), p.clone()
		for range 3 {
			i := r.IntN(len(q.agents))
			q.agents[i].Position = ts.Position(r.IntN(13) - 6)
			if p.k == 2 {
				q.agents[i].Need = ts.Need(r.IntN(3))
			}
			in = must(in.WithReport(i, q.agents[i].Position, q.agents[i].Need))
		}
		if last := len(q.agents) - 1; last > 0 && q.agents[last].Weight >= q.agents[0].Weight {
			in, q.agents[last].Weight = must(in.Without(last)), 0
		}
		for i, a := range in.Agents() {
			if a != q.agents[i] {
				t.Errorf("agent %d is %v, want %v", i, a, q.agents[i])
			}
		}
		for _, m := range q.truthful(r) {
			for _, objective := range []ts.Objective{ts.Sum, ts.Max} {
				got := must(ts.Decide(in, m, objective))
				want := must(ts.Decide(q.build(t), m, objective))
				if fmt.Sprint(got) != fmt.Sprint(want) {
					t.Errorf("%T: got %v, want %v", m, got, want)
				}
			}
		}
	})
}

// profitable reports whether the agents in group all gain by the reports.
func profitable(in *ts.Instance, m ts.Mechanism, group []int, reports []ts.Position) bool {
	lying := in
	for n, i := range group {
		lying = must(lying.WithReport(i, reports[n], in.Agent(i).Need))
	}
	before, after := must(m.Place(in)).Placement, must(m.Place(lying)).Placement
	return !slices.ContainsFunc(group, func(i int) bool {
		return in.Agent(i).Cost(after) >= in.Agent(i).Cost(before)
	})
}

func TestRandomLiesDoNotPay(t *testing.T) {
	caught := false
	forProblems(t, 1000, func(p problem, r *rand.Rand) {
		in, rules := p.build(t), p.truthful(r)
		for range 10 {
			group := r.Perm(len(p.agents))[:min(len(p.agents), 1+r.IntN(2))]
			reports := []ts.Position{
				p.sites[r.IntN(len(p.sites))].Position, ts.Position(r.IntN(61) - 30),
			}
			for _, m := range rules {
				if profitable(in, m, group, reports) {
					t.Errorf("%#v: agents %v gain by reporting %v", m, group, reports)
				}
			}
			caught = caught || profitable(in, ts.Optimal{}, group, reports)
		}
	})
	if !caught {
		t.Error("the same search should find a lie under Optimal")
	}
}

// TestSmallGridExhaustively tabulates every profile of three agents on a grid,
// for every mix of needs. Any two rows that differ in one or two agents are a lie.
func TestSmallGridExhaustively(t *testing.T) {
	const grid = 7
	for _, sites := range [][]ts.Position{{0, 3, 6}, {1, 4, 4}, {0, 1, 3, 6}} {
		for _, needs := range [][3]ts.Need{
			{0, 0, 0}, {0, 0, 1}, {0, 0, 2}, {0, 1, 1}, {0, 1, 2},
			{0, 2, 2}, {1, 1, 1}, {1, 1, 2}, {1, 2, 2}, {2, 2, 2},
		} {
			profiles := make([]problem, grid*grid*grid)
			for n := range profiles {
				profiles[n] = problem{k: 2, sites: sitesAt(sites...)}
				for i, x := range []int{n % grid, n / grid % grid, n / grid / grid} {
					profiles[n].agents = append(profiles[n].agents, ts.Agent{
						Position: ts.Position(x), Need: needs[i], Weight: 1,
					})
				}
			}
			checkTable(t, profiles, ts.Median{}, ts.Sum)
			checkTable(t, profiles, ts.Balanced{}, ts.Sum)
			checkTable(t, profiles, ts.Leftmost{}, ts.Max)
			checkTable(t, profiles, ts.Anchored{}, ts.Max)
			if profiles[0].compulsory() {
				for seed := range 5 {
					checkTable(t, profiles, ts.Lottery{Seed: fmt.Sprint(seed)}, ts.Max)
				}
			}
		}
	}
}

func checkTable(t *testing.T, profiles []problem, m ts.Mechanism, objective ts.Objective) {
	table := make([][]ts.Position, len(profiles))
	for n, p := range profiles {
		d := must(ts.Decide(p.build(t), m, objective))
		if table[n] = positions(d.Placement); d.Ratio.Cmp(d.Guarantee) > 0 {
			t.Fatalf("%T: ratio %v is above %v on %v", m, d.Ratio, d.Guarantee, p)
		}
	}
	for n, truth := range profiles {
		for l, lie := range profiles {
			allGain := l != n
			for i, a := range truth.agents {
				allGain = allGain &&
					(a == lie.agents[i] || distance(a, table[l]) < distance(a, table[n]))
			}
			if allGain {
				t.Fatalf("%T: in %v it pays to report %v", m, truth, lie.agents)
			}
		}
	}
}
