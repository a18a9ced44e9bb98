package input

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
)

// A moment is a cell that reads as a time, before the order of day and month is known.
type moment struct {
	kind       axis.Kind
	year, a, b int       // a and b are the day and the month, as written
	order      dateOrder // as far as the cell itself tells
	clock      truesite.Position
	zone       truesite.Position // ahead of UTC
	zoned      bool
}

// A dateOrder says whether 03/04/2026 is in April or in March.
type dateOrder string

const (
	dayFirst   dateOrder = "dmy"
	monthFirst dateOrder = "mdy"
	spelledOut dateOrder = "fixed" // the form leaves no doubt: a is the month
)

var (
	clockForm   = regexp.MustCompile(`^(\d{1,2})(?:([:.h])(\d\d)(?::(\d\d(?:[.,]\d{1,9})?))?)? ?(?:([ap])\.? ?m\.?|(uhr|h))? ?(z|utc|gmt|(?:utc|gmt)?([+-])(\d\d?)(?::?(\d\d))?)?$`)
	weekday     = regexp.MustCompile(`^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? `)
	yearFirst   = regexp.MustCompile(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)`)
	yearLast    = regexp.MustCompile(`^(\d\d?)([-/.])(\d\d?)[-/.](\d{4}|\d\d)`)
	dayThenName = regexp.MustCompile(`^(\d\d?)(?:st|nd|rd|th|\.)?[- ]([a-z]{3,9})\.?,?[- ](\d{4}|\d\d)`)
	nameThenDay = regexp.MustCompile(`^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})`)
	beforeClock = regexp.MustCompile(`^(?:t|,? (?:at )?)`)
)

// parseMoment reads a time of day, a date, or both.
func parseMoment(text string) (moment, bool) {
	s := weekday.ReplaceAllString(fold(plainText(text)), "")
	var m moment
	var date []string
	if date = yearFirst.FindStringSubmatch(s); date != nil {
		m = moment{year: atoi(date[1]), a: atoi(date[2]), b: atoi(date[3]), order: spelledOut}
	} else if date = yearLast.FindStringSubmatch(s); date != nil {
		m = moment{year: fullYear(date[4]), a: atoi(date[1]), b: atoi(date[3])}
		if m.a > 12 || date[2] == "." && m.b <= 12 && len(date[4]) == 4 {
			m.order = dayFirst
		} else if m.b > 12 {
			m.order = monthFirst
		}
	} else if date = dayThenName.FindStringSubmatch(s); date != nil {
		m = moment{year: fullYear(date[3]), a: monthNumber(date[2]), b: atoi(date[1]), order: spelledOut}
	} else if date = nameThenDay.FindStringSubmatch(s); date != nil {
		m = moment{year: atoi(date[3]), a: monthNumber(date[1]), b: atoi(date[2]), order: spelledOut}
	} else {
		return m, m.readClock(s)
	}
	rest := s[len(date[0]):]
	if m.kind = axis.Date; rest == "" {
		return m, true
	}
	lead := beforeClock.FindString(rest)
	ok := lead != "" && m.readClock(rest[len(lead):]) && m.clock <= axis.Day
	m.kind = axis.DateTime
	return m, ok
}

func (m *moment) readClock(s string) bool {
	if s == "noon" {
		s = "12:00"
	}
	c := clockForm.FindStringSubmatch(s)
	if c == nil {
		return false
	}
	hour, separator, minute, half, word := atoi(c[1]), c[2], atoi(c[3]), c[5], c[6]
	seconds, _ := truesite.ParsePosition("0" + strings.Replace(c[4], ",", ".", 1))
	m.kind = axis.Clock
	switch {
	case minute > 59 || seconds >= axis.Minute:
		return false
	case half != "":
		if hour < 1 || hour > 12 {
			return false
		}
		m.kind, hour = axis.Clock12, hour%12+12*strings.Index("ap", half)
	case word != "uhr" && (separator == "" || separator == "."): // 9, 9.15 and 9 h are numbers
		return false
	}
	m.clock = truesite.Position(hour)*axis.Hour + truesite.Position(minute)*axis.Minute + seconds
	m.zone, m.zoned = truesite.Position(atoi(c[9]))*axis.Hour+truesite.Position(atoi(c[10]))*axis.Minute, c[7] != ""
	if c[8] == "-" {
		m.zone = -m.zone
	}
	return true
}

func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// fullYear reads two digits as a spreadsheet does: 30 to 99 are in the 1900s.
func fullYear(digits string) int {
	switch n := atoi(digits); {
	case len(digits) == 4:
		return n
	case n < 30:
		return 2000 + n
	default:
		return 1900 + n
	}
}

func monthNumber(name string) int {
	for m := time.January; m <= time.December; m++ {
		if strings.HasPrefix(strings.ToLower(m.String()), name) {
			return int(m)
		}
	}
	return 0
}

func (m moment) dated() bool { return m.kind == axis.Date || m.kind == axis.DateTime }

var errDateOrder = errors.New("could have the day or the month first, and no other date settles it; " +
	"use --date-order dmy or --date-order mdy")

// position returns the moment in seconds, in its own zone.
func (m moment) position(order dateOrder) (truesite.Position, error) {
	if !m.dated() {
		return m.clock, nil
	}
	month, day := m.a, m.b
	switch {
	case m.order == spelledOut || m.a == m.b:
	case order == "":
		return 0, errDateOrder
	case order == dayFirst:
		month, day = day, month
	}
	t := time.Date(m.year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	switch {
	case m.order != spelledOut && m.order != "" && m.order != order && month > 12:
		return 0, errors.New("has its day and month in another order than the rest; write all dates one way, best as 2026-12-31")
	case int(t.Month()) != month || t.Day() != day:
		return 0, errors.New("is not a day of the calendar; correct it")
	case m.year < 1850 || m.year > 2095:
		return 0, errors.New("is past the limit: years run from 1850 to 2095")
	}
	return truesite.Position(t.Unix())*axis.Second + m.clock, nil
}

// A dial records which minutes of the clock are in use.
type dial [100 * 60]bool

func (d *dial) mark(p truesite.Position) {
	d[min(max(p/axis.Minute, 0), truesite.Position(len(d)-1))] = true
}

// straddles reports whether the times are closer together across midnight than
// across the day, and if so returns the earliest, the latest and a time between
// at which the day could start instead.
func (d *dial) straddles() (first, last, cut truesite.Position, yes bool) {
	first = -1
	var widest truesite.Position
	for minute, used := range d {
		if t := truesite.Position(minute) * axis.Minute; used {
			if first < 0 {
				first = t
			} else if t-last > widest {
				widest, cut = t-last, (t+last)/2/axis.Hour*axis.Hour
			}
			last = t
		}
	}
	overnight := first + axis.Day - last
	// Times past 24:00 show that the file already counts across midnight.
	counted := last >= axis.Day && widest < 12*axis.Hour
	return first, last, cut, overnight < 8*axis.Hour && widest > max(overnight, 6*axis.Hour) && !counted
}
