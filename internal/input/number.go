package input

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// A quantity is a cell that reads as a number, before its style is known.
type quantity struct {
	numeral string // such as "-1.234,5" or "2e3"
	unit    string // as written, or ""
	typed   bool   // the numeral is known to use a decimal point
}

var (
	typography = strings.NewReplacer("−", "-", "–", "-", "‐", "-", "‑", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")

	unitFirst = regexp.MustCompile(`^(?i)(km|mile|mp)\.? ?([-\d].*)$`)
	chainage  = regexp.MustCompile(`^(?i)(?:k|km|pk|ch|sta)?\.? ?(-?\d+) ?\+ ?(\d{2,3})(?:[.,](\d+))? ?(km|m|ft)?$`)
)

// plainText replaces typographic signs and full-width digits by plain ones.
func plainText(s string) string {
	if utf8.RuneCountInString(s) == len(s) {
		return s
	}
	return typography.Replace(width.Fold.String(s))
}

// parseQuantity splits a cell into a numeral and a unit.
func parseQuantity(c cell) (quantity, bool) {
	if c.typed {
		return quantity{numeral: c.text, typed: true}, true
	}
	s := strings.TrimPrefix(plainText(c.text), "'") // a spreadsheet's mark for text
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
	for end < len(s) && (isDigit(s[end]) || strings.IndexByte("+-.,' ", s[end]) >= 0 || isExponent(s[end:])) {
		end++
	}
	q := quantity{numeral: strings.TrimSpace(s[:end]), unit: s[end:]}
	_, point := q.decimal('.')
	return q, (point || q.valid(',')) && (q.unit == "" || startsWithLetter(q.unit))
}

// fromChainage reads 12+345 as kilometres and metres, and 12+34 ft as
// hundreds of feet and feet.
func fromChainage(major, minor, fraction, unit string) (quantity, bool) {
	if len(minor) == 3 && unit != "ft" {
		return quantity{major + "." + minor + fraction, "km", true}, true
	}
	return quantity{major + minor + "." + fraction, "ft", true}, len(minor) == 2 && unit == "ft"
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func allDigits(s string) bool {
	for i := range len(s) {
		if !isDigit(s[i]) {
			return false
		}
	}
	return true
}

// isExponent reports whether s starts with one, such as "e-3".
func isExponent(s string) bool {
	if s[0] != 'e' && s[0] != 'E' {
		return false
	}
	digits := unsigned(s[1:])
	return digits != "" && isDigit(digits[0])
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
	if i := max(strings.IndexByte(body, 'e'), strings.IndexByte(body, 'E')); i >= 0 {
		if body, exponent = body[:i], body[i:]; !allDigits(unsigned(exponent[1:])) {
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
		digits, ok := ungroup(whole)
		return sign + digits + "." + fraction, ok && exponent == ""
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
	mark := strings.TrimLeft(s, "0123456789")[:1]
	groups := strings.Split(s, mark)
	first, last := groups[0], groups[len(groups)-1]
	ok := strings.ContainsAny(mark, ".,' ") && first != "" && len(first) <= 3 && first[0] != '0' && len(last) == 3
	for _, g := range groups[1 : len(groups)-1] {
		ok = ok && (len(g) == 3 || len(g) == 2 && mark == ",")
	}
	digits := strings.Join(groups, "")
	return digits, ok && allDigits(digits)
}

// styled reports whether the value depends on the decimal mark.
func (q quantity) styled() bool {
	return !q.typed && (strings.Contains(q.numeral, ".") || strings.Contains(q.numeral, ","))
}

// proves returns the decimal mark if the numeral can have only one, or else 0.
func (q quantity) proves() byte {
	if !q.styled() {
		return 0
	}
	switch point, comma := q.valid('.'), q.valid(','); {
	case point && !comma:
		return '.'
	case comma && !point:
		return ','
	}
	return 0
}
