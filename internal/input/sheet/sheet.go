// Package sheet says which column of a table is what.
//
// A [Sheet] starts with no roles. [Sheet.Assign] gives them by what the user named
// and by the headers. Then one form of place is chosen, and [Sheet.FindNeeds] finds
// the columns that speak of facilities. [Sheet.CheckUnused] stops at an unread column
// that would change the outcome. After [Sheet.SelectData], the rows can be observed
// and scanned, and [Sheet.Account] says what became of every column and row.
package sheet

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/input/journal"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/jsondoc"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/table"
	"github.com/truesite/truesite/internal/value"
)

// None stands for a column that a table does not have.
const None = -1

// A Sheet is a table whose columns have roles.
type Sheet struct {
	*table.Table
	Name, format string
	Entries      jsondoc.Node      // if it is a list in JSON
	Geometry     *layer.PlaceTable // if it is a layer of a map
	Naming       Naming
	options      Options
	Header       []string
	headings     []string // the words of each header, by which it is recognised

	Column [roleCount]int
	Beside [roleCount]int   // the column with the unit or the hemisphere of a role's cells
	rivals [roleCount]error // set where two columns could have a role
	uses   []use            // one for each column
	Form   Form
	Needs  NeedColumns // of a site, the facilities that it suits
	Matrix []int       // in a wide table of distances, the columns that hold them

	Coordinates Coordinates // if its form has points
	Rows        *table.Data // once the columns are chosen
	Evidence    *Evidence   // once the data has been observed
}

// A use is what became of a column.
type use struct {
	role    string // "" if it is not read
	unit    string
	ownUnit string // what its header states, in a wide table
	as      string // how its cells are read
	reason  string // why it is not read, if there is more to say than that it is unknown
}

// Options are what all the sheets of one reading share.
type Options struct {
	Values   value.Options
	Progress func(done, total int64) // or nil
}

// New finds the header of a table. No column has a role yet.
func New(rows *format.Table, formatName string, n Naming, o Options) (*Sheet, error) {
	t, err := table.Find(rows, table.Options{Known: n.Known, IsValue: isValue, IsUnit: IsUnit})
	if errors.Is(err, table.ErrEmpty) {
		return nil, fmt.Errorf("%w; it needs a row for each %s", err, n.Kind.Noun)
	}
	if err != nil {
		return nil, err
	}
	s := &Sheet{
		Table:   t,
		Name:    rows.Name,
		format:  formatName,
		Naming:  n,
		Header:  t.Names(),
		options: o,
	}
	s.uses = make([]use, len(s.Header))
	for _, h := range s.Header {
		s.headings = append(s.headings, n.Kind.heading(h))
	}
	for r := range roleCount {
		s.Column[r], s.Beside[r] = None, None
	}
	return s, nil
}

func isValue(c format.Cell) bool { return value.IsValue(value.Cell{Text: c.Text, Typed: c.Typed}) }

// IsUnit reports whether a text names a unit of length or time.
func IsUnit(text string) bool { return value.UnitSymbol(text) != "" }

// isNumber reports whether a text is one number, perhaps with a unit.
func isNumber(text string) bool {
	column := value.NewColumn(value.Position, "")
	column.Observe(value.Cell{Text: text})
	return column.HasNumbers()
}

// Has reports whether a column has the role.
func (s *Sheet) Has(r Role) bool { return s.Column[r] != None }

// isFree reports whether a column may still be given a role.
func (s *Sheet) isFree(column int) bool { return s.uses[column] == use{} }

func (s *Sheet) take(r Role, column int) {
	s.Column[r] = column
	s.uses[column] = use{role: r.String()}
}

// drop leaves the columns of some roles unread.
func (s *Sheet) drop(reason string, roles ...Role) {
	for _, r := range roles {
		columns := []int{s.Column[r], s.Beside[r]}
		s.Column[r], s.Beside[r], s.rivals[r] = None, None, nil
		for _, column := range columns {
			if column != None && !slices.Contains(s.Column[:], column) {
				s.uses[column] = use{reason: reason}
			}
		}
	}
}

// PassOver lists the column of a role as unused, once its cells have shown that it is.
func (s *Sheet) PassOver(r Role, reason string) { s.uses[s.Column[r]] = use{reason: reason} }

// Describe records how the cells of a role are read.
func (s *Sheet) Describe(r Role, unit, as string) {
	var columns []int
	if s.Has(r) {
		columns = []int{s.Column[r]}
	} else if r == Distance {
		columns = s.Matrix
	}
	for _, column := range columns {
		s.uses[column].unit, s.uses[column].as = unit, as
	}
}

// Text returns a row's text for a role.
func (s *Sheet) Text(row *format.Record, r Role) string { return row.Cell(s.Column[r]).Text }

// Cell returns a row's value for a role.
func (s *Sheet) Cell(row *format.Record, r Role) value.Cell {
	return ValueAt(row, s.Column[r], s.Beside[r])
}

