package input

import (
	"errors"
	"io"
	"strings"
)

const (
	notInText   = 0xff      // a byte that UTF-8 never holds
	noSeparator = notInText // of a file with one column
)

// A scanner reads the records of a delimited text. Unlike encoding/csv it takes
// every kind of line end, bounds a line, and can resume at any line.
type scanner struct {
	table  *table
	source *Source
	offset int64  // of the next record
	line   int    // of the next record
	window string // the text from offset on, as far as it has been read
	cells  []cell
}

func textTable(s *Source, separator byte) *table {
	t := &table{name: s.Name, rowWord: "line", separator: separator}
	t.rows = func() cursor { return &scanner{table: t, source: s, line: 1} }
	return t
}

// skip passes over lines that someone else has read.
func (s *scanner) skip(bytes, lines int) {
	s.offset, s.line = s.offset+int64(bytes), s.line+lines
	s.window = s.window[min(bytes, len(s.window)):]
}

var (
	errIncomplete = errors.New("the record goes on")
	errOpenQuote  = errors.New(`a quote opens a cell and never closes; close it, or write a quote that is part of the text as ""`)
	errAfterQuote = errors.New(`text follows the quote that closes a cell; put the whole cell in quotes, and write a quote inside it as ""`)
)

func (s *scanner) next() (record, error) {
	for s.offset < s.source.size() {
		n, err := s.cut(s.offset+int64(len(s.window)) == s.source.size())
		switch {
		case n > maxLine, errors.Is(err, errIncomplete) && len(s.window) > maxLine:
			err = errLongLine
		case errors.Is(err, errIncomplete):
			buf, err := s.source.fill(make([]byte, min(2*int64(len(s.window))+32<<10, s.source.size())), s.offset)
			if err != nil {
				return record{}, err
			}
			s.window = string(buf)
			continue
		}
		if err != nil {
			return record{}, s.table.errorf(s.line, "%w", err)
		}
		r := record{s.line, s.cells}
		s.skip(n, countLines(s.window[:n]))
		return r, nil
	}
	return record{}, io.EOF
}

// cut splits the first record of the window into cells, and returns its length.
func (s *scanner) cut(atEnd bool) (int, error) {
	text, separator := s.window, s.table.separator
	s.cells = s.cells[:0]
	ends := func(i int) bool { return i == len(text) || text[i] == separator || text[i] == '\n' || text[i] == '\r' }
	for i := 0; ; i++ {
		for i < len(text) && text[i] == ' ' {
			i++
		}
		var value string
		if start := i; i < len(text) && text[i] == '"' {
			if i = closingQuote(text, i); i < 0 && atEnd {
				return 0, errOpenQuote
			} else if i < 0 {
				return 0, errIncomplete
			}
			value = strings.ReplaceAll(text[start+1:i], `""`, `"`)
			for i++; !ends(i); i++ {
				if text[i] != ' ' && text[i] != '\t' && text[i] != '\x1a' {
					return 0, errAfterQuote
				}
			}
		} else {
			for !ends(i) {
				i++
			}
			value = text[start:i]
		}
		switch {
		case i+1 >= len(text) && !atEnd: // the next byte could be a quote or a line feed
			return 0, errIncomplete
		case len(value) > maxCell:
			return 0, errLongCell
		case len(s.cells) == maxColumns:
			return 0, errWideRow
		}
		s.cells = append(s.cells, cell{text: trim(value)})
		switch {
		case i == len(text):
			return i, nil
		case strings.HasPrefix(text[i:], "\r\n"):
			return i + 2, nil
		case text[i] != separator:
			return i + 1, nil
		}
	}
}

// closingQuote returns the index of the quote that closes the one at open, or -1.
func closingQuote(text string, open int) int {
	for i := open + 1; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if i+1 == len(text) || text[i+1] != '"' {
			return i
		}
		i++
	}
	return -1
}

func countLines(text string) int {
	n := 0
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && (i+1 == len(text) || text[i+1] != '\n') {
			n++
		}
	}
	return n
}

// delimited finds the separator of a text: the one under which the header has
// the most known columns, and of those the one that gives the most regular rows.
func (l *loader) delimited(s *Source, known func([]string) int) *table {
	var best *table
	var bestRoles, bestFit int
	for _, separator := range []byte{'\t', ';', '|', ',', noSeparator, ' '} {
		t := textTable(s, separator)
		top, _ := t.top() // an error is met again when the rows are read
		header, roles := bestHeader(top, known)
		widths := map[int]int{}
		for _, r := range top[max(header, 0):] {
			widths[len(r.cells)]++
		}
		fit := 0
		for width, rows := range widths {
			if width > 1 && (header < 0 || width == len(top[header].cells)) {
				fit = max(fit, rows)
			}
		}
		switch {
		case separator == noSeparator:
			fit = len(top) / 2 // a single column, unless something splits most rows
		case fit == 0,
			separator == ' ' && roles < 2,
			separator == ',' && header < 0 && l.mark == ',':
			continue
		}
		if best == nil || roles > bestRoles || roles == bestRoles && fit > bestFit {
			best, bestRoles, bestFit = t, roles, fit
		}
	}
	return best
}
