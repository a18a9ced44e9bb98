package parse

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/value"
)

// A distanceReader turns the rows of a sheet into distances from people to sites.
type distanceReader struct {
	sheet         *sheet.Sheet
	people, sites sheet.NameSet
	layout        sheet.DistanceLayout
	distances     *value.DistanceReader

	builder      space.TableBuilder
	rows, unused int // unused counts distances of other people or other sites
	notes        journal.Tally
	stranger     string // one name that is in the table alone
}

// Distances reads a table of distances, for the given people and sites. Bare
// distances are in the given unit, which may be "".
func Distances(
	ctx context.Context, s *sheet.Sheet, people, sites sheet.NameSet, unit string, j *journal.Journal,
) (*space.Space, error) {
	layout, err := s.FindLayout(people, sites)
	if err != nil {
		return nil, err
	}
	key := s.Column[layout.RowRole]
	isName := func(text string) bool { return people.Match(text) != "" || sites.Match(text) != "" }
	if s.Matrix == nil {
		key, isName = s.Column[sheet.Distance], isUnreachable
	}
	if err := s.SelectData(ctx, key, isName); err != nil {
		return nil, err
	}
	var r *distanceReader
	err = s.UntilSettled(ctx, sheet.SampleRows, func() error {
		r = &distanceReader{sheet: s, people: people, sites: sites, layout: layout}
		r.distances = s.Evidence.Roles[sheet.Distance].Distances(unit)
		return s.Scan(ctx, r.newWorker)
	})
	if err != nil {
		return nil, err
	}
	r.notes.Report(s.Source, j)
	unit = r.distances.Unit()
	s.Describe(sheet.Distance, unit, r.distances.Describe())
	reading := s.Account(r.rows, j)
	if r.unused > 0 {
		note := fmt.Sprintf("%s: passed over %s for people or sites that the other files do not have",
			s.Name, journal.Counted(r.unused, "distance"))
		reading.Notes = append(reading.Notes, note)
		j.WarnOfPerson(note+", such as "+format.Quote(r.stranger), note)
	}
	j.Record(reading)
	return r.builder.Build(unit), nil
}

// isUnreachable reports whether a cell is what routers write for a pair with no way
// between them.
func isUnreachable(text string) bool {
	if text != "" && '0' <= text[0] && text[0] <= '9' {
		return false
	}
	words := []string{"", "inf", "+inf", "infinity", "∞", "<null>", "unreachable", "no route"}
	return slices.Contains(words, strings.ToLower(text)) || value.IsNonAnswer(text)
}

// A pair is one distance of the table.
type pair struct {
	person, site string
	distance     truesite.Position
	line         int
}

func (r *distanceReader) newWorker() sheet.Worker {
	var b distanceBatch
	parse := func(rows []format.Record) error {
		b = distanceBatch{pairs: b.pairs[:0], rows: len(rows)}
		for i := range rows {
			if err := r.parse(&rows[i], &b); err != nil {
				return err
			}
		}
		return nil
	}
	merge := func() error {
		for _, p := range b.pairs {
			if err := r.builder.Add(p.person, p.site, p.distance); err != nil {
				return r.sheet.Source.Errorf(p.line, "%w", err)
			}
		}
		r.rows += b.rows
		r.unused += b.unused
		r.stranger = cmp.Or(r.stranger, strings.Clone(b.stranger))
		r.notes.Merge(b.notes...)
		return nil
	}
	return sheet.Worker{Parse: parse, Merge: merge}
}

type distanceBatch struct {
	pairs        []pair
	rows, unused int
	stranger     string
	notes        journal.Tally
}

func (r *distanceReader) parse(row *format.Record, b *distanceBatch) error {
	s := r.sheet
	if s.Matrix == nil {
		person, site := s.Text(row, sheet.Person), s.Text(row, sheet.Site)
		if r.layout.Joined {
			person, site = sheet.SplitPair(person, r.people, r.sites)
		}
		return r.add(row, s.Column[sheet.Distance], person, site, b)
	}
	name := s.Text(row, r.layout.RowRole)
	for _, column := range s.Matrix {
		person, site := name, r.layout.ColumnNames[column]
		if r.layout.RowRole == sheet.Site {
			person, site = site, person
		}
		if err := r.add(row, column, person, site, b); err != nil {
			return err
		}
	}
	return nil
}

// add reads the distance in one column of a row.
func (r *distanceReader) add(
	row *format.Record, column int, person, site string, b *distanceBatch,
) error {
	s := r.sheet
	p := pair{person: r.people.Match(person), site: r.sites.Match(site), line: row.Line}
	if p.person == "" || p.site == "" {
		if p.person != "" {
			person = site
		}
		b.unused, b.stranger = b.unused+1, cmp.Or(b.stranger, person)
		return nil
	}
	cell := sheet.ValueAt(row, column, s.Beside[sheet.Distance])
	distance, note, err := r.distances.Read(cell)
	switch {
	case errors.Is(err, value.ErrUnsettled):
		return err
	case err != nil && isUnreachable(cell.Text):
		return s.Source.Errorf(row.Line, "there is no distance from %s to %s, but %s; "+
			"give one, or leave out the person or the site",
			format.Quote(person), format.Quote(site), describeGap(cell.Text))
	case err != nil:
		return s.Source.Errorf(row.Line, "the distance %s from %s to %s %w",
			format.Quote(cell.Text), format.Quote(person), format.Quote(site), err)
	case note != 0:
		b.notes.Add(row.Line, roundedLength)
	}
	p.distance = distance
	b.pairs = append(b.pairs, p)
	return nil
}

func describeGap(text string) string {
	if text == "" {
		return "a blank"
	}
	return format.Quote(text)
}
