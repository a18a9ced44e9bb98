// Package picture draws decisions as SVG: maps, the line, and charts.
//
// The pictures use only presentation attributes, so they look the same in a
// file, in a report and under a strict content security policy. Colour never
// carries meaning alone: each mark also has a shape, a number or a label.
package picture

import (
	"fmt"
	"html"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/display"
)

// The palette.
const (
	white     = "#fff"
	ink       = "#1f2933"
	slate     = "#3e5468"
	muted     = "#56626b"
	hairline  = "#c9d1d8"
	wash      = "#eef1f4"
	land      = "#fafaf7"
	road      = "#8797a5"
	highlight = "#fcefc4"
	amber     = "#8a5a00"
	blue      = "#0072b2"
	vermilion = "#c24f00"
	green     = "#00805e"
	purple    = "#9c4a86"
)

// Colour returns the colour of a facility. The first four follow Okabe and Ito's
// set for colour-blind readers, darkened to carry white text.
func Colour(facility int) string {
	colours := [...]string{blue, vermilion, green, purple, amber, slate}
	return colours[facility%len(colours)]
}

// A Picture is a finished drawing. The zero Picture is empty.
type Picture struct {
	width, height float64
	title         string // for those who cannot see it
	elements      string
}

// SVG returns the picture as a document, which may also stand inside HTML. It
// returns "" for an empty picture.
func (p Picture) SVG() string {
	if p.elements == "" {
		return ""
	}
	var c canvas
	c.add(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %v %v" width="%v" height="%v" `+
		`role="img" aria-label="%v" font-family="Helvetica, Arial, sans-serif">`,
		p.width, p.height, p.width, p.height, p.title)
	c.rect(0, 0, p.width, p.height, white)
	return c.String() + p.elements + "</svg>\n"
}

// Stack sets pictures one below the other, inside a margin.
func Stack(title string, pictures ...Picture) Picture {
	const margin, gap = 16.0, 12.0
	var c canvas
	width, y := 0.0, margin
	for _, p := range pictures {
		if p.elements == "" {
			continue
		}
		c.add(`<g transform="translate(%v %v)">`, margin, y)
		c.WriteString(p.elements)
		c.add(`</g>`)
		width = max(width, p.width)
		y += p.height + gap
	}
	return c.picture(width+2*margin, y-gap+margin, title)
}

// Heading returns a picture of a text in bold.
func Heading(text string, width float64) Picture {
	return paragraph(text, width, style{size: 17, colour: ink, bold: true})
}

// Paragraph returns a picture of a text.
func Paragraph(text string, width float64) Picture {
	return paragraph(text, width, style{size: 13, colour: ink})
}

func paragraph(text string, width float64, st style) Picture {
	var c canvas
	height := c.paragraph(0, width, text, st)
	return c.picture(width, height, text)
}

// A canvas gathers the elements of a picture.
type canvas struct{ strings.Builder }

func (c *canvas) picture(width, height float64, title string) Picture {
	return Picture{width: width, height: height, title: title, elements: c.String()}
}

// add writes an element. Numbers get one decimal, and strings are escaped.
func (c *canvas) add(format string, args ...any) {
	for i, arg := range args {
		switch v := arg.(type) {
		case float64:
			args[i] = pixels(v)
		case string:
			args[i] = html.EscapeString(display.Printable(v))
		}
	}
	c.WriteString(fmt.Sprintf(format, args...) + "\n")
}

func pixels(v float64) string {
	return strings.TrimSuffix(strconv.FormatFloat(v, 'f', 1, 64), ".0")
}

func (c *canvas) line(x1, y1, x2, y2 float64, colour string, thickness float64) {
	c.add(`<line x1="%v" y1="%v" x2="%v" y2="%v" stroke="%v" stroke-width="%v"/>`,
		x1, y1, x2, y2, colour, thickness)
}

func (c *canvas) dashedLine(x1, y1, x2, y2 float64, colour string) {
	c.add(`<line x1="%v" y1="%v" x2="%v" y2="%v" stroke="%v" stroke-dasharray="3 3"/>`,
		x1, y1, x2, y2, colour)
}

func (c *canvas) rect(x, y, w, h float64, fill string) {
	c.add(`<rect x="%v" y="%v" width="%v" height="%v" fill="%v"/>`, x, y, w, h, fill)
}

func (c *canvas) outlinedRect(x, y, w, h float64, fill, outline string) {
	c.add(`<rect x="%v" y="%v" width="%v" height="%v" fill="%v" stroke="%v"/>`,
		x, y, w, h, fill, outline)
}

func (c *canvas) circle(x, y, radius float64, fill string) {
	c.add(`<circle cx="%v" cy="%v" r="%v" fill="%v" stroke="#fff"/>`, x, y, radius, fill)
}
