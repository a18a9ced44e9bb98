package text

import (
	"bytes"
	"io"
	"slices"

	"github.com/truesite/truesite/internal/format"
)

// A reader is a [format.Splitter] of a delimited text.
type reader struct {
	*syntax
	table     *format.Table
	source    *format.Source
	blockSize int

	offset int64 // of the next block
	line   int   // of the next block
}

// Next cuts off the next block. It ends with a line end, and has room for a word more.
func (r *reader) Next(b *format.Batch) error {
	if r.offset == r.source.Size() {
		return io.EOF
	}
	for size := r.blockSize; ; size *= 2 {
		size = int(min(int64(size), r.source.Size()-r.offset))
		buf := slices.Grow(b.Text[:0], size+len("\n")+wordSize)
		text, err := r.source.Fill(buf[:size], r.offset)
		if err != nil {
			return err
		}
		isLast := r.offset+int64(size) == r.source.Size()
		if !isLast {
			text = text[:r.wholeRows(text)]
		}
		if len(text) == 0 && size > format.MaxLine {
			return r.table.Errorf(r.line, "%w", format.ErrLongLine)
		}
		if len(text) == 0 {
			continue
		}
		r.offset += int64(len(text))
		if !isLineEnd(text[len(text)-1]) {
			text = append(text, '\n')
		}
		b.Text, b.Line = text, r.line
		b.Done, b.Total = r.offset, r.source.Size()
		r.line += countLines(text)
		return nil
	}
}

// wholeRows returns the length of the whole rows in a text that starts with one.
func (s *syntax) wholeRows(text []byte) int {
	text = bytes.TrimSuffix(text, []byte("\r")) // its line feed may follow
	text = text[:lastLineEnd(text)]
	if from := s.lateQuote(text); from > 0 {
		if end := s.lastRowEnd(text, from); end > 0 {
			return end
		}
	}
	return s.lastRowEnd(text, 0)
}

// lateQuote returns an index near the end of text that is surely outside quotes,
// or 0. A lone quote that follows other text either closes a cell or stands in
// a bare one, so what comes before it need not be read.
func (s *syntax) lateQuote(text []byte) int {
	const reach = 256 // a few rows; if quotes are rarer, going through all of them is cheap
	for i := len(text) - 2; i > max(len(text)-reach, 0); i-- {
		if text[i] != '"' || text[i+1] == '"' {
			continue
		}
		if before := text[i-1]; before != '"' && before != ' ' && !s.endsCell[before] {
			return i + 1
		}
	}
	return 0
}

// lastRowEnd returns the index after the last line end outside quotes, or 0.
// It looks from an index that is outside quotes.
func (s *syntax) lastRowEnd(text []byte, from int) int {
	end := 0
	for from >= 0 {
		open := s.openingQuote(text, from)
		if n := lastLineEnd(text[from:open]); n > 0 {
			end = from + n
		}
		if open == len(text) {
			break
		}
		from = afterClosingQuote(text, open)
	}
	return end
}

// openingQuote returns the index of the next quote that starts a cell, or len(text).
func (s *syntax) openingQuote(text []byte, from int) int {
	for {
		n := bytes.IndexByte(text[from:], '"')
		if n < 0 {
			return len(text)
		}
		start := from + n
		for start > 0 && text[start-1] == ' ' && s.separator != ' ' {
			start--
		}
		if start == 0 || s.endsCell[text[start-1]] {
			return from + n
		}
		from += n + 1
	}
}

// afterClosingQuote returns the index after the quote that closes the one at open, or -1.
func afterClosingQuote(text []byte, open int) int {
	for i := open + 1; ; i++ {
		n := bytes.IndexByte(text[i:], '"')
		if n < 0 {
			return -1
		}
		i += n + 1
		if i == len(text) || text[i] != '"' {
			return i
		}
	}
}

func isLineEnd(b byte) bool { return b == '\n' || b == '\r' }

// lastLineEnd returns the index after the last line end, or 0.
func lastLineEnd(text []byte) int {
	n := len(text)
	for n > 0 && !isLineEnd(text[n-1]) {
		n--
	}
	return n
}

// countLines counts the line feeds, and the carriage returns that none follows.
func countLines(text []byte) int {
	lines := bytes.Count(text, []byte("\n"))
	i := bytes.IndexByte(text, '\r')
	if i < 0 {
		return lines
	}
	for ; i+wordSize < len(text); i += wordSize {
		lone := wordAt(text, i).each('\r') &^ wordAt(text, i+1).each('\n')
		lines += lone.count()
	}
	for ; i < len(text); i++ {
		if text[i] == '\r' && (i+1 == len(text) || text[i+1] != '\n') {
			lines++
		}
	}
	return lines
}
