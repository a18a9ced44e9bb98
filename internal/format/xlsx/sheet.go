package xlsx

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/format"
)

// A position is where a cell is kept: the index of its record, and its column.
type position struct{ record, column int }

// A sheetReader gathers the rows of one worksheet.
type sheetReader struct {
	*Workbook
	table   *format.Table
	records []format.Record
	row     int   // the number of the last row read
	cells   int   // kept so far, blanks included
	hidden  int   // rows
	refusal error // about what the sheet holds, and not how it is stored

	suffixed   []suffixed   // the numbers that are shown with a word
	zeros      []formula    // the formulas whose stored result is 0
	calculated map[int]bool // the columns in which a formula has another result
}

type suffixed struct {
	position
	style *style
}

type formula struct {
	position
	text string
}

const allRows = math.MaxInt

// readSheet reads the stored values of a sheet, up to a number of rows.
func (b *Workbook) readSheet(ctx context.Context, s sheet, isUnit func(string) bool, rows int,
) (*format.Table, error) {
	t := &format.Table{
		Name:     fmt.Sprintf("%s, sheet %s", b.archive.Name, format.Quote(s.Name)),
		RowWord:  "row",
		Workbook: true,
	}
	r := &sheetReader{Workbook: b, table: t, calculated: map[int]bool{}}
	err := b.decode(ctx, s.part, func(d *xml.Decoder) error { return r.read(d, rows) })
	switch {
	case r.refusal != nil:
		return nil, r.refusal
	case err != nil && !errors.Is(err, errEnough):
		return nil, cmp.Or(ctx.Err(), format.Damaged(t.Name, err))
	}
	r.markPlaceholders()
	r.addUnits(isUnit)
	if r.hidden > 0 {
		t.Warnings = append(t.Warnings, fmt.Sprintf("%s: hidden rows count like the others, "+
			"and it has %d; delete them to leave them out", t.Name, r.hidden))
	}
	t.Open = format.Stored(r.records)
	return t, nil
}

var errEnough = errors.New("enough rows have been read")

func (r *sheetReader) read(d *xml.Decoder, rows int) error {
	if _, err := rootElement(d); err != nil {
		return err
	}
	var row rowElement
	return eachElement(d, func(e xml.StartElement) (read bool, err error) {
		switch {
		case len(r.records) >= rows:
			return false, errEnough
		case e.Name.Local == "row":
			if err := row.read(d, e); err != nil {
				return true, err
			}
			read, r.refusal = true, r.add(row)
		case e.Name.Local == "mergeCell":
			r.refusal = r.merge(attribute(e, "ref"))
		}
		return read, r.refusal
	})
}

func (r *sheetReader) add(row rowElement) error {
	r.row = max(row.number, r.row+1)
	var cells []format.Cell
	column := -1
	for _, c := range row.cells {
		named, _ := cellReference(c.reference)
		column = max(named, column+1)
		value, err := r.value(c)
		if err != nil {
			return r.table.Errorf(r.row, "%w", err)
		}
		if value.Text == "" {
			continue
		}
		r.cells += column + 1 - len(cells)
		if column >= format.MaxColumns || r.cells > r.limits.Cells() {
			return r.table.Errorf(r.row, "%w", r.limits.ErrCells())
		}
		cells = append(cells, make([]format.Cell, column-len(cells))...)
		cells = append(cells, value)
		r.note(c, value, position{record: len(r.records), column: column})
	}
	if cells != nil {
		r.records = append(r.records, format.Record{Line: r.row, Cells: cells})
		if row.hidden {
			r.hidden++
		}
	}
	return nil
}

// note keeps what can be settled about a cell only when the whole sheet is known.
func (r *sheetReader) note(c cellElement, value format.Cell, at position) {
	if style := r.style(c.style); value.Typed && style.word != "" {
		r.suffixed = append(r.suffixed, suffixed{position: at, style: style})
	}
	switch {
	case !c.hasFormula || value.Faulty:
	case c.value == "0":
		r.zeros = append(r.zeros, formula{position: at, text: c.formula})
	default:
		r.calculated[at.column] = true
	}
}

func (r *sheetReader) cell(at position) *format.Cell {
	return &r.records[at.record].Cells[at.column]
}

// markPlaceholders finds formulas that were never calculated. Libraries that
// cannot calculate store 0 for each, and ask for a calculation on opening.
// Others ask for that too, but then some result in the column is not 0.
func (r *sheetReader) markPlaceholders() {
	if !r.recalculates {
		return
	}
	for _, f := range r.zeros {
		if !r.calculated[f.column] {
			*r.cell(f.position) = uncalculated(f.text)
		}
	}
}

// addUnits writes after each number the unit that its format shows. A word that
// is not known as a unit is decoration, unless its column shows other words too.
func (r *sheetReader) addUnits(isUnit func(string) bool) {
	first, mixed := map[int]string{}, map[int]bool{}
	for _, s := range r.suffixed {
		first[s.column] = cmp.Or(first[s.column], s.style.word)
		mixed[s.column] = mixed[s.column] || first[s.column] != s.style.word
	}
	for _, s := range r.suffixed {
		c := r.cell(s.position)
		if !c.Typed || !mixed[s.column] && (isUnit == nil || !isUnit(s.style.word)) {
			continue
		}
		n, _ := strconv.ParseFloat(c.Text, 64) // numberText wrote it
		c.Text = numberText(n/math.Pow(1000, float64(s.style.thousands))) + " " + s.style.word
	}
}

// cellReference reads one such as "B7" as column 1 and row 7.
func cellReference(ref string) (column, row int) {
	ref = strings.ToUpper(strings.ReplaceAll(ref, "$", ""))
	for ref != "" && 'A' <= ref[0] && ref[0] <= 'Z' && column <= format.MaxColumns {
		column, ref = column*26+int(ref[0]-'A')+1, ref[1:]
	}
	row, _ = strconv.Atoi(ref)
	return column - 1, row
}

// merge repeats a text down the rows that it is merged over. A number is not
// repeated, as it may be meant for all of them together.
func (r *sheetReader) merge(reference string) error {
	var area format.Area
	from, to, _ := strings.Cut(reference, ":")
	area.FirstColumn, area.FirstLine = cellReference(from)
	area.LastColumn, area.LastLine = cellReference(to)
	byLine := func(r format.Record, line int) int { return cmp.Compare(r.Line, line) }
	first, found := slices.BinarySearchFunc(r.records, area.FirstLine, byLine)
	if !found {
		return nil
	}
	value := r.records[first].Cell(area.FirstColumn)
	if value.Text == "" {
		return nil
	}
	r.table.Merged = append(r.table.Merged, area)
	if value.Typed {
		return nil
	}
	for i := first + 1; i < len(r.records) && r.records[i].Line <= area.LastLine; i++ {
		row := &r.records[i]
		missing := max(area.FirstColumn+1-len(row.Cells), 0)
		r.cells += missing + 1 // areas may overlap, so each visit counts
		if r.cells > r.limits.Cells() {
			return r.table.Errorf(row.Line, "%w", r.limits.ErrCells())
		}
		row.Cells = append(row.Cells, make([]format.Cell, missing)...)
		row.Cells[area.FirstColumn] = value
	}
	return nil
}
