package sheet

import (
	"slices"
	"unicode"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/table"
	"github.com/truesite/truesite/internal/value"
)

// A DistanceLayout says how a table of distances is laid out. A long one has a row
// for each pair. A wide one has a column for each site, or for each person.
type DistanceLayout struct {
	Joined bool // whether a long one has both names in one cell

	// Status is a column in which a router says whether it found a way, or None.
	Status int

	// IsGuessed says that the people and the sites could be the other way round.
	IsGuessed bool

	RowRole     Role     // what the rows of a wide one stand for
	ColumnNames []string // and what its columns are called
}

// FindLayout goes by the names in the cells more than by the headers, since routers
// disagree on those, and the people are as often the destinations as the origins.
func (s *Sheet) FindLayout(people, sites NameSet) (DistanceLayout, error) {
	return assigner{s}.assignDistances(people, sites)
}

func (s assigner) assignDistances(people, sites NameSet) (DistanceLayout, error) {
	if err := s.assignNamed(); err != nil {
		return DistanceLayout{}, err
	}
	if !s.Naming.Gives(Distance) {
		if layout, ok := s.assignWide(people, sites); ok {
			return layout, s.checkRivals()
		}
	}
	layout := DistanceLayout{Status: s.assignStatus()}
	s.assignBest(Distance, s.distanceCandidates())
	if !s.assignNames(people, sites) {
		if layout.Joined = s.assignJoined(people, sites); !layout.Joined {
			return layout, s.ErrNoNames(people, sites)
		}
	}
	if s.Has(Site) {
		isHeaded := func(r Role) bool { return s.Naming.Gives(r) || s.rank(r, s.Column[r]) >= 0 }
		layout.IsGuessed = !isHeaded(Person) && !isHeaded(Site) &&
			s.mostly(s.Column[Site], people.Has)
	}
	if !s.Has(Distance) {
		var numbers []int
		for i := range s.Header {
			if s.isFree(i) && s.holdsValues(i) && !reviewer(s).isBookkeeping(i) {
				numbers = append(numbers, i)
			}
		}
		s.assignBest(Distance, numbers)
	}
	if !s.Has(Distance) {
		return layout, s.ColumnErrorf("no distance is among the columns %s; "+
			"name it with --distance-column distance=HEADER", format.QuoteAll(s.Header))
	}
	s.assignUnit(Distance)
	return layout, s.checkRivals()
}

// assignWide reports whether the table is wide. Its rows are the people, unless the
// names or the corner say otherwise.
func (s assigner) assignWide(people, sites NameSet) (layout DistanceLayout, ok bool) {
	if s.Naming.Gives(Site) || len(s.Header) > 0 && s.rank(Site, 0) >= 0 {
		layout, ok = s.findMatrix(Site, sites, people)
	}
	if !ok {
		layout, ok = s.findMatrix(Person, people, sites)
		layout.IsGuessed = ok && !s.Naming.Gives(Person) && s.rank(Person, s.Column[Person]) < 0 &&
			s.mostly(s.Column[Person], sites.Has)
	}
	if !ok {
		layout, ok = s.findMatrix(Site, sites, people)
	}
	layout.Status = None
	return layout, ok
}

func (s assigner) assignStatus() int {
	for i, heading := range s.headings {
		if s.isFree(i) && slices.Contains([]string{"status", "code", "error"}, heading) {
			s.uses[i] = use{role: "status"}
			return i
		}
	}
	return None
}

// distanceCandidates returns the columns that are called like a distance. A total
// comes before its parts.
func (s assigner) distanceCandidates() []int {
	if s.Naming.names(Distance) {
		return nil
	}
	found := s.candidates(Distance)
	totals := slices.DeleteFunc(slices.Clone(found), func(i int) bool {
		return !slices.Contains(value.Words(s.Header[i]), "total")
	})
	if len(totals) > 0 {
		return totals
	}
	return found
}

// Expect lets a naming know the header of a wide table by its people or its sites.
func (n *Naming) Expect(people, sites NameSet) {
	n.isHeader = func(row []string) bool {
		return headsMatrix(row, people, sites) || headsMatrix(row, sites, people)
	}
}

// headsMatrix reports whether a row is the header of a wide table, even if the
// names are numbers: it starts with no row's name, and has that of every column.
func headsMatrix(row []string, rows, columns NameSet) bool {
	if len(row) <= len(columns.Names) || rows.Match(row[0]) != "" ||
		isValue(format.Cell{Text: row[0]}) {
		return false
	}
	found := map[string]bool{"": true}
	for _, text := range row[1:] {
		found[columns.Match(text)] = true
	}
	return len(found) > max(len(columns.Names), 2)
}

