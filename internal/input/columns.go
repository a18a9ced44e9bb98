package input

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A role is what a column is for.
type role int

const (
	rolePosition role = iota
	roleLat
	roleLon
	rolePoint
	roleName
	roleNeeds
	roleWeight
	roleCapacity
	roleCount
)

// headings lists the headers of each role. The first is the role's own name.
var headings = [roleCount][]string{
	rolePosition: {"position", "pos", "location", "x", "km", "mile", "milepost", "chainage",
		"time", "miles", "kilometre", "kilometer", "distance", "date", "datetime", "date time"},
	roleLat: {"lat", "latitude", "stop lat"},
	roleLon: {"lon", "lng", "long", "longitude", "stop lon"},
	rolePoint: {"coordinates", "coords", "latlon", "latlng", "latlong", "lat lon", "lat lng",
		"lat long", "latitude longitude", "lon lat", "lng lat", "longitude latitude", "gps", "wkt"},
	roleName:     {"name", "stop name", "agent", "site", "station", "city", "village", "town", "place", "id", "stop id"},
	roleNeeds:    {"needs", "need", "preference", "preferences", "facilities", "facility"},
	roleWeight:   {"weight", "weights", "population", "count"},
	roleCapacity: {"capacity"},
}

func (r role) String() string { return headings[r][0] }

var brackets = regexp.MustCompile(`[(\[]([^)\]]*)[)\]]`)

