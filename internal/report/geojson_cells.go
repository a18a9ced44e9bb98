package report

import (
	"math"

	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/picture"
)

// cells adds the people in aggregate, in the cells of the map.
func (c *featureCollection) cells(m *picture.Map) {
	cells, hidden := m.Cells()
	c.HiddenWeight = hidden
	for _, cell := range cells {
		rings := [][]geo.Point{cell.Corners[:]}
		if !isPlanar(c.space) {
			rings = cutRing(cell.Corners[:])
		}
		var polygons [][][][2]float64
		for _, ring := range rings {
			var closed [][2]float64
			for i := range len(ring) + 1 {
				closed = append(closed, coordinates(c.space, ring[i%len(ring)]))
			}
			polygons = append(polygons, [][][2]float64{closed})
		}
		g := geometry{Type: "MultiPolygon", Coordinates: polygons}
		if len(polygons) == 1 {
			g = geometry{Type: "Polygon", Coordinates: polygons[0]}
		}
		c.add(g, properties{"kind": "demand", "weight": cell.Weight, "side": cell.Side})
	}
}

// unwrapRing returns an anticlockwise ring with longitudes that run on past ±180, so
// that no edge jumps. An edge through a pole becomes three, one of them along the
// pole's parallel. No cell has a pole inside, since a meridian is a line of the grid.
func unwrapRing(corners []geo.Point) []geo.Point {
	const tolerance = 1e-6 // degrees
	atPole := func(p geo.Point) bool { return math.Abs(p.Y) > 90-tolerance }
	var ring []geo.Point
	var longitude float64
	for i, p := range corners {
		if atPole(p) {
			continue
		}
		if ring == nil {
			longitude = p.X
		}
		ring = append(ring, geo.Point{X: longitude, Y: p.Y})

		next := corners[(i+1)%len(corners)]
		viaPole := atPole(next)
		if viaPole {
			next = corners[(i+2)%len(corners)]
		}
		turn := math.Remainder(next.X-p.X, 360)
		if viaPole || math.Abs(turn) > 180-tolerance {
			pole := math.Copysign(90, p.Y+next.Y)
			turn = math.Copysign(turn, -pole) // westward along the top, eastward along the bottom
			ring = append(ring, geo.Point{X: longitude, Y: pole}, geo.Point{X: longitude + turn, Y: pole})
		}
		longitude += turn
	}
	return ring
}

// cutRing returns the parts of an anticlockwise ring on either side of the antimeridian.
func cutRing(corners []geo.Point) [][]geo.Point {
	ring := unwrapRing(corners)
	var parts [][]geo.Point
	for _, shift := range []float64{-360, 0, 360} {
		shifted := make([]geo.Point, len(ring))
		for i, p := range ring {
			shifted[i] = geo.Point{X: p.X + shift, Y: p.Y}
		}
		if part := clipRing(clipRing(shifted, 180), -180); len(part) >= 3 {
			parts = append(parts, part)
		}
	}
	return parts
}

// clipRing cuts off what lies beyond the longitude 180 or -180.
func clipRing(ring []geo.Point, edge float64) []geo.Point {
	var kept []geo.Point
	for i, p := range ring {
		next := ring[(i+1)%len(ring)]
		if p.X/edge <= 1 {
			kept = append(kept, p)
		}
		if (p.X-edge)*(next.X-edge) < 0 {
			kept = append(kept, geo.Point{X: edge, Y: p.Y + (next.Y-p.Y)*(edge-p.X)/(next.X-p.X)})
		}
	}
	return kept
}
