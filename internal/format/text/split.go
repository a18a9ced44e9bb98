package text

import (
	"bytes"
	"errors"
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
	text, cells := b.Text, b.Cells
	line := b.Line
	for i := 0; i < len(text); line++ {
		start, first, startLine := i, len(cells), line
		for {
			end := r.stop(text, i)
			cell := alias(text[i:end])
			if !r.isPlain(cell) || !r.endsCell[text[end]] {
				var breaks int
				var err error
				if cell, end, breaks, err = r.cell(text, i); err != nil {
					return r.table.Errorf(startLine, "%w", err)
				}
				line += breaks
			}
			// Filling in a blank cell is faster than building one and copying it.
			cells = append(cells, format.Cell{})
			cells[len(cells)-1].Text = cell
			i = end + 1
			if text[end] != r.separator {
				break
			}
		}
		if text[i-1] == '\r' && i < len(text) && text[i] == '\n' {
			i++
		}

		row := format.Record{Line: startLine, Cells: cells[first:len(cells):len(cells)]}
		if i-start > format.MaxColumns { // a shorter row is within every limit
			if err := checkLimits(&row, i-start); err != nil {
				return r.table.Errorf(startLine, "%w", err)
			}
		}
		if row.Width() > 0 {
			b.Records = append(b.Records, row)
		}
	}
	b.Cells = cells
	return nil
}

// alias returns the bytes as a string without copying them. A block does not
// change under a cell once it is made, for as long as the batch is valid.
func alias(text []byte) string { return unsafe.String(unsafe.SliceData(text), len(text)) }

// stop returns the index of the next separator or low control character, such as a line end.
func (s *syntax) stop(text []byte, i int) int {
	separators := word(s.separator) * eachByte
	for ; ; i += wordSize {
		w := wordAt(text, i)
		if found := w.firstOf(separators) | w.firstBelow('\r'+1); found != 0 {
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
		return trim(text[i:end]), end, 0, nil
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
		w := wordAt(text, i)
		if found := w.firstOf('"'*eachByte) | w.firstBelow('\r'+1); found != 0 {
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

func trim(cell []byte) string { return format.Trim(alias(cell)) }

// checkLimits refuses a row that is too large. It drops spare columns at its end.
func checkLimits(row *format.Record, length int) error {
	row.Cells = row.Cells[:max(row.Width(), min(len(row.Cells), format.MaxColumns))]
	for _, c := range row.Cells {
		if len(c.Text) > format.MaxCell {
			return format.ErrLongCell
		}
	}
	switch {
	case length > format.MaxLine:
		return format.ErrLongLine
	case len(row.Cells) > format.MaxColumns:
		return format.ErrWideRow
	}
	return nil
}
