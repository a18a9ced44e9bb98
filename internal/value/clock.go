package value

import (
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/pattern"
)

// A span says whether a time is followed by a second one.
type span uint8

const (
	noSpan      span = iota
	rangeSpan        // 9:00 to 10:00
	rangeOrZone      // 09:00-10:00
)

// maxZone is the furthest that any clock is from UTC. None is more than twelve
// hours behind it.
const (
	maxZone     = 14 * axis.Hour
	maxWestZone = 12 * axis.Hour
)

// longestRange is the length up to which 22:00-01:00 may be a range overnight.
const longestRange = 8 * axis.Hour

func hoursAndMinutes(hours, minutes int) truesite.Position {
	return truesite.Position(hours)*axis.Hour + truesite.Position(minutes)*axis.Minute
}

// A timeOfDay is one reading of a clock, as it was written.
type timeOfDay struct {
	since   truesite.Position // midnight, before AM or PM is applied
	half    byte              // 'a', 'p' or 0
	padded  bool              // whether the hour starts with 0
	seconds bool              // whether it has them
	sure    bool              // whether it cannot be a number, as 9 and 9.30 can
}

// scan reads the time at the start of s, and returns the rest.
func (t *timeOfDay) scan(s string) (rest string, ok bool) {
	const maxHourDigits = 4 // an elapsed time may run to months
	n := countDigits(s)
	if n == 0 || n > maxHourDigits {
		return s, false
	}
	*t = timeOfDay{since: hoursAndMinutes(atoi(s[:n]), 0), padded: s[0] == '0'}
	s = s[n:]
	if len(s) >= 3 && (s[0] == ':' || n <= 2 && (s[0] == '.' || s[0] == 'h')) &&
		countDigits(s[1:]) == 2 {
		if s[1] > '5' {
			return s, false
		}
		t.since += hoursAndMinutes(0, atoi(s[1:3]))
		t.sure = s[0] != '.'
		s = t.scanSeconds(s[3:])
	}
	if s == "" {
		return s, true
	}
	return t.scanWord(s), true
}

func (t *timeOfDay) scanSeconds(s string) (rest string) {
	if len(s) < 3 || s[0] != ':' || countDigits(s[1:]) != 2 || s[1] > '5' {
		return s
	}
	var p plain
	n := p.scan(s[1:])
	seconds, ok := p.fixed(positionDecimals)
	if n == 0 || !ok {
		return s
	}
	t.since, t.seconds = t.since+truesite.Position(seconds), true
	return s[1+n:]
}

// scanWord reads AM or PM, or a word that marks a time of day.
func (t *timeOfDay) scanWord(s string) (rest string) {
	word := strings.TrimPrefix(s, " ")
	if word == "" {
		return s
	}
	if letter := word[0] | ('a' - 'A'); letter == 'a' || letter == 'p' {
		after := strings.TrimPrefix(strings.TrimPrefix(word[1:], "."), " ")
		if after != "" && (after[0] == 'm' || after[0] == 'M') {
			t.half, t.sure = letter, true
			return strings.TrimPrefix(after[1:], ".")
		}
	}
	for _, mark := range [...]string{"uhr", "uur", "o'clock", "hrs", "h"} {
		if after, ok := strings.CutPrefix(word, mark); ok {
			t.sure = t.sure || mark[0] != 'h' // 9 h is a number of hours
			return after
		}
	}
	return s
}

// clock returns the time since midnight.
func (t *timeOfDay) clock() (_ truesite.Position, ok bool) {
	const halfDay = 12 * axis.Hour
	switch t.half {
	case 'a':
		return t.since % halfDay, t.onDial()
	case 'p':
		return t.since%halfDay + halfDay, t.onDial()
	}
	return t.since, true
}

// onDial reports whether the hour is from 1 to 12.
func (t *timeOfDay) onDial() bool { return axis.Hour <= t.since && t.since < 13*axis.Hour }

// setClock gives the moment its time of day.
func (m *moment) setClock(t *timeOfDay) (ok bool) {
	m.clock, ok = t.clock()
	m.timed, m.padded = true, t.padded
	switch {
	case t.half != 0:
		m.facts |= withHalf
	case t.onDial():
		m.eitherHalf = true
	default:
		m.facts |= fullDay
	}
	return ok
}

