package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/testkit"
)

const degree = geo.EarthRadius * math.Pi / 180

func chain(pieces ...[]Point) *Line { return testkit.Must(Chain(pieces, DefaultGap)) }

func TestProjection(t *testing.T) {
	for name, tt := range map[string]struct {
		line          []Point
		p             Point
		along, offset float64 // in degrees
	}{
		"beside":           {[]Point{{0, 0}, {0, 10}}, Point{1, 4}, 4, 1},
		"before the start": {[]Point{{0, 0}, {0, 10}}, Point{0, -3}, 0, 3},
		"past the end":     {[]Point{{0, 0}, {0, 10}}, Point{0, 12}, 10, 2},
		"antimeridian":     {[]Point{{0, 179}, {0, -178}}, Point{-1, -179}, 2, 1},
		"over the pole":    {[]Point{{80, 0}, {80, 180}}, Point{89, 90}, 10, 1},
		"repeats":          {[]Point{{0, 0}, {0, 0}, {0, 5}, {0, 5}, {0, 9}}, Point{0, 6}, 6, 0},
	} {
		if along, offset := chain(tt.line).Project(tt.p); math.Abs(along-tt.along*degree) > 1e-6 || math.Abs(offset-tt.offset*degree) > 1e-6 {
			t.Errorf("%s: got %v and %v degrees", name, along/degree, offset/degree)
		}
	}
}

// wander returns a winding line that heads east.
func wander(r *rand.Rand, n int) []Point {
	points := []Point{{r.Float64()*140 - 70, 170}}
	for heading := 0.0; len(points) < n; heading = 0.95*heading + r.NormFloat64()/4 {
		last := points[len(points)-1]
		points = append(points, Point{last.Lat + 0.005*math.Sin(heading), last.Lon + 0.005*math.Cos(heading)})
	}
	return points
}

func near(r *rand.Rand, points []Point, spread float64) Point {
	p := points[r.IntN(len(points))]
	return Point{p.Lat + spread*r.NormFloat64(), p.Lon + spread*r.NormFloat64()}
}

func TestTheIndexAgreesWithAScan(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for range 20 {
		points := wander(r, 2+r.IntN(3000))
		l := chain(points)
		for range 100 {
			p, least := near(r, points, math.Pow(10, float64(-r.IntN(4)))), math.Inf(1)
			for i := range l.vertices[1:] {
				least = min(least, geo.Km(geo.Chord(p.vector(), geo.NearestOnArc(p.vector(), l.vertices[i], l.vertices[i+1]))))
			}
			along, offset := l.Project(p)
			if there := geo.Km(geo.Chord(p.vector(), l.At(along).vector())); math.Abs(offset-least) > 1e-6 || math.Abs(there-least) > 1e-6 {
				t.Fatalf("%v: got an offset of %v, to a point %v away; a scan gives %v", p, offset, there, least)
			}
		}
	}
}

func TestPiecesInAnyOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	for range 50 {
		points := wander(r, 201)
		var pieces [][]Point
		for i := 0; i < 200; i += 20 {
			pieces = append(pieces, slices.Clone(points[i:i+21]))
		}
		r.Shuffle(len(pieces), func(i, j int) { pieces[i], pieces[j] = pieces[j], pieces[i] })
		for _, piece := range pieces[1:] {
			if r.IntN(2) == 0 {
				slices.Reverse(piece)
			}
		}
		if got, want := chain(pieces...).Points(), chain(points).Points(); !slices.Equal(got, want) {
			t.Fatalf("the chain runs from %v to %v, not from %v to %v", got[0], got[len(got)-1], want[0], want[len(want)-1])
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, pieces := range map[string][][]Point{
		"no length":     {{{1, 1}, {1, 1}}},
		"opposite side": {{{0, 0}, {0, 180}}},
		"gap":           {{{0, 0}, {0, 1}}, {{0, 2}, {0, 3}}},
		"branch":        {{{0, 0}, {0, 1}}, {{0, 1}, {0, 2}}, {{0, 1}, {1, 1}}},
	} {
		_, err := Chain(pieces, DefaultGap)
		testkit.Mentions(t, err, want)
	}
}

func BenchmarkProject(b *testing.B) {
	r := rand.New(rand.NewPCG(9, 9))
	points := wander(r, 10_000)
	l := chain(points)
	for b.Loop() {
		l.Project(near(r, points, 0.02))
	}
}
