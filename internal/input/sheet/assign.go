package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/value"
)

// Assign gives the columns their roles: first those that the user named, and then
// by their headers. Where two columns could have a role, it leaves the error for
// when the role turns out to be needed.
func (s *Sheet) Assign(j *journal.Journal) error { return assigner{s}.assignAll(j) }

// An assigner gives roles to the columns of a sheet.
type assigner struct{ *Sheet }

func (s assigner) assignAll(j *journal.Journal) error {
	if err := s.assignNamed(); err != nil {
		return err
	}
	if s.Geometry != nil {
		s.assignGeometry()
	}
	s.assignPlane()
	for _, r := range s.Naming.Kind.Roles {
		if r != X && r != Y && !s.Has(r) && !s.Naming.names(r) {
			s.assignBest(r, s.candidates(r))
		}
	}
	if !s.Naming.Kind.Has(Position) {
		s.assignUnit(Length)
		return nil
	}
	s.assignAffixed()
	s.assignGrouped()
	s.assignStationing()
	if s.IsGuessed() {
		if err := s.guess(j); err != nil {
			return err
		}
	}
	s.recognisePairs()
	s.assignUnit(Position)
	s.assignHemisphere(Lat, "n", "s", "north", "south")
	s.assignHemisphere(Lon, "e", "w", "east", "west")
	return nil
}

func (s assigner) assignNamed() error {
	flag := s.Flag()
	for _, r := range s.Naming.Kind.Roles {
		want := s.Naming.headers[r]
		if want == "" || r == Needs && needFinder(s).optionsOf(want) != nil {
			continue
		}
		switch found := findColumns(s.Columns, want); len(found) {
		case 0:
			return s.ColumnErrorf("%s %v=%s names no column; the columns are %s",
				flag, r, want, format.QuoteAll(s.Header))
		case 1:
			s.take(r, found[0])
		default:
			return s.ColumnErrorf("%d columns are called %s; pick one by its number, as in %s %v=%d",
				len(found), format.Quote(want), flag, r, found[0]+1)
		}
	}
	return nil
}

// coordinateRoles are those that a map's geometry makes needless.
var coordinateRoles = []Role{Lat, Lon, Point, X, Y}

// assignGeometry takes the first two columns of a layer for its places, and
// passes over the attributes that repeat them.
func (s assigner) assignGeometry() {
	if s.Naming.Gives(coordinateRoles...) {
		s.uses[0] = use{reason: "other coordinates were named"}
		s.uses[1] = s.uses[0]
		return
	}
	if s.Geometry.System().Planar {
		s.take(X, 0)
		s.take(Y, 1)
	} else {
		s.take(Lat, 0)
		s.take(Lon, 1)
	}
	for i, h := range s.Header {
		r, known := s.Naming.Kind.recognise(h)
		isCoordinate := known && slices.Contains(coordinateRoles, r) || s.rank(X, i) >= 0
		if s.isFree(i) && isCoordinate {
			s.uses[i].reason = "the geometry gives the place"
		}
	}
}

// assignPlane takes an x and a y together. Alone, an x is a position.
func (s assigner) assignPlane() {
	if !s.Naming.Kind.Has(X) {
		return
	}
	xs, ys := s.candidates(X), s.candidates(Y)
	if s.Naming.Gives(Y) && !s.Naming.names(X) {
		s.assignBest(X, xs)
	}
	if s.Naming.names(Y) || s.Has(Y) || xs == nil && !s.Has(X) {
		return
	}
	ys = slices.DeleteFunc(ys, func(i int) bool { return len(s.sample(i)) == 0 })
	s.assignBest(Y, ys)
	if s.Has(Y) && !s.Has(X) {
		s.assignBest(X, xs)
	}
}

// rank returns the place of a column's header among the headings of a role, or -1.
func (s assigner) rank(r Role, column int) int {
	return slices.Index(headings[r], s.headings[column])
}

// candidates returns the free columns whose header suits a role, the best first.
func (s assigner) candidates(r Role) []int {
	var found []int
	for i := range s.Header {
		isOption := r == Needs && needFinder(s).isTickedOption(i)
		if s.isFree(i) && s.rank(r, i) >= 0 && !isOption {
			found = append(found, i)
		}
	}
	slices.SortStableFunc(found, func(a, b int) int { return s.rank(r, a) - s.rank(r, b) })
	return found
}

