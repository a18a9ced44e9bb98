package registry_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/testkit"
)

func TestShapefiles(t *testing.T) {
	const firstRow, firstShape = 32 + 3*32 + 1, 100 + 8 // offsets in the .dbf and the .shp
	_, laterHomes, _ := strings.Cut(homes, "; ")
	_, laterRoads, _ := strings.Cut(roads, "; ")
	cyrillic := strings.NewReplacer("ü", "ь", "ß", "Я").Replace(homes)
	western := made.with("homes.cpg", "ANSI 1252\r\n")
	index := made["homes.shx"]
	swapped := western.patch("homes.shx", 100, index[108:116]+index[100:108])
	inFolders := files{"a/r.SHP": made["roads.shp"], "a/r.DBF": made["roads.dbf"], "b/r.shp": made["roads.shp"]}

	check(t, []reading{
		{file: "dated.shp", view: places, want: "2 1 day=2024-02-29 open=1", says: "no .prj"},
		{name: "a .cpg", file: "homes.shp", files: western, view: places, want: homes},
		{
			name: "a numbered .cpg", file: "homes.shp", files: made.with("homes.cpg", "88591"),
			view: places, want: homes,
		},
		{
			name: "a language byte", file: "homes.shp", files: made.patch("homes.dbf", 29, "\xc9"),
			view: places, want: cyrillic,
		},
		{
			name: "a named encoding", file: "homes.shp", options: layer.Options{Encoding: charmap.Windows1251},
			view: places, want: cyrillic,
		},
		{
			name: "no index", file: "homes.shp", files: western.with("homes.shx", ""),
			view: places, want: homes,
		},
		{
			name: "the order of the index", file: "homes.shp", files: swapped, view: places,
			want: strings.NewReplacer("47.2 11.02", "47.2012345 11.0781234", "47.2012345 11.0781234", "47.2 11.02").Replace(homes),
		},
		{
			name: "a deleted record", file: "homes.shp", files: western.patch("homes.dbf", firstRow, "*"),
			view: places, want: laterHomes, says: "deleted|(1)",
		},
		{
			name: "a null point", file: "homes.shp", files: made.patch("homes.shp", firstShape, "\x00"),
			view: places, refused: "record 1|no geometry",
		},
		{
			name: "a null line", file: "roads.shp", files: made.patch("roads.shp", firstShape, "\x00"),
			view: routes, want: laterRoads, says: "without a geometry|(1)",
		},
		{
			name: "degrees without a .prj", file: "roads.shp", files: made.with("roads.prj", ""),
			view: routes, want: roads, says: "no .prj|longitude",
		},
		{
			name: "no .dbf", file: "homes.shp", files: made.with("homes.dbf", ""),
			view: places, refused: "homes.dbf is missing",
		},
		{name: "alone", file: made["roads.shp"], view: routes, refused: ".dbf is missing|GeoJSON"},
		{
			name: "the .dbf of another", file: "homes.shp", files: made.with("homes.dbf", made["roads.dbf"]),
			view: places, refused: "differ in length|record 3",
		},
		{
			name: "the .prj of another", file: "utm.shp", files: made.with("utm.prj", made["homes.prj"]),
			view: places, refused: "record 1|not on the globe",
		},
		{
			name: "a bad .prj", file: "utm.shp", files: made.with("utm.prj", "PROJCS["),
			view: places, refused: "utm.prj|cut off",
		},
		{
			name: "too many points", file: "roads.shp", files: made.patch("roads.shp", firstShape+40, "\xff\xff\xff\x7f"),
			view: routes, refused: "damaged|record 1",
		},
		{name: "namesakes", file: inFolders.zipped(), view: routes, refused: `"a/r" (lines), "b/r"`},
		{
			name: "a folder", file: inFolders.zipped(), options: named("a/r"),
			view: routes, want: roads, says: "no .prj",
		},
	})

	m := testkit.Must(made.with("utm.prj", "").asMap(t.Context(), "utm.shp", layer.Options{}))
	if p := testkit.Must(m.Places(t.Context())); !p.System().Planar || len(p.Warnings) != 1 {
		t.Errorf("a grid without a .prj: got %+v", p.Description)
	}
}

func TestGeoPackages(t *testing.T) {
	const late = ` a "late", column=it's old`
	const lastChild = 100 + 8 // of the first page, which is an inner page
	check(t, []reading{
		{
			name: "added columns and overflow", file: "town.gpkg", options: named("tracts"), view: places,
			want: "41 11 name=Square" + late + "; 44 16.5 name=Ring" + late +
				" remark=" + strings.Repeat("x", 3000) + "y; 45 16 name=Isles" + late,
			says: `computed columns "twice"`,
		},
		{
			file: "odd.gpkg", options: named("degrees"), view: places,
			want: "2 1 day=2024-02-29 open=1", says: "undefined|longitude",
		},
		{
			file: "odd.gpkg", options: named("grid"), view: places,
			want: "1000 2000 day=2024-02-29 open=1", says: "undefined|plane",
		},
		{file: "odd.gpkg", options: named("empty"), view: places, refused: "feature 1|no geometry"},
		{file: "odd.gpkg", view: routes, want: " [[{0 0} {1 0.001} {2 0}]]", says: "arcs"},
		{
			name: "open in another program", file: "town.gpkg", files: made.with("town.gpkg-wal", "\x37\x7f"),
			view: routes, refused: "town.gpkg-wal|close it",
		},
		{
			name: "a loop of pages", file: "town.gpkg", files: made.patch("town.gpkg", lastChild, "\x00\x00\x00\x01"),
			view: routes, refused: "damaged",
		},
		{
			name: "another database", file: strings.ReplaceAll(made["town.gpkg"], "gpkg_contents", "some_contents"),
			view: routes, refused: "not a GeoPackage",
		},
	})
}

