package basemap

import (
	"cmp"
	"math"

	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/space"
)

// A Grid covers a part of the globe or the plane with cells, a row at a time from
// the least y upward.
type Grid struct {
	Corner  [2]float64 `json:"corner"` // with the least x and y
	Cell    [2]float64 `json:"cell"`   // the width and the height of one
	Columns int        `json:"columns"`
	Samples `json:"-"`
}

const (
	cellsAcross = 60 // the longer side of the points' extent
	cellsAround = 8  // beyond it, since a lie may lead away from everyone
)

// Cover returns a grid of nearly square cells around some points.
func Cover(s *space.Space, points []geo.Point) *Grid {
	system, _ := s.System()
	r := ruler{planar: system.Planar}
	var extent box
	for _, p := range points {
		extent.add(r, p)
	}
	width, height := extent.size(r)
	side := cmp.Or(max(width, height), 1) / cellsAcross
	const leastNarrowing = 0.05 // keeps the cells finite at the poles
	wide := side / max(r.narrowing((extent.low.Y+extent.high.Y)/2), leastNarrowing)

	g := &Grid{
		Corner:  [2]float64{extent.low.X - cellsAround*wide, extent.low.Y - cellsAround*side},
		Cell:    [2]float64{wide, side},
		Columns: int(math.Ceil(width/side)) + 2*cellsAround,
	}
	for row := range int(math.Ceil(height/side)) + 2*cellsAround {
		for column := range g.Columns {
			middle := geo.Point{
				X: g.Corner[0] + (float64(column)+0.5)*wide,
				Y: g.Corner[1] + (float64(row)+0.5)*side,
			}
			g.Of = append(g.Of, g.add(s, r, middle))
		}
	}
	return g
}
