package general

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"testing"

	"github.com/truesite/truesite"
)

// bruteOrder draws every agent, as the documentation of [Sortition] tells it.
func (s sample) bruteOrder(seed string) (order []int) {
	var left []int
	for i := range s.agents {
		left = append(left, i)
	}
	slices.SortStableFunc(left, func(i, j int) int {
		return cmp.Compare(s.agents[i].Name, s.agents[j].Name)
	})
	for t := 1; len(left) > 0; t++ {
		var total int64
		for _, i := range left {
			total += int64(s.agents[i].Weight)
		}
		digest := sha256.Sum256(fmt.Appendf(nil, "%s:%d", seed, t))
		n := new(big.Int).SetBytes(digest[:])
		ticket := n.Mod(n, big.NewInt(total)).Int64()
		drawn := slices.IndexFunc(left, func(i int) bool {
			ticket -= int64(s.agents[i].Weight)
			return ticket < 0
		})
		order = append(order, left[drawn])
		left = slices.Delete(left, drawn, drawn+1)
	}
	return order
}

// bruteSortition narrows the list of all placements, turn by turn.
func (s sample) bruteSortition(seed string) (out Outcome) {
	left := slices.Collect(s.placements())
	open := s.in.unbuilt()
	for t, i := range s.bruteOrder(seed) {
		who := s.in.person(i)
		who.needs &= open
		if who.needs == 0 {
			continue
		}
		open &^= who.needs
		out.Turns = append(out.Turns, Turn{Number: t + 1, Agent: i, Placed: who.needs})
		row := s.rows[who.place]
		compare := func(p, q Placement) int {
			c := s.in.costTo(who, p).cmp(s.in.costTo(who, q))
			for f := range who.needs.All() {
				c = cmp.Or(c, cmp.Compare(row[p[f]], row[q[f]]), cmp.Compare(p[f], q[f]))
			}
			return c
		}
		best := slices.MinFunc(left, compare)
		left = slices.DeleteFunc(left, func(p Placement) bool { return compare(p, best) != 0 })
	}
	out.Placement = left[0]
	return out
}

func TestSortitionMatchesBruteForce(t *testing.T) {
	for _, c := range []recipe{
		{geometry: Table, facilities: 6, agents: 3},
		{geometry: Metric, facilities: 3, agents: 20, huge: true},
	} {
		c.forSamples(t, 400, func(s sample) error {
			seed := s.agents[0].Name
			got, want := place(s.in, Sortition{Seed: seed}), s.bruteSortition(seed)
			if !reflect.DeepEqual(got, want) {
				return fmt.Errorf("got %+v, want %+v", got, want)
			}
			return nil
		})
	}
}

func TestNoLiePaysInAnyDraw(t *testing.T) {
	recipe{geometry: Table, facilities: 3, agents: 4}.forSamples(t, 100, func(s sample) error {
		before := place(s.in, Sortition{})
		for i := range s.agents {
			for lie := range s.lies(s.in, i) {
				if s.gains(i, before, place(lie, Sortition{})) {
					return fmt.Errorf("agent %d gains", i)
				}
			}
		}
		return nil
	})
}

func TestNoPairGainsInAnyDraw(t *testing.T) {
	recipe{geometry: Metric, facilities: 2, agents: 3}.forSamples(t, 60, func(s sample) error {
		before := place(s.in, Sortition{})
		last := len(s.agents) - 1
		for first := range s.lies(s.in, 0) {
			for both := range s.lies(first, last) {
				after := place(both, Sortition{})
				if s.gains(0, before, after) && s.gains(last, before, after) {
					return errors.New("the first and the last agent both gain")
				}
			}
		}
		return nil
	})
}

func TestDrawsFollowTheDistribution(t *testing.T) {
	const draws = 2000
	in := must(NewInstance(t.Context(), town{people: 5, sites: 5, facilities: 3}.problem()))
	counts := make(map[string]float64)
	for seed := range draws {
		counts[place(in, Sortition{Seed: fmt.Sprint(seed)}).Placement.key()]++
	}
	chances := must(Sortition{}.Distribution(t.Context(), in))
	equal(t, "outcomes", len(counts), len(chances))
	for _, c := range chances {
		p, _ := c.Probability.Float64()
		off := counts[c.Placement.key()] - p*draws
		if off*off > 16*draws*p*(1-p) { // four standard deviations
			t.Errorf("%v has the chance %v, and came %v times too often", c.Placement, p, off)
		}
	}
}

func TestALargeDistributionIsLeftOut(t *testing.T) {
	in := must(NewInstance(t.Context(), town{people: 40_000, sites: 6, facilities: 5}.problem()))
	if _, err := (Sortition{}).Distribution(t.Context(), in); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got the error %v", err)
	}
	if d := must(Decide(t.Context(), in, Sortition{}, truesite.Max)); d.Distribution != nil {
		t.Errorf("got %d outcomes", len(d.Distribution))
	}
}
