package truesite_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	ts "github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/bridge"
	"github.com/truesite/truesite/internal/index"
)

func million(sites, needs int) problem {
	r := rand.New(rand.NewPCG(3, 3))
	p := problem{k: 2}
	for range sites {
		p.sites = append(p.sites, ts.Site{Position: below(r, 1000*ts.Unit), Capacity: 1})
	}
	for range 1_000_000 {
		p.agents = append(p.agents, ts.Agent{
			Position: below(r, 1000*ts.Unit), Need: ts.Need(r.IntN(needs)), Weight: ts.Person,
		})
	}
	return p
}

func BenchmarkNewInstance(b *testing.B) {
	for name, shape := range shapes {
		p, r := million(1000, 3), rand.New(rand.NewPCG(4, 4))
		for i := range p.agents {
			p.agents[i].Position = shape(r, i)
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				p.build(b)
			}
		})
	}
}

// BenchmarkTenMillion measures all that follows the reading of a large file.
func BenchmarkTenMillion(b *testing.B) {
	for _, needs := range []int{1, 3} {
		p, r := million(1000, needs), rand.New(rand.NewPCG(5, 5))
		var batch index.Batch
		for range 10_000_000 {
			position := r.Int64N(1_000_000) * int64(ts.Unit/1000)
			batch.Append(index.Agent{
				Position: position, Weight: int64(ts.Person), Need: uint8(r.IntN(needs)),
			})
		}
		block := batch.Pack()
		b.Run(fmt.Sprint(needs, " needs"), func(b *testing.B) {
			for b.Loop() {
				in := must(bridge.FromBlocks(2, p.sites, []index.Block{block})).(*ts.Instance)
				must(ts.Decide(in, ts.Balanced{}, ts.Sum))
			}
		})
	}
}

func BenchmarkPlace(b *testing.B) {
	compulsory, optional := million(1000, 1).build(b), million(1000, 3).build(b)
	for _, m := range []ts.Mechanism{
		ts.Median{},
		ts.Leftmost{},
		ts.Balanced{},
		ts.Anchored{},
		ts.Rank{At: ts.Person},
		ts.Lottery{},
	} {
		in := optional
		if _, err := m.Place(in); err != nil {
			in = compulsory
		}
		b.Run(fmt.Sprintf("%T", m), func(b *testing.B) {
			for b.Loop() {
				must(m.Place(in))
			}
		})
	}
}

func BenchmarkOptimal(b *testing.B) {
	for _, sites := range []int{1000, 10_000, 100_000} {
		in := million(sites, 3).build(b)
		for _, objective := range []ts.Objective{ts.Sum, ts.Max} {
			b.Run(fmt.Sprintf("%v/%d sites", objective, sites), func(b *testing.B) {
				for b.Loop() {
					must(ts.Optimal{Objective: objective}.Place(in))
				}
			})
		}
	}
}
