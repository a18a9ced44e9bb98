// Package geo holds what every map shares: points, coordinate systems, and the
// sphere on which latitudes and longitudes are measured.
package geo

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
)

// A Point is a pair of coordinates. On the globe X is the longitude and Y the
// latitude, in degrees.
type Point struct{ X, Y float64 }

// OnGlobe reports whether p is a longitude and a latitude. Longitudes may also
// run from 0 to 360.
func (p Point) OnGlobe() bool {
	return math.Abs(p.Y) <= 90 && p.X >= -180 && p.X <= 360
}

// Compare orders points by X, then by Y.
func (p Point) Compare(q Point) int {
	return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y))
}

// A System says what coordinates mean. The zero System is latitude and
// longitude, on any datum; the other fields describe a planar one.
type System struct {
	Planar bool

	// Name is for people, such as "NAD83 / Arizona Central (ft)". It is empty
	// for x and y that come with no system, as in a table.
	Name string

	// Unit is the symbol of the unit of both axes, such as "m" or "ft", or
	// empty if it is not stated.
	Unit string

	// Code is the system's number with its authority, such as "EPSG:2223", if
	// the file gives one.
	Code string

	// Definition is the projection and its parameters in a normal form, if the
	// file gives them. Programs name one system in different ways.
	Definition string
}

// Same reports whether coordinates in s and in t can be used together. Planar
// systems are compared by the strongest evidence that both have. One that
// states nothing but perhaps a unit is taken to be the other.
func (s System) Same(t System) bool {
	switch {
	case !s.Planar || !t.Planar:
		return s.Planar == t.Planar
	case s.Unit != "" && t.Unit != "" && s.Unit != t.Unit:
		return false
	case s.unstated() || t.unstated():
		return true
	case s.Code != "" && s.Code == t.Code:
		return true
	case s.Definition != "" && t.Definition != "":
		return s.Definition == t.Definition
	case s.Code != "" && t.Code != "":
		return false
	}
	return s.Name != "" && s.Name == t.Name
}

func (s System) unstated() bool { return s.Name == "" && s.Code == "" && s.Definition == "" }

// LengthUnit returns the unit in which lengths are measured: km on the globe.
func (s System) LengthUnit() string {
	if s.Planar {
		return s.Unit
	}
	return "km"
}

// Metres returns the length of [System.LengthUnit] in metres, or 0 if it is not known.
func (s System) Metres() float64 { return metres[s.LengthUnit()] }

var metres = map[string]float64{
	"m": 1, "km": 1000, "ft": 0.3048, "US ft": 1200. / 3937, "yd": 0.9144, "mi": 1609.344,
}

// Describe words a point for a reader.
func (s System) Describe(p Point) string {
	if !s.Planar {
		return fmt.Sprintf("lat %.5f, lon %.5f", p.Y, p.X)
	}
	thousandths := func(x float64) string {
		return strconv.FormatFloat(math.Round(x*1e3)/1e3, 'f', -1, 64)
	}
	return "x " + thousandths(p.X) + ", y " + thousandths(p.Y)
}

// String names the system for a message.
func (s System) String() string {
	switch {
	case !s.Planar:
		return "latitude and longitude"
	case s.Name != "" && s.Code != "":
		return s.Name + " (" + s.Code + ")"
	case s.Name != "" || s.Code != "":
		return s.Name + s.Code
	case s.Unit != "":
		return "x and y in " + s.Unit
	}
	return "x and y"
}
