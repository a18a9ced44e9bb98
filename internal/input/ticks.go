package input

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/table"
	"github.com/truesite/truesite/internal/value"
)

// needColumns are the columns that say which facilities a row is about.
type needColumns struct {
	role  role  // needs, or for a site the facilities that it suits
	lists []int // whose cells hold names
	ticks []tickColumn

	// isQuestion says that the ticks are the options of one question, which can
	// be skipped as a whole.
	isQuestion bool
}

// A tickColumn has a tick or a strength for one facility.
type tickColumn struct {
	column int
	label  string // the facility's name, as the header has it
}

func (n *needColumns) any() bool { return n.lists != nil || n.ticks != nil }

// labels returns the facilities that the ticks stand for, in alphabetical order.
func (n *needColumns) labels() []string {
	var labels []string
	for _, t := range n.ticks {
		if !isStray(t.label) {
			labels = append(labels, t.label)
		}
	}
	slices.SortFunc(labels, func(a, b string) int { return cmp.Compare(value.NameKey(a), value.NameKey(b)) })
	return labels
}

// isStray reports whether an option such as "None of these" is no facility.
func isStray(label string) bool {
	words := value.Words(label)
	return value.IsNonAnswer(label) || len(words) == 0 || words[0] == "other" || words[0] == "none"
}

// findNeeds finds the columns of needs, or of the facilities that sites suit.
// The facilities are those that are known so far, and may be nil.
func (s *sheet) findNeeds(r role, facilities []string) error {
	s.needs = needColumns{role: r}
	if s.has(r) {
		s.needs.lists = []int{s.cols[r]}
	}
	if err := s.takeNamedTicks(facilities); err != nil {
		return err
	}
	want, named := s.naming.headers[r]
	switch {
	case named && want == "":
		return nil
	case named && !s.has(r):
		s.takeOptions(s.optionsOf(want), true)
	case r == roleNeeds:
		s.takeOptions(s.optionsOfNeeds(), false)
	}
	if s.needs.ticks == nil || len(s.naming.facilities) > 0 {
		s.takeFacilityColumns(facilities)
	}
	return nil
}

func (s *sheet) takeTick(column int, label string) {
	s.needs.ticks = append(s.needs.ticks, tickColumn{column: column, label: label})
	s.uses[column] = use{role: s.needs.role.String() + ": " + label, as: "ticks or strengths"}
}

// takeNamedTicks follows the user's FACILITY=HEADER.
func (s *sheet) takeNamedTicks(facilities []string) error {
	flag := s.naming.kind.columnFlag
	for _, c := range s.naming.facilities {
		found := findColumns(s.Columns, cmp.Or(c.header, c.name))
		switch {
		case c.header == "" && len(found) == 1 && s.isFree(found[0]):
			s.uses[found[0]].reason = "it was passed over with " + flag
		case indexOfName(facilities, c.name) < 0 && !s.hasOption(c.name):
			return s.naming.errUnknown(c.name + "=" + c.header)
		case len(found) != 1:
			return s.columnErrorf("%s %s=%s must name one column, by header or by number; "+
				"the columns are %s", flag, c.name, c.header, format.QuoteAll(s.header))
		default:
			s.takeTick(found[0], c.name)
		}
	}
	return nil
}

// hasOption reports whether some question has an option of that name.
func (s *sheet) hasOption(name string) bool {
	return slices.ContainsFunc(s.Columns, func(c table.Column) bool {
		return c.Option != "" && value.NameKey(c.Option) == value.NameKey(name)
	})
}

func indexOfName(names []string, name string) int {
	key := value.NameKey(name)
	return slices.IndexFunc(names, func(n string) bool { return value.NameKey(n) == key })
}

// option returns a column as one option of its group.
func (s *sheet) option(column int) tickColumn {
	return tickColumn{column: column, label: s.Columns[column].Option}
}

// group returns the columns that share a question as their heading. In the header
// the question may follow the path of its section, as in use/needs.
func (s *sheet) group(question string) []tickColumn {
	var options []tickColumn
	for i, c := range s.Columns {
		lastStep := c.Group[strings.LastIndexByte(c.Group, '/')+1:]
		if c.Group != "" && matches([]string{c.Group, lastStep}, question) != nil {
			options = append(options, s.option(i))
		}
	}
	return options
}

// optionsOf returns the columns over which a question is spread, or nil unless
// there are several, and no other column has the question's name.
func (s *sheet) optionsOf(question string) []tickColumn {
	options := s.group(question)
	if options == nil && findColumns(s.Columns, question) == nil {
		options = s.optionsByPrefix(question)
	}
	if len(options) < 2 || len(matches(s.header, question)) == 1 && !s.isOption(options, question) {
		return nil
	}
	return options
}

// isOption reports whether the column of a name is itself among the options.
func (s *sheet) isOption(options []tickColumn, name string) bool {
	column := matches(s.header, name)[0]
	return slices.ContainsFunc(options, func(o tickColumn) bool { return o.column == column })
}

