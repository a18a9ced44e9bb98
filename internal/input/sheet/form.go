package sheet

import (
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/space"
)

// A Form is the way in which the rows of a sheet give their places.
type Form int

// The forms.
const (
	noForm     Form = iota
	ByPosition      // a number, a time or the name of a site
	ByDegrees       // a latitude and a longitude
	ByPair          // two coordinates in one cell
	ByXY
	ByNode // the name of a node, or of a site
	ByName // the row's own name, in a table of distances
	BySite // only the name of a site
)

var formRoles = map[Form][]Role{
	ByPosition: {Position},
	ByDegrees:  {Lat, Lon},
	ByPair:     {Point},
	ByXY:       {X, Y},
	ByNode:     {Node},
	ByName:     {Name},
	BySite:     {Position},
}

// HasPoint reports whether the form gives coordinates.
func (f Form) HasPoint() bool { return f == ByDegrees || f == ByPair || f == ByXY }

// PlaceRole returns the role of the first column of a row's place.
func (s *Sheet) PlaceRole() Role { return formRoles[s.Form][0] }

// pointForm returns the way in which a sheet gives coordinates, if it does. The one
// that the user named comes first.
func (s *Sheet) pointForm(preferPlane bool) Form {
	forms := []Form{ByDegrees, ByPair, ByXY}
	if preferPlane {
		forms = []Form{ByXY, ByPair, ByDegrees}
	}
	forms = slices.DeleteFunc(forms, func(f Form) bool {
		return slices.ContainsFunc(formRoles[f], func(r Role) bool { return !s.Has(r) })
	})
	for _, f := range forms {
		if s.Naming.Gives(formRoles[f]...) {
			return f
		}
	}
	return append(forms, noForm)[0]
}

// IsDrawn reports whether rows that go by name have coordinates too. Those decide
// nothing, and serve for a map.
func (s *Sheet) IsDrawn() bool {
	return s.Form == ByName && s.Has(Lat) && s.Has(Lon) && s.rivals[Lat] == nil &&
		s.rivals[Lon] == nil
}

// SetForm keeps one way to place a row, and leaves the columns of the others unread.
func (s *Sheet) SetForm(f Form) error {
	if f == noForm {
		return s.errNoPlace()
	}
	s.Form = f
	reason := "the place is taken from " + format.Quote(s.Header[s.Column[s.PlaceRole()]])
	if f == ByName {
		reason = "the distances are given"
	}
	for _, r := range PlaceRoles {
		isForMap := s.IsDrawn() && (r == Lat || r == Lon)
		if !slices.Contains(formRoles[f], r) && !isForMap {
			s.drop(reason, r)
		}
	}
	return s.checkRivals()
}

func (s *Sheet) errNoPlace() error {
	flag, columns := s.Flag(), format.QuoteAll(s.Header)
	switch {
	case s.Has(Lat) || s.Has(Lon):
		return s.ColumnErrorf("only one of lat and lon is among the columns %s; "+
			"name the other with %s lat=HEADER or %s lon=HEADER", columns, flag, flag)
	case s.Has(Node):
		return s.ColumnErrorf("the rows have nodes, which need a network to lie on; " +
			"give one with --network")
	case s.Source.Sparse && len(s.Sample) > 0:
		return s.Source.Errorf(s.Sample[0].Line, "this %s has no position; give it one, "+
			"or a node, or lat and lon, or x and y", s.Naming.Kind.Noun)
	}
	return s.ColumnErrorf("no position is among the columns %s; name it with %s position=HEADER",
		columns, flag)
}

// FormOnRoute takes the coordinates, unless the user named a position.
func (s *Sheet) FormOnRoute(planar bool) Form {
	f := s.pointForm(planar)
	if s.Has(Position) && (f == noForm || s.Naming.Gives(Position)) {
		return ByPosition
	}
	return f
}

