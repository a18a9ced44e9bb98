package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/space"
)

// A form is the way in which the rows of a sheet give their places.
type form int

const (
	noForm     form = iota
	byPosition      // a number, a time or the name of a site
	byDegrees       // a latitude and a longitude
	byPair          // two coordinates in one cell
	byXY
	byNode // the name of a node, or of a site
	byName // the row's own name, in a table of distances
	bySite // only the name of a site
)

var formRoles = map[form][]role{
	byPosition: {rolePosition},
	byDegrees:  {roleLat, roleLon},
	byPair:     {rolePoint},
	byXY:       {roleX, roleY},
	byNode:     {roleNode},
	byName:     {roleName},
	bySite:     {rolePosition},
}

func (f form) hasPoint() bool { return f == byDegrees || f == byPair || f == byXY }

// placeRole returns the role of the first column of a row's place.
func (s *sheet) placeRole() role { return formRoles[s.form][0] }

// pointForm returns the way in which a sheet gives coordinates, if it does. The one
// that the user named comes first.
func (s *sheet) pointForm(preferPlane bool) form {
	forms := []form{byDegrees, byPair, byXY}
	if preferPlane {
		forms = []form{byXY, byPair, byDegrees}
	}
	forms = slices.DeleteFunc(forms, func(f form) bool {
		return slices.ContainsFunc(formRoles[f], func(r role) bool { return !s.has(r) })
	})
	for _, f := range forms {
		if s.naming.gives(formRoles[f]...) {
			return f
		}
	}
	return append(forms, noForm)[0]
}

// isDrawn reports whether rows that go by name have coordinates too. Those decide
// nothing, and serve for a map.
func (s *sheet) isDrawn() bool {
	return s.form == byName && s.has(roleLat) && s.has(roleLon) && s.rivals[roleLat] == nil &&
		s.rivals[roleLon] == nil
}

// setForm keeps one way to place a row, and leaves the columns of the others unread.
func (s *sheet) setForm(f form) error {
	if f == noForm {
		return s.errNoPlace()
	}
	s.form = f
	reason := "the place is taken from " + format.Quote(s.header[s.cols[s.placeRole()]])
	if f == byName {
		reason = "the distances are given"
	}
	for _, r := range placeRoles {
		if !slices.Contains(formRoles[f], r) && !(s.isDrawn() && (r == roleLat || r == roleLon)) {
			s.drop(reason, r)
		}
	}
	return s.checkRivals()
}

func (s *sheet) errNoPlace() error {
	flag, columns := s.naming.kind.columnFlag, format.QuoteAll(s.header)
	switch {
	case s.has(roleLat) || s.has(roleLon):
		return s.columnErrorf("only one of lat and lon is among the columns %s; "+
			"name the other with %s lat=HEADER or %s lon=HEADER", columns, flag, flag)
	case s.has(roleNode):
		return s.columnErrorf("the rows have nodes, which need a network to lie on; " +
			"give one with --network")
	case s.Source.Sparse && len(s.Sample) > 0:
		return s.Source.Errorf(s.Sample[0].Line, "this %s has no position; give it one, "+
			"or a node, or lat and lon, or x and y", s.naming.kind.noun)
	}
	return s.columnErrorf("no position is among the columns %s; name it with %s position=HEADER",
		columns, flag)
}

// formOnRoute takes the coordinates, unless the user named a position.
func (s *sheet) formOnRoute(planar bool) form {
	f := s.pointForm(planar)
	if s.has(rolePosition) && (f == noForm || s.naming.gives(rolePosition)) {
		return byPosition
	}
	return f
}

