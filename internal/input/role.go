package input

import (
	"slices"
	"strings"
	"unicode"

	"github.com/truesite/truesite/internal/value"
)

// A role is what a column is for.
type role int

const (
	rolePosition role = iota
	roleLat
	roleLon
	rolePoint
	roleX
	roleY
	roleNode
	roleUnit
	roleName
	roleNeeds
	roleWeight
	roleCapacity
	roleFor
	roleBuilt

	// The roles in a table of edges.
	roleFrom
	roleTo
	roleLength

	// The roles in a long table of distances.
	rolePerson
	roleSite
	roleDistance

	roleCount
)

// headings lists the headers of each role, the best first. The very first is the
// role's own name.
var headings = [roleCount][]string{
	rolePosition: {
		"position", "pos", "location", "x", "km", "mile", "milepost", "chainage", "time",
		"miles", "kilometre", "kilometer", "distance", "date", "datetime", "date time",
	},
	roleLat: {"lat", "latitude", "stop lat"},
	roleLon: {"lon", "lng", "long", "longitude", "stop lon"},
	rolePoint: {
		"coordinates", "coords", "latlon", "latlng", "latlong", "lat lon", "lat lng", "lat long",
		"latitude longitude", "lon lat", "lng lat", "longitude latitude", "gps", "wkt",
		"geopoint", "geometry", "geom", "the geom",
	},
	roleX:    {"x", "easting", "eastings", "x coord", "xcoord", "x coordinate", "point x"},
	roleY:    {"y", "northing", "northings", "y coord", "ycoord", "y coordinate", "point y"},
	roleNode: {"node", "node id", "junction", "vertex"},
	roleUnit: {"unit", "units", "uom"},
	roleName: {
		"name", "stop name", "agent", "site", "station", "city", "village", "town", "place",
		"id", "stop id",
	},
	roleNeeds:    {"needs", "need", "preference", "preferences", "facilities", "facility"},
	roleWeight:   {"weight", "weights", "population", "count"},
	roleCapacity: {"capacity"},
	roleFor:      {"for", "suits", "suitable for", "only for"},
	roleBuilt:    {"built", "existing", "already built"},

	roleFrom: {
		"from", "from node", "fromnode", "from id", "source", "u", "start", "start node", "origin",
		"node1", "node 1", "node a", "init node", "tail", "fnode",
	},
	roleTo: {
		"to", "to node", "tonode", "to id", "target", "v", "end", "end node", "destination",
		"node2", "node 2", "node b", "term node", "head", "tnode",
	},
	roleLength: {
		"length", "distance", "len", "dist", "shape length", "shape leng", "km", "m", "miles",
		"metres", "meters", "cost", "weight", "time", "travel time", "minutes", "duration",
	},

	rolePerson: {
		"person", "from", "from id", "origin", "origin id", "originid", "origin name", "originname",
		"inputid", "input id", "source", "source id", "in fid", "agent",
	},
	roleSite: {
		"site", "to", "to id", "destination", "destination id", "destinationid", "destination name",
		"destinationname", "targetid", "target id", "target", "near fid",
	},
	roleDistance: {
		"distance", "dist", "length", "km", "m", "miles", "metres", "meters", "kilometers",
		"kilometres", "time", "travel time", "traveltime", "duration", "minutes", "seconds", "cost",
		"near dist", "agg cost", "network cost",
	},
}

func (r role) String() string { return headings[r][0] }

// holdsWords reports whether the cells of the role are anything but numbers as a rule.
func (r role) holdsWords() bool {
	switch r {
	case roleNode, roleUnit, roleName, roleNeeds, roleFor, roleBuilt, roleFrom, roleTo:
		return true
	}
	return false
}

// A tableKind says what the rows of a table stand for.
type tableKind struct {
	title string // as in "agents"
	noun  string // one row, as in "agent"
	roles []role
	keys  []role // a header names at least one of these

	columnFlag, sheetFlag, layerFlag string
}

var placeRoles = []role{rolePosition, roleLat, roleLon, rolePoint, roleX, roleY, roleNode}

func withPlace(roles ...role) []role {
	return slices.Concat(placeRoles, []role{roleUnit, roleName}, roles)
}

var (
	agentTable = tableKind{
		title: "agents", noun: "agent", roles: withPlace(roleNeeds, roleWeight), keys: placeRoles,
		columnFlag: "--column", sheetFlag: "--sheet", layerFlag: "--layer",
	}
	pointTable = tableKind{
		title: "points", noun: "agent", roles: withPlace(), keys: placeRoles,
		columnFlag: "--column", sheetFlag: "--sheet", layerFlag: "--layer",
	}
	siteTable = tableKind{
		title: "sites", noun: "site", roles: withPlace(roleCapacity, roleFor, roleBuilt), keys: placeRoles,
		columnFlag: "--site-column", sheetFlag: "--site-sheet", layerFlag: "--site-layer",
	}
	edgeTable = tableKind{
		title: "network", noun: "edge",
		roles:      []role{roleFrom, roleTo, roleLength, roleUnit},
		keys:       []role{roleFrom, roleTo},
		columnFlag: "--network-column", sheetFlag: "--network-layer", layerFlag: "--network-layer",
	}
	distanceTable = tableKind{
		title: "distances", noun: "person",
		roles:      []role{rolePerson, roleSite, roleDistance, roleUnit},
		keys:       []role{rolePerson, roleSite, roleDistance},
		columnFlag: "--distance-column", sheetFlag: "--distance-sheet",
	}
	routeFile = tableKind{title: "route", layerFlag: "--route-layer"}
)

// byName returns the kind for rows that need no place, since a table of
// distances knows them by name.
func (k tableKind) byName() tableKind {
	k.keys = append(slices.Clone(k.keys), roleName)
	return k
}

func (k tableKind) has(r role) bool { return slices.Contains(k.roles, r) }

// recognise returns the role of a header, and its rank among that role's headings.
func (k tableKind) recognise(header string) (r role, rank int, ok bool) {
	name := k.heading(header)
	for _, r := range k.roles {
		if rank := slices.Index(headings[r], name); rank >= 0 {
			return r, rank, true
		}
	}
	return 0, 0, false
}

// rank returns the place of a header among the headings of a role, or -1.
func (k tableKind) rank(r role, header string) int {
	return slices.Index(headings[r], k.heading(header))
}

// longestHeading spares the work of taking apart a text that can only be a question.
const longestHeading = 100

// heading returns the words of a header, without its unit.
func (k tableKind) heading(header string) string {
	if len(header) > longestHeading || !strings.ContainsFunc(header, unicode.IsLetter) {
		return ""
	}
	if k.has(rolePosition) {
		return value.ParseHeader(header).Name
	}
	// Routers write Total_TravelTime, total_cost and DURATION_H.
	words := value.Words(header)
	if len(words) > 1 && words[0] == "total" {
		words = words[1:]
	}
	if last := len(words) - 1; last > 0 && isUnit(words[last]) {
		words = words[:last]
	}
	return value.ParseHeader(strings.Join(words, " ")).Name
}
