package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/value"
)

// CheckUnused refuses a sheet of places with an unread column that would change
// the outcome, and warns of those that might.
func (s *Sheet) CheckUnused(j *journal.Journal) error { return reviewer{s}.review(j) }

// A reviewer looks through the columns that have no role.
type reviewer struct{ *Sheet }

func (s reviewer) review(j *journal.Journal) error {
	if err := cmp.Or(s.checkSmallerUnit(), s.checkTicks(), s.checkCodes(j)); err != nil {
		return err
	}
	var fitting [roleCount][]string
	for i, h := range s.Header {
		if !s.isFree(i) {
			continue
		}
		r, known := s.Naming.Kind.recognise(h)
		switch {
		case known && r == Y && s.Form == ByPosition && !s.Naming.names(Y):
			j.Warnf("%s: %s is not used, so the rows lie on a line; for a plane, "+
				"name both with %s x=HEADER and %[3]s y=HEADER", s.Name, format.Quote(h), s.Flag())
		case known && r != Name && s.Has(r) && !s.Naming.names(r):
			j.Warnf("%s: the %v is taken from %s, not from %s; change that with %s",
				s.Name, r, format.Quote(s.Header[s.Column[r]]), format.Quote(h), s.Flag())
		case !isKnownHeader(h) && !s.isReadPast(i) && !s.isBookkeeping(i):
			for _, r := range s.likelyRoles(i) {
				fitting[r] = append(fitting[r], s.ColumnName(i))
			}
		}
	}
	for _, r := range s.Naming.Kind.Roles {
		isOpen := !s.Has(r) && !s.Naming.names(r) && (r != Needs || !s.Needs.Any())
		if fitting[r] != nil && isOpen {
			j.Warnf("%s: not used: %s; if that holds the %v, name it with %s %[3]v=HEADER",
				s.Name, format.QuoteAll(fitting[r]), r, s.Flag())
		}
	}
	return nil
}

func isKnownHeader(header string) bool {
	_, ofAgents := AgentTable.recognise(header)
	_, ofSites := SiteTable.recognise(header)
	return ofAgents || ofSites
}

// isReadPast reports whether a column holds the height or the accuracy of a point.
func (s *Sheet) isReadPast(column int) bool {
	words := value.Words(s.Header[column])
	beside := []string{"altitude", "alt", "elevation", "ele", "z", "precision", "accuracy"}
	return s.Form.HasPoint() && len(words) > 0 && slices.Contains(beside, words[len(words)-1])
}

// bookkeepingWords end the headers of numbers that count nobody.
var bookkeepingWords = []string{
	"index", "seed", "page", "lastpage", "progress", "duration", "code", "type", "station",
	"boarding", "version", "uuid", "status", "language",
}

// isBookkeeping reports whether a column has what a form, a feed or a GIS keeps
// for itself, and so is not worth a warning.
func (s reviewer) isBookkeeping(column int) bool {
	header := value.ParseHeader(splitCamelCase(s.Header[column]))
	words := strings.Fields(header.Name)
	if len(words) == 0 {
		return s.Header[column] == "" && column == 0 // the row numbers of a data frame
	}
	last := strings.TrimRight(words[len(words)-1], "0123456789")
	isID := last == "id" || last == "fid" || last == "gid" ||
		strings.HasSuffix(strings.TrimRight(s.Header[column], "0123456789"), "ID")
	return isID || slices.Contains(bookkeepingWords, last) && !s.mostly(column, isWord) ||
		value.IsDuration(header.Unit)
}

func isWord(text string) bool { return !isValue(format.Cell{Text: text}) }

// likelyRoles says whether the cells of a column look like weights, capacities or needs.
func (s reviewer) likelyRoles(column int) []Role {
	const mostNeeds = 10 // different cells in the first rows
	numbers, whole, words := 0, 0, map[string]bool{}
	for _, text := range s.sample(column) {
		switch {
		case IsCount(text):
			numbers, whole = numbers+1, whole+1
		case isNumber(text):
			numbers++
		case !isValue(format.Cell{Text: text}):
			words[format.Fold(text)] = true
		}
	}
	switch {
	case whole > numbers/2:
		return []Role{Weight, Capacity}
	case numbers > 0:
		return []Role{Weight}
	case len(words) > 0 && len(words) <= mostNeeds:
		return []Role{Needs}
	}
	return nil
}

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

// formWords mark the yes-or-no columns that forms have, whatever they ask.
var formWords = []string{
	"consent", "agree", "accept", "finished", "complete", "completed", "submitted", "valid",
	"status", "privacy", "terms", "newsletter", "contact", "anonymous", "test", "is", "has",
}

// checkTicks refuses several unread columns of ticks, where no needs are read. They
// may be the facilities, but a column must not become one by chance.
func (s reviewer) checkTicks() error {
	if !s.Naming.Kind.Has(Needs) || s.Needs.Any() || s.Naming.names(Needs) || s.Geometry != nil {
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
		"needs; name the facilities with --facilities, or pass over the ticks with %s needs=",
		format.QuoteAll(labels), s.Flag())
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