// readClock reads a time of day with all that follows it: a zone, or the end of
// a range. Beside a date or a weekday, 9.30 is sure to be a time.
func (m *moment) readClock(s string) bool {
	var t timeOfDay
	rest, ok := t.scan(s)
	if !ok {
		return false
	}
	if rest == "" {
		besideDay := (m.dated || m.weekday != 0) && !allDigits(s)
		return m.setClock(&t) && (t.sure || besideDay)
	}
	if m.readZone(rest) {
		m.doubtZone(&t, rest)
		return m.setClock(&t) && t.sure
	}
	return m.readRange(&t, rest, s)
}

// readZone reads Z, UTC, +01:00, -0500 or GMT+1.
func (m *moment) readZone(s string) bool {
	s = strings.TrimPrefix(s, " ")
	offset := strings.TrimPrefix(strings.TrimPrefix(s, "utc"), "gmt")
	if s == "z" || s == "Z" || offset == "" && s != "" {
		m.zoned, m.facts = true, m.facts|sureZone
		return true
	}
	if offset == unsigned(offset) {
		return false
	}
	hours, minutes, colon := strings.Cut(offset[1:], ":")
	if !colon && len(hours) > 2 {
		hours, minutes = hours[:len(hours)-2], hours[len(hours)-2:]
	}
	named := len(offset) < len(s)
	wellFormed := (len(hours) == 1 || len(hours) == 2) &&
		(len(minutes) == 2 || minutes == "" && !colon)
	if !wellFormed || !allDigits(hours) || !allDigits(minutes) || atoi(minutes) > 59 {
		return false
	}
	zone := hoursAndMinutes(atoi(hours), atoi(minutes))
	if offset[0] == '-' {
		// 8:00-9:00 and 12:00-13:00 are ranges.
		if zone > maxWestZone || !named && len(hours) == 1 && colon {
			return false
		}
		zone = -zone
	}
	if zone > maxZone {
		return false
	}
	m.zone, m.zoned, m.facts = zone, true, m.facts|sureZone
	return true
}

// doubtZone marks a zone that could as well be the end of a range.
func (m *moment) doubtZone(t *timeOfDay, zone string) {
	packed := len(zone) == len("-0500") && zone[3] != ':'
	if zone[0] != '-' || packed || m.iso || t.half != 0 || t.seconds {
		return
	}
	length := -m.zone - t.since
	if length <= 0 && length+axis.Day > longestRange {
		return
	}
	m.span, m.end = rangeOrZone, -m.zone
	m.facts &^= sureZone
	if length > 0 {
		m.facts |= likelyRange
	}
}

var rangeMark = pattern.New(`^ ?(?:-|—|~|〜|to|till|until|bis|à|a|tot) ?(\d.*)$`)

// readRange reads the rest of "9:00-10:00" or "9-11 am", whose start is known.
func (m *moment) readRange(start *timeOfDay, rest, whole string) bool {
	match := rangeMark.FindStringSubmatch(rest)
	if match == nil {
		return false
	}
	var end timeOfDay
	rest, ok := end.scan(match[1])
	if !ok || rest != "" && !m.readZone(rest) {
		return false
	}
	inHours := strings.Count(whole, "h") == 2 || strings.Count(whole, ".") == 2 // 9h-10h, 9.00-9.30
	if !start.sure && !end.sure && !inHours {
		return false
	}
	if m.end, ok = end.clock(); !ok {
		return false
	}
	if start.half == 0 && end.half != 0 && start.onDial() {
		start.half = end.half
		if clock, _ := start.clock(); clock > m.end { // 11-1 pm
			start.half = 'a' + 'p' - end.half
		}
	}
	m.span, m.facts = rangeSpan, m.facts|sureRange
	if !m.setClock(start) {
		return false
	}
	// 11:00-1:00 and 11 am-1 end at 13:00, but 23:00-1:00 on the next day.
	if end.half == 0 && end.onDial() && !end.padded && m.end < m.clock &&
		m.clock < m.end+12*axis.Hour {
		m.end += 12 * axis.Hour
	}
	return m.clock < axis.Day && m.end <= axis.Day
}

// middle returns the middle of a range, which may end on the next day.
func (m *moment) middle() truesite.Position {
	if m.end < m.clock {
		return (m.clock + m.end + axis.Day) / 2
	}
	return (m.clock + m.end) / 2
}
