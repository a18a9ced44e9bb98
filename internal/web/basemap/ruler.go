package basemap

import (
	"math"

	"github.com/truesite/truesite/internal/geo"
)

// A ruler measures roughly, which is enough for drawing. On the globe its unit is
// a degree of latitude.
type ruler struct{ planar bool }

// narrowing returns how much shorter a step in x is than one in y.
func (r ruler) narrowing(y float64) float64 {
	if r.planar {
		return 1
	}
	return math.Cos(y * math.Pi / 180)
}

// near writes p with the longitude that is nearest to that of another point.
func (r ruler) near(p, to geo.Point) geo.Point {
	if !r.planar {
		p.X -= 360 * math.Round((p.X-to.X)/360)
	}
	return p
}

func (r ruler) distance(a, b geo.Point) float64 {
	b = r.near(b, a)
	return math.Hypot((b.X-a.X)*r.narrowing((a.Y+b.Y)/2), b.Y-a.Y)
}

func (r ruler) length(line []geo.Point) (sum float64) {
	for i := 1; i < len(line); i++ {
		sum += r.distance(line[i-1], line[i])
	}
	return sum
}

// A box is the extent of some points. The zero box holds none.
type box struct {
	low, high geo.Point
	used      bool
}

func (b *box) add(r ruler, p geo.Point) {
	if !b.used {
		*b = box{low: p, high: p, used: true}
	}
	p = r.near(p, geo.Point{X: (b.low.X + b.high.X) / 2})
	b.low = geo.Point{X: min(b.low.X, p.X), Y: min(b.low.Y, p.Y)}
	b.high = geo.Point{X: max(b.high.X, p.X), Y: max(b.high.Y, p.Y)}
}

func (b *box) size(r ruler) (width, height float64) {
	return (b.high.X - b.low.X) * r.narrowing((b.low.Y+b.high.Y)/2), b.high.Y - b.low.Y
}

func (b *box) diagonal(r ruler) float64 { return math.Hypot(b.size(r)) }
