package value

import (
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/pattern"
)

// A moment is a cell that reads as a time, before its column settles what the
// cell leaves open.
type moment struct {
	clock, end truesite.Position // end is that of a range
	zone       truesite.Position // ahead of UTC
	facts      facts

	year, month, day int  // in the order month, day if they could be either
	weekday          int8 // from 1 for Monday, or 0
	span             span

	dated, timed, zoned bool
	iso                 bool // whether a T stands before the time
	eitherOrder         bool // whether the day and the month are both numbers, and not after the year
	shortYear           bool
	eitherHalf, padded  bool // whether the hour is 1 to 12 with no AM or PM, and starts with 0
}

func (m *moment) sinceMonday() truesite.Position {
	return truesite.Position(max(m.weekday-1, 0)) * axis.Day
}

// parseMoment reads a time of day, a weekday, a date, or several of them.
func parseMoment(text string) (moment, bool) {
	var m moment
	if m.readUsual(text) {
		return m, true
	}
	m = moment{}
	ok := m.readAnyForm(format.Fold(plainText(text)))
	return m, ok
}

func (m *moment) readDatedClock(s string) bool {
	m.facts |= withClock
	return m.readClock(s) && m.clock <= axis.Day
}

var (
	leadingWord = pattern.New(`^(\pL+(?:-feira)?)\.?,? (?:at |um |à )?`)
	lastWord    = pattern.New(`,? \(?(\pL+)\.?\)?$`)
	beforeClock = pattern.New(`^(?:t|,? (?:at |um |à )?)`)
	packedTime  = pattern.New(`^(\d\d)(\d\d)(\d\d(?:[.,]\d+)?)?( ?(?:z|utc|hrs|[+-]\d\d(?::?\d\d)?))?$`)
	clockNames  = strings.NewReplacer("12 noon", "12:00 pm", "noon", "12:00 pm", "midday", "12:00 pm")

	yearLeads   = pattern.New(`^(\d{4})(?:[-/.]|年)(\d\d?)(?:[-/.]|月)(\d\d?)日?`)
	isoBasic    = pattern.New(`^(\d{4})(\d\d)(\d\d)`)
	yearLast    = pattern.New(`^(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4}|\d\d)`)
	dayThenName = pattern.New(`^(\d\d?)(?:st|nd|rd|th|er|\.)?[- ](?:de |of )?` +
		`(\pL{3,10})\.?,?[- ](?:de )?(\d{4}|\d\d)`)
	nameThenDay = pattern.New(`^(\pL{3,10})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})`)
)

// readAnyForm reads a folded text.
func (m *moment) readAnyForm(s string) bool {
	s = clockNames.Replace(s)
	if !strings.ContainsAny(s, digits) {
		m.weekday = weekdayNumber(strings.TrimSuffix(s, "."))
		return m.weekday != 0
	}
	s = m.cutWeekday(s)
	rest, dated := m.readDate(s)
	switch {
	case !dated && m.weekday != 0:
		return m.readClock(unpackTime(s)) && m.clock <= axis.Day
	case !dated:
		if !allDigits(s) && m.readClock(unpackTime(strings.TrimPrefix(s, "t"))) {
			return true
		}
		*m = moment{}
		return m.readElapsed(s)
	}
	if m.dated = true; m.shortYear {
		m.facts |= firstDecade << (m.year / 10)
	}
	if rest == "" {
		return !allDigits(s) // 20261231 is a number, unless its column says otherwise
	}
	lead := beforeClock.FindString(rest)
	m.iso = lead == "t"
	return lead != "" && m.readDatedClock(unpackTime(rest[len(lead):]))
}

// unpackTime puts the colons into 0930 or 093000Z.
func unpackTime(s string) string {
	match := packedTime.FindStringSubmatch(s)
	if match == nil {
		return s
	}
	return strings.TrimSuffix(strings.Join(match[1:4], ":"), ":") + match[4]
}

// cutWeekday reads a weekday at either end of s, and returns the rest.
func (m *moment) cutWeekday(s string) string {
	// In "mar 6, 2026" the word is a month, and not Tuesday in French.
	if date := nameThenDay.FindStringSubmatch(s); date != nil && monthNumber(date[1]) != 0 {
		return s
	}
	if match := leadingWord.FindStringSubmatch(s); match != nil {
		if m.weekday = weekdayNumber(match[1]); m.weekday != 0 {
			return s[len(match[0]):]
		}
	}
	if match := lastWord.FindStringSubmatch(s); match != nil && len(match[1]) > 2 {
		if m.weekday = weekdayNumber(match[1]); m.weekday != 0 {
			return strings.TrimSuffix(s, match[0])
		}
	}
	return s
}

// readDate reads the date at the start of s, and returns the rest.
func (m *moment) readDate(s string) (rest string, ok bool) {
	for _, form := range []*pattern.Pattern{yearLeads, isoBasic} {
		if d := form.FindStringSubmatch(s); d != nil {
			m.year, m.month, m.day = atoi(d[1]), atoi(d[2]), atoi(d[3])
			return s[len(d[0]):], true
		}
	}
	if d := yearLast.FindStringSubmatch(s); d != nil {
		m.setYearLast(d[1], d[3], d[4], d[2] == ".")
		return s[len(d[0]):], true
	}
	if d := dayThenName.FindStringSubmatch(s); d != nil && monthNumber(d[2]) != 0 {
		m.year, m.month, m.day, m.shortYear = atoi(d[3]), monthNumber(d[2]), atoi(d[1]), len(d[3]) == 2
		return s[len(d[0]):], true
	}
	if d := nameThenDay.FindStringSubmatch(s); d != nil && monthNumber(d[1]) != 0 {
		m.year, m.month, m.day = atoi(d[3]), monthNumber(d[1]), atoi(d[2])
		return s[len(d[0]):], true
	}
	return s, false
}

// setYearLast sets a date whose first two numbers may stand in either order.
func (m *moment) setYearLast(first, second, year string, dotted bool) {
	m.month, m.day, m.eitherOrder = atoi(first), atoi(second), true
	m.year, m.shortYear = atoi(year), len(year) == 2
	switch {
	case m.month > 12:
		m.facts |= dayLeads
	case m.day > 12:
		m.facts |= monthLeads
	case dotted && !m.shortYear:
		m.facts |= dottedDate | unclearDate
	default:
		m.facts |= unclearDate
	}
}
