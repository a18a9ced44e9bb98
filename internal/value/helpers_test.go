package value

import (
	"fmt"
	"strings"
	"testing"
)

// split reads a column that is written as "header|cell|cell". A cell that starts
// with = is typed, and what follows an @ stands beside it as its unit.
func split(column string) (header string, cells []Cell) {
	texts := strings.Split(column, "|")
	for _, text := range texts[1:] {
		var c Cell
		text, c.Typed = strings.CutPrefix(text, "=")
		c.Text, c.Unit, _ = strings.Cut(text, "@")
		cells = append(cells, c)
	}
	return texts[0], cells
}

// observe returns a column that has seen all its cells, each in a block of its own.
func observe(role Role, column string) (*Column, []Cell) {
	header, cells := split(column)
	c := NewColumn(role, header)
	for _, cell := range cells {
		block := NewColumn(role, header)
		block.Observe(cell)
		c.Merge(block)
	}
	return c, cells
}

// readAll joins what read gives for the cells, or returns the first error after its cell.
func readAll(cells []Cell, read func(Cell) (string, error)) (string, error) {
	var results []string
	for _, c := range cells {
		result, err := read(c)
		if err != nil {
			return "", fmt.Errorf("%q %w", c.Text, err)
		}
		results = append(results, result)
	}
	return strings.Join(results, "|"), nil
}

// noted marks a result that came with a note.
func noted(result string, note Note) string {
	return result + map[Note]string{Rounded: "~", Middle: "^"}[note]
}

// expect compares a result. If want starts with !, the rest lists what an error must say.
func expect(t *testing.T, name, got string, err error, want string) {
	t.Helper()
	parts, refused := strings.CutPrefix(want, "!")
	if refused != (err != nil) || !refused && got != want {
		t.Errorf("%s: got %q, %v; want %q", name, got, err, want)
		return
	}
	for part := range strings.SplitSeq(parts, "|") {
		if refused && !strings.Contains(err.Error(), part) {
			t.Errorf("%s: the error %q does not say %q", name, err, part)
		}
	}
}
