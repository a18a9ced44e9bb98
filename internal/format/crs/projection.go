package crs

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"
)

// A projection is a projected system without the words in which programs differ.
type projection struct {
	name, method, datum string
	unit                float64            // in metres
	parameters          map[string]float64 // in degrees and metres, without defaults
}

// A synonym gives one name to all that contain one of its words.
type synonym struct {
	name  string
	words []string
}

// The first match counts. Variants of a method are told apart by their parameters.
var methods = []synonym{
	{"webmercator", []string{"pseudomercator", "auxiliarysphere"}},
	{"southorientated", []string{"southorientated"}},
	{"transversemercator", []string{"transversemercator", "gausskruger"}},
	{"obliquemercatorcentre", []string{"azimuthcenter", "obliquemercatorvariantb", "orthomorphiccenter"}},
	{"obliquemercator", []string{"hotine", "rectifiedskew"}},
	{"laborde", []string{"laborde"}},
	{"mercator", []string{"mercator"}},
	{"lambertconic", []string{"lambertconformalconic", "lambertconicconformal"}},
	{"lambertazimuthal", []string{"lambertazimuthal"}},
	{"albers", []string{"albers"}},
	{"obliquestereographic", []string{"obliquestereographic", "doublestereographic"}},
	{"stereographic", []string{"stereographic"}},
	{"cassini", []string{"cassini"}},
	{"polyconic", []string{"polyconic"}},
	{"krovak", []string{"krovak"}},
	{"cylindricalequalarea", []string{"cylindricalequalarea"}},
	{"platecarree", []string{"platecarree", "equirectangular", "equidistantcylindrical"}},
}

var parameters = []synonym{
	{"easting", []string{"easting"}},
	{"northing", []string{"northing"}},
	{"scale", []string{"scalefactor"}},
	{"parallel2", []string{"standardparallel2", "2ndstandardparallel"}},
	{"parallel1", []string{"standardparallel"}},
	{"azimuth", []string{"azimuth", "colatitude"}},
	{"rotation", []string{"rectified", "rotation"}},
	{"longitude", []string{"longitude", "centralmeridian"}},
	{"latitude", []string{"latitude"}},
}

func canonical(name string, synonyms []synonym) string {
	name = squash(name)
	for _, s := range synonyms {
		if slices.ContainsFunc(s.words, func(w string) bool { return strings.Contains(name, w) }) {
			return s.name
		}
	}
	return name
}

// squash keeps only the letters, in lower case, and the digits.
func squash(s string) string {
	return strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return unicode.ToLower(r)
		}
		return -1
	}, s)
}

func readProjection(e *element) projection {
	base := e.child(geographic...)
	conversion := cmp.Or(e.child("CONVERSION"), e) // version 1 has no such element
	p := projection{
		name:       squash(e.name()),
		method:     canonical(conversion.child("METHOD", "PROJECTION").name(), methods),
		datum:      datum(base),
		unit:       e.unit().number(1),
		parameters: map[string]float64{},
	}
	for _, c := range conversion.children {
		if c.keyword != "PARAMETER" {
			continue
		}
		name, value := canonical(c.name(), parameters), c.number(0)
		switch name {
		case "easting", "northing":
			value *= c.unit().number(p.unit)
		case "longitude", "latitude", "parallel1", "parallel2", "azimuth", "rotation":
			value *= inDegrees(cmp.Or(c.unit(), base.unit()).number(degree))
		}
		p.parameters[name] = value
	}
	p.parameters["meridian"] = primeMeridian(base)
	if p.method == "krovak" {
		p.orientKrovak(e)
	}
	p.dropRedundant()
	return p
}

// orientKrovak tells the Czech grid whose axes run south and west from that whose
// axes run east and north. OGC names the axes, and ESRI scales them by -1.
func (p *projection) orientKrovak(e *element) {
	if strings.EqualFold(e.child("AXIS").value(1), "east") || p.parameters["xscale"] < 0 {
		p.parameters["eastward"] = 1
	}
	delete(p.parameters, "xscale")
	delete(p.parameters, "yscale")
}

// datum names the datum of a geographic system. OGC ends that name with the
// prime meridian, and ESRI does not.
func datum(e *element) string {
	name := datumName(e.child("DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE").name())
	return strings.TrimSuffix(name, squash(e.child("PRIMEM", "PRIMEMERIDIAN").name()))
}

// dropRedundant removes the parameters that one dialect states and another implies.
func (p *projection) dropRedundant() {
	v := p.parameters
	first, second := v["parallel1"], v["parallel2"]
	_, twoParallels := v["parallel2"]
	switch {
	case twoParallels:
		v["parallel1"], v["parallel2"] = min(first, second), max(first, second)
	case v["latitude"] == first:
		delete(v, "parallel1")
	case v["latitude"] == 0:
		v["latitude"] = first
		delete(v, "parallel1")
	}
	v["azimuth"] = math.Mod(v["azimuth"]+360, 360)
	delete(v, "rotation") // ESRI leaves it out where it follows from the azimuth
	if v["scale"] == 1 {
		delete(v, "scale")
	}
	maps.DeleteFunc(v, func(_ string, x float64) bool { return x == 0 })
}

// digest identifies the projection. Angles count to 1e-6 degrees and lengths to
// a decimetre, as programs round them differently.
func (p *projection) digest() string {
	text := fmt.Appendf(nil, "%s %s %s", p.method, p.datum, unitSymbol(p.unit))
	for _, name := range slices.Sorted(maps.Keys(p.parameters)) {
		steps := 1e6
		switch name {
		case "easting", "northing":
			steps = 10
		case "scale":
			steps = 1e8
		}
		// Real values often end in 5, so the rounding must not turn there.
		const turn = 0.4321
		text = fmt.Appendf(text, " %s=%.0f", name, math.Floor(p.parameters[name]*steps+turn))
	}
	return fmt.Sprintf("%.5x", sha256.Sum256(text))
}

func (p *projection) isWebMercator() bool {
	if len(p.parameters) > 0 || p.unit != 1 {
		return false
	}
	named := slices.ContainsFunc([]string{"pseudomercator", "webmercator", "google", "popularvisual"},
		func(w string) bool { return strings.Contains(p.name, w) })
	return p.method == "webmercator" || p.method == "mercator" && named
}

// distorts reports whether the projection is a cylinder around the equator.
func (p *projection) distorts() bool {
	cylinder := []string{"mercator", "webmercator", "platecarree", "cylindricalequalarea"}
	return slices.Contains(cylinder, p.method)
}
