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

// CheckMissedNeeds refuses a sheet of people with no needs, if the cells of an unread
// column name the facilities. Without it everyone would need them all.
func (s *Sheet) CheckMissedNeeds(facilities []string) error {
	if len(facilities) < 2 || !s.Naming.Kind.Has(Needs) || s.Needs.Any() || s.Naming.names(Needs) {
		return nil
	}
	for i := range s.Header {
		if s.isFree(i) && value.NameFacilities(s.sample(i), facilities) {
			return fmt.Errorf("%s: the column %s names the facilities, but its header is not known; "+
				"use it with %s needs=HEADER, or pass over it with %[3]s needs=",
				s.Name, format.Quote(s.ColumnName(i)), s.Flag())
		}
	}
	return nil
}

// A reviewer looks through the columns that have no role.
type reviewer struct{ *Sheet }

func (s reviewer) review(j *journal.Journal) error {
	err := cmp.Or(s.checkSmallerUnit(), s.checkPartsOfTimes(), s.checkStrength(), s.checkCodes(j))
	if err != nil {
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
		case s.mayCloseSites(i):
			j.Warnf("%s: %s is not used, so every site is a candidate; "+
				"to close one, delete its row or give it capacity 0", s.Name, format.Quote(h))
		case known:
			s.warnOfRunnerUp(i, j)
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

// warnOfRunnerUp points out a free column that lost its role to another.
func (s *Sheet) warnOfRunnerUp(column int, j *journal.Journal) {
	r, known := s.Naming.Kind.recognise(s.Header[column])
	isName := r == Name || r == Person || r == Site
	if known && !isName && s.isFree(column) && s.Has(r) && !s.Naming.names(r) {
		j.Warnf("%s: the %v is taken from %s, not from %s; change that with %s",
			s.Name, r, format.Quote(s.Header[s.Column[r]]), format.Quote(s.Header[column]), s.Flag())
	}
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

// closingWords head columns that say whether a site is to be had.
var closingWords = []string{"available", "eligible", "suitable", "candidate", "active", "open",
	"excluded", "closed"}

// mayCloseSites reports whether a column of sites says yes or no to each.
func (s reviewer) mayCloseSites(column int) bool {
	return s.IsOfSites() && slices.Contains(closingWords, s.headings[column]) &&
		len(slices.Compact(s.sample(column))) > 1
}
