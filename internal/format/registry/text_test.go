package registry_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/gtfs"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/format/text"
	"github.com/truesite/truesite/internal/testkit"
)

func shape(kind, coordinates string) string {
	return fmt.Sprintf(`{"type": %q, "coordinates": %s}`, kind, coordinates)
}

func feature(properties, geometry string) string {
	return fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": %s}`, properties, geometry)
}

// collection has its first feature on line 2.
func collection(features ...string) string {
	return "{\"type\": \"FeatureCollection\", \"features\": [\n" + strings.Join(features, ",\n") + "]}"
}

func TestGeoJSON(t *testing.T) {
	point, line := shape("Point", "[1, 2]"), shape("LineString", "[[0, 0], [1, 1, 5, 5]]")
	home := feature(`"a": 1`, point)
	in := func(system, document string) string {
		return fmt.Sprintf(`%s, "crs": {"properties": {"name": %q}}}`, document[:len(document)-1], system)
	}
	check(t, []reading{
		{name: "a bare geometry", file: point, view: places, want: "2 1"},
		{
			name: "a sequence", file: "\x1e" + home + "\n\x1e" + feature(`"b": "x"`, point),
			view: places, want: "2 1 a=1; 2 1 b=x",
		},
		{
			name: "several points", file: shape("MultiPoint", "[[1, 2], [3, 4]]"),
			view: places, want: "2 1; 4 3", says: "one row for each (1)",
		},
		{
			name: "no points", file: collection(home, feature("", shape("MultiPoint", "[]"))),
			view: places, refused: "line 3|MultiPoint",
		},
		{
			name: "an empty point", file: collection(feature("", shape("Point", "[]"))),
			view: places, refused: "line 2|no geometry",
		},
		{
			name: "null", file: collection(home, feature("", "null")),
			view: places, refused: "line 3|no geometry",
		},
		{
			name: "points among lines", file: collection(home, line),
			view: routes, want: " [[{0 0} {1 1}]]",
		},
		{
			name: "lines among points", file: collection(home, line),
			view: places, want: "2 1 a=1", says: "not its lines (1)",
		},
		{
			name: "a labelled polygon", view: places, want: "2 1", says: "at its point (1)",
			file: `{"type": "GeometryCollection", "geometries": [` + shape("Polygon", "[[[0, 0], [9, 0], [0, 9]]]") + "," + point + "]}",
		},
		{name: "swapped", file: shape("Point", "[40,\n120]"), view: places, refused: "line 1|swap"},
		{
			name: "a grid", file: shape("LineString", "[[0, 0],\n[500000, 5000000]]"),
			view: routes, refused: "line 2|WGS 84",
		},
		{
			name: "a word", file: shape("Point", `["east", 1]`),
			view: places, refused: "not a coordinate",
		},
		{name: "TopoJSON", file: `{"type": "Topology"}`, view: places, refused: `"Topology"`},
		{
			name: "a code", file: in("EPSG:2223", shape("Point", "[700000, 900000]")),
			view: places, want: "700000 900000",
		},
		{
			name: "a cylinder", file: in("EPSG:3395", point),
			view: places, want: "1 2", says: "far from those on the ground",
		},
		{
			name: "unknown degrees", file: in("ours", point),
			view: places, want: "2 1", says: `"ours" is unknown`,
		},
		{
			name: "an unknown grid", file: in("ours", shape("Point", "[700, 900]")),
			view: places, refused: `"ours" is unknown`,
		},
		{
			name: "two systems", file: collection(home, in("EPSG:3857", home)),
			view: places, refused: "line 3|changes",
		},
	})
}

func TestAmountOfSeveralPoints(t *testing.T) {
	file := collection(
		feature(`"weight": 5, "capacity": 2`, shape("MultiPoint", "[[1, 2]]")),
		feature(`"weight": 60`, shape("MultiPoint", "[[1, 2], [3, 4]]")))
	m := testkit.Must(files{"map": file}.asMap(t.Context(), "map", layer.Options{}))
	p := testkit.Must(m.Places(t.Context()))
	testkit.Mentions(t, p.CheckAmount(2), "line 3", "2 points", `"weight"`, `"60"`)
	if err := p.CheckAmount(3); err != nil {
		t.Error(err)
	}
}

