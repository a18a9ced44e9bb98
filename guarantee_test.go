package truesite_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	ts "github.com/truesite/truesite"
)

func TestGuaranteeValues(t *testing.T) {
	one := func(need ts.Need, weight ts.Weight) ts.Agent { return ts.Agent{Need: need, Weight: weight} }
	pair := []ts.Agent{one(ts.OnlyFirst, ts.Person), one(ts.All, ts.Person)}
	for _, c := range []struct {
		name      string
		m         ts.Mechanism
		objective ts.Objective
		agents    []ts.Agent
		want      string
	}{
		{"the paper's 2n + 1", ts.Median{}, ts.Sum, pair, "5"},
		{"and for balanced", ts.Balanced{}, ts.Sum, pair, "5"},
		{
			"the lightest agent is the unit",
			ts.Median{},
			ts.Sum,
			[]ts.Agent{one(1, 40), one(0, 40), one(2, 0)},
			"5",
		},
		{"a heavy row is many people", ts.Median{}, ts.Sum, []ts.Agent{one(1, 9), one(0, 1)}, "21"},
		{"ours where it is less", ts.Median{}, ts.Sum, []ts.Agent{one(1, 1), one(0, 8)}, "7/2"},
		{"nobody needs both", ts.Median{}, ts.Sum, []ts.Agent{one(1, 1), one(2, 1)}, "5"},
		{"median for max", ts.Median{}, ts.Max, pair[1:], "3"},
		{"balanced for max", ts.Balanced{}, ts.Max, pair[1:], "3"},
		{"lottery for max", ts.Lottery{}, ts.Max, pair[1:], "3"},
		{"rank for max", ts.Rank{At: 1}, ts.Max, pair[1:], "3"},
		{"rank for the sum", ts.Rank{At: 1}, ts.Sum, pair[1:], "inf"},
		{"max when needs differ", ts.Balanced{}, ts.Max, pair, "inf"},
	} {
		in := problem{2, sitesAt(0, 1), c.agents}.build(t)
		if got := must(ts.Decide(in, c.m, c.objective)).Guarantee.String(); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

// The bound of 2n + 1 is the least for few agents of like weights, so this tries
// every such pair on a grid, and triples at random.
func TestGuaranteesHoldForFewAgents(t *testing.T) {
	check := func(p problem) {
		in := p.build(t)
		for _, m := range []ts.Mechanism{ts.Median{}, ts.Balanced{}} {
			if d := must(ts.Decide(in, m, ts.Sum)); d.Ratio.Cmp(d.Guarantee) > 0 {
				t.Fatalf("%T: ratio %v is above %v on %v", m, d.Ratio, d.Guarantee, p)
			}
		}
	}
	const grid = 9
	for _, sites := range [][]ts.Position{{0, 4, 8}, {0, 0, 8, 8}, {0, 1, 8}, {0, 4, 4, 8}} {
		for n := range grid * grid * 9 {
			for _, weight := range []ts.Weight{2, 3} {
				check(problem{2, sitesAt(sites...), []ts.Agent{
					{Position: ts.Position(n % grid), Need: ts.Need(n / grid / grid % 3), Weight: 2},
					{
						Position: ts.Position(n / grid % grid),
						Need:     ts.Need(n / grid / grid / 3),
						Weight:   weight,
					},
				}})
			}
		}
	}
	forProblems(t, 2000, func(p problem, _ *rand.Rand) {
		p.agents = p.agents[:min(len(p.agents), 3)]
		check(p)
	})
}

// odds is a user's randomized rule, with whatever distribution a test gives it.
type odds []ts.Chance

func (o odds) Place(*ts.Instance) (ts.Outcome, error) {
	return ts.Outcome{Placement: o[0].Placement}, nil
}

func (o odds) Distribution(*ts.Instance) ([]ts.Chance, error) { return o, nil }

func TestDistribution(t *testing.T) {
	in := problem{1, sitesAt(0, 6*ts.Unit), agentsAt(ts.All, ts.Unit)}.build(t)
	chance := func(x ts.Position, thirds int64) ts.Chance {
		return ts.Chance{Placement: sitesAt(x * ts.Unit), Probability: big.NewRat(thirds, 3)}
	}
	for want, m := range map[string]ts.Mechanism{
		"7/3": odds{chance(0, 2), chance(6, 1)}, "1": ts.Median{},
	} {
		if got := in.ExpectedCost(must(ts.Distribution(in, m)), ts.Sum).RatString(); got != want {
			t.Errorf("%T: expected cost %s, want %s", m, got, want)
		}
	}
	for name, m := range map[string]odds{
		"too little":      {chance(0, 2)},
		"negative":        {chance(0, 4), chance(6, -1)},
		"an unknown site": {chance(5, 3)},
		"no probability":  {{Placement: sitesAt(0)}},
		"nothing":         {},
	} {
		if _, err := ts.Distribution(in, m); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
