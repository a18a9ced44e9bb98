package input

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/value"
)

// assign gives the columns their roles: first those that the user named, and then
// by their headers. Where two columns could have a role, it leaves the error for
// when the role turns out to be needed.
func (s *sheet) assign(j *journal) error {
	if err := s.assignNamed(); err != nil {
		return err
	}
	if s.geometry != nil {
		s.assignGeometry()
	}
	s.assignPlane()
	for _, r := range s.naming.kind.roles {
		if r != roleX && r != roleY && !s.has(r) && !s.naming.names(r) {
			s.assignBest(r, s.candidates(r))
		}
	}
	if !s.naming.kind.has(rolePosition) {
		s.assignUnit(roleLength)
		return nil
	}
	s.assignAffixed()
	s.assignGrouped()
	if s.Headless && len(s.naming.headers) == 0 {
		if err := s.guess(j); err != nil {
			return err
		}
	}
	s.recognisePairs()
	s.assignUnit(rolePosition)
	s.assignHemisphere(roleLat, "n", "s", "north", "south")
	s.assignHemisphere(roleLon, "e", "w", "east", "west")
	return nil
}

func (s *sheet) assignNamed() error {
	flag := s.naming.kind.columnFlag
	for _, r := range s.naming.kind.roles {
		want := s.naming.headers[r]
		if want == "" || r == roleNeeds && s.optionsOf(want) != nil {
			continue
		}
		switch found := findColumns(s.Columns, want); len(found) {
		case 0:
			return s.columnErrorf("%s %v=%s names no column; the columns are %s",
				flag, r, want, format.QuoteAll(s.header))
		case 1:
			s.take(r, found[0])
		default:
			return s.columnErrorf("%d columns are called %s; pick one by its number, as in %s %v=%d",
				len(found), format.Quote(want), flag, r, found[0]+1)
		}
	}
	return nil
}

// coordinateRoles are those that a map's geometry makes needless.
var coordinateRoles = []role{roleLat, roleLon, rolePoint, roleX, roleY}

// assignGeometry takes the first two columns of a layer for its places, and
// passes over the attributes that repeat them.
func (s *sheet) assignGeometry() {
	if s.naming.gives(coordinateRoles...) {
		s.uses[0] = use{reason: "other coordinates were named"}
		s.uses[1] = s.uses[0]
		return
	}
	if s.geometry.System().Planar {
		s.take(roleX, 0)
		s.take(roleY, 1)
	} else {
		s.take(roleLat, 0)
		s.take(roleLon, 1)
	}
	for i, h := range s.header {
		r, _, known := s.naming.kind.recognise(h)
		isCoordinate := known && slices.Contains(coordinateRoles, r) || s.rank(roleX, i) >= 0
		if s.isFree(i) && isCoordinate {
			s.uses[i].reason = "the geometry gives the place"
		}
	}
}

// assignPlane takes an x and a y together. Alone, an x is a position.
func (s *sheet) assignPlane() {
	if !s.naming.kind.has(roleX) {
		return
	}
	xs, ys := s.candidates(roleX), s.candidates(roleY)
	if s.naming.gives(roleY) && !s.naming.names(roleX) {
		s.assignBest(roleX, xs)
	}
	if s.naming.names(roleY) || s.has(roleY) || xs == nil && !s.has(roleX) {
		return
	}
	ys = slices.DeleteFunc(ys, func(i int) bool { return len(s.sample(i)) == 0 })
	if s.assignBest(roleY, ys); s.has(roleY) && !s.has(roleX) {
		s.assignBest(roleX, xs)
	}
}

// rank returns the place of a column's header among the headings of a role, or -1.
func (s *sheet) rank(r role, column int) int {
	return slices.Index(headings[r], s.headings[column])
}

// candidates returns the free columns whose header suits a role, the best first.
func (s *sheet) candidates(r role) []int {
	var found []int
	for i := range s.header {
		isOption := r == roleNeeds && s.Columns[i].Group != "" && s.holdsTicks(s.option(i))
		if s.isFree(i) && s.rank(r, i) >= 0 && !isOption {
			found = append(found, i)
		}
	}
	slices.SortStableFunc(found, func(a, b int) int { return s.rank(r, a) - s.rank(r, b) })
	return found
}

