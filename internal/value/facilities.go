package value

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/format"
)

// DefaultNames returns F1, F2 and so on.
func DefaultNames(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = "F" + strconv.Itoa(i+1)
	}
	return names
}

// ParseFacilities reads the --facilities flag: a count, or else the names. A name
// with a comma is kept whole by quotes, by semicolons, or by repeating the flag.
func ParseFacilities(values []string) (count int, names []string, err error) {
	if len(values) == 1 {
		if count, err = strconv.Atoi(values[0]); err == nil {
			if count < 1 || count > truesite.MaxFacilities {
				return 0, nil, fmt.Errorf("--facilities %d is past the limits; "+
					"use 1 to %d", count, truesite.MaxFacilities)
			}
			return count, nil, nil
		}
		values = splitFlag(values[0])
	}
	if names, err = CheckFacilities(values); err != nil {
		return 0, nil, fmt.Errorf("--facilities: %w", err)
	}
	return len(names), names, nil
}

func splitFlag(list string) []string {
	r := csv.NewReader(strings.NewReader(list))
	r.TrimLeadingSpace, r.LazyQuotes = true, true
	if strings.Contains(list, ";") {
		r.Comma = ';'
	}
	names, err := r.Read()
	if err != nil {
		return []string{""}
	}
	return names
}

// CheckFacilities returns the names without space around them, if they can be
// told apart in a needs cell.
func CheckFacilities(values []string) ([]string, error) {
	if len(values) > truesite.MaxFacilities {
		return nil, fmt.Errorf("%d facilities are past the limit of %d", len(values),
			truesite.MaxFacilities)
	}
	var names []string
	taken := map[string]bool{}
	for _, name := range values {
		name = format.Trim(name)
		key := NameKey(name)
		switch {
		case name == "":
			return nil, errors.New("a facility has no name; " +
				"give a count, or names as in Clinic,Library")
		case taken[key] || wordsForAll[key] || wordsForBoth[key]:
			return nil, fmt.Errorf("%s cannot name one facility, as it already has a meaning; "+
				"rename it", format.Quote(name))
		}
		names, taken[key] = append(names, name), true
	}
	return names, nil
}

var (
	wordsForBoth = phrases("both, both of them, beide, beides, les deux, ambos, ambas, entrambi",
		"оба, 両方")
	wordsForAll = phrases("all, all of them, all of the above, all of these, everything",
		"alle, alles, tous, toutes, todos, todas, tutti, tutte, все, すべて, 全部")
)

func meansAll(text string) bool {
	key := NameKey(text)
	return wordsForAll[key] || wordsForBoth[key]
}

// Needs are the facilities that a cell names. Its slices are shared, and must
// not be changed.
type Needs struct {
	Facilities []int             // ascending, and not empty
	Strengths  []truesite.Weight // of each of those, or nil if all are 1
}

// A catalogue finds the facilities that a cell names.
type catalogue struct {
	names   []string
	index   map[string]int // by key
	lengths []int          // of the keys, each once, the longest first
}

func newCatalogue(names []string) catalogue {
	c := catalogue{names: names, index: map[string]int{}}
	for i, name := range names {
		key := NameKey(name)
		c.index[key], c.lengths = i, append(c.lengths, len(key))
	}
	slices.Sort(c.lengths)
	slices.Reverse(c.lengths)
	c.lengths = slices.Compact(c.lengths)
	return c
}

func (c *catalogue) has(name string) bool {
	_, ok := c.index[NameKey(name)]
	return ok
}

// A mention is one facility in a cell.
type mention struct {
	facility int
	strength string // as written, or ""
}

// mentions returns the facilities in a cell, or nil if it holds anything else.
func (c *catalogue) mentions(text string) []mention {
	if i, ok := c.index[NameKey(text)]; ok {
		return []mention{{facility: i}}
	}
	if names, ok := listItems(text); ok {
		text = strings.Join(names, format.ListMark)
	}
	if meansAll(text) {
		all := make([]mention, len(c.names))
		for i := range all {
			all[i].facility = i
		}
		return all
	}
	text = NameKey(strings.ReplaceAll(text, "\n", ";"))
	return c.match(text[len(leadingJoiner.FindString(text)):], map[int]bool{})
}

// match reads a folded text as names with something between them. Longer names
// go first, since one name may hold another, or a joiner. The lengths of the
// texts that have failed keep the search from repeating itself.
func (c *catalogue) match(s string, failed map[int]bool) []mention {
	if failed[len(s)] {
		return nil
	}
	for _, end := range c.lengths {
		if end > len(s) {
			continue
		}
		i, ok := c.index[s[:end]]
		if !ok {
			continue
		}
		m := afterName.FindStringSubmatch(s[end:])
		if m == nil {
			continue
		}
		found, rest := mention{facility: i, strength: m[1] + m[2]}, s[end+len(m[0]):]
		if rest == "" {
			return []mention{found}
		}
		if others := c.match(rest, failed); others != nil {
			return append(others, found)
		}
	}
	failed[len(s)] = true
	return nil
}

var errNoFacility = errors.New("names no facility; " +
	"name one, or delete the row of someone who needs none")

// read returns the needs in a cell that is not blank.
func (c *catalogue) read(text string) (Needs, error) {
	mentions := c.mentions(text)
	switch {
	case mentions == nil && IsNonAnswer(text):
		return Needs{}, errNoFacility
	case mentions == nil:
		return Needs{}, fmt.Errorf("names an unknown facility; the facilities are %s, "+
			"so correct the cell, or name them with --facilities", format.QuoteAll(c.names))
	case len(c.names) > 2 && wordsForBoth[NameKey(strings.Trim(text, format.ListMark+";"))]:
		return Needs{}, fmt.Errorf("does not say which of the %d facilities; write all", len(c.names))
	}
	slices.SortFunc(mentions, func(a, b mention) int { return a.facility - b.facility })
	var needs Needs
	var previous truesite.Weight
	for i, m := range mentions {
		strength, err := m.parseStrength()
		again := i > 0 && m.facility == mentions[i-1].facility
		switch {
		case err != nil:
			return Needs{}, err
		case again && strength != previous:
			return Needs{}, fmt.Errorf("gives %s two strengths; keep one",
				format.Quote(c.names[m.facility]))
		case !again && strength > 0:
			needs.Facilities = append(needs.Facilities, m.facility)
			needs.Strengths = append(needs.Strengths, strength)
		}
		previous = strength
	}
	if needs.Facilities == nil {
		return Needs{}, errNoFacility
	}
	if !slices.ContainsFunc(needs.Strengths,
		func(s truesite.Weight) bool { return s != truesite.Person }) {
		needs.Strengths = nil
	}
	return needs, nil
}

func (m mention) parseStrength() (truesite.Weight, error) {
	if m.strength == "" {
		return truesite.Person, nil
	}
	strength, err := truesite.ParseWeight(strings.Replace(m.strength, ",", ".", 1))
	if err != nil {
		return 0, fmt.Errorf("has the strength %s; "+
			"use a number of 0 or more, with up to 6 decimals", format.Quote(m.strength))
	}
	return strength, nil
}

// NameFacilities reports whether each text names some of the facilities and nothing
// else, and not every one just says "all".
func NameFacilities(texts, facilities []string) bool {
	c := newCatalogue(facilities)
	isOther := func(text string) bool { return !meansAll(text) && c.mentions(text) == nil }
	isName := func(text string) bool { return !meansAll(text) }
	return slices.ContainsFunc(texts, isName) && !slices.ContainsFunc(texts, isOther)
}
