package input

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
)

// A node is the text of a value in a valid JSON document. It is taken apart
// only on demand, keeps numbers as written, and knows its line.
type node struct {
	text string
	line int
	file string
}

// readDocument returns the whole of a source that cannot be read as a stream.
func readDocument(s *Source) ([]byte, error) {
	if s.size() > maxDocument {
		return nil, fmt.Errorf("%s is past the limit of %d GiB for JSON and GPX; use CSV, which has none", s.Name, maxDocument>>30)
	}
	return s.head(s.size())
}

func parseJSON(s *Source) (node, error) {
	data, err := readDocument(s)
	if err != nil {
		return node{}, err
	}
	text := trim(string(data))
	blank, _, _ := bytes.Cut(data, []byte(text[:min(len(text), 1)]))
	root := node{text, 1 + bytes.Count(blank, []byte("\n")), s.Name}
	if _, depth := valueLength(text); depth > maxNesting {
		return node{}, fmt.Errorf("%s is past the limit of %d levels of nesting; "+
			"check that it is an instance or GeoJSON", s.Name, maxNesting)
	}
	data = append(data[:0], text...)
	if json.Valid(data) {
		return root, nil
	}
	err = json.Unmarshal(data, new(struct{}))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		at := max(int(syntax.Offset)-1, 0)
		root.line += strings.Count(text[:at], "\n")
		near, _, _ := strings.Cut(text[at:min(at+20, len(text))], "\n")
		err = fmt.Errorf("%w, at %s", err, quote(strings.TrimSpace(near)))
	}
	return node{}, root.errorf("this is not valid JSON: %w; correct it", err)
}

// DecodeJSON reads a document that truesite wrote, in whatever encoding it was saved.
func DecodeJSON(s *Source, into any) error {
	l := new(loader)
	defer l.close()
	text, err := l.decode(s)
	if err != nil {
		return err
	}
	data, err := readDocument(text)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, into); err != nil {
		line := ""
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			line = fmt.Sprintf(", line %d", 1+bytes.Count(data[:syntax.Offset], []byte("\n")))
		}
		return fmt.Errorf("%s%s: %w; write the file again", s.Name, line, err)
	}
	return nil
}

func (n node) errorf(format string, args ...any) error {
	return fmt.Errorf("%s, line %d: %w", n.file, n.line, fmt.Errorf(format, args...))
}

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
			if depth--; depth < 0 {
				return i, deepest
			}
		case ',', ':', ' ', '\t', '\r', '\n':
			if depth == 0 {
				return i, deepest
			}
		}
	}
	return len(text), deepest
}

func (n node) is(first byte) bool { return n.text != "" && n.text[0] == first }
func (n node) isObject() bool     { return n.is('{') }
func (n node) isArray() bool      { return n.is('[') }
func (n node) isNumber() bool     { return n.is('-') || n.text != "" && isDigit(n.text[0]) }
func (n node) isAbsent() bool     { return n.text == "" || n.is('n') }

// inside returns the part of an array or object between its brackets, for pop.
func (n node) inside() node {
	if !n.isArray() && !n.isObject() {
		return node{}
	}
	return node{n.text[1 : len(n.text)-1], n.line, n.file}
}

// pop takes the next value, or key, off a list of them.
func (n *node) pop() (node, bool) {
	rest := n.text
	for ; rest != "" && (rest[0] <= ' ' || rest[0] == ',' || rest[0] == ':'); rest = rest[1:] {
		if rest[0] == '\n' {
			n.line++
		}
	}
	length, _ := valueLength(rest)
	first := node{rest[:length], n.line, n.file}
	if n.text = rest[length:]; first.isArray() || first.isObject() { // nothing else spans lines
		n.line += strings.Count(first.text, "\n")
	}
	return first, length > 0
}

// elements yields the values of an array.
func (n node) elements(yield func(node) bool) {
	for rest := n.inside(); n.isArray(); {
		if element, ok := rest.pop(); !ok || !yield(element) {
			return
		}
	}
}

// members yields the keys and values of an object.
func (n node) members() iter.Seq2[string, node] {
	return func(yield func(string, node) bool) {
		for rest := n.inside(); n.isObject(); {
			key, ok := rest.pop()
			if value, _ := rest.pop(); !ok || !yield(key.string(), value) {
				return
			}
		}
	}
}

// get returns the value of a key, which is absent if there is none.
func (n node) get(key string) node {
	for k, value := range n.members() {
		if k == key {
			return value
		}
	}
	return node{line: n.line, file: n.file}
}

// fields fills in the values of the given keys in their order, and refuses any
// other key, since a misspelt one would change the result in silence.
func (n node) fields(values []node, keys ...string) error {
	clear(values)
	for key, value := range n.members() {
		switch i := slices.Index(keys, strings.ToLower(key)); {
		case i < 0:
			return value.errorf("the key %s is unknown; use %s", quote(key), strings.Join(keys, ", "))
		case values[i].text != "":
			return value.errorf("the key %s stands twice; keep one", quote(key))
		default:
			values[i] = value
		}
	}
	return nil
}

// string returns the content of a string, or the text of another value.
func (n node) string() string {
	switch {
	case n.isAbsent():
		return ""
	case !n.is('"'):
		return n.text
	case !strings.Contains(n.text, `\`):
		return n.text[1 : len(n.text)-1]
	}
	var s string
	_ = json.Unmarshal([]byte(n.text), &s) // the document is valid
	return s
}

// cell returns the value as a cell of a table.
func (n node) cell() cell {
	if !n.isArray() {
		return cell{trim(n.string()), n.isNumber()}
	}
	var list strings.Builder
	list.Grow(len(n.text))
	for e := range n.elements {
		list.WriteString(e.string())
		list.WriteString(listMark)
	}
	if list.Len() == 0 {
		return cell{text: "[]"}
	}
	return cell{text: list.String()}
}

// jsonTable makes a table of an array, whose elements become rows one at a time.
func jsonTable(array node, header []string, row func(node, []cell) error) *table {
	return &table{name: array.file, rowWord: "line", header: header, sparse: true, rows: func() cursor {
		return &jsonCursor{array.inside(), row, make([]cell, len(header))}
	}}
}

type jsonCursor struct {
	rest  node
	row   func(node, []cell) error
	cells []cell
}

func (c *jsonCursor) next() (record, error) {
	element, ok := c.rest.pop()
	if !ok {
		return record{}, io.EOF
	}
	clear(c.cells)
	if err := c.row(element, c.cells); err != nil {
		return record{}, err
	}
	if slices.ContainsFunc(c.cells, func(c cell) bool { return len(c.text) > maxCell }) {
		return record{}, element.errorf("%w", errLongCell)
	}
	return record{element.line, c.cells}, nil
}
