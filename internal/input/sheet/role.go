package sheet

import (
	"slices"
	"strings"
	"unicode"

	"github.com/truesite/truesite/internal/value"
)

// A Role is what a column is for.
type Role int

// The roles. A table of edges has From, To and Length, and a long table of
// distances has Person, Site and Distance.
const (
	Position Role = iota
	Lat
	Lon
	Point
	X
	Y
	Node
	Unit
	Name
	Needs
	Weight
	Capacity
	For
	Built

	From
	To
	Length

	Person
	Site
	Distance

	roleCount
)

// headings lists the headers of each role, the best first. The very first is the
// role's own name.
var headings = [roleCount][]string{
	Position: {
		"position", "pos", "location", "x", "km", "mile", "milepost", "chainage", "time",
		"miles", "kilometre", "kilometer", "distance", "date", "datetime", "date time",
	},
	Lat: {"lat", "latitude", "stop lat"},
	Lon: {"lon", "lng", "long", "longitude", "stop lon"},
	Point: {
		"coordinates", "coords", "latlon", "latlng", "latlong", "lat lon", "lat lng", "lat long",
		"latitude longitude", "lon lat", "lng lat", "longitude latitude", "gps", "wkt",
		"geopoint", "geometry", "geom", "the geom",
	},
	X:    {"x", "easting", "eastings", "x coord", "xcoord", "x coordinate", "point x"},
	Y:    {"y", "northing", "northings", "y coord", "ycoord", "y coordinate", "point y"},
	Node: {"node", "node id", "junction", "vertex"},
	Unit: {"unit", "units", "uom"},
	Name: {
		"name", "stop name", "agent", "site", "station", "city", "village", "town", "place",
		"id", "stop id",
	},
	Needs:    {"needs", "need", "preference", "preferences", "facilities", "facility"},
	Weight:   {"weight", "weights", "population", "count"},
	Capacity: {"capacity"},
	For:      {"for", "suits", "suitable for", "only for"},
	Built:    {"built", "existing", "already built"},

	From: {
		"from", "from node", "fromnode", "from id", "source", "u", "start", "start node", "origin",
		"node1", "node 1", "node a", "init node", "tail", "fnode",
	},
	To: {
		"to", "to node", "tonode", "to id", "target", "v", "end", "end node", "destination",
		"node2", "node 2", "node b", "term node", "head", "tnode",
	},
	Length: {
		"length", "distance", "len", "dist", "shape length", "shape leng", "km", "m", "miles",
		"metres", "meters", "cost", "weight", "time", "travel time", "minutes", "duration",
	},

	Person: {
		"person", "from", "from id", "origin", "origin id", "originid", "origin name", "originname",
		"inputid", "input id", "source", "source id", "in fid", "agent", "from index", "start", "von",
	},
	Site: {
		"site", "to", "to id", "destination", "destination id", "destinationid", "destination name",
		"destinationname", "targetid", "target id", "target", "near fid", "to index",
		"ziel", "nach",
	},
	Distance: {
		"distance", "dist", "length", "km", "m", "miles", "metres", "meters", "kilometers",
		"kilometres", "time", "travel time", "traveltime", "duration", "minutes", "seconds", "cost",
		"near dist", "agg cost", "network cost",
	},
}

func (r Role) String() string { return headings[r][0] }

// holdsWords reports whether the cells of the role are anything but numbers as a rule.
func (r Role) holdsWords() bool {
	switch r {
	case Node, Unit, Name, Needs, For, Built, From, To:
		return true
	}
	return false
}

// A Kind says what the rows of a table stand for.
type Kind struct {
	Title string // as in "agents"
	Noun  string // one row, as in "agent"
	Roles []Role
	keys  []Role // a header names at least one of these

	columnFlag, SheetFlag, LayerFlag string
}

// PlaceRoles are those that can say where a row lies.
var PlaceRoles = []Role{Position, Lat, Lon, Point, X, Y, Node}

func withPlace(roles ...Role) []Role {
	return slices.Concat(PlaceRoles, []Role{Unit, Name}, roles)
}

// The kinds of table. A route has no columns, and only a flag for its layer.
var (
	AgentTable = Kind{
		Title: "agents", Noun: "agent", Roles: withPlace(Needs, Weight), keys: PlaceRoles,
		columnFlag: "--column", SheetFlag: "--sheet", LayerFlag: "--layer",
	}
	PointTable = Kind{
		Title: "points", Noun: "agent", Roles: withPlace(), keys: PlaceRoles,
		columnFlag: "--column", SheetFlag: "--sheet", LayerFlag: "--layer",
	}
	SiteTable = Kind{
		Title: "sites", Noun: "site", Roles: withPlace(Capacity, For, Built), keys: PlaceRoles,
		columnFlag: "--site-column", SheetFlag: "--site-sheet", LayerFlag: "--site-layer",
	}
	EdgeTable = Kind{
		Title: "network", Noun: "edge",
		Roles:      []Role{From, To, Length, Unit},
		keys:       []Role{From, To},
		columnFlag: "--network-column", SheetFlag: "--network-layer", LayerFlag: "--network-layer",
	}
	DistanceTable = Kind{
		Title: "distances", Noun: "person",
		Roles:      []Role{Person, Site, Distance, Unit},
		keys:       []Role{Person, Site, Distance},
		columnFlag: "--distance-column", SheetFlag: "--distance-sheet",
	}
	RouteFile = Kind{Title: "route", LayerFlag: "--route-layer"}
)

// WithoutPlaces returns the kind for rows that need no place, since a table of
// distances knows them by name.
func (k Kind) WithoutPlaces() Kind {
	k.keys = append(slices.Clone(k.keys), Name)
	return k
}

// Has reports whether tables of the kind have the role.
func (k Kind) Has(r Role) bool { return slices.Contains(k.Roles, r) }

// recognise returns the role of a header.
func (k Kind) recognise(header string) (r Role, ok bool) {
	name := k.heading(header)
	for _, r := range k.Roles {
		if slices.Contains(headings[r], name) {
			return r, true
		}
	}
	return 0, false
}

// rank returns the place of a header among the headings of a role, or -1.
func (k Kind) rank(r Role, header string) int {
	return slices.Index(headings[r], k.heading(header))
}

// longestHeading spares the work of taking apart a text that can only be a question.
const longestHeading = 100

// heading returns the words of a header, without its unit.
func (k Kind) heading(header string) string {
	if len(header) > longestHeading || !strings.ContainsFunc(header, unicode.IsLetter) {
		return ""
	}
	if k.Has(Position) {
		return value.ParseHeader(header).Name
	}
	// Routers write Total_TravelTime, total_cost and DURATION_H.
	words := value.Words(header)
	if len(words) > 1 && words[0] == "total" {
		words = words[1:]
	}
	if last := len(words) - 1; last > 0 && IsUnit(words[last]) {
		words = words[:last]
	}
	return value.ParseHeader(strings.Join(words, " ")).Name
}
