package registry_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/format/registry"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/testkit"
)

// What testdata/*.geojson hold. The ring's centroid is in its hole, so it stands
// in the middle of its wider side.
const (
	homes = "47.2 11.02 name=Mühlbach weight=40 share=0.25; " +
		"47.2012345 11.0781234 name=Großau & Eck weight=1200 share=1.5; " +
		"47.19 11.14 name=Corvale weight=-3"
	roads = "Valley road [[{11 47.2} {11.05 47.21} {11.1 47.2}]]; " +
		"Ferry lane [[{11.1 47.2} {11.12 47.19}] [{11.13 47.19} {11.2 47.2}]]"
	tracts = "41 11 name=Square; 44 16.5 name=Ring; 45 16 name=Isles"
)

func TestFilesOfOtherPrograms(t *testing.T) {
	check(t, []reading{
		{file: "homes.geojson", view: places, want: homes},
		{file: "homes.geojsons", view: places, want: homes},
		{file: "homes.shp", view: places, want: homes, says: "Windows-1252"},
		{file: "homes.kml", view: places, want: homes},
		{file: "homes.gpx", view: places, want: homes},
		{file: "mercator.shp", view: places, want: homes, says: "Web Mercator"},
		{file: "mercator.geojson", view: places, want: homes, says: "Web Mercator"},
		{file: "town.gpkg", options: named("HOMES"), view: places, want: homes},
		{file: "town.kmz", options: named("homes"), view: places, want: homes},
		{
			file: "shapes.zip", options: named("homes"),
			view: places, want: homes, says: "Windows-1252",
		},
		{file: "undeclared.gpkg", view: places, want: homes},

		{file: "roads.geojson", view: routes, want: roads},
		{file: "roads.shp", view: routes, want: roads},
		{file: "roads.gpx", view: routes, want: roads + " in order"},
		{file: "town.gpkg", view: routes, want: roads},
		{file: "town.kmz", view: routes, want: roads},
		{file: "shapes.zip", view: routes, want: roads},
		{file: "undeclared.gpkg", view: routes, want: roads},

		{file: "tracts.geojson", view: places, want: tracts, says: "a point inside it (3)"},
		{file: "tracts.shp", view: places, want: tracts, says: "a point inside it (3)"},
		{file: "town.kmz", options: named("tracts"), view: places, want: tracts},
	})
}

func TestChoosingALayer(t *testing.T) {
	check(t, []reading{
		{
			file: "town.gpkg",
			view: places, refused: `3 layers|--layer|"homes" (points), "roads" (lines)`,
		},
		{
			file: "shapes.zip", options: layer.Options{Layer: "farms", LayerFlag: "--site-layer"},
			view: places, refused: `no layer "farms"|--site-layer|"tracts" (polygons)`,
		},
		{file: "homes.geojson", options: named("homes"), view: places, refused: "leave --layer out"},
		{file: "roads.geojson", view: places, refused: "only lines|--network"},
		{file: "roads.shp", view: places, refused: `no layer of points|"roads" (lines)`},
		{file: "homes.geojson", view: routes, refused: "no line in it"},
		{
			file: files{"stops.txt": "stop_id\n"}.zipped(),
			view: routes, refused: `no layer of lines|"stops"`,
		},
	})
}

func TestOneSystemInThreeSpellings(t *testing.T) {
	var systems []geo.System
	for file, name := range map[string]string{"utm.shp": "", "utm.geojson": "", "town.gpkg": "utm"} {
		p := testkit.Must(testkit.Must(made.asMap(t.Context(), file, named(name))).Places(t.Context()))
		systems = append(systems, p.System())
		first := testkit.Must(p.Table.Top(1))[0]
		if p.Table.Header[0] != "x" || !strings.HasPrefix(first.Cells[0].Text, "652995.265") ||
			!first.Cells[0].Typed || p.System().Unit != "m" {
			t.Errorf("%s: %v, %v in %v", file, p.Table.Header, first, p.System())
		}
	}
	for i, s := range systems {
		if next := systems[(i+1)%len(systems)]; !s.Same(next) {
			t.Errorf("%+v differs from %+v", s, next)
		}
	}
}

func TestRecognising(t *testing.T) {
	workbook := files{"xl/workbook.xml": "<workbook/>"}.zipped()
	for content, want := range map[string]string{
		"":                                  "text",
		"[km],name\n1,a\n":                  "text",
		"<5 km,name\n":                      "text",
		"k\x00m\x00\n\x001\x00":             "text",
		`{"sites": [1], "agents": [2]}`:     "JSON",
		"\ufeff" + made["homes.geojson"]:    "GeoJSON",
		"<!-- by hand -->\n<k:kml></k:kml>": "KML",
		workbook:                            "XLSX",
		made["shapes.zip"]:                  "Shapefile",
		made["town.osm"]:                    "OpenStreetMap XML",
	} {
		f, err := registry.Open(t.Context(), format.Bytes("file", []byte(content)), layer.Options{})
		if err != nil || f.Format != want {
			t.Errorf("%.30q: got %+v, %v; want %s", content, f, err, want)
		}
	}
	check(t, []reading{
		{file: "\x1f\x8b\x08", view: routes, refused: "gzip|unpack"},
		{file: "\xd0\xcf\x11\xe0", view: routes, refused: "old or password-protected"},
		{
			file: "\x7fELF\x00\x00\x00\x00\x01",
			view: routes, refused: "map is not a text file|GeoJSON",
		},
		{file: "<?xml version='1.0'?><svg/>", view: routes, refused: "not GPX, KML"},
		{file: files{"a.txt": "a"}.zipped(), view: routes, refused: "not an XLSX workbook"},
		{file: workbook, view: routes, refused: "workbook|GeoJSON"},
		{file: "km\n1\n", view: routes, refused: "not a route|shape_pt_lat"},
		{file: "[1, 2]", view: routes, refused: "no line"},
		{file: "{\"a\": 1}\n{\"a\": 2}", view: places, refused: "line 2|not valid JSON"},
		{file: "homes.dbf", view: places, refused: "name the .shp"},
		{file: "homes.shx", view: places, refused: "name its .shp"},
	})
}

