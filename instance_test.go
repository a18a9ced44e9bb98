package truesite_test

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	ts "github.com/truesite/truesite"
)

func TestInvalidInstancesCannotBeBuilt(t *testing.T) {
	sites, agents := sitesAt(0, 1, 2), agentsAt(ts.All, 0)
	for want, p := range map[string]problem{
		"no agents":             {2, sites, nil},
		"weight 0":              {2, sites, []ts.Agent{{}}},
		"too few sites":         {2, []ts.Site{{Capacity: 1}, {Position: 1}}, agents},
		"0 facilities":          {0, sites, agents},
		"capacity -1":           {1, []ts.Site{{Capacity: -1}}, agents},
		"site 0: position":      {1, sitesAt(ts.MaxPosition + 1), agents},
		"agent 1: position":     {2, sites, agentsAt(ts.All, 0, -ts.MaxPosition-1)},
		"weight -1":             {2, sites, []ts.Agent{{Weight: -ts.Person}}},
		"total weight":          {2, sites, []ts.Agent{{Weight: ts.MaxWeight}, {Weight: 1}}},
		"unknown need":          {2, sites, agentsAt(7, 0)},
		"2 facilities, not 3":   {3, sites, agentsAt(ts.OnlyFirst, 0)},
		"2 facilities, not 1":   {1, sites, agentsAt(ts.OnlySecond, 0)},
		"1001 facilities is ou": {1001, sites, agents},
	} {
		_, err := ts.NewInstance(p.k, p.sites, p.agents)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestCostsAtTheLimitsAreExact(t *testing.T) {
	in := problem{
		k:     1,
		sites: sitesAt(-ts.MaxPosition),
		agents: []ts.Agent{
			{Position: ts.MaxPosition, Weight: ts.MaxWeight - 1},
			{Position: 1 - ts.MaxPosition, Weight: 1},
		},
	}.build(t)
	const want = "31999999999999999992000.000000000000001"
	got := must(ts.Decide(in, ts.Lottery{}, ts.Sum)).Cost.String()
	if got != want {
		t.Errorf("cost %s, want %s", got, want)
	}
}

func TestZones(t *testing.T) {
	in := problem{2, sitesAt(-9, -4, 0, 0, 0, 0, 7), agentsAt(ts.All, 0)}.build(t)
	want := []ts.Zone{{-ts.MaxPosition - 1, -5}, {-5, -2}, {-2, 0}, {0, 3}, {3, ts.MaxPosition + 1}}
	if got := in.Zones(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// A fixed mechanism always answers with the same sites.
type fixed ts.Placement

func (f fixed) Place(*ts.Instance) (ts.Outcome, error) {
	return ts.Outcome{Placement: ts.Placement(f)}, nil
}

func TestDecideRefuses(t *testing.T) {
	in := problem{2, sitesAt(0, 1), agentsAt(ts.All, 0)}.build(t)
	optional := must(in.WithReport(0, 0, ts.OnlyFirst))
	for name, c := range map[string]struct {
		in   *ts.Instance
		m    ts.Mechanism
		want error
	}{
		"a full site":       {in, fixed(sitesAt(0, 0)), nil},
		"an unknown site":   {in, fixed(sitesAt(0, 2)), nil},
		"too few placed":    {in, fixed(sitesAt(0)), nil},
		"no mechanism":      {in, nil, nil},
		"no instance":       {nil, ts.Median{}, nil},
		"a zero instance":   {new(ts.Instance), ts.Median{}, nil},
		"unknown objective": {in, ts.Optimal{Objective: 9}, nil},
		"rank 0":            {in, ts.Rank{}, ts.ErrRange},
		"rank too high":     {in, ts.Rank{At: 2 * ts.Person}, ts.ErrRange},
		"a far anchor":      {in, ts.Anchored{Anchor: new(ts.MaxPosition + 1)}, ts.ErrRange},
		"optional rank":     {optional, ts.Rank{At: 1}, ts.ErrOptional},
		"optional lottery":  {optional, ts.Lottery{}, ts.ErrOptional},
	} {
		_, err := ts.Decide(c.in, c.m, ts.Sum)
		if err == nil || c.want != nil && !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

func TestTiesAreReported(t *testing.T) {
	for want, p := range map[string]problem{
		"on a border":     {1, sitesAt(0, 4), agentsAt(ts.All, 2)},
		"exactly in half": {1, sitesAt(0, 4), agentsAt(ts.All, 1, 3)},
		"closer together": {2, sitesAt(6, 12, 12), agentsAt(ts.All, 8)},
		"weigh the same": {
			2, sitesAt(0, 4), append(agentsAt(ts.OnlyFirst, 1), agentsAt(ts.OnlySecond, 0)...),
		},
		"their names": {1, []ts.Site{{"a", 0, 1}, {"b", 0, 1}}, agentsAt(ts.All, 2)},
		"":            {2, sitesAt(0, 4, 4, 9), agentsAt(ts.All, 4, 4)},
	} {
		ties := must(ts.Median{}.Place(p.build(t))).Steps[0].Ties
		if want == "" && ties != nil ||
			want != "" && (len(ties) != 1 || !strings.Contains(ties[0], want)) {
			t.Errorf("got %q, want %q", ties, want)
		}
	}
}

var shapes = map[string]func(r *rand.Rand, i int) ts.Position{
	"uniform": func(r *rand.Rand, _ int) ts.Position {
		return below(r, 2*ts.MaxPosition) - ts.MaxPosition
	},
	"repeats":   func(r *rand.Rand, _ int) ts.Position { return below[ts.Position](r, 1000) * ts.Unit },
	"sorted":    func(_ *rand.Rand, i int) ts.Position { return ts.Position(i) },
	"reversed":  func(_ *rand.Rand, i int) ts.Position { return ts.Position(-i) },
	"all equal": func(*rand.Rand, int) ts.Position { return 5 },
	"skewed": func(r *rand.Rand, _ int) ts.Position {
		return below(r, ts.MaxPosition) >> r.IntN(60)
	},
}

func TestLargeInstancesAreSorted(t *testing.T) {
	for name, shape := range shapes {
		r := rand.New(rand.NewPCG(2, 2))
		p := problem{k: 2, sites: sitesAt(-3, 40*ts.Unit)}
		for i := range 140_000 {
			p.agents = append(p.agents, ts.Agent{
				Position: shape(r, i),
				Need:     ts.Need(r.IntN(20) / 9 * r.IntN(2)),
				Weight:   below[ts.Weight](r, 4),
			})
		}
		in := p.build(t)
		slices.SortFunc(p.agents, func(a, b ts.Agent) int {
			return cmp.Compare(a.Position, b.Position)
		})
		var running ts.Weight
		for i, a := range p.agents {
			running += a.Weight
			if i+1 < len(p.agents) && p.agents[i+1].Position == a.Position {
				continue
			}
			if got := in.Group().WeightUpTo(a.Position); got != running {
				t.Fatalf("%s: weight up to %v is %v, want %v", name, a.Position, got, running)
			}
		}
		if name == "repeats" {
			got, want := in.Cost(p.sites, ts.Sum), p.bruteCost(positions(p.sites), ts.Sum)
			if got.Rat().Cmp(want) != 0 {
				t.Errorf("cost %v, want %v", got, want)
			}
		}
	}
}
