package wkb

import (
	"math"

	"github.com/truesite/truesite/internal/geo"
)

// arcStep is the angle of one chord: 4°, which is 0.02% shorter than its arc.
const arcStep = math.Pi / 45

// appendArc appends the arc from a through b to c, without a. All three stay vertices.
func appendArc(line []geo.Point, a, b, c geo.Point) []geo.Point {
	bx, by, cx, cy := b.X-a.X, b.Y-a.Y, c.X-a.X, c.Y-a.Y
	turn := bx*cy - by*cx
	bb, cc := bx*bx+by*by, cx*cx+cy*cy
	centre := geo.Point{X: a.X + bx/2, Y: a.Y + by/2} // of a full circle
	if a != c {
		const straight = 1e-9 // the sine of an angle that rounding can make
		if !(math.Abs(turn) > straight*math.Sqrt(bb*cc)) {
			return append(line, b, c)
		}
		centre = geo.Point{X: a.X + (cy*bb-by*cc)/(2*turn), Y: a.Y + (bx*cc-cx*bb)/(2*turn)}
	}
	direction := 1.0
	if turn < 0 {
		direction = -1
	}
	return appendSweep(appendSweep(line, centre, a, b, direction), centre, b, c, direction)
}

// appendSweep goes round the centre, anticlockwise for the direction 1.
func appendSweep(line []geo.Point, centre, from, to geo.Point, direction float64) []geo.Point {
	radius := math.Hypot(from.X-centre.X, from.Y-centre.Y)
	start := math.Atan2(from.Y-centre.Y, from.X-centre.X)
	end := math.Atan2(to.Y-centre.Y, to.X-centre.X)
	sweep := math.Mod(direction*(end-start)+2*math.Pi, 2*math.Pi)
	steps := math.Ceil(sweep / arcStep)
	for step := 1.0; step < steps; step++ {
		sin, cos := math.Sincos(start + direction*sweep*step/steps)
		line = append(line, geo.Point{X: centre.X + radius*cos, Y: centre.Y + radius*sin})
	}
	return append(line, to)
}
