package misreport

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/network"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/testkit"
)

func ranking(distances []space.Length) string {
	order := make([]int, len(distances))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
	return fmt.Sprint(order)
}

// listed returns the rankings of the real places in a list, and checks their labels.
func listed(
	t *testing.T, s *space.Space, sites []space.Place,
) (rankings map[string]bool, complete bool) {
	t.Helper()
	measured, again := testkit.Must(s.Sites(t.Context(), sites)), make([]space.Length, len(sites))
	rankings = map[string]bool{}
	complete = testkit.Must(Places(s, sites)(t.Context(), func(p audit.Place) bool {
		if !measured.From(p.Label.(dataset.Location).Place, again) ||
			!slices.Equal(again, p.Distances) {
			t.Fatalf("%v is labelled with a place at %v", p.Distances, again)
		}
		if !p.Hypothetical {
			rankings[ranking(p.Distances)] = true
		}
		return true
	}))
	return rankings, complete
}

// With whole lengths every border is at a half, so the quarters reach every ranking.
// The test makes each quarter a node of a second network, and so needs no borders.
func TestNetworksAgainstEveryQuarter(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range 200 {
		var coarse, fine network.Builder
		nodes, joined := 3+r.IntN(5), map[[2]int]bool{}
		for e := 1; e < nodes+r.IntN(4); e++ {
			b := min(e, 1+r.IntN(nodes-1))
			if e < nodes {
				b = e
			}
			a, length := r.IntN(b), 1+r.IntN(5)
			if joined[[2]int{a, b}] {
				continue
			}
			joined[[2]int{a, b}] = true
			testkit.Check(coarse.Add(fmt.Sprint(a), fmt.Sprint(b), space.Length(length)*truesite.Unit))
			from := fmt.Sprint(a)
			for q := 1; q <= 4*length; q++ {
				to := fmt.Sprint(e, "/", q)
				if q == 4*length {
					to = fmt.Sprint(b)
				}
				testkit.Check(fine.Add(from, to, truesite.Unit/4))
				from = to
			}
		}
		s := space.NewNetwork(testkit.Must(coarse.Build(t.Context(), nil)), "")
		quarters := space.NewNetwork(testkit.Must(fine.Build(t.Context(), nil)), "")
		var sites, fineSites []space.Place
		for range 1 + r.IntN(5) {
			node := fmt.Sprint(r.IntN(nodes))
			p, _ := s.Find(node)
			q, _ := quarters.Find(node)
			sites, fineSites = append(sites, p), append(fineSites, q)
		}

		want, distances := map[string]bool{}, make([]space.Length, len(sites))
		measured := testkit.Must(quarters.Sites(t.Context(), fineSites))
		for _, p := range quarters.Names() {
			measured.From(p, distances)
			want[ranking(distances)] = true
		}
		if got, complete := listed(t, s, sites); !complete || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("round %d: got %v, complete %t; want %v", round, got, complete, want)
		}
	}
}

func TestLines(t *testing.T) {
	at := func(xs ...truesite.Position) (sites []space.Place) {
		for _, x := range xs {
			sites = append(sites, space.AtPosition(x))
		}
		return sites
	}
	// Each of the six pairs has a midpoint of its own.
	if got, complete := listed(t, space.NewLine(""), at(0, 100, 300, 700)); len(got) != 7 || !complete {
		t.Errorf("got %v, complete %t", got, complete)
	}
	if _, complete := listed(t, space.NewLine(""), at(0, 1, 2)); complete {
		t.Error("a stretch with no position in it was taken for covered")
	}
}

func TestSurfacesAgainstRandomPoints(t *testing.T) {
	for _, system := range []geo.System{{}, {Planar: true}} {
		r, s := rand.New(rand.NewPCG(2, 2)), space.NewSurface(system)
		random := func(reach float64) space.Place {
			p, _, _ := s.Locate(geo.Point{
				X: reach * (2*r.Float64() - 1), Y: reach * (2*r.Float64() - 1),
			})
			return p
		}
		sites := []space.Place{random(40), random(40), random(40), random(40), random(40)}
		got, complete := listed(t, s, sites)
		measured := testkit.Must(s.Sites(t.Context(), sites))
		distances := make([]space.Length, len(sites))
		for range 5000 {
			measured.From(random(90), distances)
			if complete || !got[ranking(distances)] {
				t.Fatalf("%v: %s is missing from %d rankings, complete %t",
					system, ranking(distances), len(got), complete)
			}
		}
	}
}
