package value

import (
	"strings"
	"time"

	"github.com/truesite/truesite/internal/axis"
)

// The forms that programs write are read here without patterns or allocation, which
// is some twenty times faster. A text that fails here is tried in any other form.

// readUsual reads 14:30 and 2:30 PM, alone or after a weekday or a date in numbers.
func (m *moment) readUsual(s string) bool {
	n := countDigits(s)
	switch {
	case n == 0:
		return m.readUsualWeekday(s)
	case n == len(s):
		return false
	case n == len("2026") && s[n] == '-' && len(s) >= isoLength && s[len("2026-12")] == '-':
		return m.readISO(s)
	case isUsualMoment(s):
		return m.readClock(s)
	}
	return (s[n] == '/' || s[n] == '.') && m.readUsualDate(s, s[n:n+1])
}

// isUsualMoment reports whether s starts like 9:30 or 2026-12-31, as no number does.
func isUsualMoment(s string) bool {
	n := countDigits(s)
	return n > 0 && n < len(s) && (s[n] == ':' || s[n] == '-')
}

const isoLength = len("2026-12-31")

// readISO reads the extended form of ISO 8601.
func (m *moment) readISO(s string) bool {
	year, month, day := s[:4], s[5:7], s[8:10]
	if !allDigits(month) || !allDigits(day) {
		return false
	}
	m.dated, m.year, m.month, m.day = true, atoi(year), atoi(month), atoi(day)
	if len(s) == isoLength {
		return true
	}
	m.iso = s[isoLength] == 'T'
	return (m.iso || s[isoLength] == ' ') && m.readDatedClock(s[isoLength+1:])
}

// readUsualDate reads 31/12/2026 or 31.12.2026, and perhaps a time.
func (m *moment) readUsualDate(s, mark string) bool {
	first, rest, _ := strings.Cut(s, mark)
	second, rest, _ := strings.Cut(rest, mark)
	year, clock, timed := strings.Cut(rest, " ")
	if len(year) != len("2026") || !allDigits(year) || !isDayOrMonth(first) || !isDayOrMonth(second) {
		return false
	}
	m.dated = true
	m.setYearLast(first, second, year, mark == ".")
	return !timed || startsWithClock(clock) && m.readDatedClock(clock)
}

func isDayOrMonth(s string) bool { return s != "" && len(s) <= 2 && allDigits(s) }

func startsWithClock(s string) bool {
	n := countDigits(s)
	return n > 0 && n < len(s) && s[n] == ':'
}

// readUsualWeekday reads Tue 14:30 or Tuesday 2:30 PM.
func (m *moment) readUsualWeekday(s string) bool {
	name, clock, _ := strings.Cut(s, " ")
	for day := time.Sunday; day <= time.Saturday && startsWithClock(clock); day++ {
		if full := day.String(); name == full || name == full[:len("Tue")] {
			m.weekday = int8((day+6)%7 + 1) // a week starts on Monday here
			return m.readClock(clock) && m.clock <= axis.Day
		}
	}
	return false
}

// readUsualWKT reads POINT (20.75 52.12), also with Z.
func (p *pair) readUsualWKT(s string) bool {
	s, isPoint := strings.CutPrefix(s, "POINT")
	s, hasZ := strings.CutPrefix(strings.TrimPrefix(s, " "), "Z ")
	s, opens := strings.CutPrefix(s, "(")
	s, closes := strings.CutSuffix(s, ")")
	spaces := 1
	if hasZ {
		spaces++
	}
	p.xFirst = isPoint && opens && closes && strings.Count(s, " ") == spaces &&
		!strings.Contains(s, ",") && p.readDecimals(s)
	return p.xFirst
}
