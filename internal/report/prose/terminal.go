// Package prose lays out what people read: wrapped passages and aligned tables
// for a terminal, and the wording of lists, counts and ratios.
package prose

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/truesite/truesite/internal/display"
)

// Width is the number of columns of the text output.
const Width = 80

// titleWidth leaves room for the longest title of a section, and a gap.
const titleWidth = 11

// A Section is a short titled passage.
type Section struct {
	Title string `json:"title"`
	Text  string `json:"text"`
}

// A Terminal writes text that users gave without letting it steer the screen.
// Its first error comes out of Flush.
type Terminal struct{ w *bufio.Writer }

// NewTerminal returns a terminal that writes to w.
func NewTerminal(w io.Writer) Terminal { return Terminal{bufio.NewWriter(w)} }

// Flush ends the output.
func (t Terminal) Flush() error { return t.w.Flush() }

// Line writes one formatted line.
func (t Terminal) Line(format string, args ...any) {
	line := display.Printable(fmt.Sprintf(format, args...))
	_, _ = t.w.WriteString(strings.TrimRight(line, " ") + "\n")
}

// Paragraph wraps a text, with a hanging label of the given width. A label
// that is too long for it gets a line of its own.
func (t Terminal) Paragraph(label string, indent int, text string) {
	if label != "" && display.Columns(label) >= indent {
		t.Line("%s", label)
		label = ""
	}
	line := Pad(label, indent)
	for i, word := range strings.Fields(text) {
		switch {
		case i == 0:
			line += word
		case display.Columns(line)+1+display.Columns(word) > Width:
			t.Line("%s", line)
			line = Pad("", indent) + word
		default:
			line += " " + word
		}
	}
	t.Line("%s", line)
}

// Sections writes each section as a paragraph beside its title.
func (t Terminal) Sections(sections ...Section) {
	for _, s := range sections {
		t.Paragraph(s.Title, titleWidth, s.Text)
	}
}

// Table aligns rows. Each letter of align, l or r, sets a column left or right.
func (t Terminal) Table(align string, rows [][]string) {
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], display.Columns(cell))
		}
	}
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			if align[i] == 'r' {
				cells[i] = Pad("", widths[i]-display.Columns(cell)) + cell
			} else {
				cells[i] = Pad(cell, widths[i])
			}
		}
		t.Line("%s", strings.Join(cells, "  "))
	}
}

// Pad fills a text with spaces, up to a number of columns.
func Pad(s string, width int) string {
	return s + strings.Repeat(" ", max(width-display.Columns(s), 0))
}