func TestOpenStreetMap(t *testing.T) {
	const village = "-47.2 -11 name=Mühlbach place=village population=40"
	const island = "0 0 name=Null > Island amenity=school"
	for _, file := range []string{
		"town.osm", "sorted.osm", "located.osm",
		"unsorted.osm.pbf", "sorted.osm.pbf", "plain.osm.pbf", "located.osm.pbf",
	} {
		check(t, []reading{
			{
				name: "driving", file: file, view: nodes, want: "[[1 2 -3] [2 4] [4 5] [6 7]]",
				says: "(4 of 8)|both directions (1)|missing (1)|passed over (1)",
			},
			{
				name: "walking", file: file, options: layer.Options{Travel: "walk"},
				view: nodes, want: "[[1 2 -3] [2 5] [4 5] [6 7]]",
			},
			{
				name: "ways by tag", file: file, options: named("highway=primary, trunk"), view: routes,
				want: "High St & Quay [[{-11 -47.2} {-11.01 -47.2} {-11.02 -47.2000001}]]",
			},
			{
				name: "named nodes", file: file,
				view: places, want: village + "; " + island, says: "tagged nodes (1)",
			},
			{name: "nodes by key", file: file, options: named("place"), view: places, want: village},
			{
				name: "nodes and outlines", file: file, options: named("amenity=school"), view: places,
				want: island + "; -46.5 -11.5 name=Yard amenity=school highway=pedestrian area=yes",
				says: "passed over (1)",
			},
		})
	}

	const (
		ends = `<node id="1" lat="1" lon="1"/><node id="2" lat="2" lon="2"/>`
		road = `<way id="1" version="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="road"/></way>`
	)
	osm := func(content string) string { return "<osm>\n" + content + "\n</osm>" }
	plain := made["plain.osm.pbf"]
	check(t, []reading{
		{file: "history.osh.pbf", view: nodes, refused: "history"},
		{file: "lz4.osm.pbf", view: nodes, refused: "LZ4|zlib"},
		{
			name: "a feature", file: strings.Replace(plain, "V0.6", "V0.9", 1),
			view: nodes, refused: `"OsmSchema-V0.9"`,
		},
		{
			name: "joined files", file: plain + plain, options: named("waterway"),
			view: nodes, want: "[[1 7] [1 7]]",
		},
		{
			name: "a flipped bit", file: "sorted.osm.pbf", files: made.patch("sorted.osm.pbf", 200, "?"),
			view: nodes, refused: "damaged",
		},
		{
			name: "travel", file: "town.osm", options: layer.Options{Travel: "fly"},
			view: nodes, refused: `"fly"|drive or walk`,
		},
		{name: "no roads", file: osm(ends), view: nodes, refused: "no way for driving"},
		{name: "no nodes", file: osm(road), view: nodes, refused: "not their nodes"},
		{name: "no places", file: osm(ends), view: places, refused: "no node with tags"},
		{
			name: "unnamed places", file: osm(`<node id="1" lat="1" lon="2"><tag k="a" v="b"/></node>`),
			view: places, want: "1 2 a=b",
		},
		{
			name: "versions", file: osm(ends + road + strings.Replace(road, `n="1"`, `n="2"`, 1)),
			view: nodes, refused: "history",
		},
		{
			name: "a moved node", file: osm(ends + road + `<node id="1" lat="3" lon="3"/>`),
			view: nodes, refused: "node 1|two places",
		},
		{name: "a repeated node", file: osm(ends + road + ends), view: nodes, want: "[[1 2]]"},
		{
			name: "an editor's deletion", file: osm(ends + road + strings.Replace(road, `id="1"`, `id="2" action="delete"`, 1)),
			view: nodes, want: "[[1 2]]",
		},
		{
			name: "off the globe", file: osm(road + `<node id="1" lat="95" lon="1"/>`),
			view: nodes, refused: `line 2|"95"`,
		},
		{
			name: "a timeout", file: osm(ends + road + "<remark>runtime error: timed out</remark>"),
			view: nodes, refused: "timed out",
		},
	})

	m := testkit.Must(made.asMap(t.Context(), "town.osm", layer.Options{}))
	if n := testkit.Must(m.Network(t.Context())); !strings.Contains(n.Credit, "© OpenStreetMap contributors") {
		t.Errorf("the credit is %q", n.Credit)
	}
}
