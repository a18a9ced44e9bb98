package format

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Trim removes spaces, and the invisible marks that copying and joining files leave.
func Trim(s string) string {
	if s != "" && isVisibleASCII(s[0]) && isVisibleASCII(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, isInvisible)
}

func isVisibleASCII(b byte) bool { return ' ' < b && b < utf8.RuneSelf }

func isInvisible(r rune) bool {
	switch r {
	case '\x1a', // the end of a file in DOS
		'\ufeff',           // a byte-order mark
		'\u200b',           // a space of no width
		'\u200e', '\u200f': // the marks of writing direction
		return true
	}
	return unicode.IsSpace(r)
}

// Fold makes texts equal that differ only in case, spacing or composition.
func Fold(s string) string {
	return strings.ToLower(strings.Join(strings.Fields(norm.NFC.String(s)), " "))
}

// Quote shows a user's text in a message, cut short if it is long.
func Quote(s string) string {
	const most, ellipsis = 80, "..."
	if runes := []rune(s); len(runes) > most {
		s = string(runes[:most-len(ellipsis)]) + ellipsis
	}
	return fmt.Sprintf("%q", s)
}

// QuoteAll lists the first few texts.
func QuoteAll(texts []string) string {
	const most = 20
	var quoted []string
	for _, s := range texts[:min(len(texts), most)] {
		quoted = append(quoted, Quote(s))
	}
	if len(texts) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(texts)-most))
	}
	return strings.Join(quoted, ", ")
}