// assignBest gives a role to the first of some columns. It has a rival in the
// second, unless it alone has the role's own name.
func (s *sheet) assignBest(r role, found []int) {
	numeric := slices.DeleteFunc(slices.Clone(found), func(i int) bool { return !s.holdsValues(i) })
	if !r.holdsWords() && len(numeric) > 0 {
		found = numeric
	}
	if len(found) == 0 {
		return
	}
	s.take(r, found[0])
	if len(found) > 1 && r != roleName && (s.rank(r, found[0]) != 0 || s.rank(r, found[1]) == 0) {
		a, b, flag := found[0], found[1], s.naming.kind.columnFlag
		s.rivals[r] = s.columnErrorf("both %s and %s could be the %v; pick one with %s %v=%d or %s %v=%d",
			format.Quote(s.header[a]), format.Quote(s.header[b]), r, flag, r, a+1, flag, r, b+1)
	}
}

// checkRivals refuses a table in which a role that is in use could be another column's.
func (s *sheet) checkRivals() error { return cmp.Or(s.rivals[:]...) }

// assignAffixed looks for coordinates under headers such as _home_latitude, if
// there are none under plain ones. The two of a pair must share their other words.
func (s *sheet) assignAffixed() {
	if slices.ContainsFunc(coordinateRoles, func(r role) bool { return s.has(r) || s.naming.names(r) }) {
		return
	}
	var columns [roleCount][]int
	stems := make([]string, len(s.header))
	for i, h := range s.header {
		r, stem, ok := affixedCoordinate(h)
		switch {
		case !ok || !s.isFree(i) || !s.holdsValues(i):
		case stem == "location" && s.isFromQualtrics():
			s.uses[i].reason = "Qualtrics guesses it from the IP address"
		default:
			columns[r], stems[i] = append(columns[r], i), stem
		}
	}
	paired := func(own, other role) []int {
		return slices.DeleteFunc(slices.Clone(columns[own]), func(i int) bool {
			return !slices.ContainsFunc(columns[other], func(j int) bool { return stems[i] == stems[j] })
		})
	}
	for _, pair := range [][2]role{{roleLat, roleLon}, {roleX, roleY}} {
		if first := paired(pair[0], pair[1]); len(first) > 0 {
			s.assignBest(pair[0], first)
			s.assignBest(pair[1], paired(pair[1], pair[0]))
			return
		}
	}
	s.assignBest(rolePoint, slices.DeleteFunc(columns[rolePoint], func(i int) bool {
		return !s.mostly(i, value.IsPair)
	}))
}

func (s *sheet) isFromQualtrics() bool {
	return slices.ContainsFunc(s.headings, func(h string) bool {
		return slices.Contains([]string{"responseid", "response id", "ipaddress", "ip address"}, h)
	})
}

// assignGrouped fills the open roles from headers such as household/weight, in which
// a form puts the name of a group before that of its question.
func (s *sheet) assignGrouped() {
	for _, r := range []role{rolePosition, roleNode, roleName, roleNeeds, roleWeight, roleCapacity} {
		hasPlace := slices.ContainsFunc(placeRoles, s.has)
		if !s.naming.kind.has(r) || s.has(r) || s.naming.names(r) || hasPlace && r <= roleNode {
			continue
		}
		var found []int
		for i, h := range s.header {
			slash := strings.LastIndexByte(h, '/')
			isPath := slash > 0 && !strings.Contains(h[:slash], " ")
			if isPath && s.isFree(i) && s.naming.kind.rank(r, h[slash+1:]) >= 0 {
				found = append(found, i)
			}
		}
		s.assignBest(r, found)
	}
}

// recognisePairs finds coordinates in a column that is called like a position.
func (s *sheet) recognisePairs() {
	if !s.has(rolePosition) || s.has(rolePoint) {
		return
	}
	column := s.cols[rolePosition]
	isPair := func(text string) bool {
		return value.IsPair(text) && !isNumber(text)
	}
	if slices.ContainsFunc(s.sample(column), isPair) {
		s.rivals[rolePoint] = s.rivals[rolePosition]
		s.cols[rolePosition], s.rivals[rolePosition] = none, nil
		s.take(rolePoint, column)
	}
}

