package layer

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/truesite/truesite/internal/geo"
)

func ring(coordinates ...float64) (points []geo.Point) {
	for pair := range slices.Chunk(coordinates, 2) {
		points = append(points, geo.Point{X: pair[0], Y: pair[1]})
	}
	return points
}

func square(least, greatest float64) []geo.Point {
	return ring(least, least, greatest, least, greatest, greatest, least, greatest)
}

func TestInnerPoint(t *testing.T) {
	for name, c := range map[string]struct {
		polygons []Polygon
		want     geo.Point
	}{
		"a triangle":        {[]Polygon{{ring(0, 0, 9, 0, 0, 9)}}, geo.Point{X: 3, Y: 3}},
		"a diamond":         {[]Polygon{{ring(0, 2, 2, 0, 4, 2, 2, 4)}}, geo.Point{X: 2, Y: 2}},
		"a hole, first":     {[]Polygon{{square(2, 8), square(0, 10)}}, geo.Point{X: 1, Y: 5}},
		"the larger part":   {[]Polygon{{square(0, 1)}, {square(4, 8)}}, geo.Point{X: 6, Y: 6}},
		"parts in one list": {[]Polygon{{square(0, 1), square(4, 8)}}, geo.Point{X: 6, Y: 6}},
		"an island in a lake": {
			[]Polygon{{square(0, 10), square(2, 8), square(4, 6)}}, geo.Point{X: 5, Y: 5},
		},
		"a part twice":  {[]Polygon{{square(0, 2)}, {square(0, 2)}}, geo.Point{X: 1, Y: 1}},
		"no area":       {[]Polygon{{ring(1, 1, 2, 2, 3, 3)}}, geo.Point{X: 1, Y: 1}},
		"far from zero": {[]Polygon{{square(5e6, 5e6+1)}}, geo.Point{X: 5e6 + 0.5, Y: 5e6 + 0.5}},
	} {
		if got := innerPoint(c.polygons); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

// winding counts how often a ring goes round p, by adding up angles. It is not a
// whole number for a point on the ring.
func winding(ring []geo.Point, p geo.Point) (turns float64) {
	a := ring[len(ring)-1]
	for _, b := range ring {
		ax, ay, bx, by := a.X-p.X, a.Y-p.Y, b.X-p.X, b.Y-p.Y
		if ax*by == ay*bx && ax*bx+ay*by <= 0 {
			return 0.5
		}
		turns += math.Atan2(ax*by-ay*bx, ax*bx+ay*by) / (2 * math.Pi)
		a = b
	}
	return math.Abs(turns)
}

// Stars on a coarse grid are concave, and have many vertices at one height.
func TestInnerPointIsInside(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	star := func(least, spread int) (points []geo.Point) {
		for _, direction := range ring(1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1) {
			radius := float64(least + random.IntN(spread))
			points = append(points, geo.Point{X: direction.X * radius, Y: direction.Y * radius})
		}
		return points
	}
	for i := range 5000 {
		outer, hole := star(4, 6), star(1, 3)
		polygon := Polygon{outer, hole}
		if i%2 == 0 {
			polygon = polygon[:1]
		}
		p := innerPoint([]Polygon{polygon})
		if math.Abs(winding(outer, p)-1) > 1e-9 || len(polygon) > 1 && winding(hole, p) > 1e-9 {
			t.Fatalf("%v is not inside %v", p, polygon)
		}
	}
}
