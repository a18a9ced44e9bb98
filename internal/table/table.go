// Package table finds the structure of a table, in a text or a workbook alike:
// its titles, its header rows, its data, and the totals and notes among and below them.
//
// It does not know what the table is about. The caller says which headers it
// recognises and which cells are values, calls [Find], chooses its columns, and
// reads the rows of [Table.Data]. Every other row is listed, with the reason.
//
// A row is taken for something other than data only on evidence. In doubt it is
// data, which the caller then reads or refuses.
package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/truesite/truesite/internal/format"
)

// Options say what the caller knows about cells. Only IsValue is required.
type Options struct {
	// Known counts the columns that the caller would recognise if a row were the header.
	Known func(row []string) int

	// IsValue reports whether a cell is a number, a time or the like, and so no heading.
	// It may be called from several goroutines.
	IsValue func(format.Cell) bool

	// IsUnit reports whether a text is the name of a unit, such as "km".
	IsUnit func(text string) bool
}

// A Table is a table whose header has been found.
type Table struct {
	Source   *format.Table // all the rows
	Columns  []Column
	Headless bool            // whether it has no header, so that its columns go by number
	Sample   []format.Record // the first rows below the header

	options Options
	titles  []format.Record
	header  []headerRow
	start   int // the first line that can hold data
}

// A Column is what the header says about one column.
type Column struct {
	// Name is the heading to recognise and to show. A unit from a row of units
	// follows it in brackets.
	Name string

	// Parts are its headings in all the header rows, from the top down.
	Parts []string

	// Group is a heading that it shares with a neighbour, such as a question, and
	// Option tells it from them, as one of the answers does. Both are set, or neither.
	Group, Option string
}

// ErrEmpty says that a table has no rows at all.
var ErrEmpty = errors.New("is empty")

// sampleRows is how many rows are searched for the header.
const sampleRows = 100

// Find finds the header of a table.
func Find(source *format.Table, o Options) (*Table, error) {
	if o.Known == nil {
		o.Known = func([]string) int { return 0 }
	}
	if o.IsUnit == nil {
		o.IsUnit = func(string) bool { return false }
	}
	top, err := source.Top(sampleRows) // an error further down is met again in the data
	t := &Table{Source: source, Sample: top, options: o}
	switch {
	case source.Header != nil:
		t.Columns = namedColumns(source.Header)
	case len(top) > 0:
		t.findHeader(top)
	case err != nil:
		return nil, err
	default:
		return nil, fmt.Errorf("%s %w", source.Name, ErrEmpty)
	}
	return t, nil
}

// Names returns the name of each column.
func (t *Table) Names() []string {
	names := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		names[i] = c.Name
	}
	return names
}

func namedColumns(names []string) []Column {
	columns := make([]Column, len(names))
	for i, name := range names {
		columns[i] = Column{Name: name, Parts: []string{name}}
	}
	groupByPrefix(columns)
	return columns
}

func numberedColumns(rows []format.Record) []Column {
	names := make([]string, widest(rows))
	for i := range names {
		names[i] = "column " + strconv.Itoa(i+1)
	}
	return namedColumns(names)
}

func widest(rows []format.Record) int {
	width := 0
	for _, r := range rows {
		width = max(width, r.Width())
	}
	return width
}

func (t *Table) hasValue(r format.Record) bool {
	return slices.ContainsFunc(r.Cells, func(c format.Cell) bool { return t.isValue(c) })
}

func (t *Table) isValue(c format.Cell) bool { return c.Text != "" && t.options.IsValue(c) }

// filled returns the texts of a row that are not blank.
func filled(r format.Record) []string {
	return slices.DeleteFunc(r.Texts(), func(text string) bool { return text == "" })
}

// firstFilled returns the column of the first cell that is not blank, or -1.
func firstFilled(r format.Record) int {
	return slices.IndexFunc(r.Cells, func(c format.Cell) bool { return c.Text != "" })
}