// optionsByPrefix returns the columns such as Q2_1 or needs.Clinic.
func (s *sheet) optionsByPrefix(prefix string) []tickColumn {
	var options []tickColumn
	for i, c := range s.Columns {
		for _, part := range c.Parts {
			if len(part) <= len(prefix) || !strings.EqualFold(part[:len(prefix)], prefix) {
				continue
			}
			rest := part[len(prefix):]
			label := strings.Trim(rest, " _-./:#[]()")
			isApart := !strings.HasPrefix(rest, label) ||
				isCount(label) && unicode.IsLetter(rune(prefix[len(prefix)-1])) // need1, but not Q21
			if label != "" && isApart {
				options = append(options, tickColumn{column: i, label: cmp.Or(c.Option, label)})
				break
			}
		}
	}
	return options
}

func isCount(text string) bool {
	_, ok := columnNumber(text)
	return ok
}

// optionsOfNeeds returns the options of a question that is called like the needs,
// or like the column that holds them.
func (s *sheet) optionsOfNeeds() []tickColumn {
	questions := []string{"needs", "need", "facilities", "facility"}
	if s.has(roleNeeds) {
		questions = []string{s.header[s.cols[roleNeeds]]}
	}
	for _, question := range questions {
		options := s.group(question)
		if options == nil && question != "" {
			options = s.optionsByPrefix(question)
		}
		options = slices.DeleteFunc(options, func(o tickColumn) bool {
			return !s.isFree(o.column) || !s.holdsTicks(o) && !isCount(o.label) && !isStray(o.label)
		})
		if len(options) > 1 {
			return options
		}
	}
	return nil
}

// takeOptions reads each option as ticks, or else as names, as under "need 1".
func (s *sheet) takeOptions(options []tickColumn, named bool) {
	holdNames := slices.ContainsFunc(options, func(o tickColumn) bool {
		return !s.holdsTicks(o) && !isStray(o.label) && (named || isCount(o.label))
	})
	for _, o := range options {
		switch {
		case !s.isFree(o.column):
			s.needs.isQuestion = s.needs.isQuestion || !holdNames
		case holdNames:
			s.needs.lists = append(s.needs.lists, o.column)
			s.uses[o.column] = use{role: s.needs.role.String()}
		default:
			s.takeTick(o.column, o.label)
			s.needs.isQuestion = true
		}
	}
}

// holdsTicks reports whether the cells of a column are ticks, strengths or its label.
func (s *sheet) holdsTicks(t tickColumn) bool {
	strengths := value.NewColumn(value.Strength, t.label).Strengths()
	return len(s.sample(t.column)) == 0 || s.mostly(t.column, func(text string) bool {
		_, _, err := strengths.Read(value.Cell{Text: text})
		return err == nil || isValue(format.Cell{Text: text})
	})
}

// takeFacilityColumns takes the columns that are called like a facility.
func (s *sheet) takeFacilityColumns(facilities []string) {
	taken := map[int]bool{}
	for _, t := range s.needs.ticks {
		taken[indexOfName(facilities, t.label)] = true
	}
	keys := map[string]int{}
	for f, name := range facilities {
		keys[strings.Join(value.Words(name), " ")] = f
	}
	// A column that is called just like a facility comes before "uses clinic".
	for _, isExact := range []bool{true, false} {
		for i := range s.Columns {
			f := s.facilityOf(i, keys, isExact)
			if f < 0 || taken[f] || !s.isFree(i) {
				continue
			}
			t := tickColumn{column: i, label: facilities[f]}
			mayBeStrengths := isExact && s.needs.role == roleNeeds
			// With no other needs, a column of unknown words must stop the run.
			if mayBeStrengths && (s.needs.lists == nil || s.holdsTicks(t)) || s.mostly(i, isTick) {
				s.takeTick(t.column, t.label)
				taken[f] = true
			}
		}
	}
}

// facilityOf returns the facility that a column is called like, or at least ends
// with, or -1.
func (s *sheet) facilityOf(column int, keys map[string]int, isExact bool) int {
	c := s.Columns[column]
	for _, heading := range append([]string{c.Option, c.Name}, c.Parts...) {
		words := value.Words(heading)
		for start := range words {
			if f, ok := keys[strings.Join(words[start:], " ")]; ok && (start == 0) == isExact {
				return f
			}
		}
	}
	return -1
}

func isTick(text string) bool {
	_, ok := value.ParseTick(text)
	return ok
}

// sampleFacilities returns the facilities as the first rows of the needs show them.
func (s *sheet) sampleFacilities(count int) []string {
	var needs value.NeedsColumn
	for _, row := range s.Sample {
		_ = needs.Observe(row.Cell(s.cols[roleNeeds]).Text, row.Line) // far fewer than the limit
	}
	reader, err := needs.Settle(count, nil)
	if err != nil {
		return nil // the error is met again when the needs are read
	}
	return reader.Facilities
}