// ChooseOnNetwork takes the nodes if the network names them, and else the coordinates.
func (s *Sheet) ChooseOnNetwork(net *space.Space, isAgents bool) error {
	system, hasPoints := net.System()
	isNode := func(text string) bool {
		_, ok := net.Find(text)
		return ok
	}
	points := s.pointForm(system.Planar)
	switch {
	case net.Named() && s.Has(Node) && (!hasPoints || !s.Naming.Gives(coordinateRoles...)):
		return s.SetForm(ByNode)
	case hasPoints && points != noForm:
		return s.SetForm(points)
	case isAgents && !net.Named() && s.Has(Position) && !s.holdsValues(s.Column[Position]):
		return s.SetForm(BySite)
	case !net.Named():
		flag := s.Flag()
		return s.ColumnErrorf("the network is a map, so each row needs coordinates; "+
			"among the columns %s, name them with %s lat=HEADER and %s lon=HEADER, or x and y",
			format.QuoteAll(s.Header), flag, flag)
	}
	// A column called location or village may hold the nodes too.
	for _, r := range []Role{Position, Name} {
		isPlace := r == Position && s.Has(r) && !s.holdsValues(s.Column[r])
		if s.Has(r) && (isPlace || s.mostly(s.Column[r], isNode)) {
			s.take(Node, s.Column[r])
			return s.SetForm(ByNode)
		}
	}
	return s.ColumnErrorf("the network is a table of edges, so each row needs a node; "+
		"among the columns %s, name it with %s node=HEADER",
		format.QuoteAll(s.Header), s.Flag())
}

// ChooseOwnDistances takes the column that names each agent's row of distances.
func (s *Sheet) ChooseOwnDistances() error {
	s.take(Node, slices.Index(s.Header, "distances"))
	return s.SetForm(ByNode)
}

// ChooseInTable takes the names, by which a table of distances knows the rows.
func (s *Sheet) ChooseInTable() error {
	if s.Headless && !s.Has(Name) && s.Has(Position) { // the names are numbers
		s.take(Name, s.Column[Position])
	}
	if !s.Has(Name) && len(s.Header) > 0 && s.isFree(0) && !s.Naming.names(Name) {
		s.take(Name, 0)
	}
	if !s.Has(Name) {
		return s.ColumnErrorf("the distances go by name, and no name is among the columns %s; "+
			"name it with %s name=HEADER", format.QuoteAll(s.Header), s.Flag())
	}
	return s.SetForm(ByName)
}

// ChooseFreely settles between a line and a surface, where no file says how to
// measure. Positions come first, unless the user named coordinates. The sheet of
// agents may be that of the sites.
func ChooseFreely(sites, agents *Sheet) error {
	planar := sites.pointForm(false) == ByXY || agents.pointForm(false) == ByXY
	sitePoints, agentPoints := sites.pointForm(planar), agents.pointForm(planar)
	bothPositions := sites.Has(Position) && agents.Has(Position)
	namesPoints := sites.Naming.Gives(coordinateRoles...) || agents.Naming.Gives(coordinateRoles...)
	siteForm, agentForm := ByPosition, ByPosition
	switch {
	case sitePoints != noForm && agentPoints != noForm && (!bothPositions || namesPoints):
		siteForm, agentForm = sitePoints, agentPoints
	case bothPositions:
	case !agents.Has(Position) && agentPoints == noForm:
		return agents.errNoPlace()
	case !sites.Has(Position) && sitePoints == noForm:
		return sites.errNoPlace()
	case agentPoints != noForm:
		return errMixedForms(agents, sites)
	case agents.holdsValues(agents.Column[Position]):
		return errMixedForms(sites, agents)
	default:
		siteForm, agentForm = sitePoints, BySite
	}
	if err := agents.SetForm(agentForm); err != nil {
		return err
	}
	return sites.SetForm(siteForm)
}

// errMixedForms refuses coordinates beside positions on a line.
func errMixedForms(located, typed *Sheet) error {
	if located.pointForm(false) == ByXY {
		x := strings.TrimSpace(located.Header[located.Column[X]])
		return located.ColumnErrorf("the rows have an x and a y, which make a plane, "+
			"but %s has positions on a line; give an x and a y there too, "+
			"or use %s position=%s if y does not count", typed.Name, located.Flag(), x)
	}
	return located.ColumnErrorf("the rows have latitudes and longitudes, "+
		"but %s has positions on a line; give that line with --route, or coordinates there too",
		typed.Name)
}
