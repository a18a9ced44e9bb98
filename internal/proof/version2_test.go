package proof

import (
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

type tampering struct {
	want   string
	tamper func(*Certificate)
}

func rejects(t *testing.T, name string, cases []tampering) {
	t.Helper()
	if err := Verify(t.Context(), load(name)); err != nil {
		t.Fatal(err)
	}
	for _, tt := range cases {
		c := load(name)
		tt.tamper(&c)
		testkit.Mentions(t, Verify(t.Context(), c), tt.want)
	}
}

func TestTamperingWithAnAnonymousCertificate(t *testing.T) {
	rejects(t, "anonymous", []tampering{
		{"above the bound", func(c *Certificate) { c.Bound = "1000000" }},
		{"entries", func(c *Certificate) { c.Anonymous = false }},
		{"version 1", func(c *Certificate) { c.Version = 1 }},
		{"newer release", func(c *Certificate) { c.Version = 3 }},
		{"entries", func(c *Certificate) { c.Weights[0] *= 2 }},
		{"gains by reporting", func(c *Certificate) { c.Table[7]++ }},
		{"not a profile", func(c *Certificate) { c.Refutation[0].Profile[0].Need = "" }},
		{"not a profile", func(c *Certificate) { c.Refutation[0].Profile[0].Need = Private }},
		{"says nothing of randomized", func(c *Certificate) { c.Randomized = true }},
		{"not randomized", func(c *Certificate) { c.Dual = load("randomized").Dual }},

		// A dictator has a finite ratio, so the steps must fail without anonymity.
		{"refutation is wrong", func(c *Certificate) {
			c.Anonymous = false
			c.Table = make([]int, 15*15)
		}},
	})
}

func TestTamperingWithARandomizedCertificate(t *testing.T) {
	nudge := func(by int64) func(*Certificate) {
		return func(c *Certificate) {
			bound := c.Ratio().Rat()
			c.Bound = bound.Add(bound, big.NewRat(by, 1e18)).RatString()
		}
	}
	lie := func(c *Certificate) *Multiplier {
		return &c.Dual[slices.IndexFunc(c.Dual, func(m Multiplier) bool { return m.Lie != nil })]
	}
	rejects(t, "randomized", []tampering{
		{"above the bound", nudge(-1)},
		{"proves only", nudge(+1)},
		{"proves only", func(c *Certificate) { c.Bound = "inf" }},
		{"not randomized", func(c *Certificate) { c.Randomized, c.Version = false, 1 }},
		{"entries", func(c *Certificate) { c.Lotteries = c.Lotteries[1:] }},
		{"1 probabilities", func(c *Certificate) { c.Lotteries[0] = []Fraction{"1"} }},
		{"add up to 1", func(c *Certificate) { c.Lotteries[0] = []Fraction{"0", "0"} }},
		{"not a fraction", func(c *Certificate) { c.Lotteries[0] = []Fraction{"-1", "2"} }},
		{"not a fraction", func(c *Certificate) { c.Lotteries[0] = []Fraction{"1/0", "010"} }},
		{"gains by reporting", func(c *Certificate) { slices.Reverse(c.Lotteries[3]) }},
		{"not a placement", func(c *Certificate) { c.Outcomes[0] = Outcome{0, 0} }},
		{"add up to 1", func(c *Certificate) { c.Dual = nil }},
		{"add up to 1", func(c *Certificate) { c.Dual = append(c.Dual, c.Dual...) }},
		{"proves only", func(c *Certificate) { lie(c).Weight = "5" }},
		{"not a fraction", func(c *Certificate) { lie(c).Weight = "-1" }},
		{"exactly one", func(c *Certificate) { lie(c).Lie = lie(c).Profile }},
		{"not a profile", func(c *Certificate) { lie(c).Lie[0].Position++ }},
	})
}

func TestNoMultiplierCanBeLeftOut(t *testing.T) {
	for i := range load("randomized").Dual {
		c := load("randomized")
		c.Dual = slices.Delete(c.Dual, i, i+1)
		if Verify(t.Context(), c) == nil {
			t.Errorf("the dual holds without multiplier %d", i+1)
		}
	}
}

func TestMalformedReports(t *testing.T) {
	for _, text := range []string{`[1]`, `[1,"F1",2]`, `["F1",1]`, `{}`} {
		if json.Unmarshal([]byte(text), new(Report)) == nil {
			t.Errorf("%s was read as a report", text)
		}
	}
}

func TestAStoppedCheckAcceptsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range savedNames {
		if err := Verify(ctx, load(name)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
