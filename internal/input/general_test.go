package input

import (
	"strings"
	"testing"
)

func named(facilities string, columns ...string) Options {
	return Options{Facilities: []string{facilities}, Columns: columns}
}

func columns(pairs ...string) Options { return Options{Columns: pairs} }

func sitesIn(content string, o Options) Options {
	o.Sites = file("s.csv", content)
	return o
}

var tickCases = []reading{
	{name: "any needs", file: "km,needs\n1,Pool\n2,Clinic;Pool\n3,Library\n4,all\n", want: "1 km/Pool; 2 km/Clinic+Pool; 3 km/Library; 4 km"},
	{name: "ticks", file: "position,Pool,Clinic\n1,x,\n2,yes,YES\n3,0,true\n", options: named("Clinic,Pool"), want: "1/Pool; 2; 3/Clinic"},
	{name: "ticks for default names", file: "position,F1,F2\n1,1,0\n2,0,1\n", want: "1/F1; 2/F2"},
	{name: "ticks for three of them", file: "position,F1,F2,F3\n1,1,0,0\n2,0,1,1\n", want: "1/F1; 2/F2+F3"},
	{name: "ticks after a verb", file: "position,uses_clinic,uses_pool\n1,1,0\n2,0,1\n", options: named("Clinic,Pool"), want: "1/Clinic; 2/Pool"},
	{name: "ticks by the flag", file: "position,Q1,Q2\n1,1,0\n2,0,1\n", options: named("Clinic,Pool", "Pool=Q1", "clinic=3"), want: "1/Pool; 2/Clinic"},
	{name: "strengths", file: "position;Clinic;Pool\n1;0,5;\n2;1;2,5\n", options: named("Clinic,Pool"), want: "1/Clinic:0.5; 2/Clinic+Pool:2.5"},
	{name: "strengths in the cell", file: "position,needs\n1,Clinic: 2; Pool\n2,Clinic\n", want: "1/Clinic:2+Pool; 2/Clinic", warns: "line 2|strength"},
	{name: "one strength among ticks", file: "position,A\n0,9\n" + strings.Repeat("1,1\n", 9), options: named("A"), want: "0/A:9" + strings.Repeat("; 1", 9), warns: "line 2|strength"},
	{name: "needs under a question", file: "position,Which would you use?\n1,Clinic\n2,Pool; Clinic\n", options: named("Clinic,Pool"), refused: "Which would you use?|--column needs=HEADER"},
	{name: "such needs passed over", file: "position,Which would you use?\n1,Clinic\n2,Pool\n", options: named("Clinic,Pool", "needs="), want: "1; 2"},
	{name: "uniform strengths", file: "position,needs\n1,Clinic: 2\n2,Pool: 1\n", want: "1/Clinic:2; 2/Pool", warns: "strength"},
	{name: "a name or a list with spaces", file: "position,needs\n1,Clinic Pool\n2,Clinic\n3,Clinic School\n4,School\n",
		want: "1/Clinic Pool; 2/Clinic; 3/Clinic+School; 4/School", warns: "Clinic Pool|--facilities"},
	{name: "numbers in names", file: "position,needs\n1,Room: 1\n2,Room: 2\n", want: "1/Room: 1; 2/Room: 2", warns: "strength|--facilities"},
	{name: "numbers in brackets", file: "position,needs\n1,School (6)\n2,Pool\n", want: "1/School (6); 2/Pool"},
	{name: "a strength of nothing", file: "position,needs,strength\n1,A,2\n2,B,1\n", refused: `"strength"|--column strength=`},
	{name: "a code for no answer", file: "position,needs\n1,Clinic\n2,Pool\n3,999\n4,999\n", refused: `line 4|"999"`},
	{name: "a remark", file: "position,needs\n1,Clinic\n2,Pool\n3,all but Clinic\n4,all but Clinic\n", refused: `line 4|"all but Clinic"`},
	{name: "one name in another", file: "position,needs\n1,Clinic\n2,Pool\n3,Dental Clinic\n", want: "1/Clinic; 2/Pool; 3/Dental Clinic", warns: "one facility"},
	{name: "strengths beside the needs", file: "position,needs,Pool\n1,Clinic,\n2,Clinic;Pool,3\n", want: "1/Clinic; 2/Clinic+Pool:3"},
	{name: "a column that contradicts the needs", file: "position,needs,Pool\n1,Clinic,4\n2,Pool,3\n", refused: "line 2|do not agree|--column Pool="},
	{name: "and is passed over", file: "position,needs,Pool\n1,Clinic,4\n2,Pool,3\n", options: columns("Pool="), want: "1/Clinic; 2/Pool"},
	{name: "a negative strength", file: "position,A,B\n1,-1,1\n", options: named("A,B"), refused: `line 2|"-1"|negative`},
	{name: "a vast strength", file: "position,A,B\n1,2000000,1\n", options: named("A,B"), refused: "line 2|limit"},
	{name: "a word among ticks", file: "position,A,B\n1,1,1\n2,1,0\n3,maybe,1\n", options: named("A,B"), refused: `line 4|"maybe"`},
	{name: "words in place of ticks", file: "position,A,B\n1,often,never\n", options: named("A,B"), refused: `line 2|"often"|tick`},
	{name: "no tick", file: "position,A,B\n1,1,0\n2,0,0\n", options: named("A,B"), refused: "line 3|no facility is ticked"},
	{name: "a facility without a column", file: "position,A\n1,1\n2,1\n", options: named("A,B"), refused: `"B" has none`},
	{name: "ticks that may be needs", file: "km,Clinic,Pool\n1,1,0\n2,,x\n", refused: `"Clinic", "Pool"|--facilities|--column needs=`},
	{name: "circles and crosses", file: "km,Clinic,Pool\n1,○,×\n2,×,○\n", refused: "--facilities"},
	{name: "ticks passed over", file: "position,car,bike\n1,yes,no\n2,no,yes\n", options: columns("needs="), want: "1; 2"},
	{name: "a form's own ticks", file: "position,Consent,Finished\n1,yes,true\n2,yes,false\n", want: "1; 2", warns: "not used"},
	{name: "codes for yes and no", file: "position,A,B\n" + strings.Repeat("1,1,2\n", 10), options: named("A,B"), refused: "only 1 and 2|--column A=A"},
	{name: "which are strengths", file: "position,A,B\n1,1,2\n", options: named("A,B", "A=A"), want: "1/A+B:2"},
	{name: "options in brackets", file: "position,needs[Pool],needs[Clinic]\n1,Y,\n2,Y,Y\n", want: "1/Pool; 2"},
	{name: "options under a path", file: "position,use/needs,use/needs/pool,use/needs/clinic\n1,pool,1,0\n2,pool clinic,1,1\n", want: "1/pool; 2"},
	{name: "options after a prefix", file: "position,need_pool,need_clinic,need_comment\n1,1,0,fine\n2,0,1,\n", want: "1/pool; 2/clinic"},
	{name: "options under a question", file: "position,Which?,,\n,Pool,Clinic,Park\n1,Pool,,\n2,,Clinic,Park\n3,,,\n", options: columns("needs=Which?"), want: "1/Pool; 2/Clinic+Park; 3", warns: "line 5|every facility"},
	{name: "numbered options", file: "position,Q2_1,Q2_2\n1,Pool,\n2,Pool,Clinic\n", options: columns("needs=Q2"), want: "1/Pool; 2"},
	{name: "several columns of names", file: "position,need 1,need 2\n1,Pool,Park\n2,Clinic,\n", want: "1/Park+Pool; 2/Clinic"},
	{name: "an option for others", file: "position,needs/A,needs/B,needs/Other\n1,1,0,\n2,0,1,\n", want: "1/A; 2/B"},
	{name: "that someone chose", file: "position,needs/A,needs/B,needs/Other\n1,1,0,\n2,0,1,a zoo\n", refused: `line 3|"a zoo"`},
	{name: "a stray sentence", file: "position,needs\n1,Clinic\n2,Pool\n3,whatever is closest to my home\n", refused: "line 4|stray|--facilities"},
	{name: "a name said loosely", file: "position,needs\n1,Clinic\n2,Pool\n3,the clinic\n", refused: `line 4|"the clinic"`},
	{name: "and or", file: "position,needs\n1,Clinic\n2,Clinic and/or Pool\n", want: "1/Clinic; 2"},
	{name: "ticks that repeat the header", file: "position,Clinic,Pool\n1,Clinic,\n2,,Pool\n", want: "1/Clinic; 2/Pool"},
	{name: "a stray name", file: "position,needs\n" + strings.Repeat("1,Clinic\n2,Pool\n", 20) + "3,Zoo\n", refused: `line 42|"Zoo"|--facilities`},
	{name: "names with labels", file: "position,needs\n1,School A\n2,School B\n3,School C\n", want: "1/School A; 2/School B; 3/School C"},
	{name: "too many to differ", file: "position,needs\n1,F1\n", options: Options{Facilities: []string{"65"}, Sites: file("s.csv", "position,capacity\n0,65\n")}, refused: "line 2|64"},
	{name: "a misspelt role", file: "position,size\n1,2\n", options: columns("wieght=size"), refused: "wieght|roles"},
}

