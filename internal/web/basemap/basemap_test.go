package basemap

import (
	"math"
	"slices"
	"testing"

	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/network"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/testkit"
)

func cut(t *testing.T, m network.Map) (*space.Space, *Roads) {
	s := space.NewNetwork(testkit.Must(network.FromMap(t.Context(), m, nil)), "")
	return s, testkit.Must(Cut(t.Context(), s))
}

func TestStretchesCoverARoadAcrossTheAntimeridian(t *testing.T) {
	s, roads := cut(t, network.Map{Lines: [][]geo.Point{{{X: 179.5}, {X: -179.9}, {X: -179.5}}}})
	var degrees float64
	for i, stretch := range roads.Stretches {
		from, to := stretch[0], stretch[len(stretch)-2]
		degrees += math.Abs(to - from)
		sample, _ := s.Point(roads.Places[roads.Of[i]])
		if math.Abs(math.Remainder(sample.X-(from+to)/2, 360)) > 1e-5 {
			t.Errorf("the stretch from %v to %v is tried at %v", from, to, sample.X)
		}
	}
	if math.Abs(degrees-1) > 1e-4 {
		t.Errorf("the stretches span %v degrees, and the road one", degrees)
	}
}

func TestStretchesOfALargeNetworkSharePlaces(t *testing.T) {
	const side = 90
	m := network.Map{System: geo.System{Planar: true}}
	for i := range side * side {
		p := geo.Point{X: float64(i % side), Y: float64(i / side)}
		m.Lines = append(m.Lines, []geo.Point{{X: p.X + 1, Y: p.Y}, p, {X: p.X, Y: p.Y + 1}})
	}
	_, roads := cut(t, m)
	stretches, places := len(roads.Stretches), len(roads.Places)
	if stretches < 2*mostSamples || places > mostSamples*11/10 || slices.Contains(roads.Of, -1) {
		t.Errorf("%d stretches have %d places", stretches, places)
	}
}

func TestAGridLeavesOutWhatIsPastThePole(t *testing.T) {
	g := Cover(space.NewSurface(geo.System{}), []geo.Point{{X: 179, Y: 80}, {X: -179, Y: 90}})
	if first, last := g.Of[0], g.Of[len(g.Of)-1]; first != 0 || last != -1 || g.Columns > 2*cellsAcross {
		t.Errorf("got %d columns, from place %d to %d", g.Columns, first, last)
	}
}
