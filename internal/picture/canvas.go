// Package picture draws decisions as SVG.
//
// The pictures use only presentation attributes, so they look the same in a
// file, in a report and under a strict content security policy. Colour never
// carries meaning alone: each mark also has a shape, a lane or a label.
package picture

import (
	"fmt"
	"html"
	"strings"
	"unicode"

	"github.com/truesite/truesite/internal/display"
)

// The palette. Blue, vermilion and green are from Okabe and Ito's set for
// colour-blind readers.
const (
	ink       = "#1f2933"
	slate     = "#3e5468"
	muted     = "#5b6770"
	rule      = "#c9d1d8"
	wash      = "#eef1f4"
	highlight = "#fcefc4"
	amber     = "#8a5a00"
	blue      = "#0072b2"
	vermilion = "#c24f00"
	green     = "#00805e"
)

// A canvas gathers the elements of a picture.
type canvas struct{ strings.Builder }

// add writes an element. Numbers get one decimal, and strings are escaped.
func (c *canvas) add(format string, args ...any) {
	for i, arg := range args {
		switch v := arg.(type) {
		case float64:
			args[i] = strings.TrimSuffix(fmt.Sprintf("%.1f", v), ".0")
		case string:
			args[i] = html.EscapeString(display.Printable(v))
		}
	}
	c.WriteString(fmt.Sprintf(format, args...) + "\n")
}

// svg wraps the elements in a document.
func (c *canvas) svg(w, h float64, title string) string {
	var doc canvas
	doc.add(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %v %v" width="%v" height="%v" role="img" aria-label="%v" font-family="Helvetica, Arial, sans-serif">`, w, h, w, h, title)
	doc.add(`<rect width="%v" height="%v" fill="#fff"/>`, w, h)
	return doc.String() + c.String() + "</svg>\n"
}

func (c *canvas) line(x1, y1, x2, y2 float64, colour string, thickness float64) {
	c.add(`<line x1="%v" y1="%v" x2="%v" y2="%v" stroke="%v" stroke-width="%v"/>`, x1, y1, x2, y2, colour, thickness)
}

func (c *canvas) rect(x, y, w, h float64, fill string) {
	c.add(`<rect x="%v" y="%v" width="%v" height="%v" fill="%v"/>`, x, y, w, h, fill)
}

// badge marks a chosen site with the number of its facility.
func (c *canvas) badge(x, y float64, number int, colour string) {
	c.add(`<circle cx="%v" cy="%v" r="10" fill="%v" stroke="#fff" stroke-width="1.5"/>`, x, y, colour)
	c.text(x, y+4, fmt.Sprint(number), style{size: 12, colour: "#fff", bold: true, centred: true})
}

// diamond marks a site of the optimum.
func (c *canvas) diamond(x, y float64, colour string) {
	c.add(`<path d="M%v %vl6 6-6 6-6-6z" fill="#fff" stroke="%v" stroke-width="2"/>`, x, y-6, colour)
}

// A style says how a text is set.
type style struct {
	size          float64
	colour        string
	bold, centred bool
}

var (
	small   = style{size: 12, colour: muted}
	caption = style{size: 12, colour: muted, centred: true}
)

func (c *canvas) text(x, y float64, s string, st style) {
	anchor, weight := "start", "normal"
	if st.centred {
		anchor = "middle"
	}
	if st.bold {
		weight = "bold"
	}
	c.add(`<text x="%v" y="%v" font-size="%v" fill="%v" font-weight="%v" text-anchor="%v">%v</text>`,
		x, y, st.size, st.colour, weight, anchor, s)
}

// measure returns a generous estimate of the width of a text.
func (st style) measure(s string) float64 {
	var ems float64
	for _, r := range s {
		switch {
		case display.Columns(string(r)) == 2, strings.ContainsRune("MWmw@%…", r):
			ems++
		case strings.ContainsRune("ijl.,:;'| ()tfI", r):
			ems += 0.33
		case unicode.IsUpper(r) || r > unicode.MaxLatin1:
			ems += 0.75
		default:
			ems += 0.57
		}
	}
	if st.bold {
		ems *= 1.08
	}
	return ems * st.size
}

// fit shortens a text to a width.
func (st style) fit(s string, room float64) string {
	if runes := []rune(s); st.measure(s) > room {
		n := min(len(runes), int(room/st.size/0.33))
		for n > 1 && st.measure(string(runes[:n])+"…") > room {
			n--
		}
		return string(runes[:n]) + "…"
	}
	return s
}