func TestTicksAndOptions(t *testing.T) { check(t, tickCases) }

func built(pairs ...string) Options {
	return Options{Facilities: []string{"Clinic,Pool"}, Built: pairs}
}

const twoSites = "name,position\nMill,0\nQuay,5\n"

var siteCases = []reading{
	{name: "for", file: "1\n", options: sitesIn("name,position,suits\nMill,0,Pool\nQuay,5,\nInn,6,any\nDam,7,Pool and Clinic\n", built()), want: "1", sites: "Mill/Pool; Quay; Inn; Dam"},
	{name: "for, as ticks", file: "1\n", options: sitesIn("name,position,Clinic,Pool\nMill,0,no,yes\nQuay,5,yes,yes\n", built()), want: "1", sites: "Mill/Pool; Quay"},
	{name: "an unknown name in for", file: "1\n", options: sitesIn("name,position,for\nMill,0,Pol\nQuay,5,\n", built()), refused: `s.csv, line 2|"Pol"`},
	{name: "no suitable site", file: "1\n", options: sitesIn("name,position,for\nMill,0,Pool\nQuay,5,Pool\n", built()), refused: "s.csv|no suitable site|Clinic"},
	{name: "too few suitable places", file: "1\n", options: sitesIn("name,position,for\nMill,0,A;B\nQuay,5,C\nInn,6,C\n", named("A,B,C")), refused: "s.csv, line 2|more facilities than places"},
	{name: "built", file: "1\n", options: sitesIn(twoSites, built("pool=QUAY")), want: "1", sites: "Mill; Quay=Pool"},
	{name: "built at a position", file: "1\n", options: built("Pool=5"), want: "1", sites: "0; 5=Pool; 10"},
	{name: "built, in a column", file: "1\n", options: sitesIn("name,position,existing\nMill,0,Clinic\nQuay,5,\n", built()), want: "1", sites: "Mill=Clinic; Quay"},
	{name: "built, but what", file: "1\n", options: sitesIn("name,position,existing\nMill,0,yes\nQuay,5,no\n", built()), want: "1", warns: `"existing"|--built`},
	{name: "not to be had", file: "1\n", options: sitesIn("name,position,available\nMill,0,yes\nQuay,5,no\n", built()), want: "1", warns: `"available"|capacity 0`},
	{name: "a column of years", file: "1\n", options: sitesIn("name,position,built\nMill,0,1890\nQuay,5,1965\n", built()), want: "1", sites: "Mill; Quay"},
	{name: "an unknown built facility", file: "1\n", options: sitesIn(twoSites, built("Zoo=Mill")), refused: `--built|"Zoo"|--facilities`},
	{name: "an unknown built site", file: "1\n", options: sitesIn(twoSites, built("Pool=Inn")), refused: `"Inn"|"Mill", "Quay"`},
	{name: "built twice", file: "1\n", options: sitesIn(twoSites, built("Pool=Mill", "Pool=Quay")), refused: "already"},
	{name: "built past the capacity", file: "1\n", options: sitesIn(twoSites, built("Pool=Quay", "Clinic=Quay")), refused: "s.csv, line 3|capacity"},
	{name: "built on no room", file: "1\n", options: sitesIn("name,position,capacity\nMill,0,0\nQuay,5,2\n", built("Pool=Mill")), refused: "line 2|capacity 0"},
	{name: "built without a site", file: "1\n", options: built("Pool"), refused: "FACILITY=SITE"},
	{name: "capacities of people", file: "1\n", options: sitesIn("position,capacity\n0,250\n5,80\n", built()), want: "1", warns: "line 2|250|people"},
	{name: "an unknown cost", file: "1\n", options: Options{Cost: "mean"}, refused: `"mean"|farthest or total`},
}

