package input

import (
	"slices"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/table"
	"github.com/truesite/truesite/internal/value"
)

// A distanceLayout says how a table of distances is laid out. A long one has a row
// for each pair. A wide one has a column for each site, or for each person.
type distanceLayout struct {
	joined bool // whether a long one has both names in one cell

	rowRole     role     // what the rows of a wide one stand for
	columnNames []string // and what its columns are called
}

// findLayout goes by the names in the cells more than by the headers, since routers
// disagree on those, and the people are as often the destinations as the origins.
func (s *sheet) findLayout(people, sites nameSet) (distanceLayout, error) {
	if !s.naming.gives(roleDistance) {
		for _, turn := range []struct {
			rowRole       role
			rows, columns nameSet
		}{{rolePerson, people, sites}, {roleSite, sites, people}} {
			if layout, ok := s.findMatrix(turn.rowRole, turn.rows, turn.columns); ok {
				return layout, s.checkRivals()
			}
		}
	}
	var layout distanceLayout
	s.assignBest(roleDistance, s.distanceCandidates())
	if !s.assignNames(people, sites) {
		if layout.joined = s.assignJoined(people, sites); !layout.joined {
			return layout, s.errNoNames(people, sites)
		}
	}
	if !s.has(roleDistance) {
		var numbers []int
		for i := range s.header {
			if s.isFree(i) && s.holdsValues(i) {
				numbers = append(numbers, i)
			}
		}
		s.assignBest(roleDistance, numbers)
	}
	if !s.has(roleDistance) {
		return layout, s.columnErrorf("no distance is among the columns %s; "+
			"name it with --distance-column distance=HEADER", format.QuoteAll(s.header))
	}
	s.assignUnit(roleDistance)
	return layout, s.checkRivals()
}

// distanceCandidates returns the columns that are called like a distance. A total
// comes before its parts.
func (s *sheet) distanceCandidates() []int {
	if s.naming.names(roleDistance) {
		return nil
	}
	found := s.candidates(roleDistance)
	totals := slices.DeleteFunc(slices.Clone(found), func(i int) bool {
		return !slices.Contains(value.Words(s.header[i]), "total")
	})
	if len(totals) > 0 {
		return totals
	}
	return found
}

// headsMatrix reports whether a row is the header of a wide table, even if the
// names are numbers: it starts with no row's name, and has that of every column.
func headsMatrix(row []string, rows, columns nameSet) bool {
	if len(row) <= len(columns.names) || rows.match(row[0]) != "" || isValue(format.Cell{Text: row[0]}) {
		return false
	}
	found := map[string]bool{"": true}
	for _, text := range row[1:] {
		found[columns.match(text)] = true
	}
	return len(found) > max(len(columns.names), 2)
}

// findMatrix reports whether the header has the names of columns, and some column
// those of rows. It then gives the sheet its roles.
func (s *sheet) findMatrix(rowRole role, rows, columns nameSet) (distanceLayout, bool) {
	if s.Headless {
		return distanceLayout{}, false
	}
	layout := distanceLayout{rowRole: rowRole, columnNames: make([]string, len(s.header))}
	var matrix []int
	for i, c := range s.Columns {
		if layout.columnNames[i] = columnName(c, columns); layout.columnNames[i] != "" {
			matrix = append(matrix, i)
		}
	}
	key, matched := s.cols[rowRole], 0
	for i := range s.header {
		n := rows.count(s.sample(i))
		// A corner that happens to be called like a site is still the corner.
		if !s.naming.gives(rowRole) && n > matched && (layout.columnNames[i] == "" || i == 0) {
			key, matched = i, n
		}
	}
	matrix = slices.DeleteFunc(matrix, func(i int) bool { return i == key })
	if len(matrix) == 0 || key == none {
		return layout, false
	}
	s.take(rowRole, key)
	s.matrix = matrix
	for _, i := range matrix {
		s.uses[i] = use{role: roleDistance.String()}
	}
	for i := range s.header {
		if s.isFree(i) && s.holdsValues(i) {
			s.uses[i].reason = "it is called like none of the " + map[role]string{
				rolePerson: "sites", roleSite: "people",
			}[rowRole]
		}
	}
	if units := s.candidates(roleUnit); len(units) > 0 {
		s.beside[roleDistance], s.uses[units[0]] = units[0], use{role: roleUnit.String()}
	}
	return layout, true
}

