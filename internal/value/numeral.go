package value

import (
	"fmt"
	"strings"

	"github.com/truesite/truesite/internal/pattern"
)

// A quantity is a cell that reads as a number, before its decimal mark is known.
type quantity struct {
	numeral string // such as "-1.234,5" or "2e3"
	unit    string // as written, or ""
	typed   bool   // the numeral is known to use a decimal point
	station bool   // it was written as 12+34, which takes its unit from the column
}

var (
	unitFirst = pattern.New(`^(?i)(km|mile|mp)\.? ?([-\d].*)$`)
	chainage  = pattern.New(`^(?i)(?:k|km|pk|ch|sta|station)?\.? ?` +
		`(-?\d+) ?\+ ?(\d{2,3})(?:[.,](\d+))? ?(km|m|ft|feet|')?$`)
	mileage = pattern.New(`^(?i)(-?)(\d{1,5}) ?(?:m|mi|mls?|miles?)[.,]? ?` +
		`(\d{1,4})(?:[.,](\d{1,4}))? ?(c|ch|chs|chns?|chains?|y|yds?|yards?)\.?$`)
)

// parseQuantity splits a cell's text into a numeral and a unit.
func parseQuantity(c Cell) (quantity, bool) {
	if c.Typed {
		numeral, unit, _ := strings.Cut(c.Text, " ")
		isValid := quantity{numeral: numeral}.valid('.')
		return quantity{numeral: numeral, unit: unit, typed: true}, isValid
	}
	s := strings.TrimPrefix(plainText(c.Text), "'") // a spreadsheet's mark for text
	if strings.LastIndexByte(s, '+') > 0 {
		if m := chainage.FindStringSubmatch(s); m != nil {
			return fromChainage(m[1], m[2], m[3], strings.ToLower(m[4]))
		}
	}
	if startsWithLetter(s) {
		m := unitFirst.FindStringSubmatch(s)
		if m == nil {
			return quantity{}, false
		}
		s = m[2] + m[1]
	}
	end := 0
	for end < len(s) && (strings.IndexByte(digits+"+-.,' ", s[end]) >= 0 || isExponent(s[end:])) {
		end++
	}
	q := quantity{numeral: strings.TrimSpace(s[:end]), unit: s[end:]}
	if q.unit != "" && !startsWithLetter(q.unit) {
		return q, false
	}
	if strings.ContainsAny(q.unit, digits) {
		if m := mileage.FindStringSubmatch(s); m != nil {
			return fromMileage(m[1], m[2], m[3], m[4], strings.ToLower(m[5]))
		}
	}
	return q, q.valid('.') || q.valid(',')
}

// fromChainage reads 12+345 as kilometres and metres, and 12+34 as hundreds
// and ones.
func fromChainage(major, minor, fraction, unit string) (quantity, bool) {
	inFeet := unit == "ft" || unit == "feet" || unit == "'"
	if len(minor) == 3 {
		return quantity{numeral: major + "." + minor + fraction, unit: "km", typed: true}, !inFeet
	}
	q := quantity{numeral: major + minor + "." + fraction, typed: true, station: true}
	if inFeet {
		q.unit = "ft"
	}
	return q, inFeet || unit == ""
}

const (
	chainsPerMile = 80
	yardsPerMile  = 1760
)

// fromMileage reads miles with chains, which are a finite decimal of miles, or
// with yards, which are not and so become yards.
func fromMileage(sign, miles, part, fraction, partUnit string) (quantity, bool) {
	if partUnit[0] == 'y' {
		yards := fmt.Sprintf("%s%d.%s", sign, atoi(miles)*yardsPerMile+atoi(part), fraction)
		return quantity{numeral: yards, unit: "yd", typed: true}, atoi(part) < yardsPerMile
	}
	const chainInMiles, itsDecimals = 125, 4 // 0.0125
	numeral := fmt.Sprintf("%s%s.%0*d", sign, miles, itsDecimals+len(fraction),
		atoi(part+fraction)*chainInMiles)
	return quantity{numeral: numeral, unit: "mi", typed: true}, atoi(part) < chainsPerMile
}

// isExponent reports whether s starts with one, such as "e-3".
func isExponent(s string) bool {
	return (s[0] == 'e' || s[0] == 'E') && countDigits(unsigned(s[1:])) > 0
}

func unsigned(s string) string {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[1:]
	}
	return s
}

// decimal rewrites the numeral with a decimal point and no grouping, given its
// decimal mark. It fails if the numeral cannot be in that style.
func (q quantity) decimal(mark byte) (string, bool) {
	if q.typed {
		return q.numeral, true
	}
	body, exponent := unsigned(q.numeral), ""
	sign := q.numeral[:len(q.numeral)-len(body)]
	if i := strings.IndexAny(body, "eE"); i >= 0 {
		body, exponent = body[:i], body[i:]
		if !isExponent(exponent) || !allDigits(unsigned(exponent[1:])) {
			return "", false
		}
	}
	whole, fraction := body, ""
	if i := strings.IndexByte(body, mark); i >= 0 {
		whole, fraction = body[:i], body[i+1:]
	}
	switch {
	case !allDigits(fraction) || whole == "" && fraction == "":
		return "", false
	case !allDigits(whole):
		ungrouped, ok := ungroup(whole)
		return sign + ungrouped + "." + fraction, ok && exponent == ""
	case mark == '.' || whole == body:
		return q.numeral, true
	}
	return sign + whole + "." + fraction + exponent, true
}

func (q quantity) valid(mark byte) bool {
	_, ok := q.decimal(mark)
	return ok
}

// ungroup removes the marks from 1,234,567, 1 234 567 or 12,34,567.
func ungroup(s string) (string, bool) {
	mark := s[countDigits(s):][:1]
	groups := strings.Split(s, mark)
	first, last := groups[0], groups[len(groups)-1]
	ok := strings.ContainsAny(mark, ".,' ") && first != "" && len(first) <= 3 && first[0] != '0' &&
		len(last) == 3
	for _, g := range groups[1 : len(groups)-1] {
		ok = ok && (len(g) == 3 || len(g) == 2 && mark == ",")
	}
	joined := strings.Join(groups, "")
	return joined, ok && allDigits(joined)
}

// markFacts returns what the numeral shows of its column's decimal mark. It is
// 0 if the value does not depend on the mark.
func (q quantity) markFacts() facts {
	if q.typed || !strings.ContainsAny(q.numeral, ".,") {
		return 0
	}
	switch {
	case !q.valid(','):
		return decimalPoint
	case !q.valid('.'):
		return decimalComma
	case strings.Contains(q.numeral, "."):
		return unclearPoint
	}
	return unclearComma
}
