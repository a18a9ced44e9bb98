package report

import (
	"math"
	"strconv"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/display"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/space"
)

// A Place says in JSON where something is: by its position on a line, by its node
// in a table of edges, and off a line by its coordinates, if it has any.
type Place struct {
	Position *truesite.Position `json:"position,omitempty"`
	Node     string             `json:"node,omitempty"`
	Lat      *float64           `json:"lat,omitempty"`
	Lon      *float64           `json:"lon,omitempty"`
	X        *float64           `json:"x,omitempty"`
	Y        *float64           `json:"y,omitempty"`
}

// PlaceOf returns where a row is, at its own coordinates if it has any.
func PlaceOf(s *space.Space, at dataset.Location) Place {
	if s.Kind() == space.Line {
		return Place{Position: new(at.Place.Position())}
	}
	var p Place
	if s.Kind() != space.Table {
		p.Node, _ = s.Name(at.Place)
	}
	point, ok := pointOf(s, at)
	if !ok {
		return p
	}
	c := coordinates(s, point)
	if isPlanar(s) {
		p.X, p.Y = &c[0], &c[1]
	} else {
		p.Lon, p.Lat = &c[0], &c[1]
	}
	return p
}

// pointOf returns a row's own coordinates, or else those of its place.
func pointOf(s *space.Space, at dataset.Location) (geo.Point, bool) {
	if at.HasPoint {
		return at.Point, true
	}
	return s.Point(at.Place)
}

func isPlanar(s *space.Space) bool {
	system, _ := s.System()
	return system.Planar
}

// coordinates rounds a point to seven decimals, which on the globe is about a
// centimetre, and brings a longitude between -180 and 180.
func coordinates(s *space.Space, p geo.Point) [2]float64 {
	if !isPlanar(s) {
		p.X = math.Remainder(p.X, 360)
	}
	return [2]float64{math.Round(p.X*1e7) / 1e7, math.Round(p.Y*1e7) / 1e7}
}

// placeHeaders names the columns that say where something is, in a table whose
// rows are like example.
func placeHeaders(example Place) []string {
	var headers []string
	if example.Position != nil {
		headers = append(headers, "position")
	}
	if example.Node != "" {
		headers = append(headers, "node")
	}
	if example.Lat != nil {
		headers = append(headers, "lat", "lon")
	}
	if example.X != nil {
		headers = append(headers, "x", "y")
	}
	return headers
}

// cells fills such columns, and writes a position with position.
func (p Place) cells(headers []string, position func(truesite.Position) string) []string {
	number := func(x *float64) string {
		if x == nil {
			return ""
		}
		return strconv.FormatFloat(*x, 'f', -1, 64)
	}
	cells := make([]string, len(headers))
	for i, header := range headers {
		switch header {
		case "position":
			cells[i] = position(*p.Position)
		case "node":
			cells[i] = display.Inert(p.Node)
		case "lat":
			cells[i] = number(p.Lat)
		case "lon":
			cells[i] = number(p.Lon)
		case "x":
			cells[i] = number(p.X)
		case "y":
			cells[i] = number(p.Y)
		}
	}
	return cells
}
