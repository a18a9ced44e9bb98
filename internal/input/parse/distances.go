package parse

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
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
	rows         int
	used, unused int // the distances; those of other people or other sites are unused
	notes        journal.Tally
	stranger     string // one name that is in the table alone

	firstPairs map[[2]string]truesite.Position // kept only if the direction was guessed
	isOneWay   bool                            // whether some of them differ from their way back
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
	if r.used == 0 {
		return nil, s.ErrNoNames(people, sites)
	}
	r.notes.Report(s.Source, j)
	if r.isOneWay {
		j.Warnf("%s: people and sites go by the same names, and %s was taken to hold the people; "+
			"if it holds the sites, use --distance-column site=%d",
			s.Name, format.Quote(s.ColumnName(s.Column[sheet.Person])), s.Column[sheet.Person]+1)
	}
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

// noWay32 is the largest 32-bit integer, which some routers write in place of infinity.
const noWay32 = math.MaxInt32 * truesite.Unit

var errNoWay = errors.New("there is no way")

// saysNoWay reports whether a status is one such as ZERO_RESULTS, NOT_FOUND or NoRoute.
func saysNoWay(status string) bool {
	if status == "" || status == "OK" {
		return false
	}
	status = strings.ToLower(status)
	return slices.ContainsFunc([]string{"zero_", "not_", "not ", "no", "unreach", "fail", "error",
		"max_"},
		func(start string) bool { return strings.HasPrefix(status, start) && status != "none" })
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
		if r.layout.IsGuessed {
			r.compareDirections(b.pairs)
		}
		r.rows += b.rows
		r.used += len(b.pairs)
		r.unused += b.unused
		r.stranger = cmp.Or(r.stranger, strings.Clone(b.stranger))
		r.notes.Merge(b.notes...)
		return nil
	}
	return sheet.Worker{Parse: parse, Merge: merge}
}

// compareDirections looks among the first pairs for one whose way back differs.
func (r *distanceReader) compareDirections(pairs []pair) {
	const enough = 100_000
	if r.firstPairs == nil {
		r.firstPairs = map[[2]string]truesite.Position{}
	}
	for _, p := range pairs {
		back, ok := r.firstPairs[[2]string{p.site, p.person}]
		r.isOneWay = r.isOneWay || ok && back != p.distance
		if len(r.firstPairs) < enough {
			r.firstPairs[[2]string{strings.Clone(p.person), strings.Clone(p.site)}] = p.distance
		}
	}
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
	cell := s.DistanceAt(row, column)
	distance, note, err := r.distances.Read(cell)
	if status := row.Cell(r.layout.Status).Text; saysNoWay(status) {
		cell.Text, err = status, errNoWay
	} else if distance == noWay32 {
		err = errNoWay
	}
	switch {
	case errors.Is(err, value.ErrUnsettled):
		return err
	case errors.Is(err, errNoWay) || err != nil && isUnreachable(cell.Text):
		return s.Source.Errorf(row.Line, "there is no distance from %s to %s, but %s; "+
			"give one, or leave out the person or the site",
			format.Quote(person), format.Quote(site), describeGap(cell.Text))
	case err != nil:
		return s.Source.Errorf(row.Line, "the distance %s from %s to %s %w",
			format.Quote(cell.Text), format.Quote(person), format.Quote(site), err)
	case note != 0:
		b.notes.Add(row.Line, roundedLength)
	case len(cell.Text) >= len("99999") && strings.Trim(cell.Text, "9") == "":
		b.notes.Add(row.Line, "a distance of nothing but nines counts as it stands, "+
			"but may mean that there is no way")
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
