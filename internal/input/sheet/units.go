package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/value"
)

// assignUnit finds the column with the unit of each cell of a role. Its cells show
// it, whatever its header says: a "unit" may as well be a flat.
func (s assigner) assignUnit(r Role) {
	if s.Has(Unit) && !s.Naming.Gives(Unit) && !s.mostly(s.Column[Unit], IsUnit) {
		s.drop("its cells are no units of length or time", Unit)
	}
	if !s.Has(Unit) && !s.Naming.names(Unit) {
		var found []int
		for i := range s.Header {
			if s.isFree(i) && s.holdsUnits(i, r) {
				found = append(found, i)
			}
		}
		s.assignBest(Unit, found)
	}
	if !s.Has(r) {
		s.drop("no column of lengths is read", Unit)
		return
	}
	s.Beside[r], s.Column[Unit] = s.Column[Unit], None
	s.rivals[r] = cmp.Or(s.rivals[r], s.rivals[Unit])
	s.rivals[Unit] = nil
}

// holdsUnits reports whether a column under any header holds units. Capitals such
// as M, S or MI are sexes, sizes and states, unless the header speaks of units.
func (s assigner) holdsUnits(column int, r Role) bool {
	saysUnit := slices.ContainsFunc(value.Words(s.Header[column]), func(word string) bool {
		return slices.Contains(headings[Unit], word)
	})
	if saysUnit {
		return s.mostly(column, IsUnit)
	}
	if !s.Has(r) || value.ParseHeader(s.Header[s.Column[r]]).Unit != "" {
		return false
	}
	texts, follows := s.sample(column), column == s.Column[r]+1
	isOther := func(text string) bool {
		return !IsUnit(text) || len(text) <= len("MI") && text == strings.ToUpper(text)
	}
	isLong := func(text string) bool { return len(text) > 1 }
	return !slices.ContainsFunc(texts, isOther) && len(texts) > 0 &&
		(follows || slices.ContainsFunc(texts, isLong))
}

// assignHemisphere finds a column with the hemisphere of each latitude or longitude.
func (s assigner) assignHemisphere(r Role, words ...string) {
	if !s.Has(r) || s.Geometry != nil {
		return
	}
	for i, h := range s.Header {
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
		if isNamed || i == s.Column[r]+1 && len(texts[0]) == 1 && r == Lat ||
			i == s.Column[r]+1 && s.Beside[Lat] != None {
			s.Beside[r], s.uses[i] = i, use{role: "hemisphere"}
			return
		}
	}
}
