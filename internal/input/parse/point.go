package parse

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/route"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/value"
)

// A pointReader puts rows with coordinates into a space. It never changes.
type pointReader struct {
	sheet *sheet.Sheet
	space *space.Space
	point func(*format.Record) (geo.Point, error)

	lat, lon *value.DegreeReader // set if plain cells can be read in runs

	joins     string        // "route" or "network", or "" on a surface
	maxOffset *space.Length // nil unless rows are left out
	far       space.Length
	sites     *extent // on a surface, where the sites lie
}

func newPointReader(s *sheet.Sheet, sp *space.Space, maxOffset *space.Length) *pointReader {
	p := &pointReader{sheet: s, space: sp, maxOffset: maxOffset, far: sp.FarOffset()}
	switch sp.Kind() {
	case space.Line:
		p.joins = "route"
	case space.Tree, space.Network:
		p.joins = "network"
	}
	system, _ := sp.System()
	switch columns := &s.Evidence.Roles; s.Form {
	case sheet.ByDegrees:
		lat, lon := columns[sheet.Lat].Degrees(), columns[sheet.Lon].Degrees()
		s.Describe(sheet.Lat, "", lat.Describe())
		s.Describe(sheet.Lon, "", lon.Describe())
		p.point = twoColumns(s, sheet.Lat, sheet.Lon, lat.Read, lon.Read)
		if s.Beside[sheet.Lat] == sheet.None && s.Beside[sheet.Lon] == sheet.None {
			p.lat, p.lon = lat, lon
		}
	case sheet.ByXY:
		unit := sheet.TableUnit(system.Unit)
		x, y := columns[sheet.X].Floats(unit), columns[sheet.Y].Floats(unit)
		s.Describe(sheet.X, s.Coordinates.System.Unit, x.Describe())
		s.Describe(sheet.Y, s.Coordinates.System.Unit, y.Describe())
		p.point = twoColumns(s, sheet.Y, sheet.X, y.Read, x.Read)
	default:
		pairs := columns[sheet.Point].Pairs(system.Planar)
		s.Describe(sheet.Point, system.Unit, pairs.Describe())
		p.point = oneColumn(s, pairs)
	}
	return p
}

// drawnAt returns the reader of coordinates that serve only for a map. A row whose
// own cannot be read is not drawn.
func drawnAt(s *sheet.Sheet) func(*format.Record) geo.Point {
	degrees := func(r sheet.Role, as value.Role) coordinateReader {
		s.Describe(r, "", "degrees, for the map alone")
		return value.NewColumn(as, s.Header[s.Column[r]]).Degrees().Read
	}
	lat, lon := degrees(sheet.Lat, value.Latitude), degrees(sheet.Lon, value.Longitude)
	point := twoColumns(s, sheet.Lat, sheet.Lon, lat, lon)
	return func(row *format.Record) geo.Point {
		if p, err := point(row); err == nil && p.OnGlobe() {
			return p
		}
		return dataset.NoPoint
	}
}

type coordinateReader = func(value.Cell) (float64, error)

func twoColumns(
	s *sheet.Sheet, yRole, xRole sheet.Role, readY, readX coordinateReader,
) func(*format.Record) (geo.Point, error) {
	return func(row *format.Record) (p geo.Point, err error) {
		if p.Y, err = readY(s.Cell(row, yRole)); err != nil {
			return p, s.BadCell(row, yRole, err)
		}
		if p.X, err = readX(s.Cell(row, xRole)); err != nil {
			return p, s.BadCell(row, xRole, err)
		}
		return p, nil
	}
}

func oneColumn(s *sheet.Sheet, pairs *value.PairReader) func(*format.Record) (geo.Point, error) {
	const wgs84 = 4326
	c := &s.Coordinates
	return func(row *format.Record) (geo.Point, error) {
		p, err := pairs.Read(s.Cell(row, sheet.Point))
		if err == nil && cmp.Or(p.SRID, wgs84) != cmp.Or(c.SRID, wgs84) {
			err = errors.New("has another coordinate system than the first rows; give all in one")
		}
		if err != nil {
			return geo.Point{}, s.BadCell(row, sheet.Point, err)
		}
		return c.Convert(geo.Point{X: p.X, Y: p.Y}), nil
	}
}

// pointAt returns the point of row i, which follows the rows that were asked for before.
func (p *pointReader) pointAt(rows []format.Record, i int, b *placeBatch) (geo.Point, error) {
	if p.lat == nil {
		return p.point(&rows[i])
	}
	if len(b.lats) == i {
		b.lats = p.lat.AppendPlain(b.lats, rows[i:], p.sheet.Column[sheet.Lat])
	}
	if len(b.lons) == i {
		b.lons = p.lon.AppendPlain(b.lons, rows[i:], p.sheet.Column[sheet.Lon])
	}
	if i < len(b.lats) && i < len(b.lons) {
		return geo.Point{X: b.lons[i], Y: b.lats[i]}, nil
	}
	point, err := p.point(&rows[i])
	if len(b.lats) == i {
		b.lats = append(b.lats, point.Y)
	}
	if len(b.lons) == i {
		b.lons = append(b.lons, point.X)
	}
	return point, err
}

