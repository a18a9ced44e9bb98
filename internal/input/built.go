package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/input/journal"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/instancefile"
	"github.com/truesite/truesite/internal/input/parse"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/value"
)

func parseBuilt(pairs []string) ([]instancefile.Building, error) {
	var buildings []instancefile.Building
	for _, pair := range pairs {
		facility, site, found := strings.Cut(pair, "=")
		b := instancefile.Building{
			Facility: format.Trim(facility),
			Site:     format.Trim(site),
			Origin:   "--built " + format.Quote(pair),
		}
		if !found || b.Facility == "" || b.Site == "" {
			return nil, fmt.Errorf("%s is not FACILITY=SITE; write one such as School=Quay", b.Origin)
		}
		buildings = append(buildings, b)
	}
	return buildings, nil
}

// A siteList is the rows of a sheet of sites, as the facilities are fitted to them.
type siteList struct {
	sheet      *sheet.Sheet
	rows       []parse.SiteRow
	facilities []string
	label      func(dataset.Site) string // what a site is called
}

// build puts the facilities that are built on their sites.
func (l *siteList) build(buildings []instancefile.Building) error {
	for _, b := range buildings {
		f := sheet.IndexOfName(l.facilities, b.Facility)
		if f < 0 {
			return fmt.Errorf("%s: %s is none of the facilities %s; correct it, "+
				"or name them all with --facilities",
				b.Origin, format.Quote(b.Facility), format.QuoteAll(l.facilities))
		}
		row, err := l.find(b.Site)
		if err == nil {
			err = l.buildOn(row, f)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", b.Origin, err)
		}
	}
	return nil
}

func (l *siteList) buildOn(row *parse.SiteRow, f int) error {
	at, name := l.sheet.Source.At(row.Line), format.Quote(l.facilities[f])
	if len(l.facilities) > general.MaxFacilities {
		return fmt.Errorf("%d facilities are past the limit of %d when some are built",
			len(l.facilities), general.MaxFacilities)
	}
	other := slices.IndexFunc(l.rows, func(s parse.SiteRow) bool { return s.Built.Has(f) })
	switch {
	case other >= 0 && &l.rows[other] != row:
		return fmt.Errorf("%s stands at %s already; a facility has one site, so keep one",
			name, format.Quote(l.label(l.rows[other].Site)))
	case row.LeftOut:
		return fmt.Errorf("the site of %s (%s) is left out; raise --max-offset", name, at)
	case row.Capacity == 0:
		return fmt.Errorf("the site of %s (%s) has capacity 0; raise it, "+
			"as a built facility takes one place", name, at)
	}
	row.Built |= general.SetOf(f)
	return nil
}

// find returns the one site of a name: as it is written, or else in any case.
func (l *siteList) find(name string) (*parse.SiteRow, error) {
	asWritten := func(text string) string { return text }
	for _, key := range []func(string) string{asWritten, format.Fold} {
		var found, lines []int
		for i, row := range l.rows {
			if key(l.label(row.Site)) == key(name) {
				found, lines = append(found, i), append(lines, row.Line)
			}
		}
		// Among sites that differ in nothing, any that has room will do.
		differs := func(i int) bool {
			a, b := l.rows[i], l.rows[found[0]]
			return a.Place != b.Place || a.For != b.For
		}
		if slices.ContainsFunc(found, differs) {
			return nil, fmt.Errorf("several sites are called %s (%s); rename them",
				format.Quote(name), l.sheet.ListLines(lines, len(lines)))
		}
		if found != nil {
			hasRoom := func(i int) bool { return l.rows[i].Built.Len() < l.rows[i].Capacity }
			return &l.rows[found[max(slices.IndexFunc(found, hasRoom), 0)]], nil
		}
	}
	var names []string
	for _, row := range l.rows {
		names = append(names, l.label(row.Site))
	}
	return nil, fmt.Errorf("no site in %s is called %s; the sites are %s",
		l.sheet.Name, format.Quote(name), format.QuoteAll(names))
}

// buildFromColumn reads the facilities that the sheet itself puts on its sites. A
// column that names none, such as one of years, is left unread.
func (l *siteList) buildFromColumn(j *journal.Journal) error {
	s := l.sheet
	if !s.Has(sheet.Built) {
		return nil
	}
	names, err := new(value.NeedsColumn).Settle(len(l.facilities), l.facilities)
	if err != nil {
		return err
	}
	var unknown error
	isUsed := s.Naming.Gives(sheet.Built)
	hasTicks := false
	cursor := s.Rows.Cursor()
	for i := 0; cursor.Next(); i++ {
		row := cursor.Record()
		text := s.Text(&row, sheet.Built)
		ticked, _ := value.ParseTick(text)
		hasTicks = hasTicks || ticked
		if text == "" || value.IsNonAnswer(text) {
			continue
		}
		built, err := names.Read(text)
		if err != nil && unknown == nil {
			unknown = s.BadCell(&row, sheet.Built, err)
		}
		for _, f := range built.Facilities {
			isUsed = true
			if err := l.buildOn(&l.rows[i], f); err != nil {
				return s.Source.Errorf(row.Line, "%w", err)
			}
		}
	}
	if !isUsed && hasTicks {
		j.Warnf("%s: %s does not say which facility is built, and is not used; "+
			"write its name there, or use --built FACILITY=SITE",
			s.Name, format.Quote(s.Header[s.Column[sheet.Built]]))
	}
	if !isUsed {
		s.PassOver(sheet.Built, "its cells name no facility")
		unknown = nil
	}
	return errors.Join(unknown, cursor.Err())
}

// open returns the candidates, and their lines.
func (l *siteList) open() (sites []dataset.Site, lines []int) {
	sites, lines = make([]dataset.Site, 0, len(l.rows)), make([]int, 0, len(l.rows))
	for _, row := range l.rows {
		if row.IsOpen() {
			sites, lines = append(sites, row.Site), append(lines, row.Line)
		}
	}
	return sites, lines
}

// explain adds the rows and the cure to an error about sites that are on the
// given lines.
func (l *siteList) explain(err error, lines []int) error {
	var indexes []int
	cure := ""
	if e, ok := errors.AsType[*general.SiteError](err); ok {
		indexes = e.Sites
		switch {
		case errors.Is(err, general.ErrOverfull):
			cure = "; raise the capacity, or correct --built"
		case errors.Is(err, general.ErrUnsuitable):
			cure = "; add the facility to the site's column for, or correct --built"
		default:
			cure = "; add a site, raise a capacity, or let a site be for more facilities"
		}
	} else if e, ok := errors.AsType[*space.UnreachableError](err); ok {
		indexes = e.Sites
	} else if !errors.Is(err, truesite.ErrRange) {
		return err
	}
	at := l.sheet.Name
	var named []int
	for _, i := range indexes {
		named = append(named, lines[i])
	}
	if named != nil {
		at = l.sheet.ListLines(named, len(named))
	}
	return fmt.Errorf("%s: %w%s", at, err, cure)
}
