package geo

import "math"

// Vectors sets into[i] to the vector of point i, several times faster than
// [Surface.Vector] does, and as exactly. The last bit can differ between the two,
// so whatever must repeat keeps to one of them. The points must lie on the surface.
func (s Surface) Vectors(points []Point, into []Vector) {
	into = into[:len(points)]
	for i, p := range points {
		if s.Planar {
			into[i] = Vector{X: p.X, Y: p.Y}
			continue
		}
		sinLat, cosLat := turn(nearestStep(p.Y))
		sinLon, cosLon := turn(nearestStep(p.X))
		into[i] = Vector{X: cosLat * cosLon, Y: cosLat * sinLon, Z: sinLat}
	}
}

// stepsPerDegree makes what is left of an angle so small that three terms of its
// sine and cosine are as exact as a float64.
const stepsPerDegree = 4

// An angle is given by its sine and cosine.
type angle struct{ sin, cos float64 }

// steps holds the angles from −180 to 360 degrees.
var steps = func() (table [540*stepsPerDegree + 1]angle) {
	for i := range table {
		degrees := math.Remainder(float64(i)/stepsPerDegree-180, 360)
		table[i].sin, table[i].cos = math.Sincos(degrees * math.Pi / 180)
	}
	return table
}()

// nearestStep splits degrees into a step and the radians that are left.
func nearestStep(degrees float64) (step angle, rest float64) {
	i := int(degrees*stepsPerDegree + (180*stepsPerDegree + 0.5))
	return steps[i], (degrees - float64(i-180*stepsPerDegree)/stepsPerDegree) * (math.Pi / 180)
}

// turn adds the radians x to an angle.
func turn(a angle, x float64) (sin, cos float64) {
	xx := x * x
	s, c := x+x*xx*(xx*(1./120)-1./6), xx*(xx*(1./24)-0.5) // sin x, and cos x − 1
	return a.sin + (a.sin*c + a.cos*s), a.cos + (a.cos*c - a.sin*s)
}

// Measure sets into[i] to the rounded distance from one vector to vector i, as
// [Surface.Billionths] gives it.
func Measure[Length ~int64](s Surface, from Vector, to []Vector, into []Length) {
	Steps(s, from, to, into)
	step := Length(s.Step())
	for i := range to {
		into[i] *= step
	}
}

// Steps is like [Measure], in multiples of [Surface.Step]. It returns the greatest,
// which shows whether all fit. Nearby points take no call of a function.
func Steps[N ~int64 | ~uint32](s Surface, from Vector, to []Vector, into []N) (most int64) {
	into = into[:len(to)]
	for i, v := range to {
		length := from.Minus(v).Norm()
		switch {
		case s.Planar:
		case length <= shortChord:
			length = shortKm(length)
		default:
			length = Km(length)
		}
		steps := s.steps(length)
		into[i], most = N(steps), max(most, steps)
	}
	return most
}
