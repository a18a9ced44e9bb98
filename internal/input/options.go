package input

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/route"
)

// Options say what to read, and how. The strings are the values of the flags
// of the same names, and "" leaves a matter to the files.
type Options struct {
	Agents   *Source
	Sites    *Source // or SiteList, or neither if Agents is an instance file
	SiteList string
	Route    *Source

	Facilities           []string
	Columns, SiteColumns []string
	Sheet, SiteSheet     string

	Encoding, Decimal, Unit string
	DateOrder, DayStarts    string
	Anchor                  string

	RouteName, MaxOffset, MaxGap string
	AlongRoute                   bool

	KeepRows bool // fill Dataset.Rows
	Limits   Limits
	Progress func(done, total int64) // told how much of a large text has been read
}

// newLoader checks the options that do not depend on the files.
func newLoader(o Options) (*loader, error) {
	o.Limits = o.Limits.orDefaults()
	l := &loader{Options: o, blockSize: blockSize, maxGap: route.DefaultGap, unit: cmp.Or(unitSymbol(o.Unit), o.Unit)}
	var err error
	if o.Encoding != "" {
		if l.encoding, err = lookupEncoding(o.Encoding); err != nil {
			return nil, err
		}
	}
	switch strings.ToLower(o.Decimal) {
	case "":
	case "point", "dot", ".":
		l.mark = '.'
	case "comma", ",":
		l.mark = ','
	default:
		return nil, fmt.Errorf("--decimal %s is unknown; use point or comma", quote(o.Decimal))
	}
	if order := dateOrder(o.DateOrder); order != "" && order != dayFirst && order != monthFirst {
		return nil, fmt.Errorf("--date-order %s is unknown; use dmy or mdy", quote(o.DateOrder))
	}
	if o.DayStarts != "" {
		m, ok := parseMoment(o.DayStarts)
		if l.dayStarts = m.clock; !ok || m.dated() || m.clock >= axis.Day {
			return nil, fmt.Errorf("--day-starts %s is not a time of day; write one such as 12:00", quote(o.DayStarts))
		}
	}
	if o.MaxOffset != "" {
		limit, err := kilometres("--max-offset", o.MaxOffset)
		if err != nil {
			return nil, err
		}
		l.maxOffset = &limit
	}
	if o.MaxGap != "" {
		limit, err := kilometres("--max-gap", o.MaxGap)
		if err != nil {
			return nil, err
		}
		l.maxGap = axis.Float(limit)
	}
	return l, nil
}

// kilometres reads a length, which is in km unless it says otherwise.
func kilometres(flag, text string) (truesite.Position, error) {
	q, _ := parseQuantity(cell{text: trim(text)})
	x, err := truesite.ParsePosition(q.numeral)
	if err == nil && q.unit != "" {
		x, _, err = convert(x, unitSymbol(q.unit), "km")
	}
	if err != nil || x < 0 {
		return 0, fmt.Errorf("%s %s is not a distance; give kilometres, such as 2.5", flag, quote(text))
	}
	return x, nil
}
