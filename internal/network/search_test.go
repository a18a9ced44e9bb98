package network

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

// untidy returns links with repeats, loops, lengths of 0, ties and several parts.
func untidy(r *rand.Rand) []link {
	switch r.IntN(30) {
	case 0:
		return streets(r, 5+r.Int32N(20), r.Float64())
	case 1: // too tangled to be contracted
		links := make([]link, 900)
		for i := range links {
			links[i] = link{a: r.Int32N(150), b: r.Int32N(150), length: Length(10 + r.IntN(12))}
		}
		return links
	}
	nodes := 1 + r.Int32N(30)
	links := make([]link, 1+r.IntN(int(nodes)*(1+r.IntN(5))))
	for i := range links {
		links[i] = link{a: r.Int32N(nodes), b: r.Int32N(nodes), length: Length(r.IntN(12))}
	}
	return links
}

// nodesOf returns the nodes that links mention, with their spots.
func nodesOf(n *Network, links []link) (nodes []int32, spots []Spot) {
	for _, l := range links {
		nodes = append(nodes, l.a, l.b)
	}
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	for _, v := range nodes {
		spot, _ := n.Node(nodeName(v))
		spots = append(spots, spot)
	}
	return nodes, spots
}

func TestDistancesAgreeWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	withCore := 0
	for range 1000 {
		links := untidy(r)
		n := fromLinks(links)
		if n.core > 0 {
			withCore++
		}
		nodes, spots := nodesOf(n, links)
		for range 3 {
			from := r.IntN(len(nodes))
			want := bellmanFord(links, int(slices.Max(nodes))+1, nodes[from])
			for i, got := range distances(n, spots[from], spots...) {
				apart := n.Part(spots[from]) != n.Part(spots[i])
				if min(got, unreached) != want[nodes[i]] || apart != (got > MaxLength) {
					t.Fatalf("%v: from %d to %d is %d, not %d", links, nodes[from], nodes[i], want[nodes[i]], got)
				}
				if name, toward, _ := n.Between(spots[i]); name != nodeName(nodes[i]) || toward != "" {
					t.Fatalf("%v: node %d is called %q, toward %q", links, nodes[i], name, toward)
				}
			}
		}
	}
	if withCore < 5 {
		t.Errorf("only %d networks had a core to search", withCore)
	}
}

func anySpot(r *rand.Rand, n *Network) Spot {
	edge := r.IntN(len(n.edges))
	return n.At(int32(edge), Length(r.Int64N(int64(n.edges[edge].length)+1)))
}

func TestLabelsAndStretchesAgreeWithASearch(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		n := fromLinks(untidy(r))
		sites := []Spot{anySpot(r, n)}
		for range 5 {
			if s := anySpot(r, n); n.Part(s) == n.Part(sites[0]) {
				sites = append(sites, s)
			}
		}
		labels := testkit.Must(n.Labels(t.Context(), sites))
		got := make([]Length, len(sites))
		var covered, whole Length
		for s := range labels.Stretches() {
			covered += s.Length
			along := Length(r.Int64N(int64(s.Length) + 1))
			spot := n.At(s.Edge, s.Start+along)
			labels.From(spot, got)
			for i, want := range distances(n, spot, sites...) {
				byEnds := min(s.FromStart[i]+along, s.FromEnd[i]+s.Length-along)
				if got[i] != want || byEnds != want {
					t.Fatalf("%v to %v: labels give %d and the ends %d, not %d", spot, sites[i], got[i], byEnds, want)
				}
			}
		}
		for ends, length := range n.Links() {
			if n.Part(ends[0]) == n.Part(sites[0]) {
				whole += length
			}
		}
		if covered != whole {
			t.Fatalf("the stretches cover %d of %d", covered, whole)
		}
	}
}

func TestAHubTakesLinearTime(t *testing.T) {
	var links []link
	for v := range int32(50_000) {
		links = append(links, link{a: 0, b: v + 1, length: Length(v)})
	}
	n := fromLinks(links)
	_, spots := nodesOf(n, links)
	if got := distances(n, spots[8], spots[1001])[0]; got != 7+1000 {
		t.Errorf("got %d", got)
	}
}

func TestNames(t *testing.T) {
	table := newNames()
	var all []string
	for i := range 3000 {
		all = append(all, fmt.Sprint(i), fmt.Sprint("0", i), fmt.Sprint("\x00", i), fmt.Sprint("a long name ", i))
	}
	for range 2 {
		for i, name := range all {
			if v := table.add(name); v != int32(i) || table.name(v) != name {
				t.Fatalf("%q is number %d, which is called %q", name, v, table.name(v))
			}
		}
	}
	for _, name := range []string{"", "3000", "a long name"} {
		if _, ok := table.find(name); ok {
			t.Errorf("found %q", name)
		}
	}
}

func TestTableRefusals(t *testing.T) {
	var b Builder
	_, err := b.Build(t.Context(), nil)
	testkit.Mentions(t, err, "no edges")
	testkit.Mentions(t, b.Add("a", "b", -unit), "-1 is negative")

	for _, to := range []string{"b", "c", "d", "e"} {
		testkit.Check(b.Add("a", to, MaxLength))
	}
	_, err = b.Build(t.Context(), nil)
	testkit.Mentions(t, err, "add up to more than the limit")

	testkit.Check(b.Add("a", "b", unit))
	testkit.Mentions(t, b.Locate("c", line(0, 0)[0]), `"c" is on no edge`)
	testkit.Check(b.Locate("a", line(0, 0)[0]))
	_, err = b.Build(t.Context(), nil)
	testkit.Mentions(t, err, `"b" has no coordinates`)
}

func TestBuildingStopsAtAnyStage(t *testing.T) {
	m := Map{System: plane, Lines: scribbles(rand.New(rand.NewPCG(3, 3)), 0, 0, 1), MaxGap: 0.5}
	for stage := 1; ; stage++ {
		ctx, cancel := context.WithCancel(t.Context())
		calls, last := 0, int64(0)
		_, err := FromMap(ctx, m, func(done, _ int64) {
			if done < last {
				t.Errorf("progress went from %d back to %d", last, done)
			}
			calls, last = calls+1, done
			if calls == stage {
				cancel()
			}
		})
		cancel()
		if calls < stage {
			break
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("stopped at stage %d, with the error %v", stage, err)
		}
	}
}

// BenchmarkCity times a network of a million nodes, with a million people and 100 sites.
func BenchmarkCity(b *testing.B) {
	const side = 1000
	r := rand.New(rand.NewPCG(4, 4))
	links := streets(r, side, 0.35)
	var n *Network
	b.Run("build", func(b *testing.B) {
		for b.Loop() {
			n = fromLinks(links)
		}
	})
	if n == nil {
		n = fromLinks(links)
	}
	b.Run("search", func(b *testing.B) {
		anyNode := func(int) Spot { return n.spots[r.IntN(side*side)] }
		into := make([]Length, side*side)
		for b.Loop() {
			targets := n.Targets(len(into), anyNode)
			for site := range 100 {
				targets.From(anyNode(site), into)
			}
		}
	})
}