func TestSites(t *testing.T) { check(t, siteCases) }

// Two sites, 3 by 4 apart.
const corners = "name,x,y\nA,0,0\nB,3,4\n"

var surfaceCases = []reading{
	{name: "the plane", file: "Y,X\n4,0\n", options: sitesIn(corners, Options{}), want: "4,3"},
	{name: "eastings in other units", file: "Easting (m),Northing (m)\n0,4000\n", options: sitesIn("name,x (km),y (km)\nA,0,0\nB,3,4\n", Options{}), want: "4000,3000 m"},
	{name: "prefixed", file: "home_x,home_y\n3,0\n", options: sitesIn(corners, Options{}), want: "3,4"},
	{name: "named", file: "e,n\n3,0\n", options: sitesIn(corners, columns("x=e", "y=n")), want: "3,4"},
	{name: "well-known text", file: "wkt\nPOINT Z (3 0 9)\n", options: sitesIn(corners, Options{}), want: "3,4"},
	{name: "at a site", file: "location\nb\n", options: sitesIn(corners, Options{}), want: "5,0"},
	{name: "another grid", file: "x,y\n0,4000\n", options: sitesIn(corners, Options{}), want: "4000,3996.001", warns: "line 2|coordinate system"},
	{name: "a plane is no line", file: "x,y\n1,2\n", refused: "plane|--column position=x"},
	{name: "unless it is said to be", file: "x,y\n1,2\n", options: columns("position=x"), want: "1", warns: `"y" is not used`},
	{name: "x and y like degrees", file: "x,y\n14.25215,49.56631\n", options: sitesIn("x,y\n14.25215,49.56631\n14.25215,50.56631\n", Options{}), want: "0,1", warns: "degrees|lon=x"},
	{name: "the globe", file: middle, options: sitesIn(stops, Options{}), want: "111.19508,111.19508 km"},
	{name: "a form's coordinates", file: "start,_home_latitude,_home_longitude,_home_altitude\n2026-01-05,0,20,412\n", options: sitesIn(stops, Options{}), want: "222.39016,0 km"},
	{name: "in camel case", file: "homeLat,homeLng\n0,22\n", options: sitesIn(stops, Options{}), want: "0,222.39016 km"},
	{name: "two pairs", file: "home_lat,home_lon,work_lat,work_lon\n0,20,0,22\n", options: sitesIn(stops, Options{}), refused: `"home_lat"|"work_lat"|--column lat=`},
	{name: "a guess from the IP address", file: "ResponseId,LocationLatitude,LocationLongitude\nR_1,0,20\n", options: sitesIn(stops, Options{}), refused: "no position"},
	{name: "a date beside them", file: "date,time,lat,lon\n2026-01-05,9:30,0,22\n", options: sitesIn(stops, Options{}), want: "0,222.39016 km", warns: ""},
	{name: "hemispheres beside them", file: "lat,NS,lon,EW\n1,S,1,W\n", options: sitesIn("name,lat,lon\nA,-1,-1\nB,0,-1\n", Options{}), want: "0,111.19508 km"},
	{name: "Web Mercator", file: "wkt\nSRID=3857;POINT(2226389.8158654715 0)\n", options: sitesIn(stops, Options{}), want: "222.39016,0 km"},
	{name: "swapped", file: "lat,lon\n21,0\n", options: sitesIn(stops, Options{}), refused: "line 2|swapped"},
	{name: "at zero", file: "lat,lon\n0,0\n", options: sitesIn(stops, Options{}), want: "2446.291765,2223.901605 km", warns: "line 2|every site"},
	{name: "two systems", file: middle, options: sitesIn(corners, Options{}), refused: "latitude and longitude|x and y|--site-column lon=x"},
	{name: "two codes", file: "wkt\nSRID=27700;POINT(3 4)\n", options: sitesIn("wkt\nSRID=32633;POINT(0 0)\nSRID=32633;POINT(1 0)\n", Options{}), refused: "EPSG:27700|EPSG:32633"},
	{name: "no offset on a surface", file: middle, options: sitesIn(stops, Options{MaxOffset: "2"}), refused: "--max-offset|--route"},
}

