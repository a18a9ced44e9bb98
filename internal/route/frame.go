package route

import (
	"cmp"
	"math"

	"github.com/truesite/truesite/internal/geo"
)

// A frame turns the coordinates of a route into vectors, and back. The zero frame
// is the globe. A plane is shrunk about as much as the earth is to the unit
// sphere, so that the same tolerances hold for chords on both.
type frame struct {
	system geo.System
	origin geo.Point
	scale  float64 // the chord of one planar unit; a power of two, which rounds nothing
}

func newFrame(system geo.System, origin geo.Point) frame {
	if !system.Planar {
		return frame{}
	}
	scale := math.Exp2(math.Round(math.Log2(metres(system) / 1000 / geo.EarthRadius)))
	origin = geo.Point{X: math.Round(origin.X), Y: math.Round(origin.Y)}
	return frame{system: system, origin: origin, scale: scale}
}

// metres returns the length of a system's unit, which is taken to be a metre if
// it is not known.
func metres(system geo.System) float64 { return cmp.Or(system.Metres(), 1) }

// DefaultGapIn returns [DefaultGap] in the unit of a system.
func DefaultGapIn(system geo.System) float64 { return DefaultGap * (1000 / metres(system)) }

func (f *frame) vector(p Point) geo.Vector {
	if f.system.Planar {
		return geo.Vector{X: p.Lon - f.origin.X, Y: p.Lat - f.origin.Y}.Times(f.scale)
	}
	return p.Geo().Vector()
}

func (f *frame) point(v geo.Vector) Point {
	if f.system.Planar {
		return Point{Lon: v.X/f.scale + f.origin.X, Lat: v.Y/f.scale + f.origin.Y}
	}
	return FromGeo(v.Point())
}

// length returns the distance that belongs to a chord.
func (f *frame) length(chord float64) float64 {
	if f.system.Planar {
		return chord / f.scale
	}
	return geo.Km(chord)
}

// toward returns the point at a distance from a, on the way to b.
func (f *frame) toward(a, b geo.Vector, distance float64) geo.Vector {
	if f.system.Planar {
		return a.Plus(b.Minus(a).Unit().Times(distance * f.scale))
	}
	return geo.Toward(a, b, distance)
}

// unit returns the word for the unit of distances.
func (f *frame) unit() string { return cmp.Or(f.system.LengthUnit(), "units") }

func (f *frame) describe(v geo.Vector) string { return f.system.Describe(f.point(v).Geo()) }

// perLength returns the length, among vectors, of one unit of distance.
func (f *frame) perLength() float64 {
	if f.system.Planar {
		return f.scale
	}
	return 1 / geo.EarthRadius
}

// steps returns the length, among vectors, of one unit of each coordinate at a latitude.
func (f *frame) steps(lat float64) geo.Point {
	if f.system.Planar {
		return geo.Point{X: f.scale, Y: f.scale}
	}
	const degree = math.Pi / 180
	return geo.Point{X: degree * math.Cos(lat*degree), Y: degree}
}
