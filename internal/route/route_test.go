package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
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
				least = min(least, geo.Km(geo.Chord(l.vector(p), geo.NearestOnArc(l.vector(p), l.vertices[i], l.vertices[i+1]))))
			}
			along, offset := l.Project(p)
			if there := geo.Km(geo.Chord(l.vector(p), l.vector(l.At(along)))); math.Abs(offset-least) > 1e-6 || math.Abs(there-least) > 1e-6 {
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

func TestCellsChangeNoResult(t *testing.T) {
	r := rand.New(rand.NewPCG(10, 10))
	there := wander(r, 100)
	back := slices.Clone(there)
	slices.Reverse(back)
	var ring, coarse []Point
	for i := range 200 {
		ring = append(ring, Point{Lat: 89.9, Lon: float64(i) * 1.7})
	}
	for range 200 {
		coarse = append(coarse, Point{Lat: 60 * r.Float64(), Lon: 150 + 60*r.Float64()})
	}
	for name, points := range map[string][]Point{
		"winding":        wander(r, 400),
		"there and back": append(there, back...),
		"round the pole": ring,
		"long arcs":      coarse,
	} {
		l, scanned := chain(points), 0
		for range 20_000 {
			p := near(r, points, []float64{0, 0.001, 0.02, 5}[r.IntN(4)])
			along, offset := l.Project(p)
			wantAlong, wantOffset := l.project(l.vector(p), len(l.segments))
			if along != wantAlong || offset != wantOffset {
				t.Fatalf("%s: %v is at %v, %v off; the tree gives %v, %v off",
					name, p, along, offset, wantAlong, wantOffset)
			}
			if l.cell(p) != (cell{}) {
				scanned++
			}
		}
		if scanned < 5000 {
			t.Errorf("%s: only %d points met a cell", name, scanned)
		}
	}
}

func TestATrackKeepsItsOrder(t *testing.T) {
	// The walk pauses for 0.2 km, and ends 0.03 km from its start.
	out := []Point{{0, 0}, {0, 0.1}}
	home := []Point{{0.002, 0.1}, {0.05, 0.05}, {0.0003, 0}}
	l := testkit.Must(new(frame).join([][]Point{out, home}, 0.3, true))
	if got, want := l.Points(), chain(append(out, home...)).Points(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	l = testkit.Must(new(frame).join([][]Point{out, home}, DefaultGap, true))
	if !strings.Contains(l.Warning(), "do not follow one another") {
		t.Errorf("joined out of order, with the warning %q", l.Warning())
	}
}

func TestAPlanarRoute(t *testing.T) {
	feet := geo.System{Planar: true, Unit: "ft"}
	at := func(x, y float64) geo.Point { return geo.Point{X: 723_000 + x, Y: 881_000 + y} }
	pieces := [][]geo.Point{{at(0, 0), at(3000, 4000)}, {at(9000, 4000), at(3100, 4000)}}
	_, err := Join(feet, pieces, 99, false)
	testkit.Mentions(t, err, "gap of 100.000 ft, from x 726000, y 885000")

	l := testkit.Must(Join(feet, pieces, DefaultGapIn(feet), false))
	for p, want := range map[geo.Point][2]float64{
		at(-100, 700):  {500, 500},
		at(5000, 3990): {7000, 10},
		at(9e8, 4000):  {11_000, 9e8 - 9000},
	} {
		for range 1000 { // enough to make cells
			along, offset := l.Project(FromGeo(p))
			if math.Abs(along-want[0]) > 1e-6 || math.Abs(offset-want[1]) > 1e-6 {
				t.Fatalf("%v is at %v, %v off", p, along, offset)
			}
		}
	}
	if got := feet.Describe(l.At(500).Geo()); got != "x 723300, y 881400" {
		t.Errorf("500 ft along is %s", got)
	}
}

// BenchmarkProject times a million points on a new line, whose cells are still to be made.
func BenchmarkProject(b *testing.B) {
	r := rand.New(rand.NewPCG(9, 9))
	vertices := wander(r, 10_000)
	points := make([]Point, 1_000_000)
	for i := range points {
		points[i] = near(r, vertices, 0.02)
	}
	for b.Loop() {
		l := chain(vertices)
		for _, p := range points {
			l.Project(p)
		}
	}
}