func TestSurfaces(t *testing.T) { check(t, surfaceCases) }

var unitCases = []reading{
	{name: "a column of units", file: "distance,unit\n800,m\n2,km\n", options: at("0 km,5 km"), want: "0.8 km; 2 km"},
	{name: "under any header", file: "position;Einheit\n1,5;km\n500;m\n", options: at("0 km,5 km"), want: "1.5 km; 0.5 km"},
	{name: "before the position", file: "Distance unit,distance\nmiles,1\n", options: at("0 km,5 km"), want: "1.609344 km"},
	{name: "an unknown unit", file: "distance,unit\n1,km\n2,km\n3,li\n", options: at("0 km,5 km"), refused: `line 4|"li"`},
	{name: "the unit of a house", file: "position,unit\n1,4B\n2,7\n", want: "1; 2"},
	{name: "sizes beside a stated unit", file: "km,size\n1,m\n2,s\n", want: "1 km; 2 km", warns: "not used"},
	{name: "a sex", file: "position,sex\n1,M\n2,M\n", want: "1; 2", warns: "not used"},
	{name: "the rest of a position", file: "km,m\n12,345\n", refused: `"m" after "km"`},
	{name: "the day of a time", file: "day,time\nMon,9:00\nTue,10:00\n", options: at("8:00,12:00"), refused: `"day"|one cell`},
	{name: "the half of a time", file: "time,half\n9:00,AM\n2:00,PM\n", options: at("8:00,12:00"), refused: `"half"|one cell`},
	{name: "stationing", file: "Station (ft)\n12+34.5\n", options: at("0 ft,5 ft"), want: "1234.5 ft"},
	{name: "a path before the header", file: "home/km,home/weight\n1,2\n", want: "1 km*2"},
}

