package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/pattern"
	"github.com/truesite/truesite/internal/value"
)

// An unread column that would change the outcome stops the run. This file has those checks.

// checkSmallerUnit refuses positions that go on in the next column, as miles do in
// chains, or hours in minutes.
func (s reviewer) checkSmallerUnit() error {
	next := s.Column[Position] + 1
	if s.Form != ByPosition || next == len(s.Header) || !s.isFree(next) {
		return nil
	}
	own := s.Header[next-1]
	if !IsUnit(s.Header[next]) || !s.holdsValues(next) || !IsUnit(own) {
		return nil
	}
	if slices.ContainsFunc(s.sample(next-1), func(text string) bool { return !IsCount(text) }) {
		return nil // with decimals, it is the same position in another unit
	}
	return s.ColumnErrorf("%s after %s looks like the rest of the position; put both in one cell, "+
		"as in 12+345 or 12m 40ch, or pass over it with %s %s=",
		format.Quote(s.Header[next]), format.Quote(own), s.Flag(), s.Header[next])
}

// partOfTime matches a weekday or a time zone, and halfOfDay an AM or a PM.
var (
	partOfTime = pattern.New(`^(?i)(?:(?:utc|gmt)(?:[-+][\d:]+)?|[-+]\d\d:\d\d|` +
		`(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?)$`)
	halfOfDay = pattern.New(`^(?i)[ap]\.?m\.?$`)
)

// checkPartsOfTimes refuses times of day whose weekday, half or zone stands in a column
// of its own. One weekday or zone for all changes nothing.
func (s reviewer) checkPartsOfTimes() error {
	isClock := func(text string) bool { return strings.Contains(text, ":") && !isDated(text) }
	if s.Form != ByPosition || !s.mostly(s.Column[Position], isClock) {
		return nil
	}
	for i := range s.Header {
		isZone := slices.Contains([]string{"timezone", "time zone", "tz"}, s.headings[i])
		differs := len(slices.Compact(s.sample(i))) > 1
		isPart := differs && (isZone || s.mostly(i, partOfTime.MatchString)) ||
			s.mostly(i, halfOfDay.MatchString)
		if s.isFree(i) && isPart {
			return s.ColumnErrorf("%s holds a part of the times under %s; put both in one cell, "+
				"as in Mon 9:00, or pass over it with %s %s=", format.Quote(s.ColumnName(i)),
				format.Quote(s.Header[s.Column[Position]]), s.Flag(), s.Header[i])
		}
	}
	return nil
}

// isDated reports whether a time has more digits than any time of day.
func isDated(text string) bool { return len(text) > len("12:00:00 PM") }

// checkStrength refuses a column of strengths that belongs to no facility.
func (s reviewer) checkStrength() error {
	i := slices.IndexFunc(s.headings, func(h string) bool {
		return h == "strength" || h == "strengths"
	})
	if i < 0 || !s.isFree(i) || !s.Naming.Kind.Has(Needs) || !s.holdsValues(i) {
		return nil
	}
	return s.ColumnErrorf("%s does not say of which need; put each strength in a column that is "+
		"called like its facility, or pass over it with %s %s=",
		format.Quote(s.Header[i]), s.Flag(), s.Header[i])
}

// formWords mark the yes-or-no columns that forms have, whatever they ask.
var formWords = []string{
	"consent", "agree", "accept", "finished", "complete", "completed", "submitted", "valid",
	"status", "privacy", "terms", "newsletter", "contact", "anonymous", "test", "is", "has",
}

// CheckTicks refuses several unread columns of ticks, where no needs are read. They
// may be the facilities, but a column must not become one by chance.
func (s *Sheet) CheckTicks() error {
	r := s.Needs.Role
	if r != Needs && r != For || s.Needs.Any() || s.Naming.names(r) || s.Geometry != nil {
		return nil
	}
	var columns []int
	var labels []string
	for i, c := range s.Columns {
		label := cmp.Or(c.Option, c.Name)
		isFormWord := func(word string) bool { return slices.Contains(formWords, word) }
		isAnswer := func(text string) bool { return isTick(text) || text == label }
		if s.isFree(i) && s.mostly(i, isAnswer) &&
			!slices.ContainsFunc(value.Words(label), isFormWord) {
			columns, labels = append(columns, i), append(labels, label)
		}
	}
	answered, varies := 0, false
	for _, row := range s.Sample {
		isAnswered := false
		for _, i := range columns {
			ticked, ok := value.ParseTick(row.Cell(i).Text)
			isAnswered = isAnswered || ticked || !ok
			varies = varies || row.Cell(i).Text != row.Cell(columns[0]).Text
		}
		if isAnswered {
			answered++
		}
	}
	// Nearly everyone needs something, while other questions leave many rows without a tick.
	if len(columns) < 2 || !varies || 4*answered < 3*len(s.Sample) {
		return nil
	}
	return s.ColumnErrorf("the columns %s hold ticks, and would change the outcome if they are "+
		"facilities; name those with --facilities, or pass over the ticks with %s %v=",
		format.QuoteAll(labels), s.Flag(), r)
}

// checkCodes refuses columns of facilities that hold nothing but 1 and 2, as many
// surveys write yes and no. Among few rows that may be chance, and gets a warning.
func (s reviewer) checkCodes(j *journal.Journal) error {
	const manyRows = 10
	seen := map[string]bool{}
	for _, row := range s.Sample {
		for _, t := range s.Needs.Ticks {
			seen[row.Cell(t.Column).Text] = true
		}
	}
	if len(seen) != 2 || !seen["1"] || !seen["2"] || len(s.Naming.facilities) > 0 {
		return nil
	}
	first := s.Needs.Ticks[0]
	cure := fmt.Sprintf("for yes and no write 1 and 0, and for strengths use %s %s=%s",
		s.Flag(), first.Label, s.Header[first.Column])
	if len(s.Sample) < manyRows {
		j.Warnf("%s: the 1 and 2 under the facilities were read as strengths, not as yes and no; %s",
			s.Name, cure)
		return nil
	}
	return s.ColumnErrorf("the columns of the facilities hold only 1 and 2, "+
		"which could be strengths, or codes for yes and no; %s", cure)
}
