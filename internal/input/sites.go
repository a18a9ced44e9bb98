package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/value"
)

// A siteRow is a site with its line in the file.
type siteRow struct {
	dataset.Site
	line int
}

// isOpen reports whether a site is a candidate at all.
func (s siteRow) isOpen() bool { return s.Capacity > 0 && !s.LeftOut }

// A siteReader turns the rows of a sheet into sites.
type siteReader struct {
	*settings
	sheet      *sheet
	places     *placeReader
	suits      *needsReader        // nil if each site suits all
	capacities *value.AmountReader // nil if each holds one facility

	rows  []siteRow
	stats placeStats
	notes tally
}

// read reads every row, those that are no candidates included.
func (r *siteReader) read(ctx context.Context, j *journal) error {
	s := r.sheet
	err := s.scan(ctx, r.settings, func() worker {
		var rows []format.Record
		var places placeBatch
		var suits needsBatch
		parse := func(batch []format.Record) error {
			err := r.places.read(batch, &places)
			rows = batch[:len(places.places)]
			if r.suits != nil {
				err = cmp.Or(r.suits.read(rows, &suits), err)
				rows = rows[:len(suits.sets)]
			}
			return err
		}
		return worker{parse: parse, merge: func() error { return r.merge(rows, &places, &suits) }}
	})
	if err != nil {
		return err
	}
	if len(r.rows) == 0 {
		return fmt.Errorf("%s has no sites; it needs a row for each", s.name)
	}
	r.notes.report(s.Source, j)
	return r.places.finish(&r.stats, len(r.rows), j)
}

func (r *siteReader) merge(rows []format.Record, places *placeBatch, suits *needsBatch) error {
	s := r.sheet
	for i := range rows {
		row := &rows[i]
		if len(r.rows) == r.Limits.Sites {
			return s.Source.Errorf(row.Line, "the sites are past the limit of %d; "+
				"keep those that are real candidates", r.Limits.Sites)
		}
		capacity, err := r.capacity(row)
		if err != nil {
			return s.badCell(row, roleCapacity, err)
		}
		site := dataset.Site{
			Name:     strings.Clone(s.text(row, roleName)),
			Location: places.location(i),
			Capacity: capacity,
		}
		if r.suits != nil {
			site.For = suits.sets[i]
		}
		if len(suits.strengths) > i && suits.strengths[i] != nil {
			return s.Source.Errorf(row.Line, "a site suits a facility or does not, "+
				"so it has no strength for it; give only names or ticks")
		}
		r.rows = append(r.rows, siteRow{Site: site, line: row.Line})
	}
	r.stats.take(&places.stats)
	return nil
}

func (r *siteReader) capacity(row *format.Record) (int, error) {
	if r.capacities == nil {
		return 1, nil
	}
	cell := r.sheet.cell(row, roleCapacity)
	if cell.Text == "" {
		r.notes.add(row.Line, "a blank capacity was read as 1")
		return 1, nil
	}
	amount, note, err := r.capacities.Read(cell)
	switch {
	case err != nil:
		return 0, err
	case amount%truesite.Person != 0:
		return 0, errors.New("is not a whole number; say how many facilities fit on the site")
	case note != 0:
		r.notes.add(row.Line, note.String())
	case amount == 0:
		r.notes.add(row.Line, "a site has capacity 0, and was not considered")
	}
	return int(min(amount/truesite.Person, math.MaxInt32)), nil
}

// warnOfHeadcounts points out capacities that are far more than k facilities could fill.
func warnOfHeadcounts(s *sheet, rows []siteRow, k int, j *journal) {
	const leastHeadcount = 10 // smaller numbers may just be generous
	largest := slices.MaxFunc(rows, func(a, b siteRow) int { return a.Capacity - b.Capacity })
	if largest.Capacity >= max(leastHeadcount, 2*k+1) {
		j.warnf("%s: capacity %d looks like a number of people, but capacity counts the facilities "+
			"that fit on a site, and nothing limits how many people use one; "+
			"if it is people, pass over it with --site-column capacity=",
			s.Source.At(largest.line), largest.Capacity)
	}
}

// names returns the different names in a sheet.
func (s *sheet) names(ctx context.Context, r role) (map[string]bool, error) {
	names := map[string]bool{}
	if !s.has(r) {
		return names, nil
	}
	cursor := s.data.Cursor()
	for cursor.Next() && ctx.Err() == nil {
		if name := cursor.Record().Cell(s.cols[r]).Text; name != "" && !names[name] {
			names[strings.Clone(name)] = true
		}
	}
	return names, cmp.Or(ctx.Err(), cursor.Err())
}

// listTable reads a list on the command line, such as "0,5,5,12" or
// "Mill=2,Bridge=7.5", whose items have the given role. With semicolons between the
// items, commas are decimal.
func listTable(flag, list string, r role) (*format.Table, error) {
	t := &format.Table{Name: flag, RowWord: "item", Header: []string{"name", r.String()}, Separator: ','}
	if strings.Contains(list, ";") {
		t.Separator = ';'
	}
	var records []format.Record
	for i, item := range strings.Split(list, string(t.Separator)) {
		name, place, named := strings.Cut(item, "=")
		if !named || r == roleName {
			name, place = "", item
		}
		place = format.Trim(place)
		_, isDigits := columnNumber(place)
		switch {
		case place == "":
			return nil, t.Errorf(i+1, "the %v is blank; fill it in, or remove the extra %q",
				r, string(t.Separator))
		case r == rolePosition && i > 0 && t.Separator == ',' && isDigits && len(place) == 3 && place[0] == '0':
			return nil, t.Errorf(i+1, "%s looks like the end of a grouped number; "+
				"leave out thousands marks, since commas separate the items", format.Quote(place))
		}
		cells := []format.Cell{{Text: format.Trim(name)}, {Text: place}}
		if r == roleName {
			t.Header, cells = t.Header[:1], cells[1:]
		}
		records = append(records, format.Record{Line: i + 1, Cells: cells})
	}
	t.Open = format.Stored(records)
	return t, nil
}

// Positions reads a list of plain numbers that was given to a flag.
func Positions(flag, list string) ([]truesite.Position, error) {
	var positions []truesite.Position
	for i, item := range strings.Split(list, ",") {
		x, err := truesite.ParsePosition(format.Trim(item))
		if err != nil {
			return nil, fmt.Errorf("%s, item %d: %w; list numbers as in 0,2.5,10", flag, i+1, err)
		}
		positions = append(positions, x)
	}
	return positions, nil
}
