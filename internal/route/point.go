// Package route measures along lines, and projects points onto them. On the
// globe their segments are great circles, and distances are in km. On the plane
// distances are in the unit of the coordinates.
package route

import "github.com/truesite/truesite/internal/geo"

// A Point is a place on the globe, in degrees. On a planar line, Lon is x and
// Lat is y.
type Point struct{ Lat, Lon float64 }

// FromGeo returns the place whose longitude is X and whose latitude is Y.
func FromGeo(p geo.Point) Point { return Point{Lat: p.Y, Lon: p.X} }

// Geo returns p with the longitude as X.
func (p Point) Geo() geo.Point { return geo.Point{X: p.Lon, Y: p.Lat} }

// Valid reports whether p lies on the globe. Longitudes may run from 0 to 360.
func (p Point) Valid() bool { return p.Geo().OnGlobe() }

// Swapped returns p with its coordinates exchanged.
func (p Point) Swapped() Point { return Point{Lat: p.Lon, Lon: p.Lat} }

func (p Point) String() string { return geo.System{}.Describe(p.Geo()) }
