package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/value"
)

// A nameSet matches the names in a table of distances with those of another table.
type nameSet struct {
	names  map[string]bool
	folded map[string]string // "" where several names fold to one
}

func newNameSet(names map[string]bool) nameSet {
	s := nameSet{names: names, folded: make(map[string]string, len(names))}
	for name := range names {
		key := format.Fold(name)
		if _, twice := s.folded[key]; twice {
			name = ""
		}
		s.folded[key] = name
	}
	return s
}

// match returns the name as the other table writes it, or "".
func (s nameSet) match(name string) string {
	if s.names[name] {
		return name
	}
	return s.folded[format.Fold(name)]
}

// count returns how many of the texts match.
func (s nameSet) count(texts []string) int {
	n := 0
	for _, text := range texts {
		if s.match(text) != "" {
			n++
		}
	}
	return n
}

// A distanceReader turns the rows of a sheet into distances from people to sites.
type distanceReader struct {
	sheet         *sheet
	people, sites nameSet
	layout        distanceLayout
	distances     *value.DistanceReader

	builder      space.TableBuilder
	rows, unused int // unused counts distances of other people or other sites
	notes        tally
	stranger     string // one name that is in the table alone
}

// distances reads the table that the options name, for the given people and sites.
func (o opener) distances(ctx context.Context, people, sites nameSet) (*space.Space, error) {
	if pairs := len(people.names) * len(sites.names); pairs > general.MaxDistances {
		return nil, fmt.Errorf("%s: %d people and %d sites are past the limit of %d distances; "+
			"merge people who are near each other with a weight column, or keep fewer sites",
			o.Distances.Name, len(people.names), len(sites.names), general.MaxDistances)
	}
	s, err := o.distanceSheet(ctx, people, sites)
	if err != nil {
		return nil, err
	}
	layout, err := s.findLayout(people, sites)
	if err != nil {
		return nil, err
	}
	key := s.cols[layout.rowRole]
	isName := func(text string) bool { return people.match(text) != "" || sites.match(text) != "" }
	if s.matrix == nil {
		key, isName = s.cols[roleDistance], isUnreachable
	}
	if err := s.selectData(ctx, key, isName); err != nil {
		return nil, err
	}
	var r *distanceReader
	err = s.untilSettled(ctx, o.settings, sampleRows, func() error {
		r = &distanceReader{sheet: s, people: people, sites: sites, layout: layout}
		r.distances = s.evidence.roles[roleDistance].Distances(o.values.Unit)
		return s.scan(ctx, o.settings, r.newWorker)
	})
	if err != nil {
		return nil, err
	}
	r.notes.report(s.Source, o.journal)
	unit := r.distances.Unit()
	s.describe(roleDistance, unit, r.distances.Describe())
	for _, column := range s.matrix {
		s.uses[column].unit, s.uses[column].as = unit, r.distances.Describe()
	}
	reading := s.account(r.rows, o.journal)
	if r.unused > 0 {
		note := fmt.Sprintf("%s: passed over %s for people or sites that the other files do not have",
			s.name, counted(r.unused, "distance"))
		reading.Notes = append(reading.Notes, note)
		o.journal.warnOfPerson(note+", such as "+format.Quote(r.stranger), note)
	}
	o.journal.record(reading)
	return r.builder.Build(unit), nil
}

func (o opener) distanceSheet(ctx context.Context, people, sites nameSet) (*sheet, error) {
	n, err := newNaming(distanceTable, o.DistanceColumns)
	if err != nil {
		return nil, err
	}
	n.isHeader = func(row []string) bool {
		return headsMatrix(row, people, sites) || headsMatrix(row, sites, people)
	}
	r := request{source: o.Distances, naming: n, sheet: o.DistanceSheet}
	f, err := o.file(ctx, r)
	if err != nil {
		return nil, err
	}
	if f.Text == nil && f.Workbook == nil {
		return nil, fmt.Errorf("%s is %s, but distances come as a table; save them as CSV or XLSX, "+
			"with a row for each person and site, or a column for each site", f.Name, f.Format)
	}
	rows, err := o.rows(ctx, f, r)
	if err != nil {
		return nil, err
	}
	s, err := newSheet(rows, f.Format, n)
	if err != nil {
		return nil, err
	}
	return s, s.assignNamed()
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

func (r *distanceReader) newWorker() worker {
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
		r.notes.merge(b.notes...)
		return nil
	}
	return worker{parse: parse, merge: merge}
}

type distanceBatch struct {
	pairs        []pair
	rows, unused int
	stranger     string
	notes        tally
}

func (r *distanceReader) parse(row *format.Record, b *distanceBatch) error {
	s := r.sheet
	if s.matrix == nil {
		person, site := s.text(row, rolePerson), s.text(row, roleSite)
		if r.layout.joined {
			person, site = r.split(person)
		}
		return r.add(row, s.cols[roleDistance], person, site, b)
	}
	name := s.text(row, r.layout.rowRole)
	for _, column := range s.matrix {
		person, site := name, r.layout.columnNames[column]
		if r.layout.rowRole == roleSite {
			person, site = site, person
		}
		if err := r.add(row, column, person, site, b); err != nil {
			return err
		}
	}
	return nil
}

// split takes apart "Ann - Mill", as ArcGIS names a pair.
func (r *distanceReader) split(text string) (person, site string) {
	return splitPair(text, r.people, r.sites)
}

func splitPair(text string, people, sites nameSet) (person, site string) {
	const dash = " - "
	for end := strings.LastIndex(text, dash); end >= 0; end = strings.LastIndex(text[:end], dash) {
		person, site = text[:end], text[end+len(dash):]
		if people.match(person) != "" && sites.match(site) != "" {
			break
		}
	}
	return person, site
}

// add reads the distance in one column of a row.
func (r *distanceReader) add(row *format.Record, column int, person, site string, b *distanceBatch) error {
	s := r.sheet
	p := pair{person: r.people.match(person), site: r.sites.match(site), line: row.Line}
	if p.person == "" || p.site == "" {
		if p.person != "" {
			person = site
		}
		b.unused, b.stranger = b.unused+1, cmp.Or(b.stranger, person)
		return nil
	}
	cell := valueAt(row, column, s.beside[roleDistance])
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
		b.notes.add(row.Line, roundedLength)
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
