package input

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/value"
)

// checkUnused refuses a sheet of places with an unread column that would change
// the outcome, and warns of those that might.
func (s *sheet) checkUnused(j *journal) error {
	if err := cmp.Or(s.checkSmallerUnit(), s.checkTicks(), s.checkCodes(j)); err != nil {
		return err
	}
	var fitting [roleCount][]string
	for i, h := range s.header {
		if !s.isFree(i) {
			continue
		}
		r, _, known := s.naming.kind.recognise(h)
		switch {
		case known && r == roleY && s.form == byPosition && !s.naming.names(roleY):
			j.warnf("%s: %s is not used, so the rows lie on a line; for a plane, name both with %s x=HEADER "+
				"and %[3]s y=HEADER", s.name, format.Quote(h), s.naming.kind.columnFlag)
		case known && r != roleName && s.has(r) && !s.naming.names(r):
			j.warnf("%s: the %v is taken from %s, not from %s; change that with %s",
				s.name, r, format.Quote(s.header[s.cols[r]]), format.Quote(h), s.naming.kind.columnFlag)
		case !isKnownHeader(h) && !s.isReadPast(i) && !s.isBookkeeping(i):
			for _, r := range s.likelyRoles(i) {
				fitting[r] = append(fitting[r], s.columnName(i))
			}
		}
	}
	for _, r := range s.naming.kind.roles {
		isOpen := !s.has(r) && !s.naming.names(r) && (r != roleNeeds || !s.needs.any())
		if fitting[r] != nil && isOpen {
			j.warnf("%s: not used: %s; if that holds the %v, name it with %s %[3]v=HEADER",
				s.name, format.QuoteAll(fitting[r]), r, s.naming.kind.columnFlag)
		}
	}
	return nil
}

func isKnownHeader(header string) bool {
	_, _, ofAgents := agentTable.recognise(header)
	_, _, ofSites := siteTable.recognise(header)
	return ofAgents || ofSites
}

// isReadPast reports whether a column holds the height or the accuracy of a point.
func (s *sheet) isReadPast(column int) bool {
	words := value.Words(s.header[column])
	beside := []string{"altitude", "alt", "elevation", "ele", "z", "precision", "accuracy"}
	return s.form.hasPoint() && len(words) > 0 && slices.Contains(beside, words[len(words)-1])
}

// bookkeepingWords end the headers of numbers that count nobody.
var bookkeepingWords = []string{
	"index", "seed", "page", "lastpage", "progress", "duration", "code", "type", "station",
	"boarding", "version", "uuid", "status", "language",
}

// isBookkeeping reports whether a column has what a form, a feed or a GIS keeps
// for itself, and so is not worth a warning.
func (s *sheet) isBookkeeping(column int) bool {
	header := value.ParseHeader(splitCamelCase(s.header[column]))
	words := strings.Fields(header.Name)
	if len(words) == 0 {
		return s.header[column] == "" && column == 0 // the row numbers of a data frame
	}
	last := strings.TrimRight(words[len(words)-1], "0123456789")
	isID := last == "id" || last == "fid" || last == "gid" ||
		strings.HasSuffix(strings.TrimRight(s.header[column], "0123456789"), "ID")
	return isID || slices.Contains(bookkeepingWords, last) && !s.mostly(column, isWord) ||
		value.IsDuration(header.Unit)
}

func isWord(text string) bool { return !isValue(format.Cell{Text: text}) }

// likelyRoles says whether the cells of a column look like weights, capacities or needs.
func (s *sheet) likelyRoles(column int) []role {
	const mostNeeds = 10 // different cells in the first rows
	numbers, whole, words := 0, 0, map[string]bool{}
	for _, text := range s.sample(column) {
		switch {
		case isCount(text):
			numbers, whole = numbers+1, whole+1
		case isNumber(text):
			numbers++
		case !isValue(format.Cell{Text: text}):
			words[format.Fold(text)] = true
		}
	}
	switch {
	case whole > numbers/2:
		return []role{roleWeight, roleCapacity}
	case numbers > 0:
		return []role{roleWeight}
	case len(words) > 0 && len(words) <= mostNeeds:
		return []role{roleNeeds}
	}
	return nil
}

// checkSmallerUnit refuses positions that go on in the next column, as miles do in
// chains, or hours in minutes.
func (s *sheet) checkSmallerUnit() error {
	next := s.cols[rolePosition] + 1
	if s.form != byPosition || next == len(s.header) || !s.isFree(next) {
		return nil
	}
	own := s.header[next-1]
	if !isUnit(s.header[next]) || !s.holdsValues(next) || !isUnit(own) {
		return nil
	}
	if slices.ContainsFunc(s.sample(next-1), func(text string) bool { return !isCount(text) }) {
		return nil // with decimals, it is the same position in another unit
	}
	return s.columnErrorf("%s after %s looks like the rest of the position; put both in one cell, "+
		"as in 12+345 or 12m 40ch, or pass over it with %s %s=",
		format.Quote(s.header[next]), format.Quote(own), s.naming.kind.columnFlag, s.header[next])
}

