package general

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"testing"

	"github.com/truesite/truesite"
)

// bruteCost works an objective out from its definition, in big integers.
func (s sample) bruteCost(p Placement, objective truesite.Objective) *big.Int {
	combine := func(total, term *big.Int, add bool) {
		if add {
			total.Add(total, term)
		} else if term.Cmp(total) > 0 {
			total.Set(term)
		}
	}
	total := new(big.Int)
	for _, a := range s.agents {
		hers := new(big.Int)
		for f := range a.Needs.All() {
			term := big.NewInt(int64(Ordinary))
			if a.Strengths != nil {
				term.SetInt64(int64(a.Strengths[f]))
			}
			combine(hers, term.Mul(term, big.NewInt(int64(s.rows[a.Place][p[f]]))), s.Cost == Total)
		}
		weight := a.Weight
		if objective == truesite.Max {
			weight = min(weight, 1) * truesite.Person
		}
		combine(total, hers.Mul(hers, big.NewInt(int64(weight))), objective == truesite.Sum)
	}
	return total
}

func (s sample) bruteOptimum(objective truesite.Objective) *big.Int {
	var least *big.Int
	for p := range s.placements() {
		if cost := s.bruteCost(p, objective); least == nil || cost.Cmp(least) < 0 {
			least = cost
		}
	}
	return least
}

func TestOptimumMatchesBruteForce(t *testing.T) {
	for _, c := range []recipe{
		{geometry: Metric, facilities: 4, agents: 12},
		{geometry: Table, facilities: 5, agents: 8},
		{geometry: Table, facilities: 4, agents: 8, compulsory: true, plain: true},
		{geometry: Metric, facilities: 4, agents: 8, huge: true},
	} {
		c.forSamples(t, 150, func(s sample) error {
			for _, objective := range objectives {
				d := must(Decide(t.Context(), s.in, Optimal{Objective: objective}, objective))
				want := s.bruteOptimum(objective)
				claimed, actual := d.Optimum.Cost.n.big(), s.bruteCost(d.Placement, objective)
				if !d.Optimum.Proved || claimed.Cmp(want) != 0 || actual.Cmp(want) != 0 {
					return fmt.Errorf("%v: got %+v, want the cost %v", objective, d.Optimum, want)
				}
			}
			return nil
		})
	}
}

func TestAnExhaustedSearchGivesATrueInterval(t *testing.T) {
	unproved := 0
	for _, huge := range []bool{false, true} {
		c := recipe{geometry: Table, facilities: 4, agents: 12, huge: huge}
		c.forSamples(t, 100, func(s sample) error {
			for _, objective := range objectives {
				want := s.bruteOptimum(objective)
				for _, nodes := range []int64{0, 5, 20, 80} {
					got := must(s.in.optimize(t.Context(), objective, nodes*stepsPerNode))
					if s.in.validate(got.Placement) != nil ||
						got.Cost != s.in.Cost(got.Placement, objective) ||
						got.Proved != (got.Cost == got.LowerBound) ||
						got.LowerBound.n.big().Cmp(want) > 0 {
						return fmt.Errorf("%v: got %+v, and the optimum is %v", objective, got, want)
					}
					if !got.Proved {
						unproved++
					}
				}
			}
			return nil
		})
	}
	if unproved < 50 {
		t.Errorf("only %d searches ran out", unproved)
	}
}

// With several blocks of places and several workers, the fast passes must agree
// with a sum over single agents.
func TestALargerTownMatchesBruteForce(t *testing.T) {
	p := town{people: 30_000, places: 3 * placesPerBlock, sites: 12, facilities: 2, capacity: 2}.
		problem()
	in := must(NewInstance(t.Context(), p))
	d := must(Decide(t.Context(), in, Majority{}, truesite.Sum))

	var cost wide
	var support Votes
	vote := d.Elections[0]
	for i, a := range in.Agents() {
		cost = cost.plus(in.AgentCost(i, d.Placement).n.times(uint64(a.Weight / truesite.Person)))
		if a.Needs.Has(0) && in.prefers(in.person(i), vote.Winner, vote.Tallies[0].Rival) {
			support = support.Plus(in.Votes(i, 0))
		}
	}
	equal(t, "cost", d.Cost, Cost{n: cost})
	equal(t, "votes", vote.Tallies[0].For, support)
	for other := range (sample{Problem: p}).placements() {
		if in.Cost(other, truesite.Sum).Cmp(d.Optimum.Cost) < 0 {
			t.Fatalf("%v is cheaper than %+v", other, d.Optimum)
		}
	}
}

func TestTheOptimumIsExactWhenNeedsAreThinnedToFitTheTable(t *testing.T) {
	const usable = 5
	p := town{people: 150, sites: usable, facilities: 5, strengths: true}.problem()
	placements := slices.Collect(sample{Problem: p}.placements())
	measure := p.Space.Measure
	p.Sites = append(p.Sites, make([]Site, MaxSites-usable)...)
	p.Space.Measure = func(ctx context.Context, site int, into []truesite.Position) error {
		return measure(ctx, site%usable, into)
	}
	in := must(NewInstance(t.Context(), p))
	for _, c := range must(newGrouping(t.Context(), in)).classes {
		if c.needs.Len() == in.demand().mostNeeds {
			t.Fatal("no need was forgotten")
		}
	}
	var costs []Cost
	for _, placement := range placements {
		costs = append(costs, in.Cost(placement, truesite.Sum))
	}
	equal(t, "optimum", must(in.Optimum(t.Context(), truesite.Sum)).Cost,
		slices.MinFunc(costs, Cost.Cmp))
}

func TestRowOrderChangesNothing(t *testing.T) {
	recipe{geometry: Metric, facilities: 4, agents: 8}.forSamples(t, 200, func(s sample) error {
		agents := slices.Clone(s.agents)
		slices.Reverse(agents)
		reversed := s.with(agents)
		for _, m := range []Mechanism{Majority{}, Sortition{}, Optimal{}, Optimal{truesite.Max}} {
			if !reflect.DeepEqual(place(s.in, m).Placement, place(reversed.in, m).Placement) {
				return fmt.Errorf("%#v depends on the order", m)
			}
		}
		return nil
	})
}

func TestLongWorkHeedsItsContext(t *testing.T) {
	p := town{people: 50, sites: 8, facilities: 3}.problem()
	p.Space.Geometry = Table
	in := must(NewInstance(t.Context(), p))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, err := range map[string]error{
		"NewInstance":    second(NewInstance(ctx, p)),
		"Earmark":        second(Earmark(ctx, p)),
		"Majority":       second(Majority{}.Place(ctx, in)),
		"Sortition":      second(Sortition{}.Place(ctx, in)),
		"Distribution":   second(Sortition{}.Distribution(ctx, in)),
		"the sum":        second(in.Optimum(ctx, truesite.Sum)),
		"the maximum":    second(in.Optimum(ctx, truesite.Max)),
		"CheckDistances": in.CheckDistances(ctx),
	} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if _, err := Decide(t.Context(), in, Majority{}, truesite.Sum); err != nil {
		t.Errorf("a failure was remembered: %v", err)
	}
}