// chooseOnNetwork takes the nodes if the network names them, and else the coordinates.
func (s *sheet) chooseOnNetwork(net *space.Space, isAgents bool) error {
	system, hasPoints := net.System()
	isNode := func(text string) bool {
		_, ok := net.Find(text)
		return ok
	}
	points := s.pointForm(system.Planar)
	switch {
	case net.Named() && s.has(roleNode) && !(hasPoints && s.naming.gives(coordinateRoles...)):
		return s.setForm(byNode)
	case hasPoints && points != noForm:
		return s.setForm(points)
	case isAgents && !net.Named() && s.has(rolePosition) && !s.holdsValues(s.cols[rolePosition]):
		return s.setForm(bySite)
	case !net.Named():
		flag := s.naming.kind.columnFlag
		return s.columnErrorf("the network is a map, so each row needs coordinates; "+
			"among the columns %s, name them with %s lat=HEADER and %s lon=HEADER, or x and y",
			format.QuoteAll(s.header), flag, flag)
	}
	// A column called location or village may hold the nodes too.
	for _, r := range []role{rolePosition, roleName} {
		isPlace := r == rolePosition && s.has(r) && !s.holdsValues(s.cols[r])
		if s.has(r) && (isPlace || s.mostly(s.cols[r], isNode)) {
			s.take(roleNode, s.cols[r])
			return s.setForm(byNode)
		}
	}
	return s.columnErrorf("the network is a table of edges, so each row needs a node; "+
		"among the columns %s, name it with %s node=HEADER",
		format.QuoteAll(s.header), s.naming.kind.columnFlag)
}

// chooseInTable takes the names, by which a table of distances knows the rows.
func (s *sheet) chooseInTable() error {
	if s.Headless && !s.has(roleName) && s.has(rolePosition) { // the names are numbers
		s.take(roleName, s.cols[rolePosition])
	}
	if !s.has(roleName) && len(s.header) > 0 && s.isFree(0) && !s.naming.names(roleName) {
		s.take(roleName, 0)
	}
	if !s.has(roleName) {
		return s.columnErrorf("the distances go by name, and no name is among the columns %s; "+
			"name it with %s name=HEADER", format.QuoteAll(s.header), s.naming.kind.columnFlag)
	}
	return s.setForm(byName)
}

// chooseFreely settles between a line and a surface, where no file says how to
// measure. Positions come first, unless the user named coordinates. The sheet of
// agents may be that of the sites.
func chooseFreely(sites, agents *sheet) error {
	planar := sites.pointForm(false) == byXY || agents.pointForm(false) == byXY
	sitePoints, agentPoints := sites.pointForm(planar), agents.pointForm(planar)
	bothPositions := sites.has(rolePosition) && agents.has(rolePosition)
	namesPoints := sites.naming.gives(coordinateRoles...) || agents.naming.gives(coordinateRoles...)
	siteForm, agentForm := byPosition, byPosition
	switch {
	case sitePoints != noForm && agentPoints != noForm && (!bothPositions || namesPoints):
		siteForm, agentForm = sitePoints, agentPoints
	case bothPositions:
	case !agents.has(rolePosition) && agentPoints == noForm:
		return agents.errNoPlace()
	case !sites.has(rolePosition) && sitePoints == noForm:
		return sites.errNoPlace()
	case agentPoints != noForm:
		return errMixedForms(agents, sites)
	case agents.holdsValues(agents.cols[rolePosition]):
		return errMixedForms(sites, agents)
	default:
		siteForm, agentForm = sitePoints, bySite
	}
	if err := agents.setForm(agentForm); err != nil {
		return err
	}
	return sites.setForm(siteForm)
}

// errMixedForms refuses coordinates beside positions on a line.
func errMixedForms(located, typed *sheet) error {
	if located.pointForm(false) == byXY {
		x := strings.TrimSpace(located.header[located.cols[roleX]])
		return located.columnErrorf("the rows have an x and a y, which make a plane, "+
			"but %s has positions on a line; give an x and a y there too, "+
			"or use %s position=%s if y does not count", typed.name, located.naming.kind.columnFlag, x)
	}
	return located.columnErrorf("%s", fmt.Sprintf("the rows have latitudes and longitudes, "+
		"but %s has positions on a line; give that line with --route, or coordinates there too",
		typed.name))
}