func (p *pointReader) read(rows []format.Record, b *placeBatch) error {
	b.lats, b.lons = b.lats[:0], b.lons[:0]
	var err error
	for i := 0; i < len(rows) && err == nil; i++ {
		var point geo.Point
		if point, err = p.pointAt(rows, i, b); err == nil {
			b.points = append(b.points, point)
		}
	}
	n := len(b.points)
	b.places, b.offsets = slices.Grow(b.places, n)[:n], slices.Grow(b.offsets, n)[:n]
	if located := p.space.LocateAll(b.points, b.places, b.offsets); located < n {
		n, err = located, p.sheet.Source.Errorf(rows[located].Line, "%w",
			p.errOutside(b.points[located]))
	}
	for i, point := range b.points[:n] {
		offset := b.offsets[i]
		if offset > p.far || p.sites != nil && !p.sites.isNear(point) {
			if swapped := p.checkFar(point, offset, rows[i].Line, b); swapped != nil {
				n, err = i, p.sheet.Source.Errorf(rows[i].Line, "%w", swapped)
				break
			}
		}
		if p.joins != "" {
			b.leftOut = append(b.leftOut, p.count(offset, rows[i].Line, &b.stats))
		}
	}
	b.places, b.offsets = b.places[:n], b.offsets[:len(b.leftOut)]
	return err
}

// checkFar looks at a point that is far from the route, the network or the sites.
func (p *pointReader) checkFar(point geo.Point, offset space.Length, line int, b *placeBatch) error {
	if p.sites != nil {
		b.stats.notes.Add(line, "the place is very far from every site, and counts all the same; "+
			"check its coordinate system and the order of its coordinates")
	}
	if p.sheet.Coordinates.System.Planar {
		return nil // any order of the axes is in use
	}
	return p.checkSwapped(point, offset)
}

// count notes a row that is far away, and reports whether it is left out.
func (p *pointReader) count(offset space.Length, line int, stats *placeStats) bool {
	switch {
	case p.maxOffset != nil && offset > *p.maxOffset:
		stats.leftOut++
		return true
	case p.maxOffset == nil && offset > p.far:
		stats.far++
		if offset > stats.farthest {
			stats.farthest, stats.farthestLine = offset, line
		}
	}
	return false
}

func (p *pointReader) errOutside(point geo.Point) error {
	if p.sheet.Coordinates.System.Planar {
		return fmt.Errorf("x %g, y %g is past the limit of ±%.0f; use a larger unit",
			point.X, point.Y, float64(geo.MaxCoordinate))
	}
	return cmp.Or(value.CheckGlobe(point.Y, point.X),
		errors.New("this is no point of the globe; correct it"))
}

// checkSwapped refuses a far point that would be near if its latitude were its
// longitude.
func (p *pointReader) checkSwapped(point geo.Point, offset space.Length) error {
	// Nearer than this a point may just be a long way from home. Once swapped it
	// must be much nearer, and near for the size of the route.
	const leastKm, nearKm, share = 20, 50, 10

	swapped := geo.Point{X: point.Y, Y: point.X}
	if p.sites != nil {
		if !p.sites.holds(swapped) {
			return nil
		}
		return fmt.Errorf("%v is far from all sites, but among them with latitude and longitude "+
			"swapped; swap them back, here or in the sites (GeoJSON has longitude first)",
			route.FromGeo(point))
	}
	if offset <= leastKm*truesite.Unit {
		return nil
	}
	near := float64(nearKm)
	if line := p.space.Route(); line != nil {
		near = max(near, line.Length()/share)
	}
	_, swappedOffset, ok := p.space.Locate(swapped)
	if km := axis.Float(swappedOffset); ok && km < min(axis.Float(offset)/share, near) {
		return fmt.Errorf("%v is %.0f km from the %s, but %.1f km with latitude and longitude "+
			"swapped; swap them back, here or in the %[3]s (GeoJSON has longitude first)",
			route.FromGeo(point), axis.Float(offset), p.joins, km)
	}
	return nil
}

// finish accounts for the rows that lie off the route or the network.
func (p *pointReader) finish(stats *placeStats, rows int, j *journal.Journal) error {
	name, unit := p.sheet.Name, ""
	if p.space.Unit() != "" {
		unit = " " + p.space.Unit()
	}
	if system, _ := p.space.System(); p.space.Named() && !system.Planar {
		unit = " km" // the edges have lengths in a unit of their own
	}
	switch {
	case stats.leftOut > 0 && stats.leftOut == rows:
		return fmt.Errorf("%s: all %d rows are more than %v%s from the %s; "+
			"raise --max-offset, or check the %[5]s", name, rows, *p.maxOffset, unit, p.joins)
	case stats.leftOut > 0:
		j.Warnf("%s: kept %d of %d rows, and left out %d that are more than %v%s from the %s",
			name, rows-stats.leftOut, rows, stats.leftOut, *p.maxOffset, unit, p.joins)
	case stats.far > 0:
		rest := fmt.Sprintf("(over %.1f%s); only distance along the %s counts, "+
			"and --max-offset leaves such rows out", axis.Float(p.far), unit, p.joins)
		j.WarnOfPerson(
			fmt.Sprintf("%s: this row is %.1f%s from the %s, and %d of %d rows are far from it %s",
				p.sheet.Source.At(stats.farthestLine), axis.Float(stats.farthest), unit, p.joins,
				stats.far, rows, rest),
			fmt.Sprintf("%s: %d of %d rows are far from the %s %s", name, stats.far, rows, p.joins,
				rest),
		)
	}
	return nil
}
