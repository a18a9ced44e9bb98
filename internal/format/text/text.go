// Package text reads delimited text, such as CSV, on all cores.
//
// Unlike encoding/csv it takes every kind of line end, bounds a line, allows
// spaces round a quoted cell and quotes inside a bare one, and allocates nothing
// for a row or a cell.
//
// A file is read in two steps. Cutting it into blocks of whole rows takes turns,
// and looks at little more than the end of each block. Splitting the blocks into
// cells, which is most of the work, runs in parallel.
package text

import (
	"strings"

	"github.com/truesite/truesite/internal/format"
)

// NoSeparator is the separator of a file with one column. UTF-8 never holds it.
const NoSeparator = 0xff

// blockSize keeps a block and its cells in a core's own cache.
const blockSize = 64 << 10

// Table returns the rows of a text in UTF-8 whose separator is known.
func Table(s *format.Source, separator byte) *format.Table {
	return newTable(s, separator, blockSize)
}

func newTable(s *format.Source, separator byte, blockSize int) *format.Table {
	t := &format.Table{Name: s.Name, RowWord: "line", Separator: separator}
	syntax := newSyntax(separator)
	t.Open = func() format.Reader {
		return &reader{syntax: syntax, table: t, source: s, blockSize: blockSize, line: 1}
	}
	return t
}

// Options help to find the separator.
type Options struct {
	// Known counts the columns that the caller would recognise if a row were
	// the header. It may be nil.
	Known func(row []string) int

	// DecimalComma says that commas stand in numbers, unless a header shows otherwise.
	DecimalComma bool
}

// sampleRows is how many rows are looked at to find the separator.
const sampleRows = 100

// Read returns the rows of a text in UTF-8. Its separator is the one that a
// first line such as "sep=;" names. Otherwise it is the one under which the
// header has the most known columns, and of those the one with the most regular rows.
func Read(s *format.Source, o Options) *format.Table {
	if separator, ok := declaredSeparator(s); ok {
		return Table(s, separator)
	}
	var best *format.Table
	var bestKnown, bestFit int
	for _, separator := range []byte{'\t', ';', '|', ',', NoSeparator, ' '} {
		t := Table(s, separator)
		rows, err := sample(t)
		if len(rows) == 0 && err == nil {
			return t // there is nothing but separators
		}
		header, known := bestHeader(rows, o.Known)
		fit := regularRows(rows, header)
		switch {
		case separator == NoSeparator:
			fit = len(rows) / 2 // a single column, unless something splits most rows
		case fit == 0,
			separator == ' ' && known < 2,
			separator == ',' && header < 0 && o.DecimalComma:
			continue
		}
		if best == nil || known > bestKnown || known == bestKnown && fit > bestFit {
			best, bestKnown, bestFit = t, known, fit
		}
	}
	return best
}

// declaredSeparator reads the line that tells Excel the separator.
func declaredSeparator(s *format.Source) (byte, bool) {
	head, _ := s.Head(int64(len(`"sep=;"` + "\n"))) // an error is met again in the rows
	line, _, _ := strings.Cut(strings.ReplaceAll(string(head), "\r", "\n"), "\n")
	separator, found := strings.CutPrefix(strings.Trim(line, `"`), "sep=")
	if !found || len(separator) != 1 || !strings.ContainsAny(separator, "\t;|,:^~") {
		return 0, false
	}
	return separator[0], true
}

// A sampled row has its texts up to the last that is not blank, and counts all its cells.
type sampled struct {
	texts []string
	cells int
}

// sample returns the first rows, as far as they can be read.
func sample(t *format.Table) ([]sampled, error) {
	var rows []sampled
	cursor := t.Cursor()
	for len(rows) < sampleRows && cursor.Next() {
		r := cursor.Record()
		rows = append(rows, sampled{texts: r.Clone().Texts(), cells: len(r.Cells)})
	}
	return rows, cursor.Err()
}

// bestHeader returns the first row with the most known columns, or -1.
func bestHeader(rows []sampled, known func([]string) int) (index, most int) {
	index = -1
	for i := 0; i < len(rows) && known != nil; i++ {
		if n := known(rows[i].texts); n > most {
			index, most = i, n
		}
	}
	return index, most
}

// regularRows counts the rows that are split as the header is, whatever spare
// separators follow. Without a header it counts those of the commonest length.
func regularRows(rows []sampled, header int) int {
	regular := 0
	if header < 0 {
		byLength := map[int]int{}
		for _, r := range rows {
			if r.cells > 1 {
				byLength[r.cells]++
				regular = max(regular, byLength[r.cells])
			}
		}
		return regular
	}
	want := rows[header]
	for _, r := range rows[header:] {
		spare := r.cells >= len(want.texts) && len(r.texts) <= len(want.texts)
		if r.cells > 1 && (r.cells == want.cells || spare) {
			regular++
		}
	}
	return regular
}
