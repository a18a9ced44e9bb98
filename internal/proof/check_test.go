package proof

import (
	"encoding/json"
	"os"
	"slices"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/testkit"
)

// savedNames lists certificates that releases wrote. They must always verify.
var savedNames = []string{"version1", "anonymous", "randomized"}

func read(name string) []byte { return testkit.Must(os.ReadFile("testdata/" + name + ".json")) }

func load(name string) (c Certificate) {
	testkit.Check(json.Unmarshal(read(name), &c))
	return c
}

func supposition(c *Certificate) *Step {
	return &c.Refutation[slices.IndexFunc(c.Refutation, func(s Step) bool { return s.Suppose != nil })]
}

func TestASavedCertificateVerifies(t *testing.T) {
	if err := Verify(t.Context(), load("version1")); err != nil {
		t.Error(err)
	}
}

func TestTamperingIsRejected(t *testing.T) {
	for _, tt := range []struct {
		want   string
		tamper func(*Certificate)
	}{
		{"ratio is above the bound", func(c *Certificate) { c.Bound = "49/10" }},
		{"refutation is wrong", func(c *Certificate) { c.Bound = "5" }},
		{"refutation is wrong", func(c *Certificate) { c.Bound = "inf" }},
		{"not a fraction", func(c *Certificate) { c.Bound = "1e999999999" }},
		{"version 2", func(c *Certificate) { c.Version = 2 }},
		{"format", func(c *Certificate) { c.Format = "" }},
		{"gains by reporting", func(c *Certificate) { c.Table[5] = c.Table[len(c.Table)-1] }},
		{"entries", func(c *Certificate) { c.Table = c.Table[1:] }},
		{"not a placement", func(c *Certificate) { c.Table[0] = 99 }},
		{"not a placement", func(c *Certificate) { c.Outcomes[c.Table[0]] = Outcome{0, 0} }},
		{"ratio is above the bound", func(c *Certificate) { clear(c.Table) }},
		{"table is wrong", func(c *Certificate) { c.Weights[0] *= 50 }},
		{"contradiction", func(c *Certificate) { c.Refutation = nil }},
		{"contradiction", func(c *Certificate) { c.Refutation = c.Refutation[:len(c.Refutation)-1] }},
		{"contradiction", func(c *Certificate) { supposition(c).Suppose = []Step{} }},
		{"one outcome", func(c *Certificate) { supposition(c).Remove = c.Outcomes }},
		{"nobody gains", func(c *Certificate) { c.Refutation[0].Remove = c.Outcomes }},
		{"nobody gains", func(c *Certificate) { c.Refutation = supposition(c).Suppose }},
		{"exactly one", func(c *Certificate) { c.Refutation[0].Because = c.Refutation[0].Profile }},
		{"not a profile", func(c *Certificate) { c.Refutation[0].Because = nil }},
		{"not a profile", func(c *Certificate) { c.Refutation[0].Profile[0].Position = truesite.Unit }},
	} {
		c := load("version1")
		tt.tamper(&c)
		testkit.Mentions(t, Verify(t.Context(), c), tt.want)
	}
}

// The search cuts its refutations down, so that each step is needed.
func TestNoStepCanBeLeftOut(t *testing.T) {
	for i := range load("version1").Refutation {
		c := load("version1")
		c.Refutation = slices.Delete(c.Refutation, i, i+1)
		if Verify(t.Context(), c) == nil {
			t.Errorf("the refutation holds without step %d", i+1)
		}
	}
}

// FuzzVerify checks that no other bound is ever accepted for the same game.
func FuzzVerify(f *testing.F) {
	for i, name := range savedNames {
		f.Add(uint8(i), read(name))
	}
	f.Fuzz(func(t *testing.T, game uint8, data []byte) {
		original := load(savedNames[int(game)%len(savedNames)])
		var c Certificate
		if json.Unmarshal(data, &c) != nil {
			return
		}
		_ = Verify(t.Context(), c)
		c.Game = original.Game
		if Verify(t.Context(), c) == nil && c.Ratio().Cmp(original.Ratio()) != 0 {
			t.Errorf("the bound %s was accepted", c.Bound)
		}
	})
}