// columnName returns the one of some names that heads a column, perhaps before a
// unit in brackets, or "".
func columnName(c table.Column, names nameSet) string {
	for _, heading := range append([]string{c.Name}, c.Parts...) {
		if name := names.match(heading); name != "" {
			return name
		}
		if bare, unit := cutUnit(heading); unit != "" && names.match(bare) != "" {
			return names.match(bare)
		}
	}
	return ""
}

// cutUnit takes the unit off a heading such as "Mill (km)".
func cutUnit(heading string) (bare, unit string) {
	for i := len(heading) - 2; i > 0; i-- {
		if heading[i] == '(' || heading[i] == '[' {
			return format.Trim(heading[:i]), value.UnitSymbol(heading[i+1 : len(heading)-1])
		}
	}
	return heading, ""
}

// matrixHeading returns a header with the unit of a wide table, which its columns
// or its corner may state.
func (s *sheet) matrixHeading() string {
	for _, column := range []int{s.matrix[0], 0} {
		if _, unit := cutUnit(s.header[column]); unit != "" {
			return "distance (" + unit + ")"
		}
	}
	if isUnit(s.header[0]) {
		return s.header[0]
	}
	return ""
}

// assignNames finds the columns of people and of sites in a long table. Where both
// go by the same names, the headers tell them apart, or else their order.
func (s *sheet) assignNames(people, sites nameSet) bool {
	// A match counts for more than any header.
	const perMatch = 4
	scores := func(r role, names nameSet) []int {
		scores := make([]int, len(s.header))
		for i := range s.header {
			if s.cols[r] == i || s.isFree(i) && !s.has(r) {
				scores[i] = perMatch * names.count(s.sample(i))
			}
			if s.cols[r] == i || scores[i] > 0 && s.rank(r, i) >= 0 {
				scores[i]++
			}
		}
		return scores
	}
	personScores, siteScores := scores(rolePerson, people), scores(roleSite, sites)
	person, site, best := none, none, 0
	for i, a := range personScores {
		for j, b := range siteScores {
			if i != j && a > 0 && b > 0 && a+b > best {
				person, site, best = i, j, a+b
			}
		}
	}
	if best == 0 { // the first rows may all be about others
		person, site = s.headed(rolePerson), s.headed(roleSite)
	}
	if person == none || site == none || best == 0 && personScores[person]+siteScores[site] == 0 {
		return false
	}
	s.take(rolePerson, person)
	s.take(roleSite, site)
	return true
}

// headed returns the column of a role, or the best that its header suits, or none.
func (s *sheet) headed(r role) int {
	if s.has(r) {
		return s.cols[r]
	}
	return append(s.candidates(r), none)[0]
}

// assignJoined finds a column whose cells name a person and a site.
func (s *sheet) assignJoined(people, sites nameSet) bool {
	isPair := func(text string) bool {
		person, site := splitPair(text, people, sites)
		return people.match(person) != "" && sites.match(site) != ""
	}
	for i := range s.header {
		if s.isFree(i) && slices.ContainsFunc(s.sample(i), isPair) {
			s.take(rolePerson, i)
			s.uses[i].role = "person and site"
			return true
		}
	}
	return false
}

// errNoNames refuses a table that does not go by the names of the other files, and
// says so if they differ only as a spreadsheet would change them.
func (s *sheet) errNoNames(people, sites nameSet) error {
	loose := map[string]string{}
	for _, set := range []nameSet{people, sites} {
		for name := range set.names {
			loose[looseName(name)] = max(loose[looseName(name)], name)
		}
	}
	for i := range s.header {
		for _, text := range append(s.sample(i), s.header[i]) {
			name := loose[looseName(text)]
			if name != "" && people.match(text)+sites.match(text) == "" && s.cols[roleDistance] != i {
				return s.columnErrorf("it has %s where another file has %s; names match as text, "+
					"so keep their leading and trailing zeros", format.Quote(text), format.Quote(name))
			}
		}
	}
	return s.columnErrorf("the names of the people and the sites are not in its header or its columns %s; "+
		"a table has a column for each site, or the columns person, site and distance; "+
		"name them with --distance-column, or choose other names with --column name=HEADER "+
		"and --site-column name=HEADER", format.QuoteAll(s.header))
}
