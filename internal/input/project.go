package input

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/route"
)

// A projector puts the rows of one sheet on the route.
type projector struct {
	*walker
	leftOut, far int
	farthest     truesite.Position
	farthestLine int
}

// toMillimetre is where floating point ends: all that follows is exact.
func toMillimetre(km float64) truesite.Position {
	return truesite.Position(math.Round(km*1e6)) * (truesite.Unit / 1e6)
}

// farKm is the offset from which a point counts as far from the line.
func farKm(line *route.Line) float64 { return min(max(line.Length()/50, 1.5), 50) }

func (p *projector) project(r record) (Place, error) {
	point, err := p.point(r)
	if err != nil {
		return Place{}, cmp.Or(p.doubt, err) // the sums of coordinates are seldom on the globe
	}
	line := p.loader.route
	along, offset := line.Project(point)
	if offset > max(farKm(line), 20) && point.Swapped().Valid() {
		if _, swapped := line.Project(point.Swapped()); swapped < min(offset/10, max(line.Length()/10, 50)) {
			return Place{}, p.errorf(r.line, "%v is %.0f km from the route, but %.1f km with latitude and longitude swapped; "+
				"swap them back, here or in the route (GeoJSON has longitude first)", point, offset, swapped)
		}
	}
	place := Place{Position: toMillimetre(along), Point: &point, Offset: toMillimetre(offset)}
	if limit := p.loader.maxOffset; limit != nil && place.Offset > *limit {
		place.LeftOut = true
		p.leftOut++
	} else if offset > farKm(line) && limit == nil {
		if p.far++; place.Offset > p.farthest {
			p.farthest, p.farthestLine = place.Offset, r.line
		}
	}
	return place, nil
}

func (p *projector) point(r record) (point route.Point, err error) {
	var ok bool
	if column := p.cols[rolePoint]; column >= 0 {
		if point, ok = parsePair(r.cell(column).text); !ok {
			return point, p.badCell(r, rolePoint, errors.New("is not a latitude and a longitude; write them as in 52.12, 20.75"))
		}
		if name, _ := splitHeader(p.header[column]); name == "lon lat" || name == "lng lat" || name == "longitude latitude" {
			point = point.Swapped()
		}
	} else if point.Lat, ok = parseDegrees(r.cell(p.cols[roleLat]).text, "NS"); !ok {
		return point, p.badCell(r, roleLat, errors.New("is not a latitude; write degrees, such as 52.12 or 52.12 N"))
	} else if point.Lon, ok = parseDegrees(r.cell(p.cols[roleLon]).text, "EW"); !ok {
		return point, p.badCell(r, roleLon, errors.New("is not a longitude; write degrees, such as 20.75 or 20.75 E"))
	}
	if err := checkPoint(point); err != nil {
		return point, p.errorf(r.line, "%w", err)
	}
	return point, nil
}

// finish accounts for the rows that lie off the route.
func (p *projector) finish(rows int) error {
	l := p.loader
	switch {
	case p.leftOut > 0 && p.leftOut == rows:
		return fmt.Errorf("%s: all %d rows are more than %v km from the route; raise --max-offset, or check the route",
			p.name, rows, *l.maxOffset)
	case p.leftOut > 0:
		l.warn("%s: kept %d of %d rows, and left out %d that are more than %v km from the route",
			p.name, rows-p.leftOut, rows, p.leftOut, *l.maxOffset)
	case p.far > 0:
		l.warn("%s: this row is %.1f km from the route, and %d of %d rows are far from it (over %.1f km); "+
			"only distance along the route counts, and --max-offset leaves such rows out",
			p.at(p.farthestLine), axis.Float(p.farthest), p.far, rows, farKm(l.route))
	}
	return nil
}
