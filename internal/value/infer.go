package value

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/format"
)

// An answer is one of the different cells of a needs column, split into names.
type answer struct {
	Name
	parts []string
	exact bool // whether the cell's own form keeps the parts apart
}

// An inference finds the facilities in the cells of a needs column.
type inference struct {
	answers  []answer
	saysAll  bool // whether some cell says "both" or "all"
	spaced   bool // whether spaces were found to join names
	warnings []string
}

func (in *inference) warn(format string, args ...any) {
	in.warnings = append(in.warnings, fmt.Sprintf(format, args...))
}

// infer returns the facilities that the cells name. The count is the user's, or 0.
func infer(cells []Name, count int) (facilities, warnings []string, err error) {
	var in inference
	if err := in.split(cells); err != nil {
		return nil, nil, err
	}
	in.keepListedNames()
	in.cutStrengths()
	if names := in.names(); len(names) > truesite.MaxFacilities {
		return nil, nil, rowErrorf(rarest(names).Line,
			"the needs name more than the limit of %d facilities; "+
				"if the column is not the needs, pass over it with --column needs=",
			truesite.MaxFacilities)
	}
	for _, separator := range softJoiners {
		if slices.ContainsFunc(cells,
			func(c Name) bool { return strings.Contains(c.Text, separator) }) {
			in.splitAt(separator, count)
		}
	}
	if facilities, err = in.choose(count); err != nil {
		return nil, nil, err
	}
	return facilities, in.warnings, nil
}

// split cuts each cell at its joiners.
func (in *inference) split(cells []Name) error {
	for _, cell := range cells {
		parts, exact := splitAtJoiners(cell.Text)
		switch {
		case len(parts) == 1 && meansAll(parts[0]):
			in.saysAll = true
		case len(parts) == 0 || IsNonAnswer(cell.Text):
			return nonAnswerError(cell)
		default:
			in.answers = append(in.answers, answer{Name: cell, parts: parts, exact: exact})
		}
	}
	return nil
}

// keepListedNames splits again the cells that are made of names which a list
// has kept whole, since those may hold a joiner.
func (in *inference) keepListedNames() {
	var listed []string
	for _, a := range in.answers {
		if a.exact {
			listed = append(listed, a.parts...)
		}
	}
	c := newCatalogue(listed)
	for i, a := range in.answers {
		if a.exact || listed == nil || len(a.parts) == 1 {
			continue
		}
		if mentions := c.mentions(a.Text); mentions != nil && len(mentions) < len(a.parts) {
			in.answers[i].parts, in.answers[i].exact = nil, true
			for _, m := range mentions {
				in.answers[i].parts = append(in.answers[i].parts, listed[m.facility])
			}
		}
	}
}

// cutStrengths removes the strengths from the parts. In a column of nothing but
// "School (1)" and "School (2)", the numbers belong to the names.
func (in *inference) cutStrengths() {
	if in.numbersMayBeNames() {
		return
	}
	bases := map[string]bool{}
	for _, a := range in.answers {
		for _, part := range a.parts {
			name, _ := cutStrength(part)
			bases[NameKey(name)] = true
		}
	}
	for _, a := range in.answers {
		for i, part := range a.parts {
			if name, bracketed := cutStrength(part); !bracketed || len(bases) > 1 {
				a.parts[i] = name
			}
		}
	}
}

// names returns the different names in alphabetical order, each in its best spelling.
func (in *inference) names() []Name {
	var names []Name
	index := map[string]int{}
	for _, a := range in.answers {
		for _, part := range a.parts {
			key := NameKey(part)
			i, known := index[key]
			if !known {
				i, index[key] = len(names), len(names)
				names = append(names, Name{Text: part, Line: a.Line})
			}
			if compareSpellings(part, names[i].Text) < 0 {
				names[i].Text = part
			}
			names[i].Rows += a.Rows
		}
	}
	slices.SortFunc(names, func(a, b Name) int { return compareNames(a.Text, b.Text) })
	return names
}

func compareNames(a, b string) int {
	return cmp.Or(cmp.Compare(NameKey(a), NameKey(b)), cmp.Compare(a, b))
}

// compareSpellings puts first the better of two spellings of one name: Clinic
// before CLINIC, "Clinic." and full-width letters, whatever the order of the rows.
func compareSpellings(a, b string) int {
	if a == b {
		return 0
	}
	flaws := func(s string) (n int) {
		shouts, dotted := s == strings.ToUpper(s), s != strings.TrimRight(s, fullStops)
		for _, flawed := range []bool{shouts, dotted, s != plainText(s)} {
			if flawed {
				n++
			}
		}
		return n
	}
	return cmp.Or(flaws(a)-flaws(b), cmp.Compare(a, b))
}

