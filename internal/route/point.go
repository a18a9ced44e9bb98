// Package route measures along lines on the globe, and projects points onto them.
// Their segments are great circles.
package route

import (
	"fmt"

	"github.com/truesite/truesite/internal/geo"
)

// A Point is a place on the globe, in degrees.
type Point struct{ Lat, Lon float64 }

// FromGeo returns the place whose longitude is X and whose latitude is Y.
func FromGeo(p geo.Point) Point { return Point{Lat: p.Y, Lon: p.X} }

// Geo returns p with the longitude as X.
func (p Point) Geo() geo.Point { return geo.Point{X: p.Lon, Y: p.Lat} }

// Valid reports whether p lies on the globe. Longitudes may run from 0 to 360.
func (p Point) Valid() bool { return p.Geo().OnGlobe() }

// Swapped returns p with its coordinates exchanged.
func (p Point) Swapped() Point { return Point{Lat: p.Lon, Lon: p.Lat} }

func (p Point) String() string { return fmt.Sprintf("lat %.5f, lon %.5f", p.Lat, p.Lon) }

func (p Point) vector() geo.Vector { return p.Geo().Vector() }

func pointOf(v geo.Vector) Point { return FromGeo(v.Point()) }