// findMatrix reports whether the header has the names of columns, and some column
// those of rows. It then gives the sheet its roles.
func (s assigner) findMatrix(rowRole Role, rows, columns NameSet) (DistanceLayout, bool) {
	if s.Headless {
		return DistanceLayout{}, false
	}
	layout := DistanceLayout{RowRole: rowRole, ColumnNames: make([]string, len(s.Header))}
	var matrix []int
	for i, c := range s.Columns {
		if layout.ColumnNames[i] = columnName(c, columns); layout.ColumnNames[i] != "" {
			matrix = append(matrix, i)
		}
	}
	key, matched := s.Column[rowRole], 0
	for i := range s.Header {
		n := rows.count(s.sample(i))
		// A corner that happens to be called like a site is still the corner.
		if !s.Naming.Gives(rowRole) && n > matched && (layout.ColumnNames[i] == "" || i == 0) {
			key, matched = i, n
		}
	}
	matrix = slices.DeleteFunc(matrix, func(i int) bool { return i == key })
	if len(matrix) == 0 || key == None {
		return layout, false
	}
	s.take(rowRole, key)
	s.Matrix = matrix
	for _, i := range matrix {
		s.uses[i] = use{role: Distance.String()}
		if columns.Match(s.Header[i]) == "" {
			_, s.uses[i].ownUnit = cutUnit(s.Header[i])
		}
	}
	for i := range s.Header {
		if s.isFree(i) && s.holdsValues(i) {
			s.uses[i].reason = "it is called like none of the " + map[Role]string{
				Person: "sites", Site: "people",
			}[rowRole]
		}
	}
	if units := s.candidates(Unit); len(units) > 0 {
		s.Beside[Distance], s.uses[units[0]] = units[0], use{role: Unit.String()}
	}
	return layout, true
}

// DistanceAt returns the distance in a column, with the unit of its row or its header.
func (s *Sheet) DistanceAt(row *format.Record, column int) value.Cell {
	cell := ValueAt(row, column, s.Beside[Distance])
	endsInDigit := cell.Text != "" && unicode.IsDigit(rune(cell.Text[len(cell.Text)-1]))
	if cell.Unit == "" && endsInDigit {
		cell.Unit = s.uses[column].ownUnit
	}
	return cell
}

// columnName returns the one of some names that heads a column, perhaps before a
// unit in brackets, or "".
func columnName(c table.Column, names NameSet) string {
	for _, heading := range append([]string{c.Name}, c.Parts...) {
		if name := names.Match(heading); name != "" {
			return name
		}
		if bare, unit := cutUnit(heading); unit != "" && names.Match(bare) != "" {
			return names.Match(bare)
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
func (s *Sheet) matrixHeading() string {
	for _, column := range []int{s.Matrix[0], 0} {
		if _, unit := cutUnit(s.Header[column]); unit != "" {
			return "distance (" + unit + ")"
		}
	}
	if IsUnit(s.Header[0]) {
		return s.Header[0]
	}
	return ""
}

// assignNames finds the columns of people and of sites in a long table. Where both
// go by the same names, the headers tell them apart, or else their order.
func (s assigner) assignNames(people, sites NameSet) bool {
	// A match counts for more than any header.
	const perMatch = 4
	scores := func(r Role, names NameSet) []int {
		scores := make([]int, len(s.Header))
		for i := range s.Header {
			if s.Column[r] == i || s.isFree(i) && !s.Has(r) {
				scores[i] = perMatch * names.count(s.sample(i))
			}
			if s.Column[r] == i || scores[i] > 0 && s.rank(r, i) >= 0 {
				scores[i]++
			}
		}
		return scores
	}
	personScores, siteScores := scores(Person, people), scores(Site, sites)
	person, site, best := None, None, 0
	for i, a := range personScores {
		for j, b := range siteScores {
			if i != j && a > 0 && b > 0 && a+b > best {
				person, site, best = i, j, a+b
			}
		}
	}
	if best == 0 { // the first rows may all be about others
		person, site = s.headed(Person), s.headed(Site)
	}
	if person == None || site == None || best == 0 && personScores[person]+siteScores[site] == 0 {
		return false
	}
	s.take(Person, person)
	s.take(Site, site)
	return true
}

// headed returns the column of a role, or the best that its header suits, or none.
func (s assigner) headed(r Role) int {
	if s.Has(r) {
		return s.Column[r]
	}
	return append(s.candidates(r), None)[0]
}

// assignJoined finds a column whose cells name a person and a site.
func (s assigner) assignJoined(people, sites NameSet) bool {
	isPair := func(text string) bool {
		person, site := SplitPair(text, people, sites)
		return people.Match(person) != "" && sites.Match(site) != ""
	}
	for i := range s.Header {
		if s.isFree(i) && slices.ContainsFunc(s.sample(i), isPair) {
			s.take(Person, i)
			s.uses[i].role = "person and site"
			return true
		}
	}
	return false
}

// ErrNoNames refuses a table that does not go by the names of the other files, and
// says so if they differ only as a spreadsheet would change them.
func (s *Sheet) ErrNoNames(people, sites NameSet) error {
	loose := map[string]string{}
	for _, set := range []NameSet{people, sites} {
		for name := range set.Names {
			loose[LooseName(name)] = max(loose[LooseName(name)], name)
		}
	}
	for i := range s.Header {
		for _, text := range append(s.sample(i), s.Header[i]) {
			name := loose[LooseName(text)]
			if name != "" && people.Match(text)+sites.Match(text) == "" && s.Column[Distance] != i {
				return s.ColumnErrorf("it has %s where another file has %s; names match as text, "+
					"so keep their leading and trailing zeros",
					format.Quote(text), format.Quote(name))
			}
		}
	}
	return s.ColumnErrorf("the names of the people and the sites are not in its header or its "+
		"columns %s; a table has a column for each site, or the columns person, site and distance; "+
		"name them with --distance-column, or choose other names with --column name=HEADER "+
		"and --site-column name=HEADER", format.QuoteAll(s.Header))
}
