package registry_test

import (
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
)

// exercise reads a file in every way. A refusal must name the file, and a
// network must be fit to be measured.
func exercise(t *testing.T, upload files, name, layerName string) {
	o := layer.Options{Layer: layerName, Limits: format.Limits{Unpacked: 1 << 20}}
	checkError := func(err error) {
		if err != nil && !strings.Contains(err.Error(), "fuzzed") {
			t.Errorf("the error names no file: %v", err)
		}
	}
	m, err := upload.asMap(t.Context(), name, o)
	if checkError(err); err != nil {
		return
	}
	for _, view := range []view{places, routes} {
		_, _, err := view(t.Context(), m)
		checkError(err)
	}
	n, err := m.Network(t.Context())
	if checkError(err); err != nil {
		return
	}
	for i, line := range n.Lines {
		if len(line) == 0 || n.Nodes != nil && len(n.Nodes[i]) != len(line) {
			t.Errorf("line %d is %v, of the nodes %v", i, line, n.Nodes)
		}
		for _, p := range line {
			if err := layer.Check(p, n.System()); err != nil {
				t.Error(err)
			}
		}
	}
}

func fuzz(f *testing.F, layerName string, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		upload := files{"fuzzed": string(data)}
		exercise(t, upload, "fuzzed", "")
		if layerName != "" {
			exercise(t, upload, "fuzzed", layerName)
		}
	})
}

func FuzzGeoJSON(f *testing.F) {
	fuzz(f, "", made["tracts.geojson"], made["roads.geojson"], made["utm.geojson"], made["homes.geojsons"])
}

func FuzzGPX(f *testing.F) {
	route := `<rte><rtept lat="47.2" lon="11"/><rtept lat="47.2" lon="11.1"/></rte></gpx>`
	fuzz(f, "", made["homes.gpx"], strings.Replace(made["roads.gpx"], "</gpx>", route, 1))
}

func FuzzKML(f *testing.F) {
	fuzz(f, "all", made["homes.kml"], `<kml><Folder><Placemark><MultiGeometry><Track><coord>1 2</coord></Track>`+
		`<Polygon><outerBoundaryIs><LinearRing><coordinates>0,0 1,0 1,1</coordinates></LinearRing>`+
		`</outerBoundaryIs></Polygon></MultiGeometry></Placemark></Folder></kml>`)
}

func FuzzPBF(f *testing.F) {
	fuzz(f, "amenity", made["plain.osm.pbf"], made["raw.osm.pbf"], made["sorted.osm.pbf"])
}

func FuzzOSMXML(f *testing.F) { fuzz(f, "amenity", made["town.osm"], made["located.osm"]) }

func FuzzGeoPackage(f *testing.F) { fuzz(f, "tracts", made["town.gpkg"], made["undeclared.gpkg"]) }

func FuzzArchive(f *testing.F) { fuzz(f, "homes", made["shapes.zip"], made["town.kmz"]) }

func FuzzGTFS(f *testing.F) {
	f.Add(stops, "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\na,0,2,10\na,0,1,2\n")
	f.Fuzz(func(t *testing.T, stops, shapes string) {
		exercise(t, files{"fuzzed": files{"stops.txt": stops, "shapes.txt": shapes}.zipped()}, "fuzzed", "")
	})
}

func FuzzShapefile(f *testing.F) {
	for _, stem := range []string{"homes", "roads", "tracts", "utm"} {
		f.Add(made[stem+".shp"], made[stem+".shx"], made[stem+".dbf"], made[stem+".cpg"])
	}
	f.Fuzz(func(t *testing.T, shp, shx, dbf, cpg string) {
		upload := files{"fuzzed.shp": shp, "fuzzed.dbf": dbf, "fuzzed.cpg": cpg}
		exercise(t, upload.with("fuzzed.shx", shx), "fuzzed.shp", "")
	})
}
