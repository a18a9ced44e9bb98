package value

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// A Role is what a column holds.
type Role uint8

// The roles, each with the method that settles on its reader.
const (
	Position  Role = iota // [Frame.Positions]: lengths or times along a line
	Amount                // [Column.Amounts]: weights or capacities
	Strength              // [Column.Strengths]: the ticks or numbers under a facility's name
	Latitude              // [Column.Degrees]
	Longitude             // [Column.Degrees]
	Pair                  // [Column.Pairs]: both coordinates in one cell
	Planar                // [Column.Floats]: an x or a y
	Distance              // [Column.Distances]: lengths or travel times
)

// A Column gathers what the cells of one column show of how they are written.
// To observe in parallel, give each block a Column of its own, and merge them.
type Column struct {
	// Partial says that some rows were not observed. Readers then return
	// [ErrUnsettled] for a cell whose reading those rows could change.
	Partial bool

	role   Role
	text   string // of the header
	header Header
	facts  facts
	twice  facts // those that more than one cell shows

	// These keep what came first. That gives the form of the answer, and tells
	// which of two cells that contradict each other is refused.
	firstMark   byte
	firstOrder  dateOrder
	firstTime   moment
	timeIsFirst bool
	counted     string // the word after the amounts

	mark byte // set by SettleMarks; 0 if nothing settles it
}

// NewColumn returns a column that has seen only its header.
func NewColumn(role Role, header string) *Column {
	return &Column{role: role, text: header, header: ParseHeader(header)}
}

// Observe takes note of a cell. One that cannot be read is left to the reader.
func (c *Column) Observe(cell Cell) {
	if cell.Text == "" {
		return
	}
	var f facts
	switch c.role {
	case Position, Distance:
		f = c.observePosition(cell)
	case Latitude, Longitude:
		a, _ := parseAngle(cell.Text)
		f = a.facts(cell)
	case Pair:
		_, f, _ = parsePair(cell.Text)
	default:
		f = c.observeAmount(cell)
	}
	c.twice |= c.facts & f
	c.facts |= f
	if c.firstMark == 0 {
		c.firstMark = f.mark()
	}
}

func (c *Column) observePosition(cell Cell) facts {
	if f, ok := numberFacts(cell); ok {
		return f
	}
	m, ok := parseMoment(cell.Text)
	if !ok {
		return 0
	}
	if !c.facts.any(aTime) {
		c.firstTime, c.timeIsFirst = m, !c.facts.any(aNumber)
	}
	c.firstOrder = cmp.Or(c.firstOrder, m.facts.order())
	return m.facts | aTime
}

// Merge adds what a Column of later rows has observed.
func (c *Column) Merge(later *Column) {
	if !c.facts.any(aTime) {
		c.firstTime = later.firstTime
		c.timeIsFirst = later.timeIsFirst && !c.facts.any(aNumber)
	}
	c.firstMark = cmp.Or(c.firstMark, later.firstMark)
	c.firstOrder = cmp.Or(c.firstOrder, later.firstOrder)
	c.counted = cmp.Or(c.counted, later.counted)
	c.twice |= later.twice | c.facts&later.facts
	c.facts |= later.facts
	c.Partial = c.Partial || later.Partial
}

// HasNumbers reports whether a column of positions has shown a number.
func (c *Column) HasNumbers() bool { return c != nil && c.facts.any(aNumber) }

// HasTimes reports whether a column of positions has shown a time or a date.
func (c *Column) HasTimes() bool { return c != nil && c.facts.any(aTime) }

// Units returns the unit of the header, or else those of the cells, the
// largest first.
func (c *Column) Units() []string {
	switch {
	case c == nil:
		return nil
	case c.header.Unit != "":
		return []string{c.header.Unit}
	}
	return c.facts.units()
}

// OpenToOneCell reports whether a change to a single cell could change how
// other cells of the column are read, without a refusal. That is so if some
// read in two ways, as 1.250, 03/04/2026 and 9.30 do, and neither the options
// nor two cells settle which. It errs on the side of true.
func (c *Column) OpenToOneCell(o Options) bool {
	if c == nil {
		return false
	}
	// A column's own proof comes before --decimal, so that flag is no help.
	mark := c.facts.any(unclearPoint|unclearComma) && !c.twice.any(decimalPoint|decimalComma)
	order := c.facts.any(unclearDate) && !c.twice.any(dayLeads|monthLeads) && o.order == "" &&
		c.header.order == ""
	clock := c.facts.any(dottedClock|packedClock) && !c.twice.any(notClock) &&
		c.header.namesClock() && o.Unit == "" && !o.startsSet
	signs := c.facts.any(crossSign) && !c.twice.any(checkSign)
	return mark || order || clock || signs
}