func TestUnitColumns(t *testing.T) { check(t, unitCases) }

// A path 01 - b - c, with a site at each end.
const (
	path      = "from,to,length\n01,b,4\nb,c,2.5\n"
	pathSites = "name,node\nA,01\nB,c\n"
)

func over(network string, o Options) Options {
	if o.Network = file("net.csv", network); o.Sites == nil && o.SiteList == "" {
		o.Sites = file("s.csv", pathSites)
	}
	return o
}

var networkCases = []reading{
	{name: "nodes", file: "node\nb\n01\n", options: over(path, Options{}), want: "4,2.5; 0,6.5"},
	{name: "accents in two spellings", file: "node\nCafe\u0301\n", options: over(path+"c,Caf\u00e9,1\n", Options{}), want: "7.5,1"},
	{name: "leading zeros", file: "node\n1\n", options: over(path, Options{}), refused: `line 2|"1"|"01"`},
	{name: "at a site", file: "location\nB\n", options: over(path, Options{}), want: "6.5,0"},
	{name: "named like the nodes", file: "village,population\nb,7\n", options: over(path, Options{}), want: "4,2.5*7"},
	{name: "a list of sites", file: "node\nb\n", options: over(path, at("Mill=c,01")), want: "4,2.5", sites: "01; Mill"},
	{name: "as OSMnx writes it", file: "node\nb\n", options: over("u,v,key,oneway,length\n01,b,0,True,4\nb,c,0,False,2.5\n", Options{}), want: "4,2.5", warns: "both directions"},
	{name: "units", file: "node\nb\n", options: over("Source;Target;Length (m)\n01;b;0,4 km\nb;c;2,5\n", Options{}), want: "400,2.5 m"},
	{name: "no header", file: "node\nb\n", options: over("01,b,4\nb,c,2.5\n", Options{}), want: "4,2.5", warns: "three columns"},
	{name: "named columns", file: "node\nb\n", options: over("p,q,id,w\n01,b,1,4\nb,c,2,2.5\n", Options{NetworkColumns: []string{"from=p", "to=q", "length=w"}}), want: "4,2.5"},
	{name: "a list in JSON", file: "node\nb\n", options: over(`[["01", "b", 4], {"from": "b", "to": "c", "length": 2.5}]`, Options{}), want: "4,2.5"},
	{name: "two lengths", file: "node\nb\n", options: over("from,to,km,minutes\n01,c,4,9\n", Options{}), refused: `"km"|"minutes"|--network-column`},
	{name: "no lengths", file: "node\nb\n", options: over("from,to\n01,c\n", Options{}), refused: "no length"},
	{name: "a negative length", file: "node\nb\n", options: over(path+"c,d,-1\n", Options{}), refused: "net.csv, line 4|negative"},
	{name: "a blank end", file: "node\nb\n", options: over(path+"c,,1\n", Options{}), refused: "net.csv, line 4|blank"},
	{name: "an unknown node", file: "node\nb\nz\n", options: over(path, Options{}), refused: `line 3|"z"|net.csv`},
	{name: "out of reach", file: "node\ny\nb\nz\n", options: over(path+"y,z,1\n", Options{}), refused: "in.csv, lines 2 and 4"},
	{name: "a site out of reach", file: "node\nb\n", options: over(path+"y,z,1\n", sitesIn(pathSites+"C,z\n", Options{})), refused: "s.csv, line 4"},
	{name: "nodes without a network", file: "node\nb\n", refused: "--network"},
	{name: "coordinates without a map", file: middle, options: over(path, Options{}), refused: "node"},
	{name: "a map", file: middle, options: over(equator, sitesIn(stops, Options{})), want: "111.19508,111.19508 km"},
	{name: "far from a map", file: "lat,lon\n0.5,20\n", options: over(equator, sitesIn(stops, Options{})), want: "222.39016,0 km", warns: "55.6 km from the network"},
	{name: "left out", file: "lat,lon\n0.5,20\n0,22\n", options: over(equator, sitesIn(stops, Options{MaxOffset: "500 m"})), want: "222.39016,0 km*0; 0,222.39016 km", warns: "kept 1 of 2"},
	{name: "swapped", file: "lat,lon\n21,0\n", options: over(equator, sitesIn(stops, Options{})), refused: "line 2|swapped"},
	{name: "a map in feet", file: "x,y\n0,4\n", options: over(inFeet, sitesIn(corners, Options{})), want: "4,3 ft"},
	{name: "beside degrees", file: middle, options: over(inFeet, sitesIn(corners, Options{})), refused: "EPSG:2223|latitude and longitude"},
	{name: "a route in feet", file: "x,y\n1,4.5\n", options: sitesIn(corners, Options{Route: file("route", inFeet)}), want: "5 ft"},
	{name: "travel on other lines", file: middle, options: over(equator, sitesIn(stops, Options{Travel: "walk"})), refused: "--travel|OpenStreetMap"},
	{name: "a layer of a table", file: "node\nb\n", options: over(path, Options{Layer: "homes"}), refused: "not a map|--layer"},
	{name: "two ways to measure", file: middle, options: over(equator, along(equator)), refused: "--route and --network"},
}

