// Package route measures along lines on the globe, and projects points onto them.
//
// The earth is a sphere here, and segments are great circles. Working with unit
// vectors makes the poles and the antimeridian ordinary places.
package route

import (
	"fmt"
	"math"
)

const earthRadius = 6371.0088 // the mean radius, in km

// A Point is a place on the globe, in degrees.
type Point struct{ Lat, Lon float64 }

// Valid reports whether p lies on the globe. Longitudes may run from 0 to 360.
func (p Point) Valid() bool { return math.Abs(p.Lat) <= 90 && p.Lon >= -180 && p.Lon <= 360 }

// Swapped returns p with its coordinates exchanged.
func (p Point) Swapped() Point { return Point{p.Lon, p.Lat} }

func (p Point) String() string { return fmt.Sprintf("lat %.5f, lon %.5f", p.Lat, p.Lon) }

type vector struct{ x, y, z float64 }

func (p Point) vector() vector {
	sinLat, cosLat := math.Sincos(p.Lat * math.Pi / 180)
	sinLon, cosLon := math.Sincos(p.Lon * math.Pi / 180)
	return vector{cosLat * cosLon, cosLat * sinLon, sinLat}
}

func (v vector) point() Point {
	return Point{math.Atan2(v.z, math.Hypot(v.x, v.y)) * 180 / math.Pi, math.Atan2(v.y, v.x) * 180 / math.Pi}
}

func (v vector) plus(w vector) vector   { return vector{v.x + w.x, v.y + w.y, v.z + w.z} }
func (v vector) minus(w vector) vector  { return vector{v.x - w.x, v.y - w.y, v.z - w.z} }
func (v vector) times(s float64) vector { return vector{v.x * s, v.y * s, v.z * s} }
func (v vector) dot(w vector) float64   { return v.x*w.x + v.y*w.y + v.z*w.z }
func (v vector) norm() float64          { return math.Sqrt(v.dot(v)) }
func (v vector) unit() vector           { return v.times(1 / v.norm()) }

// chord returns the straight distance between two vectors.
func chord(v, w vector) float64 { return v.minus(w).norm() }

// km returns the distance along the surface that belongs to a chord.
func km(chord float64) float64 { return 2 * earthRadius * math.Asin(min(chord/2, 1)) }

// heading returns the unit tangent at a of the great circle to b.
func heading(a, b vector) vector {
	d := b.minus(a) // subtracting first keeps a short segment accurate
	return d.minus(a.times(d.dot(a))).unit()
}

// nearestOnArc returns the point of the arc from a to b that is nearest to p.
func nearestOnArc(p, a, b vector) vector {
	t := heading(a, b)
	x, y := p.dot(a), p.dot(t)
	if y > 0 && x*b.dot(t) > y*b.dot(a) { // p's shadow falls between the ends
		return a.times(x).plus(t.times(y)).unit()
	}
	if chord(p, a) <= chord(p, b) {
		return a
	}
	return b
}
