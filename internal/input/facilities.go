package input

import (
	"cmp"
	"slices"
	"strings"
)

// A needCell is one of the different texts in a needs column.
type needCell struct {
	text string
	line int // where it first stands
	rows int
}

// infer finds the facilities from the needs column. The count is the user's, or 0.
func (l *loader) infer(s *sheet, count int) (catalogue, error) {
	var cells, names []needCell
	both, repeats := false, false
	for _, c := range s.survey.needs {
		parts := atoms(c.text)
		if len(parts) == 1 && meansAll(parts[0]) {
			both = true
			continue
		}
		cells = append(cells, c)
		for i, part := range parts {
			if slices.Contains([]string{"none", "neither", "n/a", "na", "null", "nan", "-", "?", "[]"}, fold(part)) {
				return nil, s.errorf(c.line, "needs %s names no facility; "+
					"name one, or delete the row of someone who needs none", quote(part))
			}
			repeats = repeats || catalogue(parts[:i]).index(part) >= 0
			names = countName(names, part, c)
		}
		if len(names) > 1000 {
			break
		}
	}
	found := sortedNames(names)
	standard := catalogue(DefaultNames(cmp.Or(count, 2)))
	everyone := !slices.ContainsFunc(cells, func(c needCell) bool { return len(atoms(c.text)) != len(found) })
	switch {
	case !slices.ContainsFunc(found, func(name string) bool { return standard.index(name) < 0 }):
		return standard, nil
	case len(found) == 1 && (count == 2 || count == 0 && both):
		l.warn("%s: the needs name only %s, so the other facility is called F2; name both with --facilities", s.name, quote(found[0]))
		return catalogue{found[0], "F2"}, nil
	case len(found) == 1 && count == 0:
		l.warn("%s: the needs name only %s, so one facility is placed; for two, name them with --facilities", s.name, quote(found[0]))
		return found, nil
	case !repeats && (len(found) <= 2 || everyone) && (count == 0 || count == len(found)):
		if len(found) == 2 && nearlyEqual(found[0], found[1]) {
			l.warn("%s: %s and %s count as two facilities; if one is a misspelling, correct it", s.name, quote(found[0]), quote(found[1]))
		}
		return found, nil
	}
	if pair := findPair(cells); pair != nil && (count == 0 || count == 2) {
		l.warn("%s: read the needs as the two facilities %s; if that is wrong, name them with --facilities", s.name, quoteAll(pair))
		return pair, nil
	}
	if len(found) == cmp.Or(count, 2) {
		return found, nil
	}
	rarest := slices.MinFunc(names, func(a, b needCell) int { return cmp.Or(a.rows-b.rows, b.line-a.line) })
	if count > 0 && count != 2 || len(found) < 2 {
		return nil, s.errorf(rarest.line, "the needs name %s, which does not fit %d facilities; "+
			"change --facilities, or pass over the needs with --column needs=", quoteAll(found), cmp.Or(count, 2))
	}
	return nil, s.errorf(rarest.line, "needs %s makes %d facilities (%s), but needs may differ only when there are two; "+
		"correct the spelling, or name the two with --facilities",
		quote(rarest.text), len(found), quoteAll(found))
}

// countName adds the rows of c to a name, and keeps the same spelling whatever
// the order of the rows.
func countName(names []needCell, name string, c needCell) []needCell {
	i := slices.IndexFunc(names, func(n needCell) bool { return fold(n.text) == fold(name) })
	if i < 0 {
		return append(names, needCell{name, c.line, c.rows})
	}
	shouts := func(s string) bool { return s == strings.ToUpper(s) }
	if old := names[i].text; shouts(old) && !shouts(name) || shouts(old) == shouts(name) && name < old {
		names[i].text = name
	}
	names[i].rows += c.rows
	return names
}

func sortedNames(names []needCell) catalogue {
	var c catalogue
	for _, n := range names {
		c = append(c, n.text)
	}
	return c.sorted()
}

func (c catalogue) sorted() catalogue {
	slices.SortFunc(c, func(a, b string) int { return cmp.Or(cmp.Compare(fold(a), fold(b)), cmp.Compare(a, b)) })
	return c
}

// findPair looks for two names, with joiners inside them, that explain every
// cell. One of them must stand alone in some cell, and the reading must be the
// only one.
func findPair(cells []needCell) catalogue {
	if len(cells) > 12 {
		return nil
	}
	var pairs []catalogue
	for _, a := range cells {
		for _, b := range cells {
			others := []string{b.text}
			if after, ok := strings.CutPrefix(b.text, a.text); ok {
				others = append(others, after[len(leadingJoiner.FindString(after)):])
			}
			if before, ok := strings.CutSuffix(b.text, a.text); ok {
				others = append(others, strings.TrimSuffix(strings.TrimRight(before, ",;|+& "), " and"))
			}
			for _, other := range others {
				pair, err := newCatalogue([]string{a.text, other})
				if err != nil || !pair.explains(cells) {
					continue
				}
				if !slices.ContainsFunc(pairs, func(p catalogue) bool { return p.index(pair[0]) >= 0 && p.index(pair[1]) >= 0 }) {
					pairs = append(pairs, pair.sorted())
				}
			}
		}
	}
	if len(pairs) != 1 {
		return nil
	}
	return pairs[0]
}

// explains reports whether two names cover all cells. If they share a part, they
// might be two lists, so then some cell must name them both.
func (c catalogue) explains(cells []needCell) bool {
	together := false
	for _, cell := range cells {
		used := c.listed(cell.text)
		if used == nil {
			return false
		}
		together = together || used[0] && used[1]
	}
	first := catalogue(atoms(c[0]))
	return together || !slices.ContainsFunc(atoms(c[1]), func(part string) bool { return first.index(part) >= 0 })
}

// nearlyEqual reports whether two words differ only in a slip of two letters at most.
func nearlyEqual(a, b string) bool {
	x, y := []rune(fold(a)), []rune(fold(b))
	shared := 0
	for ; len(x) > 0 && len(y) > 0 && x[0] == y[0]; shared++ {
		x, y = x[1:], y[1:]
	}
	for ; len(x) > 0 && len(y) > 0 && x[len(x)-1] == y[len(y)-1]; shared++ {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	return shared >= 4 && len(x) <= 2 && len(y) <= 2 && !strings.ContainsAny(a+b, " 0123456789")
}
