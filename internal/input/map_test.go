package input

import "testing"

// A degree of the equator is 111.19508 km.
const (
	equator = `{"type": "LineString", "coordinates": [[20, 0], [21, 0], [22, 0]]}`
	stops   = "name,lat,lon\nWest,0,20\nEast,0,22\n"
	middle  = "lat,lon\n0,21\n"
	halfway = "111.19508 km"
)

func along(route string) Options {
	return Options{Route: file("route", route), Sites: file("stops.csv", stops)}
}

func with(o Options, change func(*Options)) Options {
	change(&o)
	return o
}

const twoLines = `{"type": "FeatureCollection", "features": [
	{"type": "Feature", "properties": {"name": "A"}, "geometry": ` + equator + `},
	{"type": "Feature", "properties": {"name": "B"}, "geometry": {"type": "LineString", "coordinates": [[50, 5], [51, 5]]}}]}`

var mapCases = []reading{
	{name: "columns", file: middle, options: along(equator), want: halfway},
	{name: "one cell", file: "location\n\"0.0, 21.0\"\nPOINT (21 0)\n", options: along(equator), want: halfway + "; " + halfway},
	{name: "degrees and commas", file: "lat;lon\n0°0'0\"N;20°30' E\n0,0;20,5\n", options: along(equator), want: "55.59754 km; 55.59754 km"},
	{name: "points", file: `{"type": "Feature", "properties": {"population": 7}, "geometry": {"type": "Point", "coordinates": [21, 0, 350]}}`, options: along(equator), want: halfway + "*7"},
	{name: "waypoints", file: `<gpx><wpt lat="0" lon="21"><name>A</name></wpt></gpx>`, options: along(equator), want: halfway},
	{name: "a GPX track", file: middle, options: along(`<?xml version="1.0"?><gpx><trk><trkseg><trkpt lat="0" lon="20"/><trkpt lat="0" lon="22"/></trkseg></trk></gpx>`), want: halfway},
	{name: "GTFS out of order", file: middle, options: along("shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n1,0,22,10.0\n1,0,20,2\n"), want: halfway},
	{name: "shuffled pieces", file: "lat,lon\n0,20.5\n", options: along(`{"type": "MultiLineString", "coordinates": [[[21, 0], [20.5, 0]], [[21, 0], [22, 0]], [[20, 0], [20, 0], [20.5, 0]]]}`), want: "166.79262 km"},
	{name: "several lines", file: middle, options: along(twoLines), refused: `--route-name|"A", "B"`},
	{name: "one of several", file: middle, options: with(along(twoLines), func(o *Options) { o.RouteName = "a" }), want: halfway},
	{name: "none of several", file: middle, options: with(along(twoLines), func(o *Options) { o.RouteName = "C" }), refused: `"C"|"A", "B"`},
	{name: "a gap", file: middle, options: along(`{"type": "MultiLineString", "coordinates": [[[20, 0], [21, 0]], [[21.1, 0], [22, 0]]]}`), refused: "gap of 11.120 km|--max-gap"},
	{name: "a branch", file: middle, options: along(`{"type": "MultiLineString", "coordinates": [[[20, 0], [22, 0]], [[21, 0], [21, 1]]]}`), refused: "branch"},
	{name: "there and back", file: middle, options: along(`{"type": "LineString", "coordinates": [[20, 0], [22, 0], [20, 0]]}`), want: halfway, warns: "doubles back|only distance along"},
	{name: "a loop", file: middle, options: along(`{"type": "LineString", "coordinates": [[20, 0], [22, 0], [22, 2], [20, 2], [20, 0]]}`), want: halfway, warns: "loop"},
	{name: "swapped", file: "lat,lon\n21,0\n", options: along(equator), refused: "line 2|swap"},
	{name: "summed coordinates", file: "name,lat,lon\nA,0,21\nTotal,100,42\n", options: along(equator), refused: "line 3|totals row"},
	{name: "a grid", file: "lat,lon\n5800000,500000\n", options: along(equator), refused: "WGS 84"},
	{name: "far away", file: "lat,lon\n0.5,21\n", options: along(equator), want: halfway, warns: "55.6 km|--max-offset"},
	{name: "left out", file: "lat,lon\n0.5,21\n0,21\n", options: with(along(equator), func(o *Options) { o.MaxOffset = "30" }), want: halfway + "*0; " + halfway, warns: "kept 1 of 2"},
	{name: "no route", file: middle, refused: "--route"},
	{name: "no shared origin", file: "km\n5\n", options: along(equator), refused: "origin|--along-route"},
	{name: "a shared origin", file: "position\n5000 m\n", options: with(along(equator), func(o *Options) { o.AlongRoute = true }), want: "5 km"},
	{name: "an area", file: `{"type": "Polygon", "coordinates": []}`, options: along(equator), refused: "Polygon"},
	{name: "a broken point beside the route", file: middle, options: along(`{"type": "FeatureCollection", "features": [{"type": "Point", "coordinates": "?"}, ` + equator + `]}`), want: halfway},
}

func TestMaps(t *testing.T) { check(t, mapCases) }
