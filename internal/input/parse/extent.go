package parse

import (
	"math"

	"github.com/truesite/truesite/internal/geo"
)

// An extent is the box round the sites.
type extent struct {
	middle   geo.Point
	reach    geo.Point // from the middle to a corner
	near     float64   // how far beyond the box a place is no surprise
	isPlanar bool
}

func extentOf(sites []SiteRow, isPlanar bool) *extent {
	low, high := sites[0].Point, sites[0].Point
	for _, s := range sites {
		low = geo.Point{X: min(low.X, s.Point.X), Y: min(low.Y, s.Point.Y)}
		high = geo.Point{X: max(high.X, s.Point.X), Y: max(high.Y, s.Point.Y)}
	}
	e := &extent{
		middle:   geo.Point{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2},
		reach:    geo.Point{X: (high.X - low.X) / 2, Y: (high.Y - low.Y) / 2},
		isPlanar: isPlanar,
	}
	const (
		nearDegrees = 5   // some hundreds of km
		nearSizes   = 100 // on a plane, whose unit may be any, only the sites give a scale
	)
	switch size := max(high.X-low.X, high.Y-low.Y); {
	case !isPlanar:
		e.near = max(size, nearDegrees)
	case size == 0:
		e.near = math.Inf(1)
	default:
		e.near = size * nearSizes
	}
	return e
}

// holds reports whether a point of the globe is within a degree of the box.
func (e *extent) holds(p geo.Point) bool { return e.within(p, 1) }

func (e *extent) isNear(p geo.Point) bool { return e.within(p, e.near) }

func (e *extent) within(p geo.Point, margin float64) bool {
	across := math.Abs(p.X - e.middle.X)
	if !e.isPlanar && across > 180 { // round the back of the globe
		across = math.Abs(360 - across)
	}
	return across <= e.reach.X+margin && math.Abs(p.Y-e.middle.Y) <= e.reach.Y+margin
}
