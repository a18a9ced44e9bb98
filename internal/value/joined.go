package value

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/truesite/truesite/internal/format"
)

// splitAt cuts the parts at a separator that may also stand inside a name, if
// the column shows that it joins names. It does when some part is made wholly
// of other parts, as "clinic library" is beside "clinic" and "library". A slash
// needs only one of its sides to stand elsewhere, and a count of facilities that
// only the split can meet is proof too.
func (in *inference) splitAt(separator string, count int) {
	names := texts(in.names())
	known := newCatalogue(names)
	shown := false
	words := map[string]bool{}
	for _, name := range names {
		pieces, unknown := known.segment(name, separator)
		shown = shown || len(pieces) > 1 &&
			(unknown == 0 || separator == "/" && unknown < len(pieces))
		for word := range strings.SplitSeq(name, separator) {
			words[NameKey(word)] = true
		}
	}
	everyWord := count > len(names) && count == len(words)
	// Beside a code such as health_post, no name has a space of its own.
	codes := separator == " " && isCode(strings.Join(names, "")) &&
		strings.Contains(strings.Join(names, ""), "_")
	if len(names) == count || !shown && !everyWord && !codes {
		return
	}
	// Where commas join names as well, "Dental Clinic" is a name of its own.
	onlyJoiner := !slices.ContainsFunc(in.answers, func(a answer) bool { return len(a.parts) > 1 })
	in.spaced = separator == " " && onlyJoiner
	for again := true; again; known = newCatalogue(texts(in.names())) {
		again = in.splitParts(func(part string) []string {
			pieces, unknown := known.segment(part, separator)
			switch {
			case IsNonAnswer(part):
			case everyWord || codes:
				return tidy(strings.Split(part, separator))
			case unknown == 0 || separator == "/" || onlyJoiner && isCode(part):
				return pieces
			}
			return []string{part}
		})
	}
}

// warnOfSpaces points out a name that could be a list with spaces, in a column
// where nobody seems to need two facilities, or where only spaces join them.
func (in *inference) warnOfSpaces(names []string) {
	isList := func(a answer) bool { return a.exact || len(a.parts) > 1 }
	if !in.spaced && (in.saysAll || slices.ContainsFunc(in.answers, isList)) {
		return
	}
	known := newCatalogue(names)
	holders := map[string]int{} // how many names have each word
	for _, name := range names {
		for word := range strings.FieldsSeq(name) {
			holders[word]++
		}
	}
	for _, name := range names {
		words := strings.Fields(name)
		allShared := !slices.ContainsFunc(words, func(word string) bool { return holders[word] == 1 })
		if pieces, _ := known.segment(name, " "); len(pieces) > 1 || len(words) > 1 && allShared {
			in.warn("read %s as the name of one facility; "+
				"if it is a list, name them with --facilities", format.Quote(name))
			return
		}
	}
}

// isCode reports whether a text has no capitals, like the choices that survey
// apps join with spaces.
func isCode(text string) bool { return text == strings.ToLower(text) }

// splitParts replaces each part by its pieces, and reports whether any had several.
func (in *inference) splitParts(pieces func(part string) []string) (changed bool) {
	for i, a := range in.answers {
		if a.exact {
			continue
		}
		var parts []string
		for _, part := range a.parts {
			parts = append(parts, pieces(part)...)
		}
		changed = changed || len(parts) > len(a.parts)
		in.answers[i].parts = parts
	}
	return changed
}

// segment cuts a text at a separator into other names of the catalogue, and
// the stretches between them, which it counts.
func (c *catalogue) segment(text, separator string) (pieces []string, unknown int) {
	const maxWords = 8 // in one name; it keeps the work on a long cell linear
	words := tidy(strings.Split(text, separator))
	if len(words) < 2 {
		return []string{text}, 1
	}
	inStretch := false
	for i := 0; i < len(words); {
		n := min(len(words)-i, len(words)-1, maxWords)
		for n > 0 && !c.has(strings.Join(words[i:i+n], separator)) {
			n--
		}
		switch {
		case n > 0:
			pieces = append(pieces, strings.Join(words[i:i+n], separator))
		case inStretch:
			pieces[len(pieces)-1] += separator + words[i]
		default:
			pieces = append(pieces, words[i])
			unknown++
		}
		inStretch = n == 0
		i += max(n, 1)
	}
	if len(pieces) == 1 {
		return []string{text}, 1
	}
	return pieces, unknown
}

