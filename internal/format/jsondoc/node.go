package jsondoc

import (
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
)

// A Node is the text of a value in a valid document. It is taken apart only on
// demand, keeps numbers as written, and knows its line.
type Node struct {
	Text string // as it stands in the file; empty if there is no such value
	Line int
	File string
}

// Errorf returns an error about the value.
func (n Node) Errorf(message string, args ...any) error {
	return fmt.Errorf("%s, line %d: %w", n.File, n.Line, fmt.Errorf(message, args...))
}

func (n Node) startsWith(first byte) bool { return n.Text != "" && n.Text[0] == first }

// IsObject reports whether the value is an object.
func (n Node) IsObject() bool { return n.startsWith('{') }

// IsArray reports whether the value is an array.
func (n Node) IsArray() bool { return n.startsWith('[') }

// IsString reports whether the value is a string.
func (n Node) IsString() bool { return n.startsWith('"') }

// IsNumber reports whether the value is a number.
func (n Node) IsNumber() bool {
	return n.startsWith('-') || n.Text != "" && '0' <= n.Text[0] && n.Text[0] <= '9'
}

// IsAbsent reports whether the value is missing or null.
func (n Node) IsAbsent() bool { return n.Text == "" || n.startsWith('n') }

// valueLength returns the length and the depth of the value that text starts with.
func valueLength(text string) (length, deepest int) {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			for i++; i < len(text) && text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
		case '{', '[':
			depth++
			deepest = max(deepest, depth)
		case '}', ']':
			depth--
			if depth < 0 {
				return i, deepest
			}
			if depth == 0 {
				return i + 1, deepest
			}
		case ',', ':', ' ', '\t', '\r', '\n':
			if depth == 0 {
				return i, deepest
			}
		}
	}
	return len(text), deepest
}

// A List is what remains of the values of an array, or the keys and values of an object.
type List struct{ rest Node }

// List starts a pass over an array or object. Any other value gives an empty list.
func (n Node) List() List {
	if !n.IsArray() && !n.IsObject() {
		return List{}
	}
	n.Text = n.Text[1 : len(n.Text)-1]
	return List{rest: n}
}

// Next takes the next value off the list, and reports whether there was one.
func (l *List) Next() (Node, bool) {
	text := l.rest.Text
	for text != "" && (text[0] <= ' ' || text[0] == ',' || text[0] == ':') {
		if text[0] == '\n' {
			l.rest.Line++
		}
		text = text[1:]
	}
	length, _ := valueLength(text)
	first := Node{Text: text[:length], Line: l.rest.Line, File: l.rest.File}
	l.rest.Text = text[length:]
	if first.IsArray() || first.IsObject() { // nothing else spans lines
		l.rest.Line += strings.Count(first.Text, "\n")
	}
	return first, length > 0
}

// Elements yields the values of an array.
func (n Node) Elements() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for list := n.List(); n.IsArray(); {
			element, ok := list.Next()
			if !ok || !yield(element) {
				return
			}
		}
	}
}

// Members yields the keys and values of an object.
func (n Node) Members() iter.Seq2[string, Node] {
	return func(yield func(string, Node) bool) {
		for list := n.List(); n.IsObject(); {
			key, ok := list.Next()
			value, _ := list.Next()
			if !ok || !yield(key.String(), value) {
				return
			}
		}
	}
}

// Get returns the value of a key, which is absent if there is none.
func (n Node) Get(key string) Node {
	for k, value := range n.Members() {
		if k == key {
			return value
		}
	}
	return Node{Line: n.Line, File: n.File}
}

// Fields fills in the values of the given keys in their order, and refuses any
// other key, since a misspelt one would change the result in silence.
func (n Node) Fields(values []Node, keys ...string) error {
	clear(values)
	for key, value := range n.Members() {
		switch i := slices.Index(keys, strings.ToLower(key)); {
		case i < 0:
			return value.Errorf("the key %s is unknown; use %s",
				format.Quote(key), strings.Join(keys, ", "))
		case values[i].Text != "":
			return value.Errorf("the key %s stands twice; keep one", format.Quote(key))
		default:
			values[i] = value
		}
	}
	return nil
}

// String returns the content of a string, or the text of another value.
func (n Node) String() string {
	switch {
	case n.IsAbsent():
		return ""
	case !n.IsString():
		return n.Text
	case !strings.Contains(n.Text, `\`):
		return n.Text[1 : len(n.Text)-1]
	}
	var s string
	_ = json.Unmarshal([]byte(n.Text), &s) // the document is valid
	return s
}

// Cell returns the value as a cell of a table. In an array's, [format.ListMark]
// ends each element, and an empty array reads "[]".
func (n Node) Cell() format.Cell {
	if !n.IsArray() {
		return format.Cell{Text: format.Trim(n.String()), Typed: n.IsNumber()}
	}
	var list strings.Builder
	list.Grow(len(n.Text))
	for element := range n.Elements() {
		list.WriteString(element.String())
		list.WriteString(format.ListMark)
	}
	if list.Len() == 0 {
		return format.Cell{Text: "[]"}
	}
	return format.Cell{Text: list.String()}
}

// Table makes a table of an array. The function row fills in the cells of an
// element, which start blank. Within one pass it is called for one at a time.
func (n Node) Table(header []string, row func(Node, []format.Cell) error) *format.Table {
	start := func() func() (format.Record, error) {
		list, cells := n.List(), make([]format.Cell, len(header))
		return func() (format.Record, error) {
			element, ok := list.Next()
			if !ok {
				return format.Record{}, io.EOF
			}
			clear(cells)
			if err := row(element, cells); err != nil {
				return format.Record{}, err
			}
			if slices.ContainsFunc(cells, isLong) {
				return format.Record{}, element.Errorf("%w", format.ErrLongCell)
			}
			return format.Record{Line: element.Line, Cells: cells}, nil
		}
	}
	return &format.Table{
		Name:    n.File,
		RowWord: "line",
		Open:    format.Stream(start),
		Header:  header,
		Sparse:  true,
	}
}

func isLong(c format.Cell) bool { return len(c.Text) > format.MaxCell }
