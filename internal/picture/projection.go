package picture

import (
	"math"

	"github.com/truesite/truesite/internal/geo"
)

// A projection lays a coordinate system flat, in its unit of length, with y
// growing downward as in a picture. A plane is only turned over. The globe gets
// the azimuthal equidistant projection about a centre, to which the date line and
// the poles are places like any other.
type projection struct {
	planar              bool
	centre, east, north geo.Vector
}

// newProjection returns a projection about the middle of some points.
func newProjection(system geo.System, points []geo.Point) projection {
	if system.Planar {
		return projection{planar: true}
	}
	var sum geo.Vector
	for _, p := range points {
		sum = sum.Plus(p.Vector())
	}
	const balanced = 1e-6 // points all round the globe have no middle
	if sum.Norm() < balanced {
		sum = points[0].Vector()
	}
	centre := sum.Unit().Point()
	return projection{
		centre: centre.Vector(),
		east:   geo.Point{X: centre.X + 90}.Vector(),
		north:  geo.Point{X: centre.X, Y: centre.Y + 90}.Vector(),
	}
}

func (pr projection) project(p geo.Point) point {
	if pr.planar {
		return point{x: p.X, y: -p.Y}
	}
	return pr.projectVector(p.Vector())
}

func (pr projection) projectVector(v geo.Vector) point {
	east, north := v.Dot(pr.east), v.Dot(pr.north)
	sine := math.Sqrt(east*east + north*north)
	km := math.Atan2(sine, v.Dot(pr.centre)) * geo.EarthRadius
	if sine == 0 {
		return point{x: km}
	}
	return point{x: km * east / sine, y: -km * north / sine}
}

// invert returns the coordinates of a projected point.
func (pr projection) invert(p point) geo.Point {
	if pr.planar {
		return geo.Point{X: p.x, Y: 0 - p.y} // not -p.y, which can be a negative zero
	}
	km := p.distance(point{})
	if km == 0 {
		return pr.centre.Point()
	}
	heading := pr.east.Times(p.x / km).Minus(pr.north.Times(p.y / km))
	sine, cosine := math.Sincos(km / geo.EarthRadius)
	return pr.centre.Times(cosine).Plus(heading.Times(sine)).Point()
}

// appendLine projects a line. On the globe, long segments are divided so that
// they follow their great circles.
func (pr projection) appendLine(to []point, line []geo.Point) []point {
	const longestKm = 100
	var before geo.Vector
	for i, p := range line {
		if pr.planar {
			to = append(to, pr.project(p))
			continue
		}
		v := p.Vector()
		if i > 0 {
			parts := math.Ceil(geo.Chord(before, v) * geo.EarthRadius / longestKm)
			for part := 1.0; part < parts; part++ {
				to = append(to, pr.projectVector(geo.Surface{}.Between(before, v, part/parts)))
			}
		}
		to = append(to, pr.projectVector(v))
		before = v
	}
	return to
}

// A series is the round numbers that have one of its digits before a power of ten.
type series []float64

var (
	roundNumbers = series{1, 2, 5}
	cellSides    = series{1, 1.5, 2, 3, 5}
)

// atLeast returns the first number of the series that is not below x.
func (s series) atLeast(x float64) float64 {
	exponent := int(math.Floor(math.Log10(x)))
	for _, digit := range s {
		if round := digit * math.Pow10(exponent); round >= x {
			return round
		}
	}
	return math.Pow10(exponent + 1)
}

// after returns the number that follows x in the series.
func (s series) after(x float64) float64 { return s.atLeast(1.1 * x) }