// assignBest gives a role to the first of some columns. It has a rival in the
// second, unless it alone has the role's own name.
func (s assigner) assignBest(r Role, found []int) {
	numeric := slices.DeleteFunc(slices.Clone(found), func(i int) bool { return !s.holdsValues(i) })
	if !r.holdsWords() && len(numeric) > 0 {
		found = numeric
	}
	if len(found) == 0 {
		return
	}
	s.take(r, found[0])
	if len(found) > 1 && r != Name && (s.rank(r, found[0]) != 0 || s.rank(r, found[1]) == 0) {
		a, b, flag := found[0], found[1], s.Flag()
		s.rivals[r] = s.ColumnErrorf("both %s and %s could be the %v; "+
			"pick one with %s %v=%d or %s %v=%d",
			format.Quote(s.Header[a]), format.Quote(s.Header[b]), r, flag, r, a+1, flag, r, b+1)
	}
}

// checkRivals refuses a table in which a role that is in use could be another column's.
func (s *Sheet) checkRivals() error { return cmp.Or(s.rivals[:]...) }

// assignAffixed looks for coordinates under headers such as _home_latitude, if
// there are none under plain ones. The two of a pair must share their other words.
func (s assigner) assignAffixed() {
	if slices.ContainsFunc(coordinateRoles, func(r Role) bool {
		return s.Has(r) ||
			s.Naming.names(r)
	}) {
		return
	}
	var columns [roleCount][]int
	stems := make([]string, len(s.Header))
	for i, h := range s.Header {
		r, stem, ok := affixedCoordinate(h)
		switch {
		case !ok || !s.isFree(i) || !s.holdsValues(i):
		case stem == "location" && s.isFromQualtrics():
			s.uses[i].reason = "Qualtrics guesses it from the IP address"
		default:
			columns[r], stems[i] = append(columns[r], i), stem
		}
	}
	paired := func(own, other Role) []int {
		return slices.DeleteFunc(slices.Clone(columns[own]), func(i int) bool {
			return !slices.ContainsFunc(columns[other], func(j int) bool {
				return stems[i] == stems[j]
			})
		})
	}
	for _, pair := range [][2]Role{{Lat, Lon}, {X, Y}} {
		if first := paired(pair[0], pair[1]); len(first) > 0 {
			s.assignBest(pair[0], first)
			s.assignBest(pair[1], paired(pair[1], pair[0]))
			return
		}
	}
	s.assignBest(Point, slices.DeleteFunc(columns[Point], func(i int) bool {
		return !s.mostly(i, value.IsPair)
	}))
}

func (s assigner) isFromQualtrics() bool {
	return slices.ContainsFunc(s.headings, func(h string) bool {
		return slices.Contains([]string{"responseid", "response id", "ipaddress", "ip address"}, h)
	})
}

// assignGrouped fills the open roles from headers such as household/weight, in which
// a form puts the name of a group before that of its question.
func (s assigner) assignGrouped() {
	for _, r := range []Role{Position, Node, Name, Needs, Weight, Capacity} {
		hasPlace := slices.ContainsFunc(PlaceRoles, s.Has)
		if !s.Naming.Kind.Has(r) || s.Has(r) || s.Naming.names(r) || hasPlace && r <= Node {
			continue
		}
		var found []int
		for i, h := range s.Header {
			slash := strings.LastIndexByte(h, '/')
			isPath := slash > 0 && !strings.Contains(h[:slash], " ")
			if isPath && s.isFree(i) && s.Naming.Kind.rank(r, h[slash+1:]) >= 0 {
				found = append(found, i)
			}
		}
		s.assignBest(r, found)
	}
}

// assignStationing takes a position from a header that more often heads a name or
// a key, if the rows have no other place and its cells are like 12+34.
func (s assigner) assignStationing() {
	if slices.ContainsFunc(PlaceRoles, s.Has) || s.Naming.names(Position) {
		return
	}
	isStation := func(text string) bool { return strings.Contains(text, "+") }
	for i, heading := range s.headings {
		isCalled := slices.Contains([]string{"station", "stationing", "sta", "pk", "kp", "ch"},
			heading)
		if isCalled && !s.Has(Position) && s.mostly(i, isStation) {
			if s.Column[Name] == i {
				s.Column[Name] = None
			}
			s.take(Position, i)
		}
	}
}

// recognisePairs finds coordinates in a column that is called like a position.
func (s assigner) recognisePairs() {
	if !s.Has(Position) || s.Has(Point) {
		return
	}
	column := s.Column[Position]
	isPair := func(text string) bool {
		return value.IsPair(text) && !isNumber(text)
	}
	if slices.ContainsFunc(s.sample(column), isPair) {
		s.rivals[Point] = s.rivals[Position]
		s.Column[Position], s.rivals[Position] = None, nil
		s.take(Point, column)
	}
}
