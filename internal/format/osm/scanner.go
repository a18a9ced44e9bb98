package osm

import (
	"bytes"
	"html"
)

// A scanner finds the tags of an XML text. Unlike encoding/xml it can start in
// the middle of a document, and allocates nothing.
type scanner struct {
	rest   []byte
	broken bool // whether the text ended inside a tag, or had a malformed one

	name          []byte
	opens, closes bool   // an empty element does both
	body          []byte // what follows the name
	list          tags
}

func isSpace(c byte) bool { return c <= ' ' }

// next moves to the next tag, past text, comments and declarations.
func (s *scanner) next() bool {
	for !s.broken {
		start := bytes.IndexByte(s.rest, '<')
		if start < 0 {
			return false
		}
		s.rest = s.rest[start+1:]
		switch {
		case len(s.rest) > 0 && s.rest[0] != '!' && s.rest[0] != '?':
			return s.readTag()
		case startsWithAny(s.rest, "!--"):
			s.skipPast("-->")
		case startsWithAny(s.rest, "![CDATA["):
			s.skipPast("]]>")
		default:
			s.skipPast(">")
		}
	}
	return false
}

func (s *scanner) skipPast(end string) {
	_, rest, found := bytes.Cut(s.rest, []byte(end))
	if s.broken = !found; found {
		s.rest = rest
	}
}

func (s *scanner) readTag() bool {
	end := tagEnd(s.rest)
	if s.broken = end <= 0; s.broken {
		return false
	}
	tag := s.rest[:end]
	s.rest = s.rest[end+1:]
	s.opens = tag[0] != '/'
	s.closes = !s.opens || tag[end-1] == '/'
	if !s.opens {
		tag = tag[1:]
	} else if s.closes {
		tag = tag[:end-1]
	}
	n := 0
	for n < len(tag) && !isSpace(tag[n]) {
		n++
	}
	s.name, s.body = tag[:n], tag[n:]
	return true
}

// tagEnd returns the index of the first > outside quotes, or -1.
func tagEnd(text []byte) int {
	var quote byte
	for i, c := range text {
		switch {
		case c > '>':
		case c == '<':
			return -1
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '>':
			return i
		case c == '"' || c == '\'':
			quote = c
		}
	}
	return -1
}

// attributes returns those of the current tag, still escaped.
func (s *scanner) attributes() tags {
	s.list = s.list[:0]
	for rest := s.body; len(s.list) < maxTags; {
		key, value, found := bytes.Cut(rest, []byte("="))
		value = bytes.TrimSpace(value)
		if !found || len(value) == 0 {
			break
		}
		value, rest, _ = bytes.Cut(value[1:], value[:1])
		s.list = append(s.list, tag{key: bytes.TrimSpace(key), value: value})
	}
	return s.list
}

func unescape(text []byte) []byte {
	if bytes.IndexByte(text, '&') < 0 {
		return text
	}
	return []byte(html.UnescapeString(string(text)))
}
