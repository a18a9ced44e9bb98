package crs

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/testkit"
)

// Each row has a code, a unit, and the system in three dialects, as PROJ writes it.
var spellings = testkit.Rows("testdata/spellings.tsv")

func TestOnlySpellingsOfOneSystemAreTheSame(t *testing.T) {
	type spelt struct {
		code string
		geo.System
	}
	var all []spelt
	for _, row := range spellings {
		references := []Reference{testkit.Must(FromCode(testkit.Must(strconv.Atoi(row[0]))))}
		for _, text := range row[2:] {
			references = append(references, testkit.Must(FromWKT(text)))
		}
		for _, r := range references {
			if r.System.LengthUnit() != row[1] {
				t.Errorf("%s is in %q, not %q", r.System, row[1], r.System.LengthUnit())
			}
			all = append(all, spelt{code: row[0], System: r.System})
		}
	}
	for _, a := range all {
		for _, b := range all {
			if want := a.code == b.code || !a.Planar && !b.Planar; a.Same(b.System) != want {
				t.Errorf("%+v and %+v: the same is %v", a, b, !want)
			}
		}
	}
}

func TestAChangedParameterMakesAnotherSystem(t *testing.T) {
	const text = `PROJCS["Ours",GEOGCS["G",DATUM["D"],UNIT["Degree",0.0174532925199433]],` +
		`PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000],UNIT["Meter",1]]`
	a := testkit.Must(FromWKT(text))
	b := testkit.Must(FromWKT(strings.Replace(text, "500000", "500001", 1)))
	c := testkit.Must(FromWKT(strings.Replace(text, "Ours", `Their ""own""`, 1)))
	if a.System.Same(b.System) || !a.System.Same(c.System) || c.System.Name != `Their "own"` {
		t.Errorf("got %+v, %+v and %+v", a.System, b.System, c.System)
	}
}

func TestConversions(t *testing.T) {
	// The corner of the square on which web maps draw the world.
	corner, cornerDegrees := geo.Point{X: -20037508.342789, Y: 20037508.342789}, geo.Point{X: -180, Y: 85.0511287798}
	for name, c := range map[string][2]geo.Point{
		"urn:ogc:def:crs:EPSG::3857":                                             {corner, cornerDegrees},
		"http://www.opengis.net/def/crs/EPSG/0/900913":                           {corner, cornerDegrees},
		`PROJCS["WGS_1984_Web_Mercator",PROJECTION["Mercator"],UNIT["Meter",1]]`: {corner, cornerDegrees},
		`GEOGCS["NTF",PRIMEM["Paris",2.5969213],UNIT["grad",0.01570796326794897]]`: {
			{X: 1, Y: 50}, {X: 3.23722917, Y: 45},
		},
		"urn:ogc:def:crs:OGC:1.3:CRS84":                 {{X: 1, Y: 2}, {X: 1, Y: 2}},
		"urn:ogc:def:crs,crs:EPSG::4269,crs:EPSG::5703": {{X: 1, Y: 2}, {X: 1, Y: 2}},
	} {
		r := testkit.Must(FromName(name))
		if got := r.Convert(c[0]); r.System.Planar || math.Hypot(got.X-c[1].X, got.Y-c[1].Y) > 1e-9 {
			t.Errorf("%s: got %v in %s, want %v", name, got, r.System, c[1])
		}
	}
}

func TestRefusals(t *testing.T) {
	for name, want := range map[string]string{
		"EPSG:1":                           "code 1 is unknown",
		"ours":                             `"ours" is unknown`,
		`GEOCCS["Earth"]`:                  "neither geographic nor projected",
		`GEODCRS["Earth",CS[Cartesian,3]]`: "neither geographic nor projected",
		`PROJCS["a",UNIT["m",1]`:           "cut off",
		strings.Repeat("A[", 1000) + "]":   "not well-known text",
	} {
		_, err := FromName(name)
		testkit.Mentions(t, err, want, "WGS 84")
	}
}

func FuzzFromWKT(f *testing.F) {
	for _, text := range spellings[0][2:] {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if r, err := FromWKT(text); err == nil && !r.System.Same(testkit.Must(FromWKT(text)).System) {
			t.Errorf("%+v differs from itself", r.System)
		}
	})
}