func TestGPX(t *testing.T) {
	points := func(element string, lons ...float64) (text string) {
		for _, lon := range lons {
			text += fmt.Sprintf(`<%s lat="0" lon="%g"/>`, element, lon)
		}
		return text
	}
	route := func(name string, lons ...float64) string {
		return "<rte><name>" + name + "</name>" + points("rtept", lons...) + "</rte>"
	}
	segment := func(lons ...float64) string { return "<trkseg>" + points("trkpt", lons...) + "</trkseg>" }
	track := "<trk><name>A</name>" + segment(1, 2, 3) + "</trk>"
	gpx := func(content string) string { return "<gpx>\n" + content + "</gpx>" }
	const tracked = "A [[{1 0} {2 0} {3 0}]]"
	check(t, []reading{
		{
			name: "twice", file: gpx(route("a", 1, 3) + track),
			view: routes, want: tracked, says: "from the track (1)",
		},
		{
			name: "twice, backwards", file: gpx(track + route("", 3.01, 1)),
			view: routes, want: tracked, says: "from the track",
		},
		{
			name: "twice, in part", file: gpx(track + route("A", 1, 2)),
			view: routes, want: tracked, says: "from the track",
		},
		{
			name: "under two names", file: gpx(track + route("B", 1, 3)),
			view: routes, want: tracked + " whole; B [[{1 0} {3 0}]] whole",
		},
		{
			name: "continued", file: gpx(track + route("A", 3, 4)),
			view: routes, want: tracked + "; A [[{3 0} {4 0}]]",
		},
		{
			name: "the route", file: gpx(track + route("A", 1, 3)), options: named("routes"),
			view: routes, want: "A [[{1 0} {3 0}]]",
		},
		{
			name: "segments", file: gpx("<trk>" + segment(3, 2) + segment() + segment(1, 0) + "</trk>"),
			view: routes, want: " [[{3 0} {2 0}] [{1 0} {0 0}]] in order",
		},
		{
			name: "waypoints beside a track", file: gpx(points("wpt", 5) + track),
			view: places, want: "0 5", says: "tracks and routes (1)",
		},
		{name: "no waypoints", file: gpx(track), view: places, refused: "only lines"},
		{
			name: "no number", file: gpx(`<wpt lat="x" lon="1"/>`),
			view: places, refused: `line 2|"x"|not both numbers`,
		},
		{
			name: "malformed", file: gpx("<wpt lat='1' lon='1'>"),
			view: places, refused: "line 2|export it again",
		},
		{name: "deep", file: gpx(strings.Repeat("<a>", 100)), view: places, refused: "64 levels"},
	})
}