// A Habit is what the form of a table suggests of its decimal mark.
type Habit uint8

// The habits.
const (
	EitherMark  Habit = iota // a workbook, or text with semicolons or tabs
	LikelyPoint              // other text: those who write 1,5 seldom put commas between cells
	OnlyPoint                // a list with commas between its items
)

// SettleMarks chooses the decimal mark of each column of one table, and must
// come before their readers are made. Columns that are nil are passed over.
//
// What a column's own numbers prove comes first, so that one --decimal serves
// two unlike files. Then comes the flag, then what the other columns prove, and
// last the habit. But 1.200 people are never taken for 1.2 without the flag.
func SettleMarks(o Options, habit Habit, columns ...*Column) {
	var table facts
	for _, c := range columns {
		if c != nil {
			table |= c.facts
		}
	}
	for _, c := range columns {
		if c == nil {
			continue
		}
		c.mark = cmp.Or(c.firstMark, o.Mark)
		if habit == OnlyPoint {
			c.mark = '.'
		}
		if c.mark == 0 {
			c.mark = c.guessMark(table, habit)
		}
	}
}

// guessMark returns the mark of a column whose own numbers prove none, or 0.
func (c *Column) guessMark(table facts, habit Habit) byte {
	var groups byte // the decimal mark under which all of the column's numbers are whole
	switch c.facts & markFacts {
	case unclearPoint:
		groups = ','
	case unclearComma:
		groups = '.'
	}
	proved := table.mark()
	people := c.role == Amount && groups != 0 && c.header.namesPeople()
	switch {
	case people && proved != 0 && proved != groups:
		return 0
	case people:
		return groups
	case table.any(decimalPoint | decimalComma):
		return proved
	case habit == LikelyPoint && table.any(unclearPoint) && !c.facts.any(largeWhole):
		return '.'
	case habit == LikelyPoint && table.any(unclearPoint) && groups == '.':
		return '.'
	}
	return 0
}

// A style is the part of a reader that knows its column's decimal mark.
type style struct {
	mark    byte
	partial bool
	unseen  facts // those that would call for settling again
}

// style returns the column's style, for a reader that depends on some facts.
func (c *Column) style(dependsOn facts) style {
	s := style{mark: c.mark, partial: c.Partial}
	if c.firstMark == 0 {
		dependsOn |= markFacts
	}
	if c.Partial {
		s.unseen = dependsOn &^ c.facts
	}
	return s
}

// takes reports whether a plain decimal can be read just as it stands.
func (s *style) takes(p *plain, typed bool) bool {
	return p.mark == 0 || typed && p.mark == '.' ||
		p.mark == s.mark && !typed && !s.unseen.any(p.markFacts())
}

// unclear returns err, unless rows that were not observed might settle it.
func (s *style) unclear(err error) error {
	if s.partial {
		return ErrUnsettled
	}
	return err
}

var errNotANumber = errors.New("is not a number; write one such as 12.5")

// decimal returns a quantity's numeral with a decimal point and no grouping.
func (s *style) decimal(q quantity) (string, error) {
	f, mark := q.markFacts(), s.mark
	switch {
	case s.unseen.any(f):
		return "", ErrUnsettled
	case f == 0:
		mark = '.'
	case mark == 0:
		withPoint, _ := q.decimal('.')
		withComma, _ := q.decimal(',')
		return "", s.unclear(fmt.Errorf("could have a decimal mark or a thousands mark, "+
			"and no other number settles it; "+
			"use --decimal point or --decimal comma, to read it as %s or as %s",
			withoutZeros(withPoint), withoutZeros(withComma)))
	}
	text, ok := q.decimal(mark)
	if !ok {
		return "", fmt.Errorf("does not fit the other numbers, whose decimal mark is %q; "+
			"write them all one way", string(mark))
	}
	return text, nil
}

// withoutZeros shortens 1.200 to 1.2, and 1200. to 1200.
func withoutZeros(decimal string) string {
	if !strings.Contains(decimal, ".") {
		return decimal
	}
	return strings.TrimSuffix(strings.TrimRight(decimal, "0"), ".")
}

// describeMark says how the column's marks are read, if it has any.
func (c *Column) describeMark() string {
	switch {
	case !c.facts.any(markFacts) || c.mark == 0:
		return ""
	case c.mark == '.' && c.facts.any(unclearComma):
		return ", with commas between thousands"
	case c.mark == '.':
		return ""
	case c.facts&markFacts == unclearPoint:
		return ", with points between thousands"
	}
	return ", with a decimal comma"
}
