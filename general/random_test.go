package general

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/truesite/truesite"
)

// A recipe says what kind of small problem to draw.
type recipe struct {
	geometry   Geometry // a Metric is a network with cycles, and a Table is arbitrary
	facilities int      // at most
	agents     int      // at most
	plain      bool     // no strengths, nothing built, and sites that suit everything
	roomy      bool     // every site can hold every facility
	compulsory bool     // everyone needs everything
	huge       bool     // numbers near the limits, with no common factor
}

// A sample is a small problem, with all that brute force needs to know of it.
type sample struct {
	Problem
	in     *Instance
	agents []Agent
	rows   [][]truesite.Position // for each place, its distances to the sites
}

// forSamples runs a test on n valid problems, one for each seed.
func (c recipe) forSamples(t *testing.T, n int, test func(s sample) error) {
	t.Helper()
	for seed := range uint64(n) {
		s := c.draw(seed)
		if err := test(s); err != nil {
			t.Fatalf("%+v, seed %d: %v\n%v cost, sites %+v\nagents %+v\ndistances %v",
				c, seed, err, s.Cost, s.Sites, s.agents, s.rows)
		}
	}
}

func (c recipe) draw(seed uint64) sample {
	r := rand.New(rand.NewPCG(seed, 0))
	for {
		if s := c.attempt(r); s.Check() == nil {
			return s.with(s.agents)
		}
	}
}

// with returns the sample for other agents.
func (s sample) with(agents []Agent) sample {
	s.agents, s.Agents = agents, slices.Values(agents)
	s.in = must(NewInstance(context.Background(), s.Problem))
	return s
}

func (c recipe) attempt(r *rand.Rand) sample {
	k := 1 + r.IntN(c.facilities)
	paths := c.network(r)
	var s sample
	s.Facilities, s.Cost = make([]string, k), CostModel(r.IntN(2))
	for range 2 + r.IntN(4) {
		site := Site{Place: r.IntN(len(paths)), Capacity: 1 + r.IntN(3)/2}
		if !c.plain && r.IntN(3) == 0 {
			site.For = Set(r.Uint64()) & firstN(k)
		}
		if !c.plain && r.IntN(8) == 0 {
			site.Built = only(r.IntN(k))
		}
		if c.roomy {
			site.Capacity = k
		}
		s.Sites = append(s.Sites, site)
	}
	origin := paths[s.Sites[0].Place]
	slices.SortStableFunc(s.Sites, func(a, b Site) int {
		return cmp.Compare(origin[a.Place], origin[b.Place])
	})

	for _, to := range paths {
		var row []truesite.Position
		for _, site := range s.Sites {
			row = append(row, to[site.Place])
			if c.geometry == Table {
				row[len(row)-1] = c.length(r) - truesite.Unit
			}
		}
		s.rows = append(s.rows, row)
	}
	s.Space = spaceOf(c.geometry, len(paths), func(site, place int) truesite.Position {
		return s.rows[place][site]
	})
	strengths := !c.plain && r.IntN(2) == 0
	for range 1 + r.IntN(c.agents) {
		s.agents = append(s.agents, c.agent(r, k, len(paths), strengths))
	}
	return s
}

func (c recipe) network(r *rand.Rand) [][]truesite.Position {
	nodes := 4 + r.IntN(5)
	var edges []edge
	for n := 1; n < nodes; n++ {
		parent := r.IntN(n)
		if c.geometry == Metric {
			parent = n - 1
		}
		edges = append(edges, edge{from: parent, to: n, length: c.length(r)})
	}
	if c.geometry == Metric {
		edges = append(edges,
			edge{from: 0, to: nodes - 1, length: c.length(r)},
			edge{from: r.IntN(nodes), to: r.IntN(nodes), length: 2 * c.length(r)})
	}
	return shortestPaths(edges)
}

func (c recipe) length(r *rand.Rand) truesite.Position {
	n := truesite.Position(1 + r.IntN(4))
	if c.huge {
		return n*(truesite.MaxPosition/40) + truesite.Position(r.IntN(2))
	}
	return n * truesite.Unit
}

func (c recipe) agent(r *rand.Rand, k, places int, strengths bool) Agent {
	weight, strength := truesite.Person, Ordinary/2
	if c.huge {
		weight = truesite.MaxWeight/truesite.Weight(4*c.agents) + truesite.Weight(r.IntN(2))
		strength = MaxStrength/5 + Strength(r.IntN(2))
	}
	a := Agent{
		Name:   fmt.Sprint("agent ", r.Uint32()),
		Place:  r.IntN(places),
		Weight: truesite.Weight(1+r.IntN(3)) * weight,
		Needs:  Set(1 + r.Uint64N(uint64(firstN(k)))),
	}
	if c.compulsory {
		a.Needs = firstN(k)
	}
	for f := 0; strengths && f < k; f++ {
		a.Strengths = append(a.Strengths, Strength(1+r.IntN(4))*strength)
	}
	return a
}

// placements yields every valid placement, from the earliest.
func (s sample) placements() iter.Seq[Placement] {
	return func(yield func(Placement) bool) {
		var extend func(p Placement) bool
		extend = func(p Placement) bool {
			f := len(p)
			if f == len(s.Facilities) {
				return yield(slices.Clone(p))
			}
			home := slices.IndexFunc(s.Sites, func(site Site) bool { return site.Built.Has(f) })
			for i, site := range s.Sites {
				suits := site.For == 0 || site.For.Has(f)
				fits := suits && p.at(i).Len() < site.Capacity && (home < 0 || home == i)
				if fits && !extend(append(p, i)) {
					return false
				}
			}
			return true
		}
		extend(nil)
	}
}

// lies yields every instance in which an agent claims some place and needs.
func (s sample) lies(in *Instance, agent int) iter.Seq[*Instance] {
	return func(yield func(*Instance) bool) {
		for _, row := range s.rows {
			for needs := Set(1); needs <= firstN(len(s.Facilities)); needs++ {
				if !yield(must(in.WithReport(agent, row, needs))) {
					return
				}
			}
		}
	}
}

// gains reports whether an agent truly pays less after than before.
func (s sample) gains(agent int, before, after Outcome) bool {
	return s.in.AgentCost(agent, after.Placement).Cmp(s.in.AgentCost(agent, before.Placement)) < 0
}

func place(in *Instance, m Mechanism) Outcome { return must(Place(context.Background(), in, m)) }

var objectives = []truesite.Objective{truesite.Sum, truesite.Max}
