package input

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite"
)

// listMark ends each name of a list that the file itself keeps apart, as JSON does.
const listMark = "\x1f"

// joiner matches what may stand between the names in a needs cell.
var (
	joiner        = regexp.MustCompile(`(?i)(?:\s*(?:[,;|+&\n\x1f]|\band\b)\s*)+`)
	leadingJoiner = regexp.MustCompile(`^` + joiner.String())
)

// A catalogue is the facilities of a problem, in order.
type catalogue []string

// DefaultNames returns F1, F2 and so on.
func DefaultNames(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = "F" + strconv.Itoa(i+1)
	}
	return names
}

// parseFacilities reads the --facilities flag: a count, or else the names. A name
// with a comma is kept whole by quotes, by semicolons, or by repeating the flag.
func parseFacilities(values []string) (count int, names catalogue, err error) {
	if len(values) == 1 {
		if count, err = strconv.Atoi(values[0]); err == nil {
			if count < 1 || count > truesite.MaxFacilities {
				return 0, nil, fmt.Errorf("--facilities %d is past the limits; use 1 to %d", count, truesite.MaxFacilities)
			}
			return count, nil, nil
		}
		r := csv.NewReader(strings.NewReader(values[0]))
		if r.TrimLeadingSpace, r.LazyQuotes = true, true; strings.Contains(values[0], ";") {
			r.Comma = ';'
		}
		if values, err = r.Read(); err != nil {
			values = []string{""}
		}
	}
	if names, err = newCatalogue(values); err != nil {
		return 0, nil, fmt.Errorf("--facilities: %w", err)
	}
	return len(names), names, nil
}

func newCatalogue(values []string) (catalogue, error) {
	if len(values) > truesite.MaxFacilities {
		return nil, fmt.Errorf("%d facilities are past the limit of %d", len(values), truesite.MaxFacilities)
	}
	var names catalogue
	for _, name := range values {
		switch name = trim(name); {
		case name == "":
			return nil, errors.New("a facility has no name; give a count, or names as in Clinic,Library")
		case names.index(name) >= 0 || meansAll(name):
			return nil, fmt.Errorf("%s cannot name one facility, as it already has a meaning; rename it", quote(name))
		}
		names = append(names, name)
	}
	return names, nil
}

func (c catalogue) index(name string) int {
	name = fold(name)
	return slices.IndexFunc(c, func(n string) bool { return fold(n) == name })
}

func meansAll(name string) bool {
	return slices.Contains([]string{"both", "all", "both of them", "all of them", "all of the above"}, fold(name))
}

// exactNames splits a cell whose own form keeps the names apart: a JSON list,
// or Microsoft Forms' semicolon after each name.
func exactNames(text string) ([]string, bool) {
	if strings.HasPrefix(text, `["`) && strings.HasSuffix(text, `"]`) {
		return splitOn(strings.ReplaceAll(text[2:len(text)-2], `", "`, `","`), `","`), true
	}
	for _, mark := range []string{listMark, ";"} {
		if strings.HasSuffix(text, mark) {
			return splitOn(text, mark), true
		}
	}
	return nil, false
}

func splitOn(text, separator string) []string { return tidy(strings.Split(text, separator)) }

func tidy(names []string) []string {
	for i, name := range names {
		names[i] = trim(name)
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// atoms splits a cell at every joiner.
func atoms(text string) []string {
	if names, ok := exactNames(text); ok {
		return names
	}
	return tidy(joiner.Split(text, -1))
}

// listed returns which facilities a cell names, or nil if it holds anything else.
// Longer names go first, since one name may hold another, or a joiner.
func (c catalogue) listed(text string) []bool {
	used := make([]bool, len(c))
	if names, ok := exactNames(text); ok {
		text = strings.Join(names, listMark)
	}
	if meansAll(text) {
		return slices.Repeat([]bool{true}, len(c))
	}
	folded, order := make([]string, len(c)), make([]int, len(c))
	for i, name := range c {
		folded[i], order[i] = fold(name), i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(len(folded[b]), len(folded[a])) })
	failed := map[int]bool{} // by the length of the rest
	var match func(rest string) bool
	match = func(rest string) bool {
		for _, i := range order {
			after, ok := strings.CutPrefix(rest, folded[i])
			join := leadingJoiner.FindString(after)
			if !ok || failed[len(rest)] || after != "" && (join == "" || strings.HasPrefix(after, "and")) {
				continue
			}
			if join == after || match(after[len(join):]) {
				used[i] = true
				return true
			}
		}
		failed[len(rest)] = true
		return false
	}
	if !match(fold(strings.ReplaceAll(text, "\n", ";"))) {
		return nil
	}
	return used
}

// need reads a needs cell that is not blank.
func (c catalogue) need(text string) (truesite.Need, error) {
	used := c.listed(text)
	switch {
	case used == nil:
		return 0, fmt.Errorf("names an unknown facility; the facilities are %s, "+
			"so correct the cell, or name them with --facilities", quoteAll(c))
	case len(c) > 2 && fold(text) == "both":
		return 0, fmt.Errorf("does not say which of the %d facilities; write all", len(c))
	case !slices.Contains(used, false):
		return truesite.All, nil
	case len(c) > 2:
		return 0, fmt.Errorf("leaves out some of the %d facilities, but needs may differ only when there are two; "+
			"write all, or place two at a time", len(c))
	case used[0]:
		return truesite.OnlyFirst, nil
	}
	return truesite.OnlySecond, nil
}
