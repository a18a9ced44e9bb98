package space

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/testkit"
)

func TestMeasureSurfaceAgreesWithMeasure(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, system := range []geo.System{{}, {Planar: true}} {
		s := NewSurface(system)
		places := make([]Place, 3*longestSpan)
		for i := range places {
			places[i] = fromPoint(geo.Point{X: 25 * r.Float64(), Y: 40 + 20*r.Float64()})
		}
		sites := places[:3]
		columns, step, err := s.MeasureSurface(t.Context(), sites, [][]Place{sites, nil, places[3:]}, nil)
		testkit.Check(err)

		measure := testkit.Must(s.Measure(t.Context(), sites, places, nil))
		want := make([]Length, len(places))
		for site, column := range columns {
			testkit.Check(measure(t.Context(), site, want))
			same := func(steps uint32, d Length) bool { return int64(steps)*step == int64(d) }
			if !slices.EqualFunc(column, want, same) {
				t.Errorf("%+v: the distances from site %d differ", system, site)
			}
		}
	}
}

func TestMeasureSurfaceRefusesLongDistances(t *testing.T) {
	places := []Place{fromPoint(geo.Point{}), fromPoint(geo.Point{X: 39})} // 4,337 km apart
	_, _, err := NewSurface(geo.System{}).MeasureSurface(t.Context(), places, [][]Place{places}, nil)
	if !errors.Is(err, ErrTooFar) {
		t.Errorf("got %v, want ErrTooFar", err)
	}
}
