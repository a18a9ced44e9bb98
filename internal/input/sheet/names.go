package sheet

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/value"
)

// IndexOfName finds a facility among others, however it is spelt, or returns -1.
func IndexOfName(names []string, name string) int {
	key := value.NameKey(name)
	return slices.IndexFunc(names, func(n string) bool { return value.NameKey(n) == key })
}

// LooseName undoes what a spreadsheet does to a name that it takes for a number.
func LooseName(name string) string {
	if strings.Contains(name, ".") {
		name = strings.TrimSuffix(strings.TrimRight(name, "0"), ".")
	}
	return strings.ToLower(strings.TrimLeft(name, "0"))
}

// A NameSet matches the names in a table of distances with those of another table.
type NameSet struct {
	Names  map[string]bool
	folded map[string]string // "" where several names fold to one
}

// NewNameSet takes over a set of names.
func NewNameSet(names map[string]bool) NameSet {
	s := NameSet{Names: names, folded: make(map[string]string, len(names))}
	for name := range names {
		key := format.Fold(name)
		if _, twice := s.folded[key]; twice {
			name = ""
		}
		s.folded[key] = name
	}
	return s
}

// Match returns the name as the other table writes it, or "".
func (s NameSet) Match(name string) string {
	if s.Names[name] {
		return name
	}
	return s.folded[format.Fold(name)]
}

// count returns how many of the texts match.
func (s NameSet) count(texts []string) int {
	n := 0
	for _, text := range texts {
		if s.Match(text) != "" {
			n++
		}
	}
	return n
}

// SplitPair takes apart "Ann - Mill", as ArcGIS names a pair.
func SplitPair(text string, people, sites NameSet) (person, site string) {
	const dash = " - "
	for end := strings.LastIndex(text, dash); end >= 0; end = strings.LastIndex(text[:end], dash) {
		person, site = text[:end], text[end+len(dash):]
		if people.Match(person) != "" && sites.Match(site) != "" {
			break
		}
	}
	return person, site
}

// NodeName returns the one spelling of a name whose accents may be composed or not.
func NodeName(text string) string {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return norm.NFC.String(text)
		}
	}
	return text
}

// Has reports whether a text is one of the names, in any case.
func (s NameSet) Has(text string) bool {
	_, ok := s.folded[format.Fold(text)]
	return ok
}

// IsCount reports whether a text is a whole number.
func IsCount(text string) bool {
	_, ok := columnNumber(text)
	return ok
}
