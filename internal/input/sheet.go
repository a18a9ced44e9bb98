package input

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/jsondoc"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/table"
	"github.com/truesite/truesite/internal/value"
)

// none stands for a column that a table does not have.
const none = -1

// The formats whose rows are lists of keys, and no tables that people laid out.
const (
	listFormat = "list" // on the command line
	jsonFormat = "JSON"
)

// A sheet is a table whose columns have roles.
type sheet struct {
	*table.Table
	name, format string
	entries      jsondoc.Node      // if it is a list in JSON
	geometry     *layer.PlaceTable // if it is a layer of a map
	naming       naming
	header       []string
	headings     []string // the words of each header, by which it is recognised

	cols   [roleCount]int
	beside [roleCount]int   // the column with the unit or the hemisphere of a role's cells
	rivals [roleCount]error // set where two columns could have a role
	uses   []use            // one for each column
	form   form
	needs  needColumns // of a site, the facilities that it suits
	matrix []int       // in a wide table of distances, the columns that hold them

	coordinates coordinates // if its form has points
	data        *table.Data // once the columns are chosen
	evidence    *evidence   // once the data has been observed
}

// A use is what became of a column.
type use struct {
	role   string // "" if it is not read
	unit   string
	as     string // how its cells are read
	reason string // why it is not read, if there is more to say than that it is unknown
}

func (s *sheet) has(r role) bool { return s.cols[r] != none }

// isFree reports whether a column may still be given a role.
func (s *sheet) isFree(column int) bool { return s.uses[column] == use{} }

func (s *sheet) take(r role, column int) {
	s.cols[r] = column
	s.uses[column] = use{role: r.String()}
}

// drop leaves the columns of some roles unread.
func (s *sheet) drop(reason string, roles ...role) {
	for _, r := range roles {
		columns := []int{s.cols[r], s.beside[r]}
		s.cols[r], s.beside[r], s.rivals[r] = none, none, nil
		for _, column := range columns {
			if column != none && !slices.Contains(s.cols[:], column) {
				s.uses[column] = use{reason: reason}
			}
		}
	}
}

// describe records how the cells of a role are read.
func (s *sheet) describe(r role, unit, as string) {
	if s.has(r) {
		s.uses[s.cols[r]].unit, s.uses[s.cols[r]].as = unit, as
	}
}

// text returns a row's text for a role.
func (s *sheet) text(row *format.Record, r role) string { return row.Cell(s.cols[r]).Text }

// cell returns a row's value for a role.
func (s *sheet) cell(row *format.Record, r role) value.Cell {
	return valueAt(row, s.cols[r], s.beside[r])
}

// valueAt returns the value in a column, with the unit in another.
func valueAt(row *format.Record, column, beside int) value.Cell {
	c := row.Cell(column)
	return value.Cell{Text: c.Text, Typed: c.Typed, Unit: row.Cell(beside).Text}
}

// sample returns the texts in the first rows of a column that are not blank.
func (s *sheet) sample(column int) []string {
	var texts []string
	for _, row := range s.Sample {
		if text := row.Cell(column).Text; text != "" && text != s.header[column] {
			texts = append(texts, text)
		}
	}
	return texts
}

func (s *sheet) holdsValues(column int) bool {
	return slices.ContainsFunc(s.Sample, func(r format.Record) bool { return isValue(r.Cell(column)) })
}

// mostly reports whether more than half of the first cells of a column pass a test.
// The rest may be labels, notes or mistakes, which are told apart later.
func (s *sheet) mostly(column int, test func(text string) bool) bool {
	texts := s.sample(column)
	passed := 0
	for _, text := range texts {
		if test(text) {
			passed++
		}
	}
	return 2*passed > len(texts)
}

// habit says what the form of the table suggests of its decimal mark.
func (s *sheet) habit() value.Habit {
	switch t := s.Source; {
	case s.format == listFormat && t.Separator == ',':
		return value.OnlyPoint
	case t.Separator == ';' || t.Separator == '\t' || t.Workbook:
		return value.EitherMark
	}
	return value.LikelyPoint
}

// selectData separates the rows of data from all others. Every such row fills the
// column key, with a value or with a text that passes isKey.
func (s *sheet) selectData(ctx context.Context, key int, isKey func(string) bool) (err error) {
	use := table.Use{
		Place:   key,
		Name:    s.cols[roleName],
		Amounts: []int{s.cols[roleWeight], s.cols[roleCapacity]},
		Needs:   s.needs.lists,
		IsPlace: isKey,
	}
	listed := slices.Concat([]int{key, use.Name}, use.Amounts, use.Needs)
	for column, u := range s.uses {
		if u.role != "" && !slices.Contains(listed, column) {
			use.Others = append(use.Others, column)
		}
	}
	if s.geometry != nil {
		for _, column := range use.Amounts {
			if column != none && err == nil {
				err = s.geometry.CheckAmount(column)
			}
		}
	}
	if err == nil {
		s.data, err = s.Data(ctx, use)
	}
	return err
}

// badCell completes an error about the cell of a role with its place and its value.
func (s *sheet) badCell(row *format.Record, r role, err error) error {
	return s.badValue(row, r.String(), s.text(row, r), err)
}

func (s *sheet) badValue(row *format.Record, what, text string, err error) error {
	if text == "" {
		return s.Source.Errorf(row.Line, "the %s is blank; fill it in, or delete the row", what)
	}
	text = strings.ReplaceAll(strings.TrimSuffix(text, format.ListMark), format.ListMark, ", ")
	return s.Source.Errorf(row.Line, "%s %s %w", what, format.Quote(text), err)
}

// mostListed is how many rows an error names.
const mostListed = 10

// listLines names some rows, as in "sites.csv, lines 2, 5 and 9".
func (s *sheet) listLines(lines []int, total int) string {
	if total == 1 {
		return s.Source.At(lines[0])
	}
	slices.Sort(lines)
	var items []string
	for _, line := range lines[:min(len(lines), mostListed)] {
		items = append(items, fmt.Sprint(line))
	}
	if more := total - len(items); more > 0 {
		items = append(items, fmt.Sprintf("%d more", more))
	}
	last := len(items) - 1
	return fmt.Sprintf("%s, %ss %s and %s",
		s.name, s.Source.RowWord, strings.Join(items[:last], ", "), items[last])
}

// listRows is listLines for rows of data by their indexes, in ascending order. Lines
// are not kept for an error that seldom comes, so it reads the table again.
func (s *sheet) listRows(indexes []int) string {
	var lines []int
	cursor := s.data.Cursor()
	for i := 0; len(lines) < min(len(indexes), mostListed) && cursor.Next(); i++ {
		if i == indexes[len(lines)] {
			lines = append(lines, cursor.Record().Line)
		}
	}
	if len(lines) == 0 {
		return s.name
	}
	return s.listLines(lines, len(indexes))
}

// A ColumnError says that the columns of a table must be named by hand.
type ColumnError struct {
	Sites   bool     // whether it is the table of sites
	Flag    string   // the flag that names them, such as --column
	Headers []string // the choices
	message string
}

func (e *ColumnError) Error() string { return e.message }

func (s *sheet) columnErrorf(message string, args ...any) error {
	return &ColumnError{
		Sites:   s.naming.kind.has(roleCapacity),
		Flag:    s.naming.kind.columnFlag,
		Headers: s.header,
		message: s.name + ": " + fmt.Sprintf(message, args...),
	}
}
