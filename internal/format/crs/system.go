package crs

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/geo"
)

// The keywords of each sort of system, in both versions of well-known text.
var (
	geographic = []string{
		"GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS",
	}
	projected = []string{"PROJCS", "PROJCRS", "PROJECTEDCRS"}
	local     = []string{"LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"}
	wrappers  = []string{"COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"}
)

const degree = math.Pi / 180

// FromWKT reads well-known text, such as the content of a .prj file.
func FromWKT(text string) (Reference, error) {
	// ESRI puts a vertical system after the horizontal one, so the rest is ignored.
	e, _, err := parseElement(strings.TrimPrefix(text, "\ufeff"), 0)
	if err != nil {
		return Reference{}, fmt.Errorf("%w; %s", err, cure)
	}
	for slices.Contains(wrappers, e.keyword) && len(e.children) > 0 {
		e = e.children[0]
	}
	geocentric := strings.EqualFold(e.child("CS").name(), "Cartesian")
	switch {
	case slices.Contains(geographic, e.keyword) && !geocentric:
		return angular(angleUnit(e), primeMeridian(e)), nil
	case slices.Contains(projected, e.keyword):
		return fromProjected(e), nil
	case slices.Contains(local, e.keyword):
		return Reference{System: geo.System{Planar: true, Unit: unitSymbol(e.unit().number(0))}}, nil
	}
	return Reference{}, fmt.Errorf("the coordinate system %.80q is neither geographic nor "+
		"projected; %s",
		e.name(), cure)
}

func fromProjected(e *element) Reference {
	p := readProjection(e)
	code := ""
	if id := e.child("AUTHORITY", "ID"); id != nil {
		code = strings.ToUpper(id.name()) + ":" + id.value(1)
	}
	number, _ := strconv.Atoi(strings.TrimPrefix(strings.TrimPrefix(code, "EPSG:"), "ESRI:"))
	if isWebMercator(number) || p.isWebMercator() {
		return webMercator()
	}
	return Reference{
		System: geo.System{
			Planar:     true,
			Name:       e.name(),
			Unit:       unitSymbol(p.unit),
			Code:       code,
			Definition: p.digest(),
		},
		Distorts: p.distorts(),
	}
}

// angleUnit returns the unit of a geographic system, in degrees.
func angleUnit(e *element) float64 { return inDegrees(e.unit().number(degree)) }

// inDegrees converts a unit from radians, which files give to 14 digits or so.
func inDegrees(radians float64) float64 {
	unit := radians / degree
	if rounded := math.Round(unit*1e6) / 1e6; math.Abs(unit-rounded) < 1e-7 {
		return rounded
	}
	return unit
}

// primeMeridian returns the degrees east of Greenwich at which longitudes start.
func primeMeridian(e *element) float64 {
	meridian := e.child("PRIMEM", "PRIMEMERIDIAN")
	if strings.EqualFold(meridian.name(), "Paris") {
		return 2.33722917 // writers of version 1 disagree on whether to give it in grads
	}
	return meridian.number(0) * angleUnit(meridian)
}

// unitSymbol names a unit of so many metres, or none for 0.
func unitSymbol(metres float64) string {
	units := []struct {
		symbol string
		metres float64
	}{
		{"", 0}, {"m", 1}, {"km", 1000}, {"ft", 0.3048}, {"US ft", 1200.0 / 3937},
		{"yd", 0.9144}, {"mi", 1609.344},
	}
	for _, u := range units {
		if math.Abs(metres-u.metres) <= 1e-7*u.metres { // the two feet differ by 2e-6
			return u.symbol
		}
	}
	return fmt.Sprintf("units of %.7g m", metres)
}
