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

// cutRing returns the parts of an anticlockwise ring on either side of the
// antimeridian. A ring round a pole is closed along that pole's parallel.
func cutRing(corners []geo.Point) [][]geo.Point {
	// Longitudes first run on past ±180, so that no edge jumps.
	ring := []geo.Point{corners[0]}
	for i := range corners {
		p := corners[(i+1)%len(corners)]
		p.X += 360 * math.Round((ring[i].X-p.X)/360)
		ring = append(ring, p)
	}
	first, last := ring[0], ring[len(corners)]
	if first == last {
		ring = ring[:len(corners)]
	} else {
		pole := math.Copysign(90, last.X-first.X)
		ring = append(ring, geo.Point{X: last.X, Y: pole}, geo.Point{X: first.X, Y: pole})
	}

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