const inFeet = `{"type": "LineString", "coordinates": [[0, 0], [0, 4], [3, 4]],
	"crs": {"type": "name", "properties": {"name": "EPSG:2223"}}}`

func TestNetworks(t *testing.T) { check(t, networkCases) }

const (
	twoPeople = "name\nAnn\n007\n"
	weighted  = "name,population,Mill,Quay\nAnn,5,1,2\n"
)

func given(distances string, columns ...string) Options {
	return Options{Distances: file("d.csv", distances), DistanceColumns: columns, SiteList: "Mill,Quay"}
}

var distanceCases = []reading{
	{name: "wide", file: twoPeople, options: given(",Quay,Mill\nAnn,2,1\n007,4,3\n"), want: "1,2; 3,4"},
	{name: "wide, with units", file: twoPeople, options: given("who;Mill (km);Quay (km)\nann;1,5;2\n007;3;400 m\n"), want: "1.5,2 km; 3,0.4 km"},
	{name: "wide, in two units", file: "name\nAnn\n", options: given("who,Mill (min),Quay (h)\nAnn,50,2\n"), want: "50,120 min"},
	{name: "wide, with the weights", file: weighted, options: given(weighted), want: "1,2*5"},
	{name: "wide, turned", file: twoPeople, options: given("site,Ann,007\nMill,1,3\nQuay,2,4\n"), want: "1,2; 3,4"},
	{name: "wide, by numbers", file: "id\n1\n2\n", options: with(given("ID,1,2\n1,0,5\n2,6,0\n"), func(o *Options) { o.SiteList = "1,2" }), want: "0,5; 6,0", warns: "same names"},
	{name: "wide, from a data frame", file: "id\n0\n1\n", options: with(given(",0,1\n0,0,1\n1,1,0\n"), func(o *Options) { o.SiteList = "0,1" }), want: "0,1; 1,0"},
	{name: "long, by numbers", file: "id\n1\n", options: with(given("1,2,1\n1,1,2\n"), func(o *Options) { o.SiteList = "1,2" }), want: "2,1"},
	{name: "square, by its corner", file: "name\nMill\nQuay\n", options: given("site,Mill,Quay\nMill,0,1\nQuay,9,0\n"), want: "0,9; 1,0"},
	{name: "square, by custom", file: "name\nMill\nQuay\n", options: given(",Mill,Quay\nMill,0,1\nQuay,9,0\n"), want: "0,1; 9,0", warns: "same names|site=1"},
	{name: "square, by the flag", file: "name\nMill\nQuay\n", options: given(",Mill,Quay\nMill,0,1\nQuay,9,0\n", "site=1"), want: "0,9; 1,0"},
	{name: "numbered rows", file: "name\nAnn\n", options: given(",from_id,to_id,travel_time_p50\n1,Ann,Mill,7\n2,Ann,Quay,8\n"), want: "7,8"},
	{name: "a status", file: "name\nAnn\n", options: given("from,to,duration,status\nAnn,Mill,0,ZERO_RESULTS\nAnn,Quay,8,OK\n"), refused: `line 2|"ZERO_RESULTS"`},
	{name: "the largest integer", file: "name\nAnn\n", options: given(",Mill,Quay\nAnn,2147483647,8\n"), refused: `"Ann" to "Mill"`},
	{name: "nines", file: "name\nAnn\n", options: given(",Mill,Quay\nAnn,99999,8\n"), want: "99999,8", warns: "line 2|no way"},
	{name: "a time beside the distance", file: "name\nAnn\n", options: given("from,to,time,distance\nAnn,Mill,1,50\nAnn,Quay,2,90\n"), want: "50,90", warns: `not from "time"`},
	{name: "long", file: twoPeople, options: given("InputID,TargetID,Distance\nAnn,Mill,1\nAnn,Quay,2\n007,Mill,3\n007,Quay,4\n"), want: "1,2; 3,4"},
	{name: "long, from the sites", file: twoPeople, options: given("total_cost,entry_cost,origin_id,destination_id\n1,9,Mill,Ann\n2,9,Quay,Ann\n3,9,Mill,007\n4,9,Quay,007\n"), want: "1,2; 3,4"},
	{name: "long, both names in one", file: twoPeople, options: given("Name,DestinationRank,Total_Miles\nAnn - Mill,1,1\nAnn - Quay,2,2\n007 - Mill,1,3\n007 - Quay,2,4\n"), want: "1,2 mi; 3,4 mi"},
	{name: "long, without a header", file: twoPeople, options: given("Ann,Mill,1\nAnn,Quay,2\n007,Mill,3\n007,Quay,4\n"), want: "1,2; 3,4"},
	{name: "long, among the same names", file: "name\nMill\n", options: given("to,from,minutes\nMill,Mill,0\nQuay,Mill,7\nMill,Quay,9\n"), want: "0,7 min", warns: "1 distance"},
	{name: "travel times", file: "name\nAnn\n", options: given("from,to,duration\nAnn,Mill,0:01:30\nAnn,Quay,1:00:00\n"), want: "1.5,60 min"},
	{name: "a distance and a time", file: "name\nAnn\n", options: given("FROM_ID,TO_ID,DURATION_H,DIST_KM\nAnn,Mill,1,50\nAnn,Quay,2,90\n"), refused: `"DURATION_H"|"DIST_KM"|--distance-column`},
	{name: "of which one is named", file: "name\nAnn\n", options: given("FROM_ID,TO_ID,DURATION_H,DIST_KM\nAnn,Mill,1,50\nAnn,Quay,2,90\n", "distance=DIST_KM"), want: "50,90 km"},
	{name: "others in the table", file: "name\nAnn\n", options: given(",Mill,Quay,Inn\nAnn,1,2,3\nBen,1,2,3\n"), want: "1,2", warns: `2 distances|"Ben"`},
	{name: "a missing pair", file: twoPeople, options: given("from,to,km\nAnn,Mill,1\nAnn,Quay,2\n007,Mill,3\n"), refused: `d.csv|"007" to "Quay"|in.csv, line 3`},
	{name: "a blank", file: twoPeople, options: given(",Mill,Quay\nAnn,1,\n007,3,4\n"), refused: `d.csv, line 2|"Ann" to "Quay"|blank`},
	{name: "no way", file: twoPeople, options: given("from,to,km\nAnn,Mill,1\nAnn,Quay,2\n007,Mill,3\n007,Quay,NULL\n"), refused: `line 5|"007" to "Quay"|"NULL"`},
	{name: "a negative distance", file: twoPeople, options: given(",Mill,Quay\nAnn,1,-1\n007,3,4\n"), refused: `"Ann" to "Quay"|negative`},
	{name: "a pair twice", file: "name\nAnn\n", options: given("from,to,km\nAnn,Mill,1\nAnn,Quay,2\nAnn,Mill,3\n"), refused: "line 4|twice"},
	{name: "a missing person", file: twoPeople, options: given(",Mill,Quay\nAnn,1,2\n7,3,4\n"), refused: `in.csv, line 3|"007"|d.csv`},
	{name: "a missing site", file: twoPeople, options: given(",Mill\nAnn,1\n007,3\n"), refused: `"Quay"|d.csv`},
	{name: "zeros that were lost", file: "name\n007\n", options: given(",Mill,Quay\n7,3,4\n"), refused: `"7"|"007"|zeros`},
}