func TestUnpackingIsLimited(t *testing.T) {
	small := layer.Options{Limits: format.Limits{Unpacked: 500}}
	check(t, []reading{
		{file: "shapes.zip", options: small, view: routes, refused: "past the limit"},
		{file: "town.kmz", options: small, view: routes, refused: "past the limit"},
		{file: "sorted.osm.pbf", options: small, view: nodes, refused: "past the limit"},
		{file: "town.osm", options: small, view: nodes, refused: "past the limit"},
		{file: "homes.geojson", options: layer.Options{Limits: format.Limits{Unpacked: 100}},
			view: places, refused: "past the limit"},
	})
}

// A file that is cut off is refused, or else nothing of it was lost.
func TestCutOffFiles(t *testing.T) {
	for part, file := range map[string]string{
		"roads.shp": "roads.shp", "roads.shx": "roads.shp", "roads.dbf": "roads.shp",
		"roads.gpx": "roads.gpx", "roads.geojson": "roads.geojson", "town.gpkg": "town.gpkg",
		"town.kmz": "town.kmz", "shapes.zip": "shapes.zip", "sorted.osm": "sorted.osm",
		"located.osm.pbf": "located.osm.pbf", "plain.osm.pbf": "plain.osm.pbf",
	} {
		read := func(f files) (string, error) {
			m, err := f.asMap(t.Context(), file, layer.Options{})
			if err != nil {
				return "", err
			}
			text, _, err := routes(t.Context(), m)
			return text, err
		}
		whole := testkit.Must(read(made))
		for size := 1; size < len(made[part]); size += 1 + len(made[part])/100 {
			got, err := read(made.with(part, made[part][:size]))
			if err == nil && got != whole || err != nil && !strings.Contains(err.Error(), file[:5]) {
				t.Errorf("%s cut to %d bytes: got %q, %v", part, size, got, err)
			}
		}
	}
}

func TestCancelling(t *testing.T) {
	for _, file := range []string{"roads.shp", "roads.geojson", "town.gpkg", "town.osm", "sorted.osm.pbf"} {
		ctx, cancel := context.WithCancel(t.Context())
		m := testkit.Must(made.asMap(ctx, file, layer.Options{}))
		cancel()
		if _, err := m.Network(ctx); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", file, err)
		}
	}
}

func fromDisk(t testing.TB, path string, o layer.Options) *layer.Map {
	s := testkit.Must(format.Open(path, nil))
	t.Cleanup(s.Close)
	return testkit.Must(registry.Open(t.Context(), s, o)).Map
}

func TestSiblingsOnDiskInAnotherCase(t *testing.T) {
	folder := t.TempDir()
	for from, to := range map[string]string{"utm.shp": "Utm.shp", "utm.dbf": "UTM.DBF", "utm.prj": "utm.PRJ"} {
		testkit.Check(os.WriteFile(filepath.Join(folder, to), []byte(made[from]), 0o600))
	}
	p := testkit.Must(fromDisk(t, filepath.Join(folder, "Utm.shp"), layer.Options{}).Places(t.Context()))
	if len(p.Siblings) != 2 || p.System().Unit != "m" || len(p.Table.Header) != 5 {
		t.Errorf("got %+v with %v", p.Description, p.Table.Header)
	}
}

// The lengths are those that were published with the data, or measured by other programs.
func TestPublicNetworks(t *testing.T) {
	for _, c := range []struct {
		file, travel, unit string
		length, within     float64
	}{
		{file: "andorra/andorra.osm.pbf", unit: "km", length: 414.1, within: 0.05},
		{file: "andorra/andorra.osm.pbf", travel: "walk", unit: "km", length: 839.8, within: 0.05},
		{file: "walker/walker.gpkg", unit: "km", length: 123.156, within: 0.0005},
		{file: "geodanet/streets.shp", unit: "US ft", length: 104414.092, within: 0.0005},
	} {
		m := fromDisk(t, testkit.Data(t, c.file), layer.Options{Travel: c.travel})
		n := testkit.Must(m.Network(t.Context()))
		length := 0.0
		for _, line := range n.Lines {
			for i := 1; i < len(line); i++ {
				if a, b := line[i-1], line[i]; n.System().Planar {
					length += math.Hypot(a.X-b.X, a.Y-b.Y)
				} else {
					length += geo.Km(geo.Chord(a.Vector(), b.Vector()))
				}
			}
		}
		if math.Abs(length-c.length) > c.within || n.System().LengthUnit() != c.unit {
			t.Errorf("%+v: got %f %s", c, length, n.System().LengthUnit())
		}
	}
}

func BenchmarkAndorra(b *testing.B) {
	m := fromDisk(b, testkit.Data(b, "andorra/andorra.osm.pbf"), layer.Options{})
	for b.Loop() {
		testkit.Must(m.Network(b.Context()))
	}
}
