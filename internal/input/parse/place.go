package parse

import (
	"errors"
	"fmt"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/value"
)

// A PlaceReader finds where the rows of one sheet lie. It never changes.
type PlaceReader struct {
	sheet     *sheet.Sheet
	space     *space.Space
	spaceName string    // the file that the space comes from
	sites     SiteIndex // empty while the sites themselves are read

	positions *value.PositionReader          // for positions
	cyclic    bool                           // whether they are times of the day or the week
	points    *pointReader                   // for coordinates
	drawnAt   func(*format.Record) geo.Point // for coordinates that decide nothing
}

// Surroundings say where the rows of both sheets lie.
type Surroundings struct {
	Space     *space.Space
	SpaceName string        // the file that it comes from
	Frame     *value.Frame  // nil unless it is a line
	MaxOffset *space.Length // nil unless far rows are left out
}

// NewPlaceReader returns the reader of a sheet's places. The other sheet, which may be
// nil, tells the unit of its bare numbers.
func NewPlaceReader(s, other *sheet.Sheet, in Surroundings) *PlaceReader {
	p := &PlaceReader{sheet: s, space: in.Space, spaceName: in.SpaceName}
	switch {
	case s.Form.HasPoint():
		p.points = newPointReader(s, in.Space, in.MaxOffset)
	case s.IsDrawn():
		p.drawnAt = drawnAt(s)
	case s.Form == sheet.ByPosition:
		beside := other.Positions()
		if other != nil && other.Form.HasPoint() {
			beside = value.NewColumn(value.Position, "("+in.Frame.Unit+")")
		}
		p.positions, p.cyclic = in.Frame.Positions(s.Positions(), beside), in.Frame.IsCyclic()
		unit := in.Frame.Unit
		if units := s.Positions().Units(); len(units) == 1 {
			unit = units[0]
		}
		s.Describe(sheet.Position, unit, p.positions.Describe())
	}
	return p
}

// KnowSites lets rows give the name of a site for their place. On a surface, the sites
// also show which rows are far away.
func (p *PlaceReader) KnowSites(sites *SiteRows) {
	p.sites = sites.Index
	if p.points != nil && p.points.joins == "" {
		p.points.sites = extentOf(sites.Rows, p.space.Kind() == space.Plane)
	}
}

// A placeBatch holds the places of a batch of rows. Its slices are reused.
type placeBatch struct {
	places  []space.Place
	points  []geo.Point    // these three only for rows with coordinates
	offsets []space.Length // on a route or a network
	leftOut []bool

	plain      []truesite.Position // a run of plain cells
	lats, lons []float64           // the same for degrees

	stats placeStats
	named map[string]space.Place // the cells that have turned out to name a site
}

// placeStats is what is counted while places are read.
type placeStats struct {
	notes journal.Tally
	times *value.TimesInUse // for cyclic times

	leftOut, far int
	farthest     space.Length
	farthestLine int
}

// take adds the counts of a later batch, and clears them there.
func (s *placeStats) take(later *placeStats) {
	s.notes.Merge(later.notes...)
	s.leftOut += later.leftOut
	s.far += later.far
	if later.farthest > s.farthest {
		s.farthest, s.farthestLine = later.farthest, later.farthestLine
	}
	if s.times == nil && later.times != nil {
		s.times = new(value.TimesInUse)
	}
	if later.times != nil {
		s.times.Merge(later.times)
	}
	*later = placeStats{notes: later.notes[:0], times: later.times}
}

// location returns where row i of the batch lies.
func (b *placeBatch) location(i int) dataset.Location {
	at := dataset.Location{Place: b.places[i]}
	if len(b.points) > 0 && b.points[i] != dataset.NoPoint {
		at.Point, at.HasPoint = b.points[i], true
	}
	if len(b.offsets) > 0 {
		at.Offset, at.LeftOut = b.offsets[i], b.leftOut[i]
	}
	return at
}

// read fills b with the places of the rows, up to the first that it refuses.
func (p *PlaceReader) read(rows []format.Record, b *placeBatch) error {
	b.places, b.points = b.places[:0], b.points[:0]
	b.offsets, b.leftOut = b.offsets[:0], b.leftOut[:0]
	switch {
	case p.positions != nil:
		return p.readPositions(rows, b)
	case p.points != nil:
		return p.points.read(rows, b)
	}
	return p.readNames(rows, b)
}

