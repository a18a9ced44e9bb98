package general

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/truesite/truesite"
)

// A town is a made-up problem on a plane, in which people need random sets of
// facilities and each site holds one.
type town struct {
	people, places, sites, facilities int
	centres                           int // people cluster round these; 0 spreads them evenly
	capacity                          int
	strengths                         bool
	cost                              CostModel
	seed                              uint64
}

func (t town) problem() Problem {
	const side = 100_000 // metres
	r := rand.New(rand.NewPCG(t.seed, 1))
	type point struct{ x, y float64 }
	anywhere := func() point { return point{x: r.Float64() * side, y: r.Float64() * side} }

	p := Problem{Facilities: make([]string, t.facilities), Cost: t.cost}
	var centres, points []point
	for range t.centres {
		centres = append(centres, anywhere())
	}
	for s := range t.sites {
		p.Sites = append(p.Sites, Site{Place: s, Capacity: max(t.capacity, 1)})
		points = append(points, anywhere())
	}
	homes := cmp.Or(t.places, t.people)
	for range homes {
		home := anywhere()
		if t.centres > 0 {
			c := centres[r.IntN(t.centres)]
			home = point{x: c.x + r.NormFloat64()*side/14, y: c.y + r.NormFloat64()*side/14}
		}
		points = append(points, home)
	}
	p.Space = Space{Geometry: Metric, Places: len(points)}
	p.Space.Measure = func(_ context.Context, site int, into []truesite.Position) error {
		for i, to := range points {
			dx, dy := to.x-points[site].x, to.y-points[site].y
			into[i] = truesite.Position(math.Sqrt(dx*dx+dy*dy)*1000) * (truesite.Unit / 1000)
		}
		return nil
	}
	p.Agents = func(yield func(Agent) bool) {
		r := rand.New(rand.NewPCG(t.seed, 2))
		for i := range t.people {
			a := Agent{
				Place:  t.sites + i%homes,
				Weight: truesite.Weight(1+r.IntN(5)) * truesite.Person,
				Needs:  Set(1 + r.Uint64N(uint64(firstN(t.facilities)))),
			}
			for f := 0; t.strengths && f < t.facilities; f++ {
				a.Strengths = append(a.Strengths, Strength(1+r.IntN(3))*Ordinary)
			}
			if !yield(a) {
				return
			}
		}
	}
	return p
}

// BenchmarkOptimum includes measuring the distances, and changes the seed in each
// round. It reports the share of the optima that were proved.
func BenchmarkOptimum(b *testing.B) {
	for _, size := range []town{
		{people: 500, sites: 30, facilities: 4},
		{people: 10_000, sites: 100, facilities: 5},
		{people: 10_000, sites: 100, facilities: 5, centres: 4},
		{people: 10_000, sites: 100, facilities: 5, centres: 4, strengths: true},
	} {
		for _, size.cost = range []CostModel{Farthest, Total} {
			for _, objective := range []truesite.Objective{truesite.Sum, truesite.Max} {
				name := fmt.Sprintf("people=%d,centres=%d,strengths=%t/%v/%v",
					size.people, size.centres, size.strengths, size.cost, objective)
				b.Run(name, func(b *testing.B) { benchmarkOptimum(b, size, objective) })
			}
		}
	}
}

func benchmarkOptimum(b *testing.B, size town, objective truesite.Objective) {
	var proved float64
	for ; b.Loop(); size.seed++ {
		in := must(NewInstance(b.Context(), size.problem()))
		if must(in.Optimum(b.Context(), objective)).Proved {
			proved++
		}
	}
	b.ReportMetric(proved/float64(b.N), "proved")
}

var city = town{people: 1_000_000, places: 500_000, sites: 100, facilities: 3, centres: 12}

// BenchmarkCity is all the work of a decision for a million people.
func BenchmarkCity(b *testing.B) {
	p := city.problem()
	b.ReportAllocs()
	for b.Loop() {
		in := must(NewInstance(b.Context(), p))
		if !must(Decide(b.Context(), in, Majority{}, truesite.Sum)).Optimum.Proved {
			b.Fatal("the optimum is not proved")
		}
	}
}

// BenchmarkRules shows how the time of each rule grows with the people.
func BenchmarkRules(b *testing.B) {
	for _, m := range []Mechanism{Majority{}, Sortition{}} {
		for _, people := range []int{10_000, 100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%T/people=%d", m, people), func(b *testing.B) {
				p := town{people: people, sites: 30, facilities: 4, centres: 12}.problem()
				for b.Loop() {
					must(Place(b.Context(), must(NewInstance(b.Context(), p)), m))
				}
			})
		}
	}
}

// BenchmarkLie is one false report among a million people.
func BenchmarkLie(b *testing.B) {
	in := must(NewInstance(b.Context(), city.problem()))
	must(Place(b.Context(), in, Majority{}))
	report := slices.Repeat([]truesite.Position{truesite.Unit}, city.sites)
	for b.Loop() {
		must(Place(b.Context(), must(in.WithReport(0, report, 0)), Majority{}))
	}
}
