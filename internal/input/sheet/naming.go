package sheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/table"
	"github.com/truesite/truesite/internal/value"
)

// A Naming holds the columns that the user named for one kind of table, by header
// or by number. An empty header says that there is no such column.
type Naming struct {
	Kind       Kind
	headers    map[Role]string
	facilities []namedColumn // those under a name that is no role

	// isHeader, if set, knows a header that has other things than roles in it.
	isHeader func(row []string) bool

	seen map[string]Role // the first rows are searched for a header many times
}

type namedColumn struct{ name, header string }

// NewNaming reads the values of a flag such as --column.
func NewNaming(kind Kind, pairs []string) (Naming, error) {
	n := Naming{Kind: kind, headers: map[Role]string{}, seen: map[string]Role{}}
	for _, pair := range pairs {
		name, header, found := strings.Cut(pair, "=")
		name, header = format.Trim(name), format.Trim(header)
		r, isRole := kind.recognise(name)
		switch _, twice := n.headers[r]; {
		case !found || !isRole && !kind.Has(Needs) && !kind.Has(For):
			return n, n.errUnknown(pair)
		case !isRole:
			n.facilities = append(n.facilities, namedColumn{name: name, header: header})
		case twice:
			return n, fmt.Errorf("%s names two columns for %v; keep one", kind.columnFlag, r)
		default:
			n.headers[r] = header
		}
	}
	// Alone, x is another word for the position.
	if _, hasY := n.headers[Y]; hasY && !n.names(X) && n.Gives(Position) {
		n.headers[X] = n.headers[Position]
		delete(n.headers, Position)
	}
	return n, nil
}

func (n Naming) errUnknown(pair string) error {
	return fmt.Errorf("%s %s is not ROLE=HEADER with one of the roles %v",
		n.Kind.columnFlag, format.Quote(pair), n.Kind.Roles)
}

// names reports whether the user said which column has a role, or that none has.
func (n Naming) names(r Role) bool {
	_, ok := n.headers[r]
	return ok
}

// Gives reports whether the user named a column for one of the roles.
func (n Naming) Gives(roles ...Role) bool {
	return slices.ContainsFunc(roles, func(r Role) bool { return n.headers[r] != "" })
}

// Known counts the roles that a row would fill as the header. It is 0 unless
// one of them is a key of the table.
func (n Naming) Known(row []string) int {
	if n.isHeader != nil && n.isHeader(row) {
		return int(roleCount)
	}
	var filled [roleCount]bool
	for _, h := range row {
		if r := n.roleOf(h); r != roleCount {
			filled[r] = true
		}
		// Nodes may be called u and v, but no header of edges is a number.
		if n.Kind.Has(From) && isValue(format.Cell{Text: h}) {
			return 0
		}
	}
	for r, want := range n.headers {
		_, isNumber := columnNumber(want)
		filled[r] = filled[r] || !isNumber && matches(row, want) != nil
	}
	if !slices.ContainsFunc(n.Kind.keys, func(r Role) bool { return filled[r] }) {
		return 0
	}
	return len(slices.DeleteFunc(filled[:], func(f bool) bool { return !f }))
}

// roleOf returns the role that a text would have as a header, or else roleCount.
func (n Naming) roleOf(text string) Role {
	if !strings.ContainsFunc(text, unicode.IsLetter) {
		return roleCount
	}
	r, ok := n.seen[text]
	if ok {
		return r
	}
	if r, ok = n.Kind.recognise(text); !ok {
		r, _, ok = affixedCoordinate(text)
	}
	if !ok || !n.Kind.Has(r) {
		r = roleCount
	}
	if n.seen != nil {
		n.seen[strings.Clone(text)] = r
	}
	return r
}

func columnNumber(text string) (int, bool) {
	number, err := strconv.Atoi(text)
	return number, err == nil
}

// matches returns the indexes of the headers that the user's text names: as they
// are written, or else by their words.
func matches(headers []string, want string) []int {
	words := func(s string) string { return value.ParseHeader(s).Name }
	for _, key := range []func(string) string{format.Fold, words} {
		wanted := key(want)
		var found []int
		for i, h := range headers {
			if wanted != "" && key(h) == wanted {
				found = append(found, i)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

// findColumns returns the columns that the user's text names: by their names, by
// what any row of the header says of them, or by number.
func findColumns(columns []table.Column, want string) []int {
	var parts, names []string
	var owners []int
	for i, c := range columns {
		names = append(names, c.Name)
		for _, part := range c.Parts {
			parts, owners = append(parts, part), append(owners, i)
		}
	}
	if found := matches(names, want); found != nil {
		return found
	}
	var found []int
	for _, i := range matches(parts, want) {
		found = append(found, owners[i])
	}
	if number, ok := columnNumber(want); found == nil && ok && number >= 1 && number <= len(columns) {
		return []int{number - 1}
	}
	return slices.Compact(found)
}

// coordinateWords are the words that mark a coordinate among others in a header.
var coordinateWords = map[string]Role{
	"lat": Lat, "latitude": Lat,
	"lon": Lon, "lng": Lon, "long": Lon, "longitude": Lon,
	"x": X, "easting": X,
	"y": Y, "northing": Y,
	"gps": Point, "geopoint": Point, "coordinates": Point, "wkt": Point,
}

// affixedCoordinate recognises a header such as _home_latitude, homeLat or
// "Longitude WGS84", and returns its other words. They tell which columns belong together.
func affixedCoordinate(header string) (r Role, stem string, ok bool) {
	const mostWords = 12 // a question and its suffix
	if len(header) > 2*longestHeading {
		return 0, "", false
	}
	words := strings.Fields(value.ParseHeader(splitCamelCase(header)).Name)
	if len(words) < 2 || len(words) > mostWords {
		return 0, "", false
	}
	last := len(words) - 1
	if r, ok := coordinateWords[words[last]]; ok {
		return r, strings.Join(words[:last], " "), true
	}
	// At the start, "long" and "x" begin too many other things.
	if r, ok := coordinateWords[words[0]]; ok && last == 1 {
		return r, words[1], true
	}
	return 0, "", false
}

// splitCamelCase turns homeLat into "home Lat".
func splitCamelCase(s string) string {
	var b strings.Builder
	for i := range len(s) {
		if i > 0 && 'a' <= s[i-1] && s[i-1] <= 'z' && 'A' <= s[i] && s[i] <= 'Z' {
			b.WriteByte(' ')
		}
		b.WriteByte(s[i])
	}
	return b.String()
}
