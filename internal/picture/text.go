package picture

import (
	"strings"
	"unicode"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/display"
)

// A style says how a text is set.
type style struct {
	size   float64
	colour string
	anchor string // "middle" or "end"; a text starts at its point by default
	bold   bool
	halo   bool // a white edge, which keeps it legible over a map
}

var (
	small   = style{size: 12, colour: muted}
	caption = style{size: 12, colour: muted, anchor: "middle"}
)

func (c *canvas) text(x, y float64, s string, st style) {
	attributes := ""
	if st.anchor != "" {
		attributes += ` text-anchor="` + st.anchor + `"`
	}
	if st.bold {
		attributes += ` font-weight="bold"`
	}
	if st.halo {
		attributes += ` stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke"`
	}
	c.add(`<text x="%v" y="%v" font-size="%v" fill="%v"`+attributes+`>%v</text>`,
		x, y, st.size, st.colour, s)
}

// paragraph wraps a text below y, and returns where it ends.
func (c *canvas) paragraph(y, width float64, text string, st style) float64 {
	for _, line := range st.wrap(text, width) {
		c.text(0, y+st.size, line, st)
		y += 1.35 * st.size
	}
	return y
}

// measure returns a generous estimate of the width of a text, since the reader's
// font is not known.
func (st style) measure(s string) float64 {
	var width float64
	for _, r := range s {
		width += st.advance(r)
	}
	return width
}

func (st style) advance(r rune) float64 {
	ems := 0.57
	switch {
	case strings.ContainsRune("ijl.,:;'| ()tfI", r):
		ems = 0.31
	case strings.ContainsRune("MWmw@%…—", r), unicode.IsControl(r):
		ems = 1
	case r > unicode.MaxLatin1 && display.Columns(string(r)) == 2:
		ems = 1.05
	case r > unicode.MaxLatin1, r == '&', unicode.IsUpper(r):
		ems = 0.75
	}
	if st.bold {
		ems *= 1.08
	}
	return ems * st.size
}

// fit shortens a text to a width.
func (st style) fit(s string, room float64) string {
	if st.measure(s) <= room {
		return s
	}
	width := st.advance('…')
	for i, r := range s {
		width += st.advance(r)
		if width > room {
			return strings.TrimSpace(s[:i]) + "…"
		}
	}
	return s
}

// wrap breaks a text into lines at its spaces. A word too long for a line is shortened.
func (st style) wrap(s string, room float64) []string {
	var lines []string
	for word := range strings.FieldsSeq(s) {
		last := len(lines) - 1
		if last >= 0 && st.measure(lines[last]+" "+word) <= room {
			lines[last] += " " + word
		} else {
			lines = append(lines, st.fit(word, room))
		}
	}
	return lines
}

// People writes a weight for reading.
func People(w truesite.Weight) string { return axis.Grouped(w.String()) }
