package sheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/value"
)

// NeedColumns are the columns that say which facilities a row is about.
type NeedColumns struct {
	Role  Role  // needs, or for a site the facilities that it suits
	Lists []int // whose cells hold names
	Ticks []TickColumn

	// IsQuestion says that the ticks are the options of one question, which can
	// be skipped as a whole.
	IsQuestion bool
}

// A TickColumn has a tick or a strength for one facility.
type TickColumn struct {
	Column int
	Label  string // the facility's name, as the header has it
}

// Any reports whether there are such columns.
func (n *NeedColumns) Any() bool { return n.Lists != nil || n.Ticks != nil }

// Labels returns the facilities that the ticks stand for, in alphabetical order.
func (n *NeedColumns) Labels() []string {
	var labels []string
	for _, t := range n.Ticks {
		if !isStray(t.Label) {
			labels = append(labels, t.Label)
		}
	}
	slices.SortFunc(labels, func(a, b string) int {
		return cmp.Compare(value.NameKey(a), value.NameKey(b))
	})
	return labels
}

// isStray reports whether an option such as "None of these" is no facility.
func isStray(label string) bool {
	words := value.Words(label)
	return value.IsNonAnswer(label) || len(words) == 0 || words[0] == "other" || words[0] == "none"
}

// FindNeeds finds the columns of needs, or of the facilities that sites suit.
// The facilities are those that are known so far, and may be nil.
func (s *Sheet) FindNeeds(r Role, facilities []string) error {
	return needFinder{s}.find(r, facilities)
}

// A needFinder looks for the columns that speak of facilities.
type needFinder struct{ *Sheet }

func (s needFinder) find(r Role, facilities []string) error {
	s.Needs = NeedColumns{Role: r}
	if s.Has(r) {
		s.Needs.Lists = []int{s.Column[r]}
	}
	if err := s.takeNamedTicks(facilities); err != nil {
		return err
	}
	want, named := s.Naming.headers[r]
	switch {
	case named && want == "":
		return nil
	case named && !s.Has(r):
		s.takeOptions(s.optionsOf(want), true)
	case r == Needs:
		s.takeOptions(s.optionsOfNeeds(), false)
	}
	if s.Needs.Ticks == nil || len(s.Naming.facilities) > 0 {
		s.takeFacilityColumns(facilities)
	}
	if r == Needs && !s.Needs.Any() {
		s.takeOptions(s.echoedOptions(), false)
	}
	return nil
}

func (s needFinder) takeTick(column int, label string) {
	s.Needs.Ticks = append(s.Needs.Ticks, TickColumn{Column: column, Label: label})
	s.uses[column] = use{role: s.Needs.Role.String() + ": " + label, as: "ticks or strengths"}
}

// takeNamedTicks follows the user's FACILITY=HEADER.
func (s needFinder) takeNamedTicks(facilities []string) error {
	flag := s.Flag()
	for _, c := range s.Naming.facilities {
		found := findColumns(s.Columns, cmp.Or(c.header, c.name))
		switch {
		case c.header == "" && len(found) == 1 && s.isFree(found[0]):
			s.uses[found[0]].reason = "it was passed over with " + flag
		case IndexOfName(facilities, c.name) < 0 && !s.hasOption(c.name):
			return s.Naming.errUnknown(c.name + "=" + c.header)
		case len(found) != 1:
			return s.ColumnErrorf("%s %s=%s must name one column, "+
				"by header or by number; the columns are %s",
				flag, c.name, c.header, format.QuoteAll(s.Header))
		default:
			s.takeTick(found[0], c.name)
		}
	}
	return nil
}

// holdsTicks reports whether the cells of a column are ticks, strengths or its label.
func (s needFinder) holdsTicks(t TickColumn) bool {
	strengths := value.NewColumn(value.Strength, t.Label).Strengths()
	return len(s.sample(t.Column)) == 0 || s.mostly(t.Column, func(text string) bool {
		_, _, err := strengths.Read(value.Cell{Text: text})
		return err == nil || isValue(format.Cell{Text: text})
	})
}

// takeFacilityColumns takes the columns that are called like a facility.
func (s needFinder) takeFacilityColumns(facilities []string) {
	taken := map[int]bool{}
	for _, t := range s.Needs.Ticks {
		taken[IndexOfName(facilities, t.Label)] = true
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
			t := TickColumn{Column: i, Label: facilities[f]}
			mayBeStrengths := isExact && s.Needs.Role == Needs
			// With no other needs, a column of unknown words must stop the run.
			if mayBeStrengths && (s.Needs.Lists == nil || s.holdsTicks(t)) || s.mostly(i, isTick) {
				s.takeTick(t.Column, t.Label)
				taken[f] = true
			}
		}
	}
}

// facilityOf returns the facility that a column is called like, or at least ends
// with, or -1.
func (s needFinder) facilityOf(column int, keys map[string]int, isExact bool) int {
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

// SampleFacilities returns the facilities as the first rows of the needs show them.
func (s *Sheet) SampleFacilities(count int) []string {
	var needs value.NeedsColumn
	for _, row := range s.Sample {
		_ = needs.Observe(row.Cell(s.Column[Needs]).Text, row.Line) // far fewer than the limit
	}
	reader, err := needs.Settle(count, nil)
	if err != nil {
		return nil // the error is met again when the needs are read
	}
	return reader.Facilities
}

// NumberedFacilities counts the columns F1, F2, F3 and so on, where they are more than
// the usual two and no column names the needs. Otherwise it returns 0.
func (s *Sheet) NumberedFacilities() int {
	n := 0
	for slices.Contains(s.headings, "f"+strconv.Itoa(n+1)) {
		n++
	}
	if n <= 2 || s.Has(Needs) || s.Naming.names(Needs) {
		return 0
	}
	return n
}
