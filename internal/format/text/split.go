package text

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/truesite/truesite/internal/format"
)

var (
	errOpenQuote = errors.New("a quote opens a cell and never closes; " +
		`close it, or write a quote that is part of the text as ""`)
	errAfterQuote = errors.New("text follows the quote that closes a cell; " +
		`put the whole cell in quotes, and write a quote inside it as ""`)
)

// A syntax says what each byte means under one separator.
type syntax struct {
	separator byte
	endsCell  [256]bool // the separator and the line ends
	plain     [256]bool // may stand first or last in a cell that needs no trimming
}

func newSyntax(separator byte) *syntax {
	s := &syntax{separator: separator}
	for b := '!'; b < utf8.RuneSelf; b++ {
		s.plain[b] = b != '"'
	}
	for _, b := range []byte{separator, '\n', '\r'} {
		s.endsCell[b], s.plain[b] = true, false
	}
	return s
}

// Split splits a block into rows and cells. Their texts point into the block.
func (r *reader) Split(b *format.Batch) error {
	text, cells, rows := b.Text, b.Cells, b.Records
	separators := word(r.separator) * eachByte
	// The row under way starts at an index of text and of cells, and on a line.
	start, first, line, breaks := 0, 0, b.Line, 0
	for i := 0; i < len(text); {
		end := i
		stops := wordAt(text, end).stops(separators)
		for stops == 0 {
			end += wordSize
			stops = wordAt(text, end).stops(separators)
		}
		end += stops.before()
		cell := alias(text[i:end])
		if !r.isPlain(cell) || !r.endsCell[text[end]] {
			var inside int
			var err error
			if cell, end, inside, err = r.cell(text, i); err != nil {
				b.Records = rows
				return r.table.Errorf(line, "%w", err)
			}
			breaks += inside
		}
		cells = append(cells, format.Cell{Text: cell})
		i = end + 1
		if text[end] == byte(separators) {
			continue
		}

		if text[end] == '\r' && i < len(text) && text[i] == '\n' {
			i++
		}
		row := cells[first:]
		if i-start > format.MaxColumns { // a shorter row is within every limit
			var err error
			if row, err = withinLimits(row, i-start); err != nil {
				b.Records = rows
				return r.table.Errorf(line, "%w", err)
			}
		}
		if cell != "" || (format.Record{Cells: row}).Width() > 0 {
			rows = append(rows, format.Record{Line: line, Cells: row})
		}
		start, first, line, breaks = i, len(cells), line+1+breaks, 0
	}
	b.Cells, b.Records = cells, rows
	return nil
}

// alias returns the bytes as a string without copying them. A block does not
// change under a cell once it is made, for as long as the batch is valid.
func alias(text []byte) string { return unsafe.String(unsafe.SliceData(text), len(text)) }

// stop returns the index of the next separator or low control character, such as a line end.
func (s *syntax) stop(text []byte, i int) int {
	separators := word(s.separator) * eachByte
	for ; ; i += wordSize {
		if found := wordAt(text, i).stops(separators); found != 0 {
			return i + found.before()
		}
	}
}

// isPlain reports whether a cell stands as it is, with no quotes or spaces round it.
func (s *syntax) isPlain(cell string) bool {
	if len(cell) == 0 {
		return s.separator != ' ' // a run of spaces is one separator
	}
	return s.plain[cell[0]] && s.plain[cell[len(cell)-1]]
}

// cell reads any cell. It returns its content, the index of the byte that ends
// it, and the number of line breaks inside.
func (s *syntax) cell(text []byte, i int) (cell string, end, breaks int, err error) {
	for text[i] == ' ' {
		i++
	}
	if text[i] != '"' {
		end = s.stop(text, i)
		for !s.endsCell[text[end]] {
			end = s.stop(text, end+1)
		}
		return unguard(trim(text[i:end])), end, 0, nil
	}

	end = quoteOrControl(text, i+1)
	if text[end] == '"' && s.endsCell[text[end+1]] { // nothing inside needs a second look
		return trim(text[i+1 : end]), end + 1, 0, nil
	}
	if end = afterClosingQuote(text, i); end < 0 {
		return "", 0, 0, errOpenQuote
	}
	inside := text[i+1 : end-1]
	for ; !s.endsCell[text[end]]; end++ {
		if text[end] != ' ' && text[end] != '\t' && text[end] != '\x1a' {
			return "", 0, 0, errAfterQuote
		}
	}
	breaks = countLines(inside)
	return trim(unescape(inside)), end, breaks, nil
}

// quoteOrControl returns the index of the next quote or low control character.
func quoteOrControl(text []byte, i int) int {
	for ; ; i += wordSize {
		if found := wordAt(text, i).stops('"' * eachByte); found != 0 {
			return i + found.before()
		}
	}
}

// unescape turns each pair of quotes into one, in place.
func unescape(cell []byte) []byte {
	n := bytes.IndexByte(cell, '"')
	if n < 0 {
		return cell
	}
	for i := n; i < len(cell); i++ {
		cell[n] = cell[i]
		n++
		if cell[i] == '"' {
			i++
		}
	}
	return cell[:n]
}

// unguard reads ="007" as 007. Exports write that to keep Excel from dropping the zeros.
func unguard(cell string) string {
	inside, found := strings.CutPrefix(cell, `="`)
	if !found || inside == "" || strings.IndexByte(inside, '"') != len(inside)-1 {
		return cell
	}
	return format.Trim(inside[:len(inside)-1])
}

func trim(cell []byte) string { return format.Trim(alias(cell)) }

// withinLimits refuses a row that is too large. It drops spare columns at its end.
func withinLimits(row []format.Cell, length int) ([]format.Cell, error) {
	for _, c := range row {
		if len(c.Text) > format.MaxCell {
			return nil, format.ErrLongCell
		}
	}
	switch {
	case length > format.MaxLine:
		return nil, format.ErrLongLine
	case format.Record{Cells: row}.Width() > format.MaxColumns:
		return nil, format.ErrWideRow
	}
	return row[:min(len(row), format.MaxColumns)], nil
}