// ValueAt returns the value in a column, with the unit in another.
func ValueAt(row *format.Record, column, beside int) value.Cell {
	c := row.Cell(column)
	return value.Cell{Text: c.Text, Typed: c.Typed, Unit: row.Cell(beside).Text}
}

// sample returns the texts in the first rows of a column that are not blank.
func (s *Sheet) sample(column int) []string {
	var texts []string
	for _, row := range s.Sample {
		text := row.Cell(column).Text
		repeatsHeader := text == s.Header[column] && slices.Equal(row.Texts(), s.Header)
		if text != "" && !repeatsHeader {
			texts = append(texts, text)
		}
	}
	return texts
}

func (s *Sheet) holdsValues(column int) bool {
	return slices.ContainsFunc(s.Sample, func(r format.Record) bool {
		return isValue(r.Cell(column))
	})
}

// mostly reports whether more than half of the first cells of a column pass a test.
// The rest may be labels, notes or mistakes, which are told apart later.
func (s *Sheet) mostly(column int, test func(text string) bool) bool {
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
func (s *Sheet) habit() value.Habit {
	switch t := s.Source; {
	case s.format == journal.ListFormat && t.Separator == ',':
		return value.OnlyPoint
	case t.Separator == ';' || t.Separator == '\t' || t.Workbook:
		return value.EitherMark
	}
	return value.LikelyPoint
}

// SelectData separates the rows of data from all others. Every such row fills the
// column key, with a value or with a text that passes isKey.
func (s *Sheet) SelectData(ctx context.Context, key int, isKey func(string) bool) (err error) {
	use := table.Use{
		Place:   key,
		Name:    s.Column[Name],
		Amounts: []int{s.Column[Weight], s.Column[Capacity]},
		Needs:   s.Needs.Lists,
		IsPlace: isKey,
	}
	listed := slices.Concat([]int{key, use.Name}, use.Amounts, use.Needs)
	for column, u := range s.uses {
		if u.role != "" && !slices.Contains(listed, column) {
			use.Others = append(use.Others, column)
		}
	}
	if s.Geometry != nil {
		for _, column := range use.Amounts {
			if column != None && err == nil {
				err = s.Geometry.CheckAmount(column)
			}
		}
	}
	if err == nil {
		s.Rows, err = s.Data(ctx, use)
	}
	return err
}

// BadCell completes an error about the cell of a role with its place and its value.
func (s *Sheet) BadCell(row *format.Record, r Role, err error) error {
	return s.BadValue(row, r.String(), s.Text(row, r), err)
}

// BadValue is like BadCell for any text of a row, which what names.
func (s *Sheet) BadValue(row *format.Record, what, text string, err error) error {
	if text == "" {
		return s.Source.Errorf(row.Line, "the %s is blank; fill it in, or delete the row", what)
	}
	text = strings.ReplaceAll(strings.TrimSuffix(text, format.ListMark), format.ListMark, ", ")
	return s.Source.Errorf(row.Line, "%s %s %w", what, format.Quote(text), err)
}

// mostListed is how many rows an error names.
const mostListed = 10

// ListLines names some rows, as in "sites.csv, lines 2, 5 and 9".
func (s *Sheet) ListLines(lines []int, total int) string {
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
		s.Name, s.Source.RowWord, strings.Join(items[:last], ", "), items[last])
}

// ListRows is listLines for rows of data by their indexes, in ascending order. Lines
// are not kept for an error that seldom comes, so it reads the table again.
func (s *Sheet) ListRows(indexes []int) string {
	var lines []int
	cursor := s.Rows.Cursor()
	for i := 0; len(lines) < min(len(indexes), mostListed) && cursor.Next(); i++ {
		if i == indexes[len(lines)] {
			lines = append(lines, cursor.Record().Line)
		}
	}
	if len(lines) == 0 {
		return s.Name
	}
	return s.ListLines(lines, len(indexes))
}

// A ColumnError says that the columns of a table must be named by hand.
type ColumnError struct {
	Sites   bool     // whether it is the table of sites
	Flag    string   // the flag that names them, such as --column
	Headers []string // the choices
	message string
}

func (e *ColumnError) Error() string { return e.message }

// ColumnErrorf returns a [*ColumnError].
func (s *Sheet) ColumnErrorf(message string, args ...any) error {
	return &ColumnError{
		Sites:   s.IsOfSites(),
		Flag:    s.Flag(),
		Headers: s.Header,
		message: s.Name + ": " + fmt.Sprintf(message, args...),
	}
}

// IsGuessed reports whether only the cells say what the columns are.
func (s *Sheet) IsGuessed() bool { return s.Headless && len(s.Naming.headers) == 0 }

// IsOfSites reports whether the rows are sites.
func (s *Sheet) IsOfSites() bool { return s.Naming.Kind.Has(Capacity) }

// Flag returns the flag that names its columns.
func (s *Sheet) Flag() string { return s.Naming.Kind.columnFlag }

// HasOwnDistances reports whether the rows are agents of an instance file who bring their distances.
func (s *Sheet) HasOwnDistances() bool {
	return s.Entries.IsArray() && slices.Contains(s.Header, "distances")
}
