package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/truesite/truesite/internal/display"
)

// columns is the width of the text output.
const columns = 80

// A terminal writes text that users gave without letting it steer the screen.
// Its first error comes out of Flush.
type terminal struct{ *bufio.Writer }

func newTerminal(w io.Writer) terminal { return terminal{bufio.NewWriter(w)} }

func (t terminal) line(format string, args ...any) {
	_, _ = t.WriteString(strings.TrimRight(display.Printable(fmt.Sprintf(format, args...)), " ") + "\n")
}

// paragraph wraps a text, with a hanging label of the given width.
func (t terminal) paragraph(label string, indent int, text string) {
	line := pad(label, indent)
	for i, word := range strings.Fields(text) {
		switch {
		case i == 0:
			line += word
		case display.Columns(line)+1+display.Columns(word) > columns:
			t.line("%s", line)
			line = pad("", indent) + word
		default:
			line += " " + word
		}
	}
	t.line("%s", line)
}

func (t terminal) sections(sections ...Section) {
	for _, s := range sections {
		t.paragraph(s.Title, 11, s.Text)
	}
}

// table aligns rows. Each letter of align says whether a column is set left or right.
func (t terminal) table(align string, rows [][]string) {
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
				cells[i] = pad("", widths[i]-display.Columns(cell)) + cell
			} else {
				cells[i] = pad(cell, widths[i])
			}
		}
		t.line("%s", strings.Join(cells, "  "))
	}
}

func pad(s string, width int) string {
	return s + strings.Repeat(" ", max(width-display.Columns(s), 0))
}
