package truesite_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	ts "github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/bridge"
	"github.com/truesite/truesite/internal/index"
)

func TestBlocksAreCheckedLikeAgents(t *testing.T) {
	spoil := []func(*ts.Agent){
		func(*ts.Agent) {},
		func(a *ts.Agent) { a.Position = ts.MaxPosition + 1 },
		func(a *ts.Agent) { a.Position = -ts.MaxPosition - 1 },
		func(a *ts.Agent) { a.Weight = -1 },
		func(a *ts.Agent) { a.Weight = 0 },
		func(a *ts.Agent) { a.Weight = math.MaxInt64 },
		func(a *ts.Agent) { a.Need = 3 },
		func(a *ts.Agent) { a.Need = ts.OnlyFirst },
	}
	describe := func(in *ts.Instance, err error) string {
		if err != nil {
			return err.Error()
		}
		text := fmt.Sprint(must(ts.Decide(in, ts.Median{}, ts.Sum)))
		for i, a := range in.Agents() {
			text += fmt.Sprint(a, in.Agent(i))
		}
		return text
	}
	forProblems(t, 500, func(p problem, r *rand.Rand) {
		spoil[r.IntN(len(spoil))](&p.agents[r.IntN(len(p.agents))])
		blocks := []index.Block{{}}
		for part := range slices.Chunk(p.agents, 1+r.IntN(4)) {
			var b index.Batch
			for _, a := range part {
				b.Append(index.Agent{
					Position: int64(a.Position), Weight: int64(a.Weight), Need: uint8(a.Need),
				})
			}
			blocks = append(blocks, b.Pack())
		}
		built, err := bridge.FromBlocks(p.k, p.sites, blocks)
		in, _ := built.(*ts.Instance)
		got, want := describe(in, err), describe(ts.NewInstance(p.k, p.sites, p.agents))
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	})
}

// lastSite embeds a built-in rule, and then ignores it.
type lastSite struct{ ts.Lottery }

func (lastSite) Place(in *ts.Instance) (ts.Outcome, error) {
	return ts.Outcome{Placement: in.Peak(ts.MaxPosition)}, nil
}

func TestEmbeddingInheritsNoTrust(t *testing.T) {
	type wrapper struct{ ts.Median }
	for m, want := range map[ts.Mechanism]bridge.Dependence{
		ts.Median{}: bridge.Quantiles, &ts.Lottery{}: bridge.Cells, ts.Optimal{Objective: ts.Max}: bridge.LeastMax,
		wrapper{}: bridge.Unknown, &wrapper{}: bridge.Unknown, lastSite{}: bridge.Unknown,
	} {
		if got := bridge.DependenceOf(m); got != want {
			t.Errorf("%T depends on %v, want %v", m, got, want)
		}
	}
	in := problem{1, sitesAt(0, 9), agentsAt(ts.All, 0)}.build(t)
	if d := must(ts.Decide(in, lastSite{}, ts.Sum)); !d.Guarantee.IsInf() {
		t.Errorf("a ratio of %v has the guarantee %v", d.Ratio, d.Guarantee)
	}
	if chances := must(ts.Distribution(in, lastSite{})); chances[0].Placement[0].Position != 9 {
		t.Errorf("got the odds of the embedded rule: %v", chances)
	}
	if d := must(ts.Decide(in, wrapper{}, ts.Sum)); d.Guarantee.String() != "3" {
		t.Errorf("a mere wrapper has the guarantee %v", d.Guarantee)
	}
}
