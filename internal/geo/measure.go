package geo

import "math"

// MaxCoordinate bounds planar coordinates on both sides of zero, so that every
// distance fits the exact numbers that it is rounded to.
const MaxCoordinate = 1e9

// A Surface is the globe or the plane. It lets one algorithm work on both, with
// vectors: unit vectors on the globe, and those with Z = 0 on the plane. On
// either, the nearer of two points has the shorter chord.
type Surface struct{ Planar bool }

// Surface returns what the system's coordinates lie on.
func (s System) Surface() Surface { return Surface{Planar: s.Planar} }

// Contains reports whether p lies on the surface.
func (s Surface) Contains(p Point) bool {
	if s.Planar {
		return math.Abs(p.X) <= MaxCoordinate && math.Abs(p.Y) <= MaxCoordinate
	}
	return p.OnGlobe()
}

// Normal returns the one pair of coordinates that stands for all that name the
// same point: longitudes run from −180 up to 180, and are 0 at the poles.
func (s Surface) Normal(p Point) Point {
	switch {
	case s.Planar:
	case math.Abs(p.Y) == 90:
		p.X = 0
	case p.X >= 180:
		p.X -= 360
	}
	return Point{X: p.X + 0, Y: p.Y + 0} // adding 0 turns −0 into 0
}

// Vector returns the vector of a point.
func (s Surface) Vector(p Point) Vector {
	if s.Planar {
		return Vector{X: p.X, Y: p.Y}
	}
	return p.Vector()
}

// Point returns the point of a vector.
func (s Surface) Point(v Vector) Point {
	if s.Planar {
		return Point{X: v.X, Y: v.Y}
	}
	return v.Point()
}

// Length returns the distance along the surface that belongs to a chord.
func (s Surface) Length(chord float64) float64 {
	if s.Planar {
		return chord
	}
	return Km(chord)
}

// Round returns a length in billionths of the unit, rounded to a millimetre on
// the globe and to a thousandth of the unit on the plane. This is where floating
// point ends: all that follows is exact.
func (s Surface) Round(length float64) int64 { return s.steps(length) * s.Step() }

// Step returns the billionths of which every rounded length is a multiple.
func (s Surface) Step() int64 {
	if s.Planar {
		return 1e6
	}
	return 1e3
}

// steps rounds a length to a number of steps.
func (s Surface) steps(length float64) int64 {
	if s.Planar {
		return int64(length*1e3 + 0.5)
	}
	return int64(length*1e6 + 0.5)
}

// Billionths returns the rounded length of a chord.
func (s Surface) Billionths(chord float64) int64 { return s.Round(s.Length(chord)) }

// Nearest returns the point of the segment from a to b that is nearest to p.
func (s Surface) Nearest(p, a, b Vector) Vector {
	if !s.Planar {
		return NearestOnArc(p, a, b)
	}
	span := b.Minus(a)
	shadow, whole := p.Minus(a).Dot(span), span.Dot(span)
	switch {
	case shadow <= 0:
		return a
	case shadow >= whole:
		return b
	}
	return a.Plus(span.Times(shadow / whole))
}

// Between returns the point at a share of the way from a to b.
func (s Surface) Between(a, b Vector, share float64) Vector {
	if s.Planar || a == b {
		return a.Plus(b.Minus(a).Times(share))
	}
	return Toward(a, b, share*Km(Chord(a, b)))
}

// Bulge returns how far the segment from a to b strays from its chord.
func (s Surface) Bulge(a, b Vector) float64 {
	if s.Planar {
		return 0
	}
	span := b.Minus(a)
	return 1 - math.Sqrt(max(1-span.Dot(span)/4, 0))
}
