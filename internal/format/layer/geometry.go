package layer

import (
	"math"
	"slices"

	"github.com/truesite/truesite/internal/geo"
)

// A Kind is a set of the three sorts of geometry.
type Kind uint8

// The sorts of geometry.
const (
	Points Kind = 1 << iota
	Lines
	Polygons

	// Places are the geometries that can stand for a row of a table.
	Places = Points | Polygons
	// Any is the kind of a layer that does not declare what it holds.
	Any = Points | Lines | Polygons
)

// String names the kind, as in "points and lines".
func (k Kind) String() string {
	return [...]string{
		"empty", "points", "lines", "points and lines",
		"polygons", "points and polygons", "lines and polygons", "mixed",
	}[k&Any]
}

// A Polygon is a list of rings, which need not repeat their first point. A
// point is inside it if an odd number of rings enclose it, so neither the order
// of the rings nor their direction matters.
type Polygon [][]geo.Point

// A Geometry is the shape of one feature, with its collections flattened and
// without heights or measures.
type Geometry struct {
	Points   []geo.Point
	Lines    [][]geo.Point
	Polygons []Polygon

	// Nodes identifies each vertex of Lines, where a format joins lines by the
	// identity of their nodes. Otherwise it is nil.
	Nodes [][]int64
}

// AddLine adds a line, unless it is empty.
func (g *Geometry) AddLine(line []geo.Point) {
	if len(line) > 0 {
		g.Lines = append(g.Lines, line)
	}
}

// AddPolygon adds a polygon, unless it is empty.
func (g *Geometry) AddPolygon(p Polygon) {
	p = slices.DeleteFunc(p, func(ring []geo.Point) bool { return len(ring) == 0 })
	if len(p) > 0 {
		g.Polygons = append(g.Polygons, p)
	}
}

// Kind returns the sorts of geometry that g holds.
func (g *Geometry) Kind() Kind {
	var k Kind
	if len(g.Points) > 0 {
		k |= Points
	}
	if len(g.Lines) > 0 {
		k |= Lines
	}
	if len(g.Polygons) > 0 {
		k |= Polygons
	}
	return k
}

// innerPoint returns a point inside the polygons: the centroid of their largest
// ring if that is inside, and otherwise the middle of their widest stretch at
// about that height. Polygons without any area give one of their vertices.
func innerPoint(polygons []Polygon) geo.Point {
	all := slices.Concat(polygons...) // as a Shapefile has them
	largest, centre, largestArea := all[0], all[0][0], 0.0
	for _, ring := range all {
		if c, area := ringCentroid(ring); area > largestArea {
			largest, centre, largestArea = ring, c, area
		}
	}
	for _, p := range []Polygon{all, {largest}} { // parts that repeat cancel each other
		if inner, ok := p.pointNear(centre); ok {
			return inner
		}
	}
	return largest[0]
}

// ringCentroid applies the shoelace formula, about the first vertex so that
// large coordinates lose no digits.
func ringCentroid(ring []geo.Point) (centre geo.Point, area float64) {
	origin := ring[0]
	var x, y, twice float64
	for i := 2; i < len(ring); i++ {
		ax, ay := ring[i-1].X-origin.X, ring[i-1].Y-origin.Y
		bx, by := ring[i].X-origin.X, ring[i].Y-origin.Y
		cross := float64(ax*by) - float64(ay*bx) // not fused, so that every machine agrees
		twice += cross
		x += float64((ax + bx) * cross)
		y += float64((ay + by) * cross)
	}
	if twice == 0 {
		return origin, 0
	}
	return geo.Point{X: origin.X + x/(3*twice), Y: origin.Y + y/(3*twice)}, math.Abs(twice) / 2
}

// crossings returns, from left to right, where the rings cross the height y.
func (p Polygon) crossings(y float64) []float64 {
	var xs []float64
	for _, ring := range p {
		a := ring[len(ring)-1]
		for _, b := range ring {
			if (a.Y > y) != (b.Y > y) {
				xs = append(xs, a.X+(y-a.Y)*(b.X-a.X)/(b.Y-a.Y))
			}
			a = b
		}
	}
	slices.Sort(xs)
	return xs
}

func (p Polygon) contains(q geo.Point) bool {
	left, _ := slices.BinarySearch(p.crossings(q.Y), q.X)
	return left%2 == 1
}

// surrounds reports whether p contains q, and also the points a step to each side.
func (p Polygon) surrounds(q geo.Point, step float64) bool {
	for _, offset := range [...]geo.Point{{}, {X: -step}, {X: step}, {Y: -step}, {Y: step}} {
		if !p.contains(geo.Point{X: q.X + offset.X, Y: q.Y + offset.Y}) {
			return false
		}
	}
	return true
}

// pointNear returns q if it is inside p and off its border, and otherwise the
// middle of the widest stretch at about its height.
func (p Polygon) pointNear(q geo.Point) (geo.Point, bool) {
	bottom, top := math.Inf(1), math.Inf(-1)
	for y := range p.heights {
		bottom, top = min(bottom, y), max(top, y)
	}
	const border = 1e-6 // of the height: a point this near the border counts as on it
	if p.surrounds(q, border*(top-bottom)) {
		return q, true
	}

	// A height between those of two vertices cannot run along an edge.
	below, above := bottom, top
	for y := range p.heights {
		if y <= q.Y && y < top {
			below = max(below, y)
		} else if y > bottom {
			above = min(above, y)
		}
	}
	inner, widest := geo.Point{Y: below + (above-below)/2}, 0.0
	for xs := p.crossings(inner.Y); len(xs) >= 2; xs = xs[2:] {
		if width := xs[1] - xs[0]; width > widest {
			inner.X, widest = xs[0]+width/2, width
		}
	}
	return inner, widest > 0
}

// heights yields the y of each vertex.
func (p Polygon) heights(yield func(float64) bool) {
	for _, ring := range p {
		for _, vertex := range ring {
			if !yield(vertex.Y) {
				return
			}
		}
	}
}
