// Package jsondoc reads a JSON document as a tree whose values know their lines,
// so that a message can point at one, and whose numbers stay as they were written.
package jsondoc

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/truesite/truesite/internal/format"
)

// recordSeparator stands before each value of a JSON text sequence (RFC 7464).
const recordSeparator = "\x1e"

// Recognise reports whether a text that starts with head is meant as JSON.
// A header such as "[km]" is not.
func Recognise(head []byte) bool {
	start := format.Trim(strings.TrimPrefix(string(head), recordSeparator))
	if isRemark(start) { // it is not valid, but the error should say that
		_, start, _ = strings.Cut(start, "\n")
		start = format.Trim(start)
	}
	inside, isArray := strings.CutPrefix(start, "[")
	return strings.HasPrefix(start, "{") ||
		isArray && strings.IndexFunc(inside, unicode.IsLetter) != 0
}

// isRemark reports whether a text starts with a comment, or with a fence from Markdown.
func isRemark(text string) bool {
	return strings.HasPrefix(text, "//") || strings.HasPrefix(text, "/*") ||
		strings.HasPrefix(text, "```")
}

// Parse reads a text in UTF-8 that holds one value.
func Parse(s *format.Source) (Node, error) {
	root, err := read(s)
	if err != nil {
		return Node{}, err
	}
	return root, root.check()
}

// ParseAll reads a text in UTF-8 that holds one value, or several objects one
// after another, as in JSON Lines and JSON text sequences.
func ParseAll(s *format.Source) ([]Node, error) {
	rest, err := read(s)
	if err != nil {
		return nil, err
	}
	var values []Node
	for {
		rest.skip(len(rest.Text) - len(strings.TrimLeft(rest.Text, " \t\r\n"+recordSeparator)))
		if rest.Text == "" && values != nil {
			return values, nil
		}
		value := rest
		if value.IsObject() {
			length, _ := valueLength(rest.Text)
			value.Text = rest.Text[:length]
		} else if values != nil {
			return nil, rest.Errorf("this is not valid JSON: %s follows the end; correct it",
				near(rest.Text))
		}
		if err := value.check(); err != nil {
			return nil, err
		}
		values = append(values, value)
		rest.skip(len(value.Text))
	}
}

// read returns the whole text without the spaces round it, not yet checked.
func read(s *format.Source) (Node, error) {
	data, err := s.Document()
	if err != nil {
		return Node{}, err
	}
	text := format.Trim(string(data))
	blank, _, _ := bytes.Cut(data, []byte(text[:min(len(text), 1)]))
	return Node{Text: text, Line: 1 + bytes.Count(blank, []byte("\n")), File: s.Name}, nil
}

func (n *Node) skip(length int) {
	n.Line += strings.Count(n.Text[:length], "\n")
	n.Text = n.Text[length:]
}

// check returns an error unless the text is one valid value.
func (n Node) check() error {
	if _, depth := valueLength(n.Text); depth > format.MaxNesting {
		return fmt.Errorf("%s is past the limit of %d levels of nesting; "+
			"check that it is an instance or GeoJSON", n.File, format.MaxNesting)
	}
	data := []byte(n.Text)
	if json.Valid(data) {
		return nil
	}
	err := json.Unmarshal(data, new(struct{}))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		n.skip(max(int(syntax.Offset)-1, 0))
		err = fmt.Errorf("%w, at %s", err, near(n.Text))
	}
	return n.Errorf("this is not valid JSON: %w; correct it", err)
}

// near quotes enough of the start of a text to find it on its line.
func near(text string) string {
	const most = 20
	line, _, _ := strings.Cut(text[:min(most, len(text))], "\n")
	return format.Quote(strings.TrimSpace(line))
}

// Unmarshal reads a document that truesite wrote, in whatever encoding it was saved.
func Unmarshal(ctx context.Context, s *format.Source, into any) error {
	text, _, err := format.Decode(ctx, s, nil)
	if err != nil {
		return err
	}
	data, err := text.Document()
	if err != nil {
		return err
	}
	if err = json.Unmarshal(data, into); err == nil {
		return nil
	}
	place := s.Name
	line := func(offset int64) string {
		return fmt.Sprintf(", line %d", 1+bytes.Count(data[:min(offset, text.Size())], []byte("\n")))
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		place += line(syntax.Offset)
	}
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		place += line(mistyped.Offset)
		what := "the document"
		if path := mistyped.Field; path != "" {
			what = format.Quote(path[strings.LastIndex(path, ".")+1:])
		}
		err = fmt.Errorf("%s cannot be this %s", what, mistyped.Value)
	}
	return fmt.Errorf("%s: %w; write the file again", place, err)
}
