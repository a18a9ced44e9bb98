package decision

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/testkit"
)

func load(t *testing.T, instance string) *dataset.Dataset {
	return testkit.Must(input.Read(t.Context(), input.Options{Agents: format.Bytes("instance", []byte(instance))}))
}

func decide(t *testing.T, d *dataset.Dataset, mechanism string) *Result {
	return testkit.Must(Decide(t.Context(), d, testkit.Must(catalog.Choose(catalog.Request{Mechanism: mechanism})), nil))
}

// ring has three sites on a cycle, and a home just before each, so that with
// equal weights the votes run in a circle.
const ring = `"facilities": 1,
	"network": [["a", "p", 1], ["p", "b", 2], ["b", "q", 1], ["q", "c", 2], ["c", "r", 1], ["r", "a", 2]],
	"sites": [{"name": "A", "node": "a"}, {"name": "B", "node": "b"}, {"name": "C", "node": "c"}]`

func TestIncentives(t *testing.T) {
	const line = `{"sites": [0, 5, 9], "agents": [1, 8]}`
	const crowd = `{"node": "p"}, {"node": "p"}, {"node": "p"}, {"node": "p"}`
	leaving := dataset.Influence{Kind: dataset.Leaving, Voids: true}
	for _, tt := range []struct {
		instance, mechanism string
		influences          []dataset.Influence
		want                Incentives
	}{
		{line, "", nil, Strategyproof},
		{line, "optimal", nil, Manipulable},
		{line, "majority", nil, Strategyproof},
		{line, "balanced", []dataset.Influence{leaving}, Voided},
		{line, "sortition", []dataset.Influence{leaving}, Voided},
		{line, "majority", []dataset.Influence{leaving}, Strategyproof},
		{line, "majority", []dataset.Influence{{Kind: dataset.OwnSite, Voids: true}}, Voided},
		{`{` + ring + `, "agents": [{"node": "p"}, {"node": "q"}, {"node": "r"}]}`, "", nil, Circular},
		{`{` + ring + `, "agents": [{"node": "p"}, {"node": "q"}, {"node": "r"}]}`, "sortition", nil, Strategyproof},
		{`{` + ring + `, "agents": [{"node": "p", "weight": 4}]}`, "", nil, Clear},
		{`{` + ring + `, "agents": [{"node": "p"}, {"node": "p"}]}`, "", nil, Clear}, // a margin of just one vote
		{`{` + ring + `, "agents": [` + crowd + `]}`, "", nil, SafeMargins},
	} {
		d := load(t, tt.instance)
		d.Influences = tt.influences
		if got := decide(t, d, tt.mechanism).Incentives; got != tt.want {
			t.Errorf("%q with %v on %s: got %v, want %v", tt.mechanism, tt.influences, tt.instance, got, tt.want)
		}
	}
}

func TestALineRuleIsRefusedElsewhere(t *testing.T) {
	d := load(t, `{`+ring+`, "agents": [{"node": "p"}]}`)
	_, err := Decide(t.Context(), d, testkit.Must(catalog.Choose(catalog.Request{Mechanism: "balanced"})), nil)
	testkit.Mentions(t, err, "balanced", "network", "majority", "sortition")
}

func TestTheSavingIsThatOfTheMeanVoter(t *testing.T) {
	// Three prefer 0 by a hair, so the optimum is at 10: (3 × -2 + 2 × 10) / 5 nearer.
	d := load(t, `{"facilities": 1, "sites": [0, 10], "agents": [{"position": 4, "weight": 3}, {"position": 10, "weight": 2}]}`)
	if got := decide(t, d, "majority").Votes[0].Saving; got.Cmp(big.NewRat(14, 5)) != 0 {
		t.Errorf("got %v", got)
	}
}

func TestBothModelsMeasureAlike(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 13))
	position := func() truesite.Position { return truesite.Position(r.IntN(9)) * truesite.Unit }
	for round := range 300 {
		var sites []truesite.Site
		for range 2 + r.IntN(4) {
			sites = append(sites, truesite.Site{Position: position(), Capacity: 1 + r.IntN(2)})
		}
		var agents []truesite.Agent
		for range 1 + r.IntN(6) {
			weight := truesite.Weight(1+r.IntN(3)) * truesite.Person
			agents = append(agents, truesite.Agent{Position: position(), Need: truesite.Need(r.IntN(3)), Weight: weight})
		}
		d := dataset.FromInstance(testkit.Must(truesite.NewInstance(2, sites, agents)), []string{"F1", "F2"})
		line, general := decide(t, d, "balanced"), decide(t, d, "majority")
		if p := line.Chosen.Sites; p[0] == p[1] && d.Sites[p[0]].Capacity < 2 {
			t.Fatalf("round %d: both facilities are on a site for one", round)
		}
		if line.Optimum.Cost.Cmp(general.Optimum.Cost) != 0 {
			t.Fatalf("round %d: the optima are %v and %v", round, line.Optimum.Cost, general.Optimum.Cost)
		}
		var costs []truesite.Position
		limit, want := position(), truesite.Weight(0)
		for _, a := range agents {
			cost := a.Cost(ToLine(d, line.Chosen.Sites))
			costs = append(costs, cost)
			if cost <= limit {
				want += a.Weight
			}
		}
		for _, c := range []Coverage{line.Coverage(line.Chosen), general.Coverage(line.Chosen)} {
			if c.Within(limit) != want || c.Farthest != slices.Max(costs) || c.Reach(c.Weight) != c.Farthest {
				t.Fatalf("round %d: %v are within %v, and all within %v; want %v and %v",
					round, c.Within(limit), limit, c.Farthest, want, slices.Max(costs))
			}
		}
	}
}
