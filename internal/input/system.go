package input

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format/crs"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/value"
)

// coordinates say what the points of a sheet mean.
type coordinates struct {
	crs.Reference
	srid int // the code that its cells name, or 0
}

// findCoordinates returns the system of a sheet that has points. Where the cells leave
// it open, it is planar if the space is.
func (s *sheet) findCoordinates(unit string, spaceIsPlanar bool) (coordinates, error) {
	var c coordinates
	switch {
	case s.geometry != nil && s.cols[s.placeRole()] <= 1:
		c.System = s.geometry.System()
	case s.form == byXY:
		stated := value.UnitSymbol(value.ParseHeader(s.header[s.cols[roleX]]).Unit)
		c.System = geo.System{Planar: true, Unit: cmp.Or(stated, unit)}
	case s.form == byPair:
		return s.pairCoordinates(unit, spaceIsPlanar)
	}
	return c, nil
}

// pairCoordinates goes by the code in the cells. Well-known text without one is in
// degrees if it can be.
func (s *sheet) pairCoordinates(unit string, spaceIsPlanar bool) (c coordinates, err error) {
	pairs := value.NewColumn(value.Pair, "").Pairs(true)
	isText, offGlobe, total := false, 0, 0
	for i := range s.Sample {
		cell := s.cell(&s.Sample[i], rolePoint)
		p, err := pairs.Read(cell)
		if err != nil {
			continue
		}
		if p.SRID != 0 {
			c.srid = p.SRID
			if c.Reference, err = crs.FromCode(p.SRID); err != nil {
				return c, s.Source.Errorf(s.Sample[i].Line, "%w", err)
			}
			return c, nil
		}
		isText = isText || strings.HasPrefix(strings.ToUpper(cell.Text), "POINT")
		total++
		if !(geo.Point{X: p.X, Y: p.Y}).OnGlobe() && !(geo.Point{X: p.Y, Y: p.X}).OnGlobe() {
			offGlobe++
		}
	}
	if isText && (spaceIsPlanar || 2*offGlobe > total) || spaceIsPlanar && 2*offGlobe > total {
		c.System = geo.System{Planar: true, Unit: unit}
	}
	return c, nil
}

// A statedSystem is that of one file.
type statedSystem struct {
	file   string
	system geo.System
	sheet  *sheet // nil for a route or a network
}

// isTyped reports whether the coordinates are bare columns of x and y, which can
// be converted to another unit.
func (s statedSystem) isTyped() bool {
	return s.sheet != nil && s.sheet.form == byXY && s.sheet.geometry == nil
}

// commonSystem returns the system that all the files share, or names two that differ.
func commonSystem(all []statedSystem) (geo.System, error) {
	// The best described comes first, and all others are held against it.
	detail := func(s statedSystem) int {
		if s.system.Name+s.system.Code+s.system.Definition != "" {
			return 2
		}
		return min(len(s.system.Unit), 1)
	}
	slices.SortStableFunc(all, func(a, b statedSystem) int { return detail(b) - detail(a) })
	best := all[0]
	for _, other := range all[1:] {
		system := other.system
		convertible := value.UnitSymbol(tableUnit(best.system.Unit)) != "" &&
			value.UnitSymbol(system.Unit) != ""
		if other.isTyped() && convertible {
			system.Unit = best.system.Unit
		}
		if !best.system.Same(system) {
			return geo.System{}, errSystems(best, other)
		}
	}
	return best.system, nil
}

func errSystems(a, b statedSystem) error {
	cure := "export them in one system"
	if b.system.Planar == a.system.Planar {
		return fmt.Errorf("%s is in %v, but %s is in %v; %s", a.file, a.system, b.file, b.system, cure)
	}
	for _, s := range []statedSystem{a, b} {
		if s.isTyped() {
			flag, header := s.sheet.naming.kind.columnFlag, s.sheet.header
			cure += fmt.Sprintf(", or if x and y are degrees use %s lon=%s %s lat=%s",
				flag, header[s.sheet.cols[roleX]], flag, header[s.sheet.cols[roleY]])
		}
	}
	return fmt.Errorf("%s is in %v, but %s is in %v; %s", a.file, a.system, b.file, b.system, cure)
}

// warnOfDegrees points out an x and a y that look like a longitude and a latitude:
// on the globe, within a few degrees, and with the decimals of a GPS.
func (s *sheet) warnOfDegrees(j *journal) {
	const leastDecimals, widest = 4, 5.0
	x := value.NewColumn(value.Longitude, "").Degrees()
	var first geo.Point
	precise := false
	for i := range s.Sample {
		xCell, yCell := s.cell(&s.Sample[i], roleX), s.cell(&s.Sample[i], roleY)
		lon, xErr := x.Read(xCell)
		lat, yErr := x.Read(yCell)
		p := geo.Point{X: lon, Y: lat}
		if i == 0 {
			first = p
		}
		isNear := max(p.X-first.X, first.X-p.X, p.Y-first.Y, first.Y-p.Y) < widest
		if xErr != nil || yErr != nil || !p.OnGlobe() || !isNear {
			return
		}
		mark := strings.IndexAny(xCell.Text, ".,")
		precise = precise || mark >= 0 && len(xCell.Text)-mark > leastDecimals
	}
	if precise && max(first.Y, -first.Y) > widest {
		flag := s.naming.kind.columnFlag
		j.warnf("%s: x and y were read as a plane, but look like degrees; if they are, "+
			"use %s lon=%s %s lat=%s", s.name, flag, s.header[s.cols[roleX]], flag, s.header[s.cols[roleY]])
	}
}
