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
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/value"
)

// A SiteRow is a site with its line in the file.
type SiteRow struct {
	dataset.Site
	Line int
}

// IsOpen reports whether a site is a candidate at all.
func (s SiteRow) IsOpen() bool { return s.Capacity > 0 && !s.LeftOut }

// A siteReader turns the rows of a sheet into sites.
type siteReader struct {
	limit      int
	sheet      *sheet.Sheet
	places     *PlaceReader
	suits      *NeedsReader        // nil if each site suits all
	capacities *value.AmountReader // nil if each holds one facility

	rows  []SiteRow
	stats placeStats
	notes journal.Tally
}

// SiteRows are all the rows of a sheet of sites, those that are no candidates included.
type SiteRows struct {
	Rows    []SiteRow
	LeftOut int
	Index   SiteIndex
	Times   *value.TimesInUse // on a clock
}

// Sites reads every row of a sheet of sites, up to a limit.
func Sites(
	ctx context.Context, places *PlaceReader, facilities []string, limit int, j *journal.Journal,
) (_ *SiteRows, err error) {
	s := places.sheet
	r := &siteReader{sheet: s, places: places, limit: limit}
	r.rows = make([]SiteRow, 0, min(s.Evidence.Rows, limit))
	if s.Has(sheet.Capacity) {
		r.capacities = s.Evidence.Roles[sheet.Capacity].Amounts()
		s.Describe(sheet.Capacity, "", r.capacities.Describe())
	}
	if s.Needs.Any() {
		if r.suits, err = NewNeedsReader(s, len(facilities), facilities, j); err != nil {
			return nil, err
		}
	}
	if err := r.read(ctx, j); err != nil {
		return nil, err
	}
	warnOfHeadcounts(s, r.rows, len(facilities), j)
	sites := &SiteRows{
		Rows:    r.rows,
		LeftOut: r.stats.leftOut,
		Index:   SiteIndex{},
		Times:   r.stats.times,
	}
	for _, row := range r.rows {
		if !row.LeftOut {
			sites.Index.add(row.Name, row.Place)
		}
	}
	return sites, nil
}

func (r *siteReader) read(ctx context.Context, j *journal.Journal) error {
	s := r.sheet
	err := s.Scan(ctx, func() sheet.Worker {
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
		return sheet.Worker{
			Parse: parse,
			Merge: func() error { return r.merge(rows, &places, &suits) },
		}
	})
	if err != nil {
		return err
	}
	if len(r.rows) == 0 {
		return fmt.Errorf("%s has no sites; it needs a row for each", s.Name)
	}
	r.notes.Report(s.Source, j)
	return r.places.finish(&r.stats, len(r.rows), j)
}

func (r *siteReader) merge(rows []format.Record, places *placeBatch, suits *needsBatch) error {
	s := r.sheet
	for i := range rows {
		row := &rows[i]
		if len(r.rows) == r.limit {
			return s.Source.Errorf(row.Line, "the sites are past the limit of %d; "+
				"keep those that are real candidates", r.limit)
		}
		capacity, err := r.capacity(row)
		if err != nil {
			return s.BadCell(row, sheet.Capacity, err)
		}
		site := dataset.Site{
			Name:     strings.Clone(s.Text(row, sheet.Name)),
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
		r.rows = append(r.rows, SiteRow{Site: site, Line: row.Line})
	}
	r.stats.take(&places.stats)
	return nil
}

func (r *siteReader) capacity(row *format.Record) (int, error) {
	if r.capacities == nil {
		return 1, nil
	}
	cell := r.sheet.Cell(row, sheet.Capacity)
	if cell.Text == "" {
		r.notes.Add(row.Line, "a blank capacity was read as 1")
		return 1, nil
	}
	amount, note, err := r.capacities.Read(cell)
	switch {
	case err != nil:
		return 0, err
	case amount%truesite.Person != 0:
		return 0, errors.New("is not a whole number; say how many facilities fit on the site")
	case note != 0:
		r.notes.Add(row.Line, note.String())
	case amount == 0:
		r.notes.Add(row.Line, "a site has capacity 0, and was not considered")
	}
	return int(min(amount/truesite.Person, math.MaxInt32)), nil
}

// warnOfHeadcounts points out capacities that are far more than k facilities could fill.
func warnOfHeadcounts(s *sheet.Sheet, rows []SiteRow, k int, j *journal.Journal) {
	const leastHeadcount = 10 // smaller numbers may just be generous
	largest := slices.MaxFunc(rows, func(a, b SiteRow) int { return a.Capacity - b.Capacity })
	if largest.Capacity >= max(leastHeadcount, 2*k+1) {
		j.Warnf("%s: capacity %d looks like a number of people, but capacity counts the facilities "+
			"that fit on a site, and nothing limits how many people use one; "+
			"if it is people, pass over it with --site-column capacity=",
			s.Source.At(largest.Line), largest.Capacity)
	}
}
