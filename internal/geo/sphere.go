package geo

import "math"

// EarthRadius is the mean radius of the earth, in km. The earth is a sphere
// here, and the way between two points is a great circle.
const EarthRadius = 6371.0088

// A Vector is a point in three dimensions. Places on the globe are unit
// vectors, which makes the poles and the antimeridian ordinary places.
type Vector struct{ X, Y, Z float64 }

// Vector returns the unit vector of a longitude and a latitude.
func (p Point) Vector() Vector {
	sinLat, cosLat := math.Sincos(p.Y * math.Pi / 180)
	sinLon, cosLon := math.Sincos(p.X * math.Pi / 180)
	return Vector{X: cosLat * cosLon, Y: cosLat * sinLon, Z: sinLat}
}

// Point returns the longitude and the latitude that v points at.
func (v Vector) Point() Point {
	return Point{
		X: math.Atan2(v.Y, v.X) * 180 / math.Pi,
		Y: math.Atan2(v.Z, math.Hypot(v.X, v.Y)) * 180 / math.Pi,
	}
}

// Plus returns v + w.
func (v Vector) Plus(w Vector) Vector { return Vector{X: v.X + w.X, Y: v.Y + w.Y, Z: v.Z + w.Z} }

// Minus returns v − w.
func (v Vector) Minus(w Vector) Vector { return Vector{X: v.X - w.X, Y: v.Y - w.Y, Z: v.Z - w.Z} }

// Times returns v scaled by s.
func (v Vector) Times(s float64) Vector { return Vector{X: v.X * s, Y: v.Y * s, Z: v.Z * s} }

// Dot returns the scalar product.
func (v Vector) Dot(w Vector) float64 { return v.X*w.X + v.Y*w.Y + v.Z*w.Z }

// Norm returns the length of v.
func (v Vector) Norm() float64 { return math.Sqrt(v.Dot(v)) }

// Unit returns v scaled to length 1.
func (v Vector) Unit() Vector { return v.Times(1 / v.Norm()) }

// Chord returns the straight distance between two vectors.
func Chord(v, w Vector) float64 { return v.Minus(w).Norm() }

// Km returns the distance along the surface that belongs to a chord of the unit sphere.
func Km(chord float64) float64 {
	if chord > shortChord {
		return 2 * EarthRadius * math.Asin(min(chord/2, 1))
	}
	return shortKm(chord)
}

func shortKm(chord float64) float64 {
	x := chord * chord / 4
	tail := 63./2816 + x*(231./13312+x*(143./10240+x*(6435./557056)))
	series := 1./6 + x*(3./40+x*(5./112+x*(35./1152+x*tail)))
	return EarthRadius * (chord + chord*x*series)
}

// shortChord, about 1,600 km, is the chord up to which nine terms of the series of
// the arcsine are as exact as a float64. They are several times faster.
const shortChord = 1. / 4

// Heading returns the unit tangent at a of the great circle to b.
func Heading(a, b Vector) Vector {
	d := b.Minus(a) // subtracting first keeps a short arc accurate
	return d.Minus(a.Times(d.Dot(a))).Unit()
}

// Toward returns the point that lies km from a, on the great circle to b.
func Toward(a, b Vector, km float64) Vector {
	sin, cos := math.Sincos(km / EarthRadius)
	return a.Times(cos).Plus(Heading(a, b).Times(sin))
}

// NearestOnArc returns the point of the arc from a to b that is nearest to p.
func NearestOnArc(p, a, b Vector) Vector {
	t := Heading(a, b)
	x, y := p.Dot(a), p.Dot(t)
	if y > 0 && x*b.Dot(t) > y*b.Dot(a) { // p's shadow falls between the ends
		return a.Times(x).Plus(t.Times(y)).Unit()
	}
	if Chord(p, a) <= Chord(p, b) {
		return a
	}
	return b
}
