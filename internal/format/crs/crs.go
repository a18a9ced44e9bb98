// Package crs reads what a map file says about its coordinates: well-known text
// in the dialects of OGC (versions 1 and 2) and ESRI, or an EPSG code.
//
// Nothing is projected here. Projected coordinates stay on their plane and in
// their unit, and are only described well enough to tell whether two files
// share a system. Web Mercator alone is turned back into degrees.
package crs

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/pattern"
)

// A Reference says how to read the coordinates of a file. The zero Reference is
// longitude and latitude in degrees.
type Reference struct {
	// System is the system of the points that Convert returns.
	System geo.System

	// Conversion says what Convert does, if it does anything.
	Conversion string

	// Distorts is set for a projection of the whole world, on which lengths are
	// far from those on the ground.
	Distorts bool

	convert func(geo.Point) geo.Point
}

// Convert turns the coordinates of the file into those of r.System.
func (r *Reference) Convert(p geo.Point) geo.Point {
	if r.convert == nil {
		return p
	}
	return r.convert(p)
}

// Plane returns the reference of x and y about which nothing else is known.
func Plane() Reference { return Reference{System: geo.System{Planar: true}} }

// webMercator draws the earth as a sphere of the equator's radius. Its metre is
// half a metre on the ground at 60° north.
func webMercator() Reference {
	const radius = 6378137
	return Reference{
		Conversion: "Web Mercator was turned back into latitude and longitude",
		convert: func(p geo.Point) geo.Point {
			return geo.Point{
				X: roundDegrees(p.X / radius * 180 / math.Pi),
				Y: roundDegrees(math.Atan(math.Sinh(p.Y/radius)) * 180 / math.Pi),
			}
		},
	}
}

// angular returns the reference of angles in a unit of so many degrees, with
// longitudes counted from a meridian that lies so many degrees east of Greenwich.
func angular(unit, meridian float64) Reference {
	if unit == 1 && meridian == 0 {
		return Reference{}
	}
	return Reference{
		Conversion: "angles were turned into degrees from Greenwich",
		convert: func(p geo.Point) geo.Point {
			return geo.Point{X: roundDegrees(p.X*unit + meridian), Y: roundDegrees(p.Y * unit)}
		},
	}
}

// roundDegrees keeps 10 decimals, about 0.01 mm. That drops the noise of a
// conversion, in which machines differ.
func roundDegrees(x float64) float64 { return math.Round(x*1e10) / 1e10 }

// codeName matches "EPSG:2223", and the URN and URL forms with their version.
var codeName = pattern.New(`(?i)\b(EPSG|ESRI)(?:[:/][0-9.]*)?[:/#]([0-9]{1,7})$`)

// FromName reads the name of a system, such as "urn:ogc:def:crs:EPSG::2223".
func FromName(name string) (Reference, error) {
	name = strings.TrimSpace(name)
	for _, degrees := range []string{"CRS84", "CRS84H", "CRS83", "CRS27", "CRS:84", "WGS84"} {
		if strings.HasSuffix(strings.ToUpper(name), degrees) {
			return Reference{}, nil
		}
	}
	if strings.HasSuffix(name, "]") {
		return FromWKT(name)
	}
	if strings.Contains(name, ",crs:") { // a compound system, whose first part is the horizontal one
		return FromName(strings.Split(name, ",")[1])
	}
	if m := codeName.FindStringSubmatch(name); m != nil {
		code, _ := strconv.Atoi(m[2]) // it has at most 7 digits
		return FromCode(code)
	}
	return Reference{}, fmt.Errorf("the coordinate system %.80q is unknown; %s", name, cure)
}

const cure = "export the layer again in WGS 84 (EPSG:4326)"