func TestDistances(t *testing.T) { check(t, distanceCases) }

const onNetwork = `"network": [["a", "b", 4], ["b", "c", 2.5]], "sites": [{"name": "Mill", "node": "a"}, {"name": "Quay", "node": "c"}]`

var generalInstances = []reading{
	{name: "whole", file: `{"facilities": ["Clinic", "Pool", "School"], "network": [["a", "b", 4], ["b", "c", 2.5]], "built": {"School": "Quay"},
		"sites": [{"name": "Mill", "node": "a", "for": ["Pool"]}, {"name": "Quay", "node": "c", "capacity": 2}],
		"agents": [{"node": "b", "needs": {"Clinic": 1, "Pool": 25e-2}}]}`, want: "4,2.5/Clinic+Pool:0.25", sites: "Mill/Pool; Quay*2=School"},
	{name: "bare nodes", file: `{` + onNetwork + `, "agents": ["b", "Quay"]}`, want: "4,2.5; 6.5,0"},
	{name: "nodes with coordinates", file: `{` + onNetwork + `, "nodes": {"a": {"x": 0, "y": 0}, "b": {"x": 1, "y": 0}, "c": {"x": 2, "y": 0}},
		"agents": [{"x": 0.5, "y": 0}]}`, want: "2,4.5"},
	{name: "nodes in two systems", file: `{` + onNetwork + `, "nodes": {"a": {"x": 0, "y": 0}, "b": {"lat": 1, "lon": 0}}, "agents": ["a"]}`, refused: `"b"|like the first`},
	{name: "a short edge", file: "{\"sites\": [\"a\"], \"agents\": [\"a\"],\n\"network\": [[\"a\", \"b\"]]}", refused: "line 2|not an edge"},
	{name: "distances", file: `{"sites": ["Quay", {"name": "Mill"}], "agents": [{"distances": {"Mill": 3, "Quay": 8}}, {"distances": {"Quay": 1, "Mill": 2}}]}`, want: "3,8; 2,1"},
	{name: "a missing distance", file: `{"sites": ["Mill", "Quay"], "agents": [{"name": "Ann", "distances": {"Mill": 3}}]}`, refused: `"Ann" to "Quay"`},
	{name: "a null distance", file: `{"sites": ["Mill", "Quay"], "agents": [{"distances": {"Mill": 3, "Quay": null}}]}`, refused: `"agent 1" to "Quay"`},
	{name: "a distance to nowhere", file: `{"sites": ["Mill", "Quay"], "agents": [{"distances": {"Mill": 3, "Key": 1}}]}`, refused: `"Key"|no site`},
	{name: "the plane", file: `{"unit": "m", "sites": [{"x": 0, "y": 0}, {"x": 3, "y": 4}], "agents": [{"x": 0, "y": 4}]}`, want: "4,3 m"},
	{name: "the globe", file: `{"sites": [{"lat": 0, "lon": 20}, {"lat": 0, "lon": 22}], "agents": [{"lat": 0, "lon": 21}]}`, want: "111.19508,111.19508 km"},
	{name: "mixed places", file: "{\"sites\": [0, 1], \"agents\": [1,\n{\"x\": 0, \"y\": 4}]}", refused: "line 2|one form"},
	{name: "an unknown cost", file: `{"cost": "mean", "sites": [0, 1], "agents": [1]}`, refused: `"mean"`},
	{name: "an unknown need", file: `{"sites": [0, 1], "facilities": ["A", "B"], "agents": [{"position": 1, "needs": {"F3": 2}}]}`, refused: "F3"},
}

func TestGeneralInstances(t *testing.T) { check(t, generalInstances) }
