package sheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format/crs"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/value"
)

// Coordinates say what the points of a sheet mean.
type Coordinates struct {
	crs.Reference
	SRID int // the code that its cells name, or 0
}

// FindCoordinates returns the system of a sheet that has points. Where the cells leave
// it open, it is planar if the space is.
func (s *Sheet) FindCoordinates(unit string, spaceIsPlanar bool) (Coordinates, error) {
	var c Coordinates
	switch {
	case s.Geometry != nil && s.Column[s.PlaceRole()] <= 1:
		c.System = s.Geometry.System()
	case s.Form == ByXY:
		stated := value.UnitSymbol(value.ParseHeader(s.Header[s.Column[X]]).Unit)
		c.System = geo.System{Planar: true, Unit: cmp.Or(stated, unit)}
	case s.Form == ByPair:
		return s.pairCoordinates(unit, spaceIsPlanar)
	}
	return c, nil
}

// pairCoordinates goes by the code in the cells. Well-known text without one is in
// degrees if it can be.
func (s *Sheet) pairCoordinates(unit string, spaceIsPlanar bool) (c Coordinates, err error) {
	pairs := value.NewColumn(value.Pair, "").Pairs(true)
	isText, offGlobe, total := false, 0, 0
	for i := range s.Sample {
		cell := s.Cell(&s.Sample[i], Point)
		p, err := pairs.Read(cell)
		if err != nil {
			continue
		}
		if p.SRID != 0 {
			c.SRID = p.SRID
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

// A StatedSystem is that of one file.
type StatedSystem struct {
	File   string
	System geo.System
	Sheet  *Sheet // nil for a route or a network
}

// isTyped reports whether the coordinates are bare columns of x and y, which can
// be converted to another unit.
func (s StatedSystem) isTyped() bool {
	return s.Sheet != nil && s.Sheet.Form == ByXY && s.Sheet.Geometry == nil
}

func (s StatedSystem) String() string {
	if s.Sheet != nil && s.Sheet.Geometry != nil && s.Sheet.Geometry.Reference.Conversion != "" {
		return "a projection that is read as " + s.System.String()
	}
	return s.System.String()
}

// CommonSystem returns the system that all the files share, or names two that differ.
func CommonSystem(all []StatedSystem) (geo.System, error) {
	// The best described comes first, and all others are held against it.
	detail := func(s StatedSystem) int {
		if s.System.Name+s.System.Code+s.System.Definition != "" {
			return 2
		}
		return min(len(s.System.Unit), 1)
	}
	slices.SortStableFunc(all, func(a, b StatedSystem) int { return detail(b) - detail(a) })
	best := all[0]
	for _, other := range all[1:] {
		system := other.System
		convertible := value.UnitSymbol(TableUnit(best.System.Unit)) != "" &&
			value.UnitSymbol(system.Unit) != ""
		if other.isTyped() && convertible {
			system.Unit = best.System.Unit
		}
		if !best.System.Same(system) {
			return geo.System{}, errSystems(best, other)
		}
	}
	return best.System, nil
}

func errSystems(a, b StatedSystem) error {
	cure := "export them in one system"
	typed := a
	if b.isTyped() {
		typed = b
	}
	if s := typed.Sheet; typed.isTyped() && a.System.Planar != b.System.Planar {
		cure += ", or if x and y are degrees " + s.asDegrees()
	}
	return fmt.Errorf("%s is in %v, but %s is in %v; %s", a.File, a, b.File, b, cure)
}

// WarnOfDegrees points out an x and a y that look like a longitude and a latitude:
// on the globe, within a few degrees, and either with the decimals of a GPS or within one.
func (s *Sheet) WarnOfDegrees(j *journal.Journal) {
	const leastDecimals, widest = 4, 5.0
	x := value.NewColumn(value.Longitude, "").Degrees()
	var first geo.Point
	precise, span := false, 0.0
	for i := range s.Sample {
		xCell, yCell := s.Cell(&s.Sample[i], X), s.Cell(&s.Sample[i], Y)
		lon, xErr := x.Read(xCell)
		lat, yErr := x.Read(yCell)
		p := geo.Point{X: lon, Y: lat}
		if i == 0 {
			first = p
		}
		apart := max(math.Abs(p.X-first.X), math.Abs(p.Y-first.Y))
		if xErr != nil || yErr != nil || !p.OnGlobe() || apart >= widest {
			return
		}
		mark := strings.IndexAny(xCell.Text, ".,")
		precise = precise || mark >= 0 && len(xCell.Text)-mark > leastDecimals
		span = max(span, apart)
	}
	if (precise || 0 < span && span < 1) && math.Abs(first.Y) > widest {
		j.Warnf("%s: x and y were read as a plane, but look like degrees; if they are, %s",
			s.Name, s.asDegrees())
	}
}

// asDegrees says how to have x and y read as a longitude and a latitude.
func (s *Sheet) asDegrees() string {
	return fmt.Sprintf("use %s lon=%s %[1]s lat=%[3]s", s.Flag(), s.Header[s.Column[X]],
		s.Header[s.Column[Y]])
}

// TableUnit returns the unit of a map as a table would write it. The survey foot
// differs from the foot by two parts in a million.
func TableUnit(unit string) string { return strings.TrimPrefix(unit, "US ") }