// assignUnit finds the column with the unit of each cell of a role. Its cells show
// it, whatever its header says: a "unit" may as well be a flat.
func (s *sheet) assignUnit(r role) {
	if s.has(roleUnit) && !s.naming.gives(roleUnit) && !s.mostly(s.cols[roleUnit], isUnit) {
		s.drop("its cells are no units of length or time", roleUnit)
	}
	if !s.has(roleUnit) && !s.naming.names(roleUnit) {
		var found []int
		for i := range s.header {
			if s.isFree(i) && s.holdsUnits(i, i == s.cols[r]+1) {
				found = append(found, i)
			}
		}
		s.assignBest(roleUnit, found)
	}
	if !s.has(r) {
		s.drop("no column of lengths is read", roleUnit)
		return
	}
	s.beside[r], s.cols[roleUnit] = s.cols[roleUnit], none
	s.rivals[r] = cmp.Or(s.rivals[r], s.rivals[roleUnit])
	s.rivals[roleUnit] = nil
}

// holdsUnits reports whether a column under any header holds units. Capitals such
// as M, S or MI are sexes, sizes and states, unless the header speaks of units.
func (s *sheet) holdsUnits(column int, follows bool) bool {
	saysUnit := slices.ContainsFunc(value.Words(s.header[column]), func(word string) bool {
		return slices.Contains(headings[roleUnit], word)
	})
	if saysUnit {
		return s.mostly(column, isUnit)
	}
	texts := s.sample(column)
	isOther := func(text string) bool { return !isUnit(text) || len(text) < 3 && text == strings.ToUpper(text) }
	isLong := func(text string) bool { return len(text) > 1 }
	return !slices.ContainsFunc(texts, isOther) && len(texts) > 0 &&
		(follows || slices.ContainsFunc(texts, isLong))
}

// assignHemisphere finds a column with the hemisphere of each latitude or longitude.
func (s *sheet) assignHemisphere(r role, words ...string) {
	if !s.has(r) || s.geometry != nil {
		return
	}
	for i, h := range s.header {
		texts := s.sample(i)
		isOther := func(text string) bool { return !slices.Contains(words, format.Fold(text)) }
		if !s.isFree(i) || len(texts) == 0 || slices.ContainsFunc(texts, isOther) {
			continue
		}
		// North and south may as well be districts, or the banks of a river.
		name := value.ParseHeader(h).Name
		isNamed := strings.Contains(name, "hemi") || strings.HasPrefix(name, r.String()) ||
			slices.Contains([]string{"ns", "n s", "ew", "e w"}, name) ||
			strings.Contains(name, "gps"+r.String())
		if isNamed || i == s.cols[r]+1 && len(texts[0]) == 1 && r == roleLat ||
			i == s.cols[r]+1 && s.beside[roleLat] != none {
			s.beside[r], s.uses[i] = i, use{role: "hemisphere"}
			return
		}
	}
}

// guess reads a table without a header, if that can be done in only one way.
func (s *sheet) guess(j *journal) error {
	var read []string
	for i := range s.header {
		if len(s.sample(i)) == 0 {
			continue
		}
		r := s.guessRole(i)
		if s.has(r) {
			cure := fmt.Sprintf("add a header row, or name the columns by number, as in %s position=%d",
				s.naming.kind.columnFlag, max(s.cols[rolePosition], 0)+1)
			if s.Source.Separator == ',' && len(s.header) == 2 {
				cure += "; if the commas are decimal, use --decimal comma"
			}
			return s.columnErrorf("there is no header, and both column %d and column %d could be the %v; %s",
				s.cols[r]+1, i+1, r, cure)
		}
		s.take(r, i)
		read = append(read, fmt.Sprintf("column %d as the %v", i+1, r))
	}
	if len(read) > 1 {
		j.warnf("%s has no header: read %s", s.name, strings.Join(read, ", "))
	}
	return nil
}

// guessRole takes values for positions, and words for names unless they repeat.
func (s *sheet) guessRole(column int) role {
	if s.holdsValues(column) {
		return rolePosition
	}
	distinct := map[string]bool{}
	for _, row := range s.Sample {
		distinct[format.Fold(row.Cell(column).Text)] = true
	}
	saysNeeds := distinct["both"] || distinct["all"] || distinct["f1"] || distinct["f2"]
	isNeeds := len(distinct) < len(s.Sample) || s.has(roleName) || saysNeeds
	if isNeeds && !s.naming.kind.has(roleCapacity) {
		return roleNeeds
	}
	return roleName
}