func words(s string) []string {
	return strings.FieldsFunc(fold(s), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// splitHeader returns the words of a header without its unit, and the unit.
func splitHeader(header string) (name, unit string) {
	if m := brackets.FindStringSubmatch(header); m != nil {
		header, unit = brackets.ReplaceAllString(header, " "), fold(m[1])
		if i := slices.IndexFunc(words(unit), func(w string) bool { return unitSymbol(w) != "" }); i >= 0 {
			unit = unitSymbol(words(unit)[i])
		}
	}
	w := words(header)
	// A word such as "day" or "min" ends too many questions to count as a unit.
	if n := len(w); unit == "" && n > 0 && unitSymbol(w[n-1]) != "" && !units[unitSymbol(w[n-1])].duration {
		unit = unitSymbol(w[n-1])
		if n > 2 && w[n-2] == "in" {
			n--
		}
		w = w[:max(n-1, 1)]
	}
	return strings.Join(w, " "), unit
}

// recognise returns the role of a header, and its place among that role's headings.
func recognise(header string) (r role, rank int, ok bool) {
	if len(header) > 100 {
		return 0, 0, false
	}
	name, _ := splitHeader(header)
	for r, known := range headings {
		if rank := slices.Index(known, name); rank >= 0 {
			return role(r), rank, true
		}
	}
	return 0, 0, false
}

// A naming holds the columns that the user named, by header or by number.
type naming struct {
	flag    string
	headers map[role]string
	roles   []role // those that this kind of table has
}

var (
	agentRoles = []role{rolePosition, roleLat, roleLon, rolePoint, roleName, roleNeeds, roleWeight}
	siteRoles  = []role{rolePosition, roleLat, roleLon, rolePoint, roleName, roleCapacity}
	pointRoles = []role{roleLat, roleLon, rolePoint, roleName, rolePosition}
)

func newNaming(flag string, pairs []string, roles []role) (naming, error) {
	n := naming{flag, map[role]string{}, roles}
	for _, pair := range pairs {
		name, header, found := strings.Cut(pair, "=")
		r, _, ok := recognise(name)
		if !found || !ok || !slices.Contains(roles, r) {
			return n, fmt.Errorf("%s %s is not ROLE=HEADER with one of the roles %v", flag, quote(pair), roles)
		}
		if _, twice := n.headers[r]; twice {
			return n, fmt.Errorf("%s names two columns for %v; keep one", flag, r)
		}
		n.headers[r] = trim(header)
	}
	return n, nil
}

// matches returns the indexes of the headers that the user's text names.
func matches(header []string, want string) []int {
	for _, key := range []func(string) string{fold, func(s string) string { name, _ := splitHeader(s); return name }} {
		var found []int
		for i, h := range header {
			if key(want) != "" && key(h) == key(want) {
				found = append(found, i)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

// known counts the roles that a row would fill as the header. It is 0 unless
// one of them gives a place.
func (n naming) known(row []string) int {
	var filled [roleCount]bool
	for _, h := range row {
		if r, _, ok := recognise(h); ok {
			filled[r] = true
		}
	}
	for r, want := range n.headers {
		filled[r] = filled[r] || !allDigits(want) && matches(row, want) != nil
	}
	if !slices.Contains(filled[:roleName], true) {
		return 0
	}
	return len(slices.DeleteFunc(filled[:], func(f bool) bool { return !f }))
}

// bestHeader returns the first row with the most known columns, or -1.
func bestHeader(top []record, known func([]string) int) (index, roles int) {
	index = -1
	for i, r := range top {
		if n := known(r.texts()); n > roles {
			index, roles = i, n
		}
	}
	return index, roles
}

// A layout gives the column of each role, or -1.
type layout [roleCount]int

// A ColumnError says that the columns of a table must be named by hand.
type ColumnError struct {
	Sites   bool     // whether it is the table of sites
	Headers []string // the choices
	message string
}

func (e *ColumnError) Error() string { return e.message }

// assign finds the column of each role. The sample rows tell a column of
// numbers from one of words that has a like header.
func (n naming) assign(header []string, sample []record) (layout, error) {
	var cols layout
	for r := range cols {
		cols[r] = -1
	}
	for _, r := range n.roles {
		want, named := n.headers[r]
		found := matches(header, want)
		if number, err := strconv.Atoi(want); found == nil && err == nil && number >= 1 && number <= len(header) {
			found = []int{number - 1}
		}
		switch {
		case !named || want == "": // an empty name says that there is no such column
		case len(found) == 0:
			return cols, fmt.Errorf("%s %v=%s names no column; the columns are %s", n.flag, r, want, quoteAll(header))
		case len(found) > 1:
			return cols, fmt.Errorf("%d columns are called %s; pick one by its number, as in %s %v=%d",
				len(found), quote(want), n.flag, r, found[0]+1)
		default:
			cols[r] = found[0]
		}
	}
	for _, r := range n.roles {
		if _, named := n.headers[r]; named {
			continue
		}
		found := candidates(r, header, cols)
		numeric := slices.DeleteFunc(slices.Clone(found), func(i int) bool { return !holdsValues(sample, i) })
		if r != roleName && r != roleNeeds && len(numeric) > 0 {
			found = numeric
		}
		if len(found) > 1 && r != roleName && (rankOf(header[found[0]]) > 0 || rankOf(header[found[1]]) == 0) {
			a, b := found[0], found[1]
			return cols, fmt.Errorf("both %s and %s could be the %v; pick one with %s %v=%d or %s %v=%d",
				quote(header[a]), quote(header[b]), r, n.flag, r, a+1, n.flag, r, b+1)
		}
		if len(found) > 0 {
			cols[r] = found[0]
		}
	}
	return cols, nil
}

// candidates returns the free columns whose header suits a role, best first.
func candidates(r role, header []string, taken layout) []int {
	var found []int
	for i, h := range header {
		if got, _, ok := recognise(h); ok && got == r && !slices.Contains(taken[:], i) {
			found = append(found, i)
		}
	}
	slices.SortStableFunc(found, func(a, b int) int { return rankOf(header[a]) - rankOf(header[b]) })
	return found
}

func rankOf(header string) int {
	_, rank, _ := recognise(header)
	return rank
}

// isValue reports whether a cell is a number, a time or a pair of coordinates.
func isValue(c cell) bool {
	if q, ok := parseQuantity(c); ok && (q.unit == "" || unitSymbol(q.unit) != "") {
		return true
	}
	_, isMoment := parseMoment(c.text)
	_, isPair := parsePair(c.text)
	return isMoment || isPair
}

func holdsValues(sample []record, column int) bool {
	return slices.ContainsFunc(sample, func(r record) bool { return isValue(r.cell(column)) })
}
