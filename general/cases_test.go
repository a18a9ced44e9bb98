package general

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"slices"
	"testing"

	"github.com/truesite/truesite"
)

// A referenceCase is a line of testdata/cases.jsonl. The instances are made up,
// and their results come from a separate program that uses brute force.
type referenceCase struct {
	Instance struct {
		Facilities []string
		Network    [][3]any
		Built      map[string]string
		Sites      []struct {
			located
			Capacity int
			For      []string
		}
		Agents []struct {
			located
			Weight truesite.Weight
			Needs  json.RawMessage
		}
	}
	Cost     string
	Optimum  map[string]string
	Majority struct {
		Sites    []string
		Earmarks [][]string
		Dealt    bool
		Clear    []bool
		Margin   []*string
		Sum, Max string
	}
	Sortition []struct {
		Sites       []string
		Probability string
	}
}

type located struct {
	Name      string
	Node      string
	Position  *truesite.Position
	Distances map[string]truesite.Position
}

// problem makes a place of each site, and then of each agent.
func (c *referenceCase) problem() Problem {
	in := &c.Instance
	set := func(names ...string) (s Set) {
		for _, name := range names {
			s |= only(slices.Index(in.Facilities, name))
		}
		return s
	}
	p := Problem{Facilities: in.Facilities}
	if c.Cost == "total" {
		p.Cost = Total
	}

	var places []located
	for i, s := range in.Sites {
		site := Site{Name: s.Name, Place: i, Capacity: s.Capacity, For: set(s.For...)}
		for facility, name := range in.Built {
			if name == s.Name {
				site.Built |= set(facility)
			}
		}
		p.Sites = append(p.Sites, site)
		places = append(places, s.located)
	}
	var agents []Agent
	for _, a := range in.Agents {
		agent := Agent{Place: len(places), Weight: a.Weight}
		var names []string
		var strengths map[string]truesite.Weight
		if json.Unmarshal(a.Needs, &names) == nil {
			agent.Needs = set(names...)
		} else if json.Unmarshal(a.Needs, &strengths) == nil {
			agent.Strengths = make([]Strength, len(in.Facilities))
			for name, s := range strengths {
				agent.Needs |= set(name)
				agent.Strengths[set(name).first()] = Strength(s)
			}
		}
		agents = append(agents, agent)
		places = append(places, a.located)
	}
	p.Agents = slices.Values(agents)

	geometry, between, rank := c.space(places)
	slices.SortFunc(p.Sites, func(a, b Site) int {
		return cmp.Or(cmp.Compare(rank(a.Place), rank(b.Place)), cmp.Compare(a.Name, b.Name))
	})
	p.Space = spaceOf(geometry, len(places), func(site, place int) truesite.Position {
		return between(places[p.Sites[site].Place], places[place])
	})
	return p
}

// space returns the distances of a case, and what orders its sites before names do.
func (c *referenceCase) space(places []located) (
	g Geometry, between func(site, to located) truesite.Position, rank func(int) truesite.Position,
) {
	switch {
	case places[0].Position != nil:
		between = func(a, b located) truesite.Position {
			return max(*a.Position-*b.Position, *b.Position-*a.Position)
		}
		return Tree, between, func(i int) truesite.Position { return *places[i].Position }
	case c.Instance.Network == nil:
		between = func(site, to located) truesite.Position { return to.Distances[site.Name] }
		return Table, between, func(int) truesite.Position { return 0 }
	}
	node := func(name any) (n int) {
		must(fmt.Sscanf(name.(string), "n%d", &n))
		return n
	}
	var edges []edge
	for _, e := range c.Instance.Network {
		length := must(truesite.ParsePosition(fmt.Sprint(e[2])))
		edges = append(edges, edge{from: node(e[0]), to: node(e[1]), length: length})
	}
	paths := shortestPaths(edges)
	between = func(a, b located) truesite.Position { return paths[node(a.Node)][node(b.Node)] }
	first := slices.MinFunc(places[:len(c.Instance.Sites)], func(a, b located) int {
		return cmp.Compare(a.Name, b.Name)
	})
	return Metric, between, func(i int) truesite.Position { return between(first, places[i]) }
}

func TestReferenceCases(t *testing.T) {
	lines := bytes.Split(bytes.TrimSpace(must(os.ReadFile("testdata/cases.jsonl"))), []byte("\n"))
	if len(lines) != 310 {
		t.Fatalf("read %d cases, want 310", len(lines))
	}
	for i, line := range lines {
		t.Run(fmt.Sprint("line ", i+1), func(t *testing.T) {
			var c referenceCase
			if err := json.Unmarshal(line, &c); err != nil {
				t.Fatal(err)
			}
			c.check(t)
		})
	}
}

func (c *referenceCase) check(t *testing.T) {
	p := c.problem()
	in := must(NewInstance(t.Context(), p))
	names := func(sites []int) (names []string) {
		for _, s := range sites {
			names = append(names, p.Sites[s].Name)
		}
		return names
	}

	want := c.Majority
	earmarks := must(Earmark(t.Context(), p))
	equal(t, "dealt", earmarks.Dealt, want.Dealt)
	for f, e := range must(Majority{}.Place(t.Context(), in)).Elections {
		equal(t, "the election's earmarks", e.Earmarks, earmarks.Sites[f])
	}
	for objective, cost := range []string{truesite.Sum: want.Sum, truesite.Max: want.Max} {
		objective := truesite.Objective(objective)
		d := must(Decide(t.Context(), in, Majority{}, objective))
		equal(t, "sites", names(d.Placement), want.Sites)
		equal(t, "cost", d.Cost.Rat().RatString(), cost)
		equal(t, "optimum", d.Optimum.Cost.Rat().RatString(), c.Optimum[objective.String()])
		equal(t, "proved", d.Optimum.Proved, true)
		for f, e := range d.Elections {
			equal(t, "earmarks", names(e.Earmarks), want.Earmarks[f])
			equal(t, "clear", e.Clear, want.Clear[f])
			equal(t, "unopposed", e.RunnerUp < 0, want.Margin[f] == nil)
			if want.Margin[f] != nil {
				equal(t, "margin", e.Margin.Rat().RatString(), *want.Margin[f])
			}
		}
	}

	got, wanted := make(map[string]*big.Rat), make(map[string]*big.Rat)
	for _, chance := range must(Decide(t.Context(), in, Sortition{}, truesite.Sum)).Distribution {
		got[fmt.Sprint(names(chance.Placement))] = chance.Probability
	}
	for _, chance := range c.Sortition {
		wanted[fmt.Sprint(chance.Sites)], _ = new(big.Rat).SetString(chance.Probability)
	}
	equal(t, "distribution", fmt.Sprint(got), fmt.Sprint(wanted))
}
