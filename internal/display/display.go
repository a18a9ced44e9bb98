// Package display makes users' text safe to show, and measures it.
package display

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/truesite/truesite"
)

// Printable replaces the characters that could steer a terminal, reorder a line
// or break a document.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case ' ' <= r && r <= '~':
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), r == 0xfffe, r == 0xffff:
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

// Inert keeps a spreadsheet from running a user's text as a formula.
func Inert(text string) string {
	text = Printable(text)
	if strings.IndexAny(strings.TrimSpace(text), "=+-@") != 0 {
		return text
	}
	if _, err := truesite.ParsePosition(text); err == nil {
		return text
	}
	return "'" + text
}

// Columns returns how many columns of a terminal a text takes.
func Columns(s string) int {
	n := 0
	for _, r := range s {
		if r <= unicode.MaxLatin1 {
			n++
		} else if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			n += 2
		} else if !unicode.Is(unicode.Mn, r) {
			n++
		}
	}
	return n
}
