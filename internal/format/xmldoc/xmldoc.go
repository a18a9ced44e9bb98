// Package xmldoc walks an XML document element by element. Names are compared
// without their namespaces, which real files often get wrong.
package xmldoc

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/pattern"
)

// rootName matches the declaration, comments and document type, and then the first tag.
var rootName = pattern.New(
	`^(?s:\s|<\?.*?\?>|<!--.*?-->|<![A-Z][^>]*>)*<(?:[\w.-]+:)?([A-Za-z][\w.-]*)[\s/>]`)

// Recognise reports whether a text that starts with head declares itself as XML or HTML.
func Recognise(head []byte) bool {
	start := format.Trim(string(head))
	return strings.HasPrefix(start, "<?xml") || strings.HasPrefix(start, "<!")
}

// Root returns the name of the root element of a text that starts with head, if
// it is XML.
func Root(head []byte) string {
	if m := rootName.FindSubmatch(head); m != nil {
		return string(m[1])
	}
	return ""
}

// A Document is a pass over a text in UTF-8.
type Document struct {
	decoder *xml.Decoder
	depth   int
}

// An Element is a start tag.
type Element struct {
	Name       string
	Line       int
	attributes []xml.Attr
}

// Attribute returns the trimmed value of an attribute, or "".
func (e Element) Attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return format.Trim(a.Value)
		}
	}
	return ""
}

// A lineError is one that already says what to do.
type lineError struct {
	line int
	error
}

// Errorf returns an error about the element, for [Read] to complete.
func (e Element) Errorf(message string, args ...any) error {
	return lineError{line: e.Line, error: fmt.Errorf(message, args...)}
}

// Read calls root for the root element of a text in UTF-8. It adds the name of
// the file and the line to an error, and suggests to export it as formatName.
func Read(ctx context.Context, s *format.Source, formatName string,
	root func(*Document, Element) error) error {
	if s.Size() > format.MaxDocument {
		return fmt.Errorf("%s is past the limit of %d GiB for %s; use a GeoPackage, which has none",
			s.Name, format.MaxDocument>>30, formatName)
	}
	d := &Document{decoder: xml.NewDecoder(format.Interruptible(ctx, s.Reader()))}
	d.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	d.decoder.Entity = xml.HTMLEntity
	err := d.Children(func(e Element) error { return root(d, e) })
	if errors.Is(err, io.EOF) {
		return nil
	}
	if known, ok := errors.AsType[lineError](err); ok {
		return fmt.Errorf("%s, line %d: %w", s.Name, known.line, known.error)
	}
	line, _ := d.decoder.InputPos()
	return fmt.Errorf("%s, line %d: %w; correct it, or export it again as %s or GeoJSON",
		s.Name, line, err, formatName)
}

// Children calls visit for each child of the current element, and passes over
// what visit leaves unread of it.
func (d *Document) Children(visit func(Element) error) error {
	return d.content(visit, nil)
}

// Text returns the trimmed text of the current element, without that of its children.
func (d *Document) Text() (string, error) {
	var text strings.Builder
	err := d.content(nil, &text)
	return format.Trim(text.String()), err
}

// ChildText returns the text of the current element's child of that name.
func (d *Document) ChildText(name string) (text string, err error) {
	err = d.Children(func(e Element) (err error) {
		if e.Name == name {
			text, err = d.Text()
		}
		return err
	})
	return text, err
}

// content reads up to the end of the current element.
func (d *Document) content(visit func(Element) error, text *strings.Builder) error {
	for depth := d.depth; d.depth >= depth; {
		token, err := d.decoder.Token()
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			d.depth++
			if d.depth > format.MaxNesting {
				return fmt.Errorf("it is past the limit of %d levels of nesting", format.MaxNesting)
			}
			if visit == nil || d.depth != depth+1 {
				continue
			}
			line, _ := d.decoder.InputPos()
			child := Element{Name: token.Name.Local, Line: line, attributes: token.Attr}
			if err := visit(child); err != nil {
				return err
			}
		case xml.EndElement:
			d.depth--
		case xml.CharData:
			if text != nil && d.depth == depth {
				text.Write(token)
			}
		}
	}
	return nil
}
