package truesite_test

import (
	"math/rand/v2"

	ts "github.com/truesite/truesite"
)

// A problem is an instance that a test can still change.
type problem struct {
	k      int
	sites  []ts.Site
	agents []ts.Agent
}

type fataler interface{ Fatalf(string, ...any) }

func (p problem) build(t fataler) *ts.Instance {
	in, err := ts.NewInstance(p.k, p.sites, p.agents)
	if err != nil {
		t.Fatalf("NewInstance(%v): %v", p, err)
	}
	return in
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func sitesAt(xs ...ts.Position) []ts.Site {
	var sites []ts.Site
	for _, x := range xs {
		sites = append(sites, ts.Site{Position: x, Capacity: 1})
	}
	return sites
}

func agentsAt(need ts.Need, xs ...ts.Position) []ts.Agent {
	var agents []ts.Agent
	for _, x := range xs {
		agents = append(agents, ts.Agent{Position: x, Need: need, Weight: ts.Person})
	}
	return agents
}

func positions(p ts.Placement) []ts.Position {
	var xs []ts.Position
	for _, s := range p {
		xs = append(xs, s.Position)
	}
	return xs
}

func below[T ~int64](r *rand.Rand, n T) T { return T(r.Int64N(int64(n))) }