// formWords mark the yes-or-no columns that forms have, whatever they ask.
var formWords = []string{
	"consent", "agree", "accept", "finished", "complete", "completed", "submitted", "valid",
	"status", "privacy", "terms", "newsletter", "contact", "anonymous", "test", "is", "has",
}

// checkTicks refuses several unread columns of ticks, where no needs are read. They
// may be the facilities, but a column must not become one by chance.
func (s *sheet) checkTicks() error {
	if !s.naming.kind.has(roleNeeds) || s.needs.any() || s.naming.names(roleNeeds) || s.geometry != nil {
		return nil
	}
	var columns []int
	var labels []string
	for i, c := range s.Columns {
		label := cmp.Or(c.Option, c.Name)
		isFormWord := func(word string) bool { return slices.Contains(formWords, word) }
		isAnswer := func(text string) bool { return isTick(text) || text == label }
		if s.isFree(i) && s.mostly(i, isAnswer) && !slices.ContainsFunc(value.Words(label), isFormWord) {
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
	return s.columnErrorf("the columns %s hold ticks, and would change the outcome if they are needs; "+
		"name the facilities with --facilities, or pass over the ticks with %s needs=",
		format.QuoteAll(labels), s.naming.kind.columnFlag)
}

// checkCodes refuses columns of facilities that hold nothing but 1 and 2, as many
// surveys write yes and no. Among few rows that may be chance, and gets a warning.
func (s *sheet) checkCodes(j *journal) error {
	const manyRows = 10
	seen := map[string]bool{}
	for _, row := range s.Sample {
		for _, t := range s.needs.ticks {
			seen[row.Cell(t.column).Text] = true
		}
	}
	if len(seen) != 2 || !seen["1"] || !seen["2"] || len(s.naming.facilities) > 0 {
		return nil
	}
	first := s.needs.ticks[0]
	cure := fmt.Sprintf("for yes and no write 1 and 0, and for strengths use %s %s=%s",
		s.naming.kind.columnFlag, first.label, s.header[first.column])
	if len(s.Sample) < manyRows {
		j.warnf("%s: the 1 and 2 under the facilities were read as strengths, not as yes and no; %s", s.name, cure)
		return nil
	}
	return s.columnErrorf("the columns of the facilities hold only 1 and 2, "+
		"which could be strengths, or codes for yes and no; %s", cure)
}

// columnName returns the header of a column, or else its number.
func (s *sheet) columnName(column int) string {
	return cmp.Or(s.header[column], fmt.Sprintf("column %d", column+1))
}

// account says how a sheet with so many rows of data was read, and warns of the
// rows that were not.
func (s *sheet) account(rows int, j *journal) dataset.Reading {
	const mostLines = 100
	j.warn(s.data.Warnings()...)
	reading := dataset.Reading{Use: s.naming.kind.title, File: s.name, Format: s.format, Rows: rows}
	if s.form.hasPoint() {
		reading.System = s.coordinates.System.String()
	}
	if s.geometry != nil {
		reading.Notes = slices.Clone(s.geometry.Notes)
	}
	if conversion := s.coordinates.Conversion; conversion != "" {
		reading.Notes = append(reading.Notes, s.name+": "+conversion)
	}
	for i := range s.header {
		if column, isListed := s.accountFor(i); isListed {
			reading.Columns = append(reading.Columns, column)
		}
	}
	for _, row := range s.data.Skipped() {
		kind := row.Kind.String()
		i := slices.IndexFunc(reading.Skipped, func(k dataset.Skipped) bool { return k.Kind == kind })
		if i < 0 {
			i, reading.Skipped = len(reading.Skipped), append(reading.Skipped, dataset.Skipped{Kind: kind})
		}
		skipped := &reading.Skipped[i]
		if skipped.Count++; skipped.Count <= mostLines {
			skipped.Lines = append(skipped.Lines, row.Line)
		}
	}
	return reading
}

// accountFor says what became of a column. One with nothing in it is not listed.
func (s *sheet) accountFor(i int) (_ dataset.Column, isListed bool) {
	u := s.uses[i]
	column := dataset.Column{Header: s.columnName(i), Role: u.role, Unit: u.unit, As: u.as, Unused: u.reason}
	isEmpty := len(s.sample(i)) == 0
	if s.isOfPeople(i) {
		column.Header = fmt.Sprintf("column %d", i+1)
	}
	if !s.isFree(i) {
		return column, !isEmpty || !s.Source.Sparse
	}
	switch r, _, known := s.naming.kind.recognise(s.header[i]); {
	case isEmpty && (s.header[i] == "" || s.Source.Sparse):
		return column, false
	case known && s.has(r):
		column.Unused = fmt.Sprintf("the %v is taken from %s", r, format.Quote(s.header[s.cols[r]]))
	case known && s.naming.names(r):
		column.Unused = "it was passed over with " + s.naming.kind.columnFlag
	case s.isReadPast(i):
		column.Unused = "heights and accuracies do not count"
	default:
		column.Unused = "its header gives it no role"
	}
	return column, true
}

// isOfPeople reports whether the header of a column may be a person's name.
func (s *sheet) isOfPeople(column int) bool {
	return s.matrix != nil && s.has(roleSite) && column != s.cols[roleSite]
}
