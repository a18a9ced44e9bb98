package table

import (
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
)

// smallTable is the size, in the unit of [format.Batch], up to which a row
// without a name is checked against the sums. A larger table may well have
// many such rows, and nobody has summed it in a spreadsheet.
const smallTable = 4 << 20

// plainRows counts the rows at the start that are data at a glance. It sees every
// row of a file, so it looks at few bytes. It stops at each row that needs a verdict.
func (d *Data) plainRows(rows []format.Record, size int64) int {
	columns, place, name := len(d.table.Columns), d.use.Place, d.use.Name
	if d.Workbook || place < 0 {
		return 0 // a cell may be faulty, and reading a workbook takes far longer anyway
	}
	if size > smallTable {
		name = -1
	}
	for n := range rows {
		cells := rows[n].Cells
		if len(cells) < columns || len(cells) > columns && rows[n].Width() > columns {
			return n
		}
		if !startsLikeNumber(cells[place].Text) || cells[columns-1].Text == "" && rows[n].Width() == 1 {
			return n
		}
		if name >= 0 && cells[name].Text == "" {
			return n
		}
		for i := range cells {
			if mayHoldKeyword(cells[i].Text) {
				return n
			}
		}
	}
	return len(rows)
}

func startsLikeNumber(text string) bool { return text != "" && numberStarts[text[0]] }

var numberStarts = func() (starts [256]bool) {
	for _, b := range []byte("0123456789-+.") {
		starts[b] = true
	}
	return starts
}()

// A pairSet is a set of pairs of bytes.
type pairSet [256 * 256 / 64]uint64

func (s *pairSet) add(a, b byte)              { s[int(a)<<2|int(b>>6)] |= 1 << (b & 63) }
func (s *pairSet) bit(a, b byte) (bit uint64) { return s[int(a)<<2|int(b>>6)] >> (b & 63) & 1 }

// keywordEdges holds the first two bytes of each word for totals or notes, and
// the last two of each word for totals, however it is capitalised.
var keywordEdges = func() (edges struct{ starts, ends pairSet }) {
	for _, word := range slices.Concat(totalsWords, averageWords, noteWords) {
		for _, w := range capitalisations(word) {
			edges.starts.add(w[0], w[1])
		}
	}
	for _, word := range totalsWords {
		for _, w := range capitalisations(word) {
			for _, ending := range []string{w, w + ":", w + ")", w + " :"} {
				edges.ends.add(ending[len(ending)-2], ending[len(ending)-1])
			}
		}
	}
	return edges
}()

func capitalisations(word string) []string {
	letters := []rune(word)
	title := strings.ToUpper(string(letters[:1])) + string(letters[1:])
	return []string{word, strings.ToUpper(word), title}
}

// mayHoldKeyword rules out most texts that neither start nor end with a keyword.
func mayHoldKeyword(text string) bool {
	n := len(text)
	return n >= 2 &&
		keywordEdges.starts.bit(text[0], text[1])|keywordEdges.ends.bit(text[n-2], text[n-1]) != 0
}

// needsVerdict reports whether a row may be other than data, going by the row alone.
func (d *Data) needsVerdict(r format.Record, size int64) bool {
	if label, _ := d.totalsLabel(r); label != "" {
		return true
	}
	isUnnamed := d.use.Name >= 0 && r.Cell(d.use.Name).Text == "" && size <= smallTable
	if (isUnnamed || r.Cell(d.use.Place).Text == "") && anyFilled(r, d.use.Amounts) &&
		!anyFilled(r, d.use.Needs) {
		return true
	}
	return d.table.repeatsHeader(r) || d.mayBeNote(r)
}

func anyFilled(r format.Record, columns []int) bool {
	return slices.ContainsFunc(columns, func(i int) bool { return r.Cell(i).Text != "" })
}

// hasPlace reports whether a row has what a row of data must have.
func (d *Data) hasPlace(r format.Record) bool {
	c := r.Cell(d.use.Place)
	return c.Text != "" && (d.use.IsPlace != nil && d.use.IsPlace(c.Text) || d.table.isValue(c))
}
