package proof

import (
	"encoding/json"
	"os"
	"slices"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/testkit"
)

// saved returns a certificate as the first release wrote it. It must always verify.
func saved(t testing.TB) (c Certificate) {
	if err := json.Unmarshal(testkit.Must(os.ReadFile("testdata/version1.json")), &c); err != nil {
		t.Fatal(err)
	}
	return c
}

func supposition(c *Certificate) *Step {
	return &c.Refutation[slices.IndexFunc(c.Refutation, func(s Step) bool { return s.Suppose != nil })]
}

func TestASavedCertificateVerifies(t *testing.T) {
	if err := Verify(t.Context(), saved(t)); err != nil {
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
		c := saved(t)
		tt.tamper(&c)
		testkit.Mentions(t, Verify(t.Context(), c), tt.want)
	}
}

// The search cuts its refutations down, so that each step is needed.
func TestNoStepCanBeLeftOut(t *testing.T) {
	for i := range saved(t).Refutation {
		c := saved(t)
		if c.Refutation = slices.Delete(c.Refutation, i, i+1); Verify(t.Context(), c) == nil {
			t.Errorf("the refutation holds without step %d", i+1)
		}
	}
}

// FuzzVerify checks that no other bound is ever accepted for the same game.
func FuzzVerify(f *testing.F) {
	f.Add(testkit.Must(os.ReadFile("testdata/version1.json")))
	original := saved(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		var c Certificate
		if json.Unmarshal(data, &c) != nil {
			return
		}
		_ = Verify(t.Context(), c)
		if c.Game = original.Game; Verify(t.Context(), c) == nil && c.Ratio().Cmp(original.Ratio()) != 0 {
			t.Errorf("the bound %s was accepted", c.Bound)
		}
	})
}
