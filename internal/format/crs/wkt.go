package crs

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// An element is one KEYWORD[...] of well-known text. The methods accept nil,
// which stands for an element that is absent.
type element struct {
	keyword  string   // in upper case
	values   []string // its texts, numbers and bare words
	children []*element
}

// maxDepth is three times the nesting of the most elaborate real system.
const maxDepth = 24

var errSyntax = errors.New("the coordinate system is not well-known text, or is cut off")

// parseElement reads the element that text starts with.
func parseElement(text string, depth int) (e *element, rest string, err error) {
	open := strings.IndexAny(text, "[(")
	if open <= 0 || depth > maxDepth {
		return nil, "", errSyntax
	}
	e = &element{keyword: strings.ToUpper(strings.TrimSpace(text[:open]))}
	rest = text[open+1:]
	for {
		rest = strings.TrimLeft(rest, ", \t\r\n")
		end := strings.IndexAny(rest, `"[](),`)
		switch {
		case end < 0:
			return nil, "", errSyntax
		case rest[0] == ']' || rest[0] == ')':
			return e, rest[1:], nil
		case rest[0] == '"':
			var value string
			value, rest = cutQuoted(rest)
			e.values = append(e.values, value)
		case rest[end] == '[' || rest[end] == '(':
			var child *element
			if child, rest, err = parseElement(rest, depth+1); err != nil {
				return nil, "", err
			}
			e.children = append(e.children, child)
		default:
			e.values = append(e.values, strings.TrimSpace(rest[:end]))
			rest = rest[end:]
		}
	}
}

// cutQuoted takes a text off the start of s. Two quotes in it stand for one.
func cutQuoted(s string) (text, rest string) {
	var pieces []string
	for strings.HasPrefix(s, `"`) {
		text, s, _ = strings.Cut(s[1:], `"`)
		pieces = append(pieces, text)
	}
	return strings.Join(pieces, `"`), s
}

// child returns the first child that has one of the keywords.
func (e *element) child(keywords ...string) *element {
	if e == nil {
		return nil
	}
	for _, c := range e.children {
		if slices.Contains(keywords, c.keyword) {
			return c
		}
	}
	return nil
}

func (e *element) value(i int) string {
	if e == nil || i >= len(e.values) {
		return ""
	}
	return e.values[i]
}

func (e *element) name() string { return e.value(0) }

// number returns the value that follows the name, or fallback if there is none.
func (e *element) number(fallback float64) float64 {
	x, err := strconv.ParseFloat(e.value(1), 64)
	if err != nil {
		return fallback
	}
	return x
}

// unit returns the unit that e states, itself or for its first axis.
func (e *element) unit() *element {
	keywords := []string{"UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"}
	if u := e.child(keywords...); u != nil {
		return u
	}
	return e.child("AXIS").child(keywords...)
}
