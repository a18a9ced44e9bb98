package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A cell is one value of a table.
type cell struct {
	text  string
	typed bool // stored as a number, so the file's number style does not apply
}

// A record is one row. Its cells are valid until the next record is read.
type record struct {
	line  int
	cells []cell
}

func (r record) cell(i int) cell {
	if i < 0 || i >= len(r.cells) {
		return cell{}
	}
	return r.cells[i]
}

// width counts the cells up to the last that is not blank.
func (r record) width() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1].text == "" {
		n--
	}
	return n
}

func (r record) texts() []string {
	texts := make([]string, r.width())
	for i := range texts {
		texts[i] = r.cells[i].text
	}
	return texts
}

// A cursor reads records in order, and returns io.EOF after the last.
type cursor interface {
	next() (record, error)
}

// A table is what every kind of file becomes: rows that can be read again and again.
type table struct {
	name      string
	rowWord   string // "line", "row" or "item"
	rows      func() cursor
	header    []string // if the format fixes it; else it is among the rows
	separator byte     // of a text file that has one
	workbook  bool
	sparse    bool // whether the format lets a row leave out its needs
}

// at names a place in the table, for a message.
func (t *table) at(line int) string { return fmt.Sprintf("%s, %s %d", t.name, t.rowWord, line) }

func (t *table) errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s: %w", t.at(line), fmt.Errorf(format, args...))
}

// top returns the first rows that are not blank, as far as they can be read.
func (t *table) top() ([]record, error) {
	var top []record
	for c := t.rows(); len(top) < headerRows; {
		r, err := c.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return top, err
		}
		if r.width() > 0 {
			top = append(top, record{r.line, slices.Clone(r.cells)})
		}
	}
	return top, nil
}

// stored returns the rows of a table that is held in memory.
func stored(records []record) func() cursor {
	return func() cursor { return &storedCursor{records} }
}

type storedCursor struct{ rest []record }

func (c *storedCursor) next() (record, error) {
	if len(c.rest) == 0 {
		return record{}, io.EOF
	}
	r := c.rest[0]
	c.rest = c.rest[1:]
	return r, nil
}

// A format is a kind of file. It follows from the content, not from the name.
type format int

const (
	delimitedText format = iota
	workbookFile
	jsonFile
	gpxFile
)

// sniff returns the format of s, and for all but a workbook its text as UTF-8.
func (l *loader) sniff(s *Source) (format, *Source, error) {
	head, err := s.head(8)
	switch {
	case err != nil:
		return 0, nil, err
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		return workbookFile, s, nil
	case bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		return 0, nil, fmt.Errorf("%s is an old or password-protected workbook; save it as XLSX without a password, or as CSV", s.Name)
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return 0, nil, fmt.Errorf("%s is compressed with gzip; unpack it first", s.Name)
	}
	if s, err = l.decode(s); err != nil {
		return 0, nil, err
	}
	if head, err = s.head(4096); err != nil {
		return 0, nil, err
	}
	switch start := trim(string(head)); {
	case strings.HasPrefix(start, "{"), strings.HasPrefix(start, "[") && !startsWithLetter(start[1:]):
		return jsonFile, s, nil
	case strings.HasPrefix(start, "<?xml"), strings.HasPrefix(start, "<gpx"), strings.HasPrefix(start, "<!"):
		return gpxFile, s, nil
	}
	return delimitedText, s, nil
}

func startsWithLetter(s string) bool { return strings.IndexFunc(s, unicode.IsLetter) == 0 }

// trim removes spaces, and the invisible marks that copying and joining files leave.
func trim(s string) string {
	if s != "" && s[0] > ' ' && s[0] < 0x80 && s[len(s)-1] > ' ' && s[len(s)-1] < 0x80 {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\x1a' || r == '\ufeff' || r == '\u200b' || r == '\u200e' || r == '\u200f'
	})
}

// fold makes texts equal that differ only in case, spacing or composition.
func fold(s string) string {
	return strings.ToLower(strings.Join(strings.Fields(norm.NFC.String(s)), " "))
}

// quote shows a user's text in a message, cut short if it is long.
func quote(s string) string {
	if runes := []rune(s); len(runes) > 80 {
		s = string(runes[:77]) + "..."
	}
	return fmt.Sprintf("%q", s)
}

// quoteAll lists the first few texts.
func quoteAll(texts []string) string {
	const most = 20
	var quoted []string
	for _, s := range texts[:min(len(texts), most)] {
		quoted = append(quoted, quote(s))
	}
	if len(texts) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(texts)-most))
	}
	return strings.Join(quoted, ", ")
}