func (p *PlaceReader) readPositions(rows []format.Record, b *placeBatch) error {
	column, unit := p.sheet.Column[sheet.Position], p.sheet.Beside[sheet.Position]
	if p.cyclic && b.stats.times == nil {
		b.stats.times = new(value.TimesInUse)
	}
	for i := 0; i < len(rows); i++ {
		if unit == sheet.None {
			b.plain = p.positions.AppendPlain(b.plain[:0], rows[i:], column)
			for _, x := range b.plain {
				b.places = append(b.places, space.AtPosition(x))
			}
			i += len(b.plain)
		}
		if i == len(rows) {
			break
		}
		row := &rows[i]
		cell := sheet.ValueAt(row, column, unit)
		if b.named != nil {
			if place, ok := b.named[cell.Text]; ok {
				b.places = append(b.places, place)
				continue
			}
		}
		x, note, err := p.positions.Read(cell)
		switch {
		case err != nil:
			if err := p.readSiteName(cell.Text, b, err); err != nil {
				return p.sheet.BadCell(row, sheet.Position, err)
			}
			continue
		case note != 0:
			b.stats.notes.Add(row.Line, note.String())
		}
		if p.cyclic {
			b.stats.times.Add(x)
		}
		b.places = append(b.places, space.AtPosition(x))
	}
	return nil
}

// readSiteName adds the place of the site that a cell names. If it names none, the
// error is why the cell could not be read otherwise.
func (p *PlaceReader) readSiteName(text string, b *placeBatch, otherwise error) error {
	if errors.Is(otherwise, value.ErrUnsettled) {
		return otherwise
	}
	place, ok := b.named[text]
	if !ok {
		var err error
		if place, err = p.sites.Find(text, otherwise); err != nil {
			return err
		}
		if b.named == nil {
			b.named = map[string]space.Place{}
		}
		b.named[strings.Clone(text)] = place
	}
	b.places = append(b.places, place)
	return nil
}

// readNames finds nodes, rows of a table of distances, or sites.
func (p *PlaceReader) readNames(rows []format.Record, b *placeBatch) error {
	r := p.sheet.PlaceRole()
	find := p.space.Find
	if p.sheet.IsOfSites() {
		find = p.space.FindSite
	}
	for i := range rows {
		text := p.sheet.Text(&rows[i], r)
		place, ok := find(text)
		if !ok && p.sheet.Form == sheet.ByNode {
			place, ok = find(sheet.NodeName(text))
		}
		if ok && text != "" {
			b.places = append(b.places, place)
			if p.drawnAt != nil {
				b.points = append(b.points, p.drawnAt(&rows[i]))
			}
			continue
		}
		err := errUnknownName
		if p.sheet.Form != sheet.ByName {
			err = p.readSiteName(text, b, err)
		}
		if errors.Is(err, errUnknownName) {
			err = p.explainUnknown(text)
		}
		if err != nil {
			return p.sheet.BadCell(&rows[i], r, err)
		}
	}
	return nil
}

var errUnknownName = errors.New("is unknown")

// explainUnknown refuses a name, and offers one that differs only in its zeros or
// its case, since spreadsheets change those.
func (p *PlaceReader) explainUnknown(text string) error {
	switch p.sheet.Form {
	case sheet.BySite:
		return errors.New("is not the name of a site; correct it, or give coordinates")
	case sheet.ByName:
		return fmt.Errorf("is not in %s; give its distances there, or name the column "+
			"that matches with %s name=HEADER", p.spaceName, p.sheet.Flag())
	}
	for name := range p.space.Names() {
		if len(name) <= len(text)+mostZeros && sheet.LooseName(name) == sheet.LooseName(text) {
			return fmt.Errorf("is not a node of %s, but %s is; write it the same way in both",
				p.spaceName, format.Quote(name))
		}
	}
	return fmt.Errorf("is not a node of %s; correct it, or add an edge that leads there", p.spaceName)
}

// mostZeros is more leading zeros than any code has.
const mostZeros = 20

// A SiteIndex holds the places of the sites of each folded name.
type SiteIndex map[string][]space.Place

func (x SiteIndex) add(name string, place space.Place) {
	if name != "" {
		key := format.Fold(name)
		x[key] = append(x[key], place)
	}
}

// Find returns the place of a site, or the error notFound.
func (x SiteIndex) Find(name string, notFound error) (space.Place, error) {
	places := x[format.Fold(name)]
	if len(places) == 0 {
		return space.Place{}, notFound
	}
	for _, other := range places[1:] {
		if other != places[0] {
			return space.Place{}, errors.New("is the name of several sites; " +
				"rename them, or give the position")
		}
	}
	return places[0], nil
}

// finish warns of what was counted among so many rows.
func (p *PlaceReader) finish(stats *placeStats, rows int, j *journal.Journal) error {
	stats.notes.Report(p.sheet.Source, j)
	if p.points == nil {
		return nil
	}
	return p.points.finish(stats, rows, j)
}