func texts(names []Name) []string {
	all := make([]string, len(names))
	for i, n := range names {
		all[i] = n.Text
	}
	return all
}

func rarest(names []Name) Name {
	return slices.MinFunc(names, func(a, b Name) int { return cmp.Or(a.Rows-b.Rows, b.Line-a.Line) })
}

// choose returns the facilities, once the answers are split.
func (in *inference) choose(count int) ([]string, error) {
	names := in.names()
	found := texts(names)
	standard := newCatalogue(DefaultNames(cmp.Or(count, 2)))
	if !slices.ContainsFunc(found, func(name string) bool { return !standard.has(name) }) {
		return standard.names, nil
	}
	if in.mayHoldJoiners(len(found)) && len(found) != count || in.repeatsAName() {
		if pair := findPair(in.answers); pair != nil && (count == 0 || count == 2) {
			in.warn("read the needs as the two facilities %s; "+
				"if that is wrong, name them with --facilities", format.QuoteAll(pair))
			return pair, checkNames(in.count(pair))
		}
		in.joinInseparable()
		names = in.names()
		found = texts(names)
	}
	if err := checkNames(names); err != nil {
		return nil, err
	}
	switch {
	case len(found) == 1 && (count == 2 || count == 0 && in.saysAll):
		in.warn("the needs name only %s, so the other facility is called F2; "+
			"name both with --facilities", format.Quote(found[0]))
		return []string{found[0], "F2"}, nil
	case len(found) == 1 && count == 0:
		in.warn("the needs name only %s, so one facility is placed; "+
			"for two, name them with --facilities", format.Quote(found[0]))
	case count != 0 && count != len(found):
		return nil, rowErrorf(rarest(names).Line,
			"the needs name %s, which does not fit %d facilities; "+
				"change --facilities, or pass over the needs with --column needs=",
			format.QuoteAll(found), count)
	}
	if err := in.checkStrays(names); err != nil {
		return nil, err
	}
	in.warnOfSpaces(found)
	return found, nil
}

// mayHoldJoiners reports whether some of so many names might be parts of one.
// That is not so if there are two, or if every answer has them all.
func (in *inference) mayHoldJoiners(names int) bool {
	return names > 2 && slices.ContainsFunc(in.answers, func(a answer) bool {
		return len(a.parts) != names
	})
}

// repeatsAName reports whether a cell has one part twice, as "Park, Park and Ride" has.
func (in *inference) repeatsAName() bool {
	return slices.ContainsFunc(in.answers, func(a answer) bool {
		return len(newCatalogue(a.parts).index) < len(a.parts)
	})
}

// count returns the facilities with the rows that name each.
func (in *inference) count(facilities []string) []Name {
	c := newCatalogue(facilities)
	names := make([]Name, len(facilities))
	for _, a := range in.answers {
		for _, m := range c.mentions(a.Text) {
			n := &names[m.facility]
			n.Text, n.Line = facilities[m.facility], cmp.Or(n.Line, a.Line)
			n.Rows += a.Rows
		}
	}
	return names
}

// numbersMayBeNames reports whether the cells make at most two names with their numbers
// left on, as "Room: 1" and "Room: 2" do. Strengths would seldom be so uniform. But in
// "Clinic: 2" beside "Pool: 1" the names differ without them, so they are strengths.
func (in *inference) numbersMayBeNames() bool {
	names := in.names()
	isKeyed := func(a answer) bool { return a.exact && !strings.HasSuffix(a.Text, ";") }
	if len(names) > 2 || slices.ContainsFunc(in.answers, isKeyed) {
		return false
	}
	if len(names) == 2 && differBeforeStrengths(names[0].Text, names[1].Text) {
		return false
	}
	for _, n := range names {
		if bare, bracketed := cutStrength(n.Text); bare != n.Text && !bracketed {
			in.warn("%s was read as a name; if its number is a strength, name the facilities with --facilities",
				format.Quote(n.Text))
		}
	}
	return true
}

// differBeforeStrengths reports whether two texts are different names, each with a
// number after a colon or the like.
func differBeforeStrengths(a, b string) bool {
	bareA, bracketedA := cutStrength(a)
	bareB, bracketedB := cutStrength(b)
	bothHaveOne := bareA != a && bareB != b && !bracketedA && !bracketedB
	return bothHaveOne && NameKey(bareA) != NameKey(bareB)
}
