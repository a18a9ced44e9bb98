package value

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/truesite/truesite/internal/format"
)

const digits = "0123456789"

// NameKey is like [format.Fold], and also passes over full-width letters, the form of
// an apostrophe and a full stop at the end.
func NameKey(s string) string {
	key := format.Fold(plainText(s))
	if bare := strings.TrimRight(key, fullStops+" "); bare != "" {
		return bare
	}
	return key
}

const fullStops = ".!。"

// Words returns the runs of letters and digits in s, folded.
func Words(s string) []string {
	return strings.FieldsFunc(format.Fold(plainText(s)), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r)
	})
}

var typography = strings.NewReplacer(
	"−", "-", "–", "-", "‐", "-", "‑", "-",
	"\u00a0", " ", "\u202f", " ", "\u2009", " ",
	"’", "'", "‘", "'", "“", `"`, "”", `"`,
)

// plainText replaces typographic signs and full-width forms by plain ones.
func plainText(s string) string {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return typography.Replace(width.Fold.String(s))
		}
	}
	return s
}

// withoutAccents returns s without the marks on its letters.
func withoutAccents(s string) string {
	return strings.Map(func(r rune) rune {
		if '\u0300' <= r && r <= '\u036f' { // the block of combining diacritical marks
			return -1
		}
		return r
	}, norm.NFD.String(s))
}

// phrases returns the set of the comma-separated items of the lists.
func phrases(lists ...string) map[string]bool {
	set := map[string]bool{}
	for _, list := range lists {
		for item := range strings.SplitSeq(list, ",") {
			set[format.Fold(item)] = true
		}
	}
	return set
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// allDigits reports whether s has nothing but digits, as "" has.
func allDigits(s string) bool { return countDigits(s) == len(s) }

// countDigits returns the number of digits at the start of s.
func countDigits(s string) int {
	n := 0
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return n
}

// atoi returns the value of a few digits, and 0 for none.
func atoi(digits string) int {
	n := 0
	for i := range len(digits) {
		n = n*10 + int(digits[i]-'0')
	}
	return n
}

func startsWithLetter(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	return unicode.IsLetter(r)
}
