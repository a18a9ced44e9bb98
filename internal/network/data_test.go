package network

import (
	"math"
	"strconv"
	"testing"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/format/registry"
	"github.com/truesite/truesite/internal/testkit"
)

func openMap(t *testing.T, name, travel string) *layer.Map {
	source := testkit.Must(format.Open(testkit.Data(t, name), nil))
	t.Cleanup(source.Close)
	file := testkit.Must(registry.Open(t.Context(), source, layer.Options{Travel: travel}))
	return testkit.Must(file.AsMap())
}

func readNetwork(t *testing.T, name, travel string) *Network {
	lines := testkit.Must(openMap(t, name, travel).Network(t.Context()))
	return fromMap(Map{System: lines.System(), Lines: lines.Lines, Nodes: lines.Nodes})
}

func within(got Length, want, tolerance float64) bool {
	return math.Abs(float64(got)/float64(unit)-want) <= tolerance
}

func TestLengthsOfRealNetworks(t *testing.T) {
	for _, tt := range []struct {
		name, travel               string
		length, longest, tolerance float64
		tree                       bool
	}{
		{"andorra/andorra.osm.pbf", "drive", 414.1, 413.05, 0.05, false},
		{"andorra/andorra.osm.pbf", "walk", 839.8, 807.9, 0.05, false},
		{"walker/walker.gpkg", "", 123.156, 123.156, 0.0005, true},
		// As in the tests of pysal/spaghetti, which does not round each of the 303 links.
		{"geodanet/streets.shp", "", 104_414.092, 104_414.092, 0.02, false},
	} {
		s := readNetwork(t, tt.name, tt.travel).Summary()
		if !within(s.Length, tt.length, tt.tolerance) ||
			!within(s.LongestLength, tt.longest, tt.tolerance) || s.Tree != tt.tree {
			t.Errorf("%s %s: got %+v", tt.name, tt.travel, s)
		}
	}
}

func TestTheWaysBetweenSchoolsInGeodanet(t *testing.T) {
	n := readNetwork(t, "geodanet/streets.shp", "")
	places := testkit.Must(openMap(t, "geodanet/schools.shp", "").Places(t.Context()))
	var schools []Spot
	for _, row := range testkit.Must(places.Table.Top(100)) {
		x := testkit.Must(strconv.ParseFloat(row.Cells[0].Text, 64))
		y := testkit.Must(strconv.ParseFloat(row.Cells[1].Text, 64))
		schools = append(schools, snap(n, x, y))
	}
	var sum Length
	for _, d := range distances(n, schools[0], schools...) {
		sum += d
	}
	if !within(sum, 17_682.437, 0.02) { // as in the tests of pysal/spaghetti
		t.Errorf("the ways from the first school add up to %v ft", sum)
	}
}