// joinInseparable puts together again two parts that never stand apart, if they
// read as one name: "Park and Ride" or "Arts, crafts", but not "Clinic, Library".
func (in *inference) joinInseparable() {
	const several = "\x00"
	next, previous := map[string]string{}, map[string]string{}
	note := func(neighbours map[string]string, key, neighbour string) {
		if known, ok := neighbours[key]; ok && known != neighbour {
			neighbour = several
		}
		neighbours[key] = neighbour
	}
	for _, a := range in.answers {
		before := ""
		for _, part := range a.parts {
			key := NameKey(part)
			note(previous, key, before)
			note(next, before, key)
			before = key
		}
		note(next, before, "")
	}
	var joined []string
	for i, a := range in.answers {
		parts := a.parts[:1:1]
		for k, part := range a.parts[1:] {
			left, right, last := NameKey(a.parts[k]), NameKey(part), &parts[len(parts)-1]
			name, ok := asOneName(a.Text, *last, part)
			if !ok || a.exact || next[left] != right || previous[right] != left {
				parts = append(parts, part)
				continue
			}
			*last, joined = name, append(joined, name)
		}
		in.answers[i].parts = parts
	}
	if joined != nil {
		slices.Sort(joined)
		in.warn("read %s as the name of one facility; if that is wrong, name them with --facilities",
			format.QuoteAll(slices.Compact(joined)))
	}
}

// asOneName returns two parts with what stands between them in a cell, if that
// could be one name.
func asOneName(cell, left, right string) (string, bool) {
	for _, between := range []string{" and ", " And ", " & ", "&", ", "} {
		name := left + between + right
		if strings.Contains(cell, name) {
			return name, between != ", " || startsUpper(left) && !startsUpper(right)
		}
	}
	return "", false
}

func startsUpper(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	return unicode.IsUpper(r)
}

// findPair looks for two names, with joiners inside them, that explain every
// answer. One of them must stand alone in some cell, and the reading must be the
// only one.
func findPair(answers []answer) []string {
	// Two names give few different cells, even with varied case and order, and short ones.
	const maxAnswers, maxLength = 12, 1000
	tooLong := func(a answer) bool { return len(a.Text) > maxLength }
	if len(answers) > maxAnswers || slices.ContainsFunc(answers, tooLong) {
		return nil
	}
	var found []string
	for _, a := range answers {
		for _, b := range answers {
			for _, other := range remainders(b.Text, a.Text) {
				pair, err := CheckFacilities([]string{a.Text, other})
				if err != nil || !explains(pair, answers) {
					continue
				}
				slices.SortFunc(pair, compareNames)
				switch {
				case found == nil:
					found = pair
				case NameKey(found[0]) != NameKey(pair[0]) || NameKey(found[1]) != NameKey(pair[1]):
					return nil
				case cmp.Or(compareSpellings(pair[0], found[0]),
					compareSpellings(pair[1], found[1])) < 0:
					found = pair
				}
			}
		}
	}
	return found
}

// remainders returns a cell, and what is left of it without a name at either end.
func remainders(cell, name string) []string {
	all := []string{cell}
	if after, ok := strings.CutPrefix(cell, name); ok {
		all = append(all, after[len(leadingJoiner.FindString(after)):])
	}
	if before, ok := strings.CutSuffix(cell, name); ok {
		all = append(all, strings.TrimSuffix(strings.TrimRight(before, ",;|+& "), " and"))
	}
	return all
}

// explains reports whether two names cover all answers. If they share a part, they
// might be two lists, so then some cell must name them both.
func explains(pair []string, answers []answer) bool {
	var parts [2][]string
	for i, name := range pair {
		var exact bool
		parts[i], exact = splitAtJoiners(name)
		wasSplit := len(parts[i]) == 1 && !isPart(name, answers)
		if exact || wasSplit || slices.ContainsFunc(parts[i], lastStrength.MatchString) {
			return false
		}
	}
	c := newCatalogue(pair)
	together := false
	for _, a := range answers {
		mentions := c.mentions(a.Text)
		if mentions == nil {
			return false
		}
		isOther := func(m mention) bool { return m.facility != mentions[0].facility }
		together = together || slices.ContainsFunc(mentions, isOther)
	}
	first := newCatalogue(parts[0])
	return together || !slices.ContainsFunc(parts[1], first.has)
}

// isPart reports whether some answer has the name as one of its parts.
func isPart(name string, answers []answer) bool {
	return slices.ContainsFunc(answers, func(a answer) bool { return slices.Contains(a.parts, name) })
}
