package value

import (
	"errors"
	"fmt"
	"time"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
)

// A dateOrder says whether 03/04/26 is in April, in March or in 2003.
type dateOrder string

const (
	dayFirst   dateOrder = "dmy"
	monthFirst dateOrder = "mdy"
	yearFirst  dateOrder = "ymd"
)

// order returns the order that the facts prove, if they prove just one.
func (f facts) order() dateOrder {
	switch f & (dayLeads | monthLeads) {
	case dayLeads:
		return dayFirst
	case monthLeads:
		return monthFirst
	}
	return ""
}

// The years whose seconds from 1970 are within the limits of a position.
const firstYear, lastYear = 1850, 2095

func (p *plain) isPackedDate() bool { return p.mark == 0 && p.whole == 8 && !p.negative }

func (p *plain) unpackDate() (year, month, day int) {
	return int(p.digits / 1e4), int(p.digits / 100 % 100), int(p.digits % 100)
}

func isCalendarDay(year, month, day int) bool {
	const inEveryMonth = 28
	if month < 1 || month > 12 || day < 1 {
		return false
	}
	return day <= inEveryMonth ||
		time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Day() == day
}

// A calendar holds what a column settles about its dates.
type calendar struct {
	order   dateOrder // or ""
	century int       // the first of the hundred years in which two-digit years lie
	year    int       // the first site's, if nothing has said that the year comes last; or 0
}

// inCentury returns the year that ends with two digits.
func (c calendar) inCentury(digits int) int { return c.century + (digits-c.century%100+100)%100 }

// yearMayLead reports whether a date such as 26/03/04 is near the sites only if
// its year comes first.
func (c calendar) yearMayLead(m *moment) bool {
	const near, far = 1, 5 // years
	apart := func(digits int) int {
		return max(c.inCentury(digits)-c.year, c.year-c.inCentury(digits))
	}
	return c.year != 0 && m.shortYear && apart(m.month) <= near && apart(m.year) >= far &&
		isCalendarDay(c.inCentury(m.month), m.day, m.year)
}

var errDateOrder = errors.New("could have the day or the month first, " +
	"and no other date settles it; " +
	"use --date-order dmy or --date-order mdy")

// midnight returns the start of a moment's day, in seconds from 1970.
func (c calendar) midnight(m *moment) (truesite.Position, error) {
	year, month, day := m.year, m.month, m.day
	switch {
	case !m.eitherOrder:
	case c.order == yearFirst && m.shortYear:
		year, month, day = month, day, year
	case c.yearMayLead(m):
		return 0, fmt.Errorf("could be in %d, like the sites, or in %d; "+
			"use --date-order ymd, or else dmy or mdy",
			c.inCentury(m.month), c.inCentury(m.year))
	case month == day:
	case c.order == dayFirst:
		month, day = day, month
	case c.order != monthFirst:
		return 0, errDateOrder
	}
	if m.shortYear {
		year = c.inCentury(year)
	}
	switch {
	case month > 12 && m.eitherOrder && day <= 12:
		return 0, errors.New("has its day and month in another order than the rest; " +
			"write all dates one way, best as 2026-12-31")
	case !isCalendarDay(year, month, day):
		return 0, errors.New("is not a day of the calendar; correct it")
	case year < firstYear || year > lastYear:
		return 0, fmt.Errorf("is past the limit: years run from %d to %d", firstYear, lastYear)
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if m.weekday != 0 && time.Weekday(m.weekday%7) != t.Weekday() {
		return 0, fmt.Errorf("has the wrong weekday, since %s is a %v; correct one of the two",
			t.Format(time.DateOnly), t.Weekday())
	}
	return truesite.Position(t.Unix()) * axis.Second, nil
}

// century returns the first of the hundred years around the two-digit years,
// when those are kept closest together and end before 2070.
func (f facts) century() int {
	used := func(decade int) bool { return f.any(firstDecade << (decade % 10)) }
	const usualStart = 7 // as in POSIX, near enough: from 1970
	start, length := usualStart, 10
	for i := range 10 {
		first := (usualStart + i) % 10
		n := 10
		for n > 0 && !used(first+n-1) {
			n--
		}
		if used(first) && n < length {
			start, length = first, n
		}
	}
	year := 1900 + 10*start
	if start+length <= usualStart {
		year += 100
	}
	return year - 10*(10-length)/2
}
