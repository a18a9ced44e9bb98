// Package format holds what all file formats share: a source of bytes, its text
// encoding, guarded access to archives, and the table of cells that a file
// becomes. Each format has a package below this one. None knows what a cell means.
package format

import (
	"fmt"
	"slices"
	"strings"
)

// A Cell is one value of a table, without the spaces round it.
type Cell struct {
	Text string

	// Typed says that the file stores the cell as a number, so that its decimal
	// mark is a point whatever the style of the others. A unit may follow it.
	Typed bool

	// Faulty says that a spreadsheet has no value here. Text is then its error,
	// such as "#N/A", or a formula that was never calculated.
	Faulty bool
}

// ListMark ends each item in a cell that the file itself stores as a list.
const ListMark = "\x1f"

// A Record is one row of a table. Readers reuse the memory of its cells and of
// their texts, so whoever keeps either must clone it.
type Record struct {
	Line  int // where it starts, from 1
	Cells []Cell
}

// Cell returns the cell in a column, which is blank if the row has none there.
func (r Record) Cell(column int) Cell {
	if column < 0 || column >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[column]
}

// Width counts the cells up to the last that is not blank.
func (r Record) Width() int {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1].Text == "" {
		n--
	}
	return n
}

// Texts returns the texts up to the last that is not blank.
func (r Record) Texts() []string {
	texts := make([]string, r.Width())
	for i := range texts {
		texts[i] = r.Cells[i].Text
	}
	return texts
}

// Clone returns a copy that shares no memory with r, and has no blanks at its end.
func (r Record) Clone() Record {
	cells := slices.Clone(r.Cells[:r.Width()])
	for i := range cells {
		cells[i].Text = strings.Clone(cells[i].Text)
	}
	return Record{Line: r.Line, Cells: cells}
}

// A Table is what every kind of file becomes: rows that can be read again and again.
type Table struct {
	Name    string        // of the file, and of the sheet if it has several
	RowWord string        // what messages call a row: "line", "row", "item" or "feature"
	Open    func() Reader // starts a pass over the rows; see Stored and Stream

	Header    []string // if the format fixes it; otherwise it is among the rows
	Separator byte     // of a delimited text
	Workbook  bool
	Sparse    bool     // whether the format lets a row leave out what is optional
	Merged    []Area   // the merged cells of a worksheet
	Warnings  []string // what the user should know about how it was read
}

// An Area is a rectangle of cells, with both ends included. Columns count from 0.
type Area struct {
	FirstLine, LastLine     int
	FirstColumn, LastColumn int
}

// At names a row for a message, as in "homes.csv, line 7".
func (t *Table) At(line int) string {
	return fmt.Sprintf("%s, %s %d", t.Name, t.RowWord, line)
}

// Errorf returns an error about a row.
func (t *Table) Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s: %w", t.At(line), fmt.Errorf(format, args...))
}

// Top returns copies of the first n rows. After an error it returns those before it.
func (t *Table) Top(n int) ([]Record, error) {
	var top []Record
	cursor := t.Cursor()
	for len(top) < n && cursor.Next() {
		top = append(top, cursor.Record().Clone())
	}
	return top, cursor.Err()
}
