// Package value reads the text of a cell as a number, a length, a time, a
// coordinate, a tick or a set of needs. It knows nothing of files.
//
// A column is read as a whole, in two steps. First a [Column] or a
// [NeedsColumn] observes the cells. Then it settles on a reader, whose answers
// never change and which is safe for concurrent use. A reader takes all of a
// cell or refuses it. Where a column allows two readings, the error gives both,
// and the flag that chooses.
//
// An error about a cell is the rest of a sentence, such as "is not a number;
// write one such as 12.5". The caller puts the place and the cell before it.
package value

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/format"
)

// A Cell is one value of a table.
type Cell struct {
	Text  string // without space around it
	Typed bool   // stored as a number: a decimal point, no grouping, perhaps a space and a unit
	Unit  string // a unit or a hemisphere from outside the text, such as another column
}

// ErrUnsettled comes from the reader of a column that was observed only in
// part, when the rest of the column could change how it is read. The caller
// must then observe every row, settle again and start over.
var ErrUnsettled = errors.New("the first rows did not show all of the file's styles")

// A Note is something to tell the user about a cell that was read. The zero
// Note says nothing.
type Note uint8

// The notes.
const (
	Rounded Note = iota + 1
	Middle
)

func (n Note) String() string {
	switch n {
	case Rounded:
		return "a number was rounded, since positions keep 9 decimals and weights 6"
	case Middle:
		return "a range of times was read as its middle"
	}
	return ""
}

func roundedUnless(exact bool) Note {
	if exact {
		return 0
	}
	return Rounded
}

// Flags are the values of the flags of the same names. An empty one leaves its
// matter to the cells.
type Flags struct {
	Decimal, Unit, DateOrder, DayStarts string
}

// Options are the user's choices between readings. The zero value makes none.
type Options struct {
	Mark byte   // the decimal mark, or 0
	Unit string // of bare numbers

	order     dateOrder
	start     truesite.Position // of the day, or of the week
	startsSet bool
}

// ParseOptions checks the flags.
func ParseOptions(f Flags) (Options, error) {
	o := Options{Unit: cmp.Or(UnitSymbol(f.Unit), f.Unit), order: dateOrder(f.DateOrder)}
	switch strings.ToLower(f.Decimal) {
	case "":
	case "point", "dot", ".":
		o.Mark = '.'
	case "comma", ",":
		o.Mark = ','
	default:
		return o, fmt.Errorf("--decimal %s is unknown; use point or comma", format.Quote(f.Decimal))
	}
	switch o.order {
	case "", dayFirst, monthFirst, yearFirst:
	default:
		return o, fmt.Errorf("--date-order %s is unknown; "+
			"use dmy or mdy, or ymd if the year is first",
			format.Quote(f.DateOrder))
	}
	if f.DayStarts == "" {
		return o, nil
	}
	m, ok := parseMoment(f.DayStarts)
	if !ok || m.dated || m.span != noSpan || m.clock >= axis.Day {
		return o, fmt.Errorf("--day-starts %s is not a time of day; write one such as 12:00",
			format.Quote(f.DayStarts))
	}
	o.start, o.startsSet = m.sinceMonday()+m.clock, true
	return o, nil
}

// IsValue reports whether a cell is a number, a time or a coordinate, as
// opposed to a word.
func IsValue(c Cell) bool {
	q, ok := parseQuantity(c)
	if ok && (q.unit == "" || UnitSymbol(q.unit) != "") {
		return true
	}
	if !strings.ContainsAny(plainText(c.Text), digits) {
		return false
	}
	_, isMoment := parseMoment(c.Text)
	a, isAngle := parseAngle(c.Text)
	// N1 and 4E are likelier the names of a road and a class.
	isAngle = isAngle && strings.ContainsAny(c.Text, ".,° ") && a.degrees <= 360
	return isMoment || isAngle || IsPair(c.Text)
}