func TestKML(t *testing.T) {
	kml := func(content string) string { return "<kml><Document>\n" + content + "</Document></kml>" }
	mark := func(content string) string { return "<Placemark><name>A</name>" + content + "</Placemark>" }
	at := func(coordinates string) string {
		return "<Point><coordinates>" + coordinates + "</coordinates></Point>"
	}
	folder := func(name, content string) string { return "<Folder>" + content + "<name>" + name + "</name></Folder>" }
	track := "<gx:Track><when>1</when><gx:coord>1 2 3</gx:coord><gx:coord/><gx:coord>4 5 6</gx:coord></gx:Track>"
	folders := kml(folder("North", mark(at("1,2"))+folder("North", mark(at("3,4")))) + folder("Ways", mark(track)))
	const link = "<NetworkLink><Link><href>other.kml</href></Link></NetworkLink>"
	const data = `<ExtendedData><Data name="needs"><displayName>x</displayName><value><![CDATA[a & b]]></value></Data>` +
		`<Data name="Name"><value>B</value></Data><my:weight>3</my:weight></ExtendedData>`
	check(t, []reading{
		{
			name: "data", file: kml(mark(data + at(" 1, 2, 0 "))),
			view: places, want: "2 1 name=A needs=a & b Name_2=B weight=3",
		},
		{
			name: "folders", file: folders,
			view: places, refused: `2 layers|"all"|"North" (points), "North 2"`,
		},
		{
			name: "one folder", file: folders, options: named("north 2"),
			view: places, want: "4 3 name=A",
		},
		{
			name: "all folders", file: folders, options: named("all"),
			view: places, want: "2 1 name=A; 4 3 name=A", says: "its lines (1)",
		},
		{name: "a track", file: folders, view: routes, want: "A [[{1 2} {4 5}]]"},
		{
			name: "tracks", file: kml(mark("<gx:MultiTrack>" + track + track + "</gx:MultiTrack>")),
			view: routes, want: "A [[{1 2} {4 5}] [{1 2} {4 5}]] in order",
		},
		{
			name: "a model", view: places, want: "2 1 name=A",
			file: kml(mark("<Model><Location><longitude>1</longitude><latitude>2</latitude></Location></Model>")),
		},
		{
			name: "decimal commas", file: kml(mark(at("11,5,47,2"))),
			view: places, refused: `line 2|"11,5,47,2"`,
		},
		{
			name: "only an address", file: kml(mark("<address>Quay 1</address>")),
			view: places, refused: "line 2|no geometry",
		},
		{
			name: "a link", file: kml(link + mark(at("1,2"))),
			view: places, want: "2 1 name=A", says: "not followed (1)",
		},
		{name: "only a link", file: kml(link), view: places, refused: "network link"},
	})
}

const stops = `stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station
P1,Pump platform,1.1,2,0,P
P,Pump,1,2,1,
PE,Pump stairs,1.2,2,2.0,P
PN,,,,3,P
S,Sawmill,3,4,,
Q,Quay,5,6,0,elsewhere
`

func TestGTFS(t *testing.T) {
	const header = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n"
	const shapes = header + "a,0,2,10.0\nb,5,5,1\na,0,1,2\nb,6,6,2\n"
	const lines = "a [[{1 0} {2 0}]] whole; b [[{5 5} {6 6}]] whole"
	feed := files{"feed/stops.txt": "\ufeff" + stops, "feed/shapes.txt": shapes}.zipped()
	check(t, []reading{
		{name: "loose shapes", file: shapes, view: routes, want: lines},
		{
			name: "semicolons", file: "Shapes\n" + strings.ReplaceAll(shapes, ",", ";"),
			view: routes, want: lines,
		},
		{
			name: "minutes", file: header + "a,0°30'S,1,1\na,0,\"2,5\",2\n",
			view: routes, want: "a [[{1 -0.5} {2.5 0}]] whole",
		},
		{name: "a feed's shapes", file: feed, view: routes, want: lines},
		{
			name: "a feed's stops", file: feed, view: places, says: "passed over (2)|its platforms (1)",
			want: "1 2 stop_id=P stop_name=Pump location_type=1; 3 4 stop_id=S stop_name=Sawmill; " +
				"5 6 stop_id=Q stop_name=Quay location_type=0 parent_station=elsewhere",
		},
		{
			name: "one number twice", file: header + "a,0,1,1\na,0,2,1\n",
			view: routes, refused: "line 3|sequence number 1",
		},
		{name: "a bad row", file: header + "a,0,1,first\n", view: routes, refused: `line 2|"first"`},
		{
			name: "no coordinates", file: files{"stops.txt": "stop_id\nA\n"}.zipped(),
			view: places, refused: "stops.txt|stop_lat",
		},
	})
}

func TestLooseStops(t *testing.T) {
	table := testkit.Must(gtfs.Stops(t.Context(), text.Table(format.Bytes("stops.txt", []byte(stops)), ',')))
	var lines []int
	for _, row := range testkit.Must(table.Top(10)) {
		lines = append(lines, row.Line)
	}
	if !slices.Equal(lines, []int{1, 3, 6, 7}) || len(table.Warnings) != 1 {
		t.Errorf("got the lines %v, and %q", lines, table.Warnings)
	}
	other := text.Table(format.Bytes("other", []byte("name,location_type\nA,2\n")), ',')
	if testkit.Must(gtfs.Stops(t.Context(), other)) != other {
		t.Error("a table without stop_id was changed")
	}
}
