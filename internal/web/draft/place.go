package draft

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/value"
)

// Where names a place in one of three ways, or none.
type Where struct {
	Position *string     `json:"position"` // on a line, as an exact decimal
	Point    *[2]float64 `json:"point"`    // x and y, or the longitude and the latitude
	Place    *string     `json:"place"`    // as people write it: see [Draft.Label]
}

func (d *Draft) onLine() bool { return d.Space.Kind() == space.Line }

// Move returns where a row of a table lies once it is moved.
func (d *Draft) Move(from dataset.Location, to Where, table Table) (dataset.Location, error) {
	switch {
	case to.Point != nil:
		return d.locate(geo.Point{X: to.Point[0], Y: to.Point[1]})
	case to.Place != nil && d.Space.Kind() == space.Table:
		at, err := d.find(*to.Place, table)
		from.Place = at.Place // its coordinates only serve to draw it
		return from, err
	case to.Place != nil:
		return d.find(*to.Place, table)
	case to.Position == nil:
		return from, nil
	case !d.onLine():
		return from, errors.New("a position needs a line; give a point or a place")
	}
	x, err := truesite.ParsePosition(*to.Position)
	if err != nil {
		return from, fmt.Errorf("the position %s: %w", format.Quote(*to.Position), err)
	}
	return dataset.Location{Place: space.AtPosition(x)}, nil
}

func (d *Draft) locate(p geo.Point) (dataset.Location, error) {
	system, hasPoints := d.Space.System()
	if !hasPoints {
		return dataset.Location{}, errors.New("these places have no coordinates; give one by its name")
	}
	place, offset, ok := d.Space.Locate(p)
	if !ok {
		return dataset.Location{}, fmt.Errorf("%s is off the map; correct it", system.Describe(p))
	}
	return dataset.Location{
		Place:    place,
		Point:    p,
		Offset:   offset,
		HasPoint: true,
		LeftOut:  d.base.MaxOffset != nil && offset > *d.base.MaxOffset,
	}, nil
}

// Label writes a place so that it reads back: a position, the name of a node or of a
// row of distances, "latitude, longitude" or "x, y". A site's name is read too.
func (d *Draft) Label(at dataset.Location) string {
	if d.onLine() {
		return d.base.Axis.Exact(at.Place.Position())
	}
	if name, ok := d.Space.Name(at.Place); ok && at.Offset == 0 {
		return name
	}
	p := at.Point
	if !at.HasPoint {
		p, _ = d.Space.Point(at.Place)
	}
	if system, _ := d.Space.System(); !system.Planar {
		p.X, p.Y = p.Y, p.X
	}
	return strconv.FormatFloat(p.X, 'f', -1, 64) + ", " + strconv.FormatFloat(p.Y, 'f', -1, 64)
}

// find reads what Label writes.
func (d *Draft) find(text string, table Table) (dataset.Location, error) {
	text = format.Trim(text)
	byName := d.Space.Find
	if table == Sites {
		byName = d.Space.FindSite
	}
	if place, ok := byName(text); ok {
		return dataset.Location{Place: place}, nil
	}
	if d.Space.Kind() == space.Table {
		return dataset.Location{}, fmt.Errorf("%s is not among the %s in the table of distances; "+
			"correct it", format.Quote(text), table)
	}
	at, err := d.parse(text)
	if err == nil || text == "" {
		return at, err
	}
	for _, site := range d.Sites {
		if format.Fold(site.Name) == format.Fold(text) {
			return site.Location, nil
		}
	}
	return at, err
}

// parse reads a position, or a pair of coordinates.
func (d *Draft) parse(text string) (dataset.Location, error) {
	if d.onLine() {
		frame := value.NewFrameIn(d.base.Axis.Unit, value.Options{})
		frame.Axis = d.base.Axis
		x, err := frame.Read(value.Cell{Text: text})
		if err != nil {
			return dataset.Location{}, fmt.Errorf("the position %s %w", format.Quote(text), err)
		}
		return dataset.Location{Place: space.AtPosition(x)}, nil
	}

	system, hasPoints := d.Space.System()
	first, second, _ := strings.Cut(text, ",")
	a, errA := strconv.ParseFloat(format.Trim(first), 64)
	b, errB := strconv.ParseFloat(format.Trim(second), 64)
	switch isPair := errA == nil && errB == nil; {
	case !hasPoints:
		return dataset.Location{}, fmt.Errorf("%s is no node and no site; correct it", format.Quote(text))
	case isPair && system.Planar:
		return d.locate(geo.Point{X: a, Y: b})
	case isPair:
		return d.locate(geo.Point{X: b, Y: a})
	}
	example := "a latitude and a longitude, as in 42.5, 1.52"
	if system.Planar {
		example = "x and y, as in 3.5, 12"
	}
	return dataset.Location{}, fmt.Errorf("%s is not a place; give a name, or %s",
		format.Quote(text), example)
}
