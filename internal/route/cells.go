package route

import (
	"math"
	"sync/atomic"

	"github.com/truesite/truesite/internal/geo"
)

// A cell is a cube of space, with the segments that can be the nearest to a point
// inside it. Cells are divided where many points are projected, until their lists
// are so short that reading one is several times faster than a search of the tree.
// They change no result.
type cell struct {
	children [8]atomic.Pointer[cell]
	visits   atomic.Int32 // that found no child
	segments []int32      // in order
}

const (
	// fewSegments is the length of list that is not worth dividing.
	fewSegments = 32

	// manySegments is the length of list past which the tree is faster.
	manySegments = 96

	// segmentsPerVisit sets how often a cell must be visited to earn a child, so
	// that making cells never costs much more time or memory than projecting.
	segmentsPerVisit = 64
	leastVisits      = 4

	// maxDepth, with cells of 12 m, ends the dividing where many segments are equally near.
	maxDepth = 21
)

// A cube is the extent of a cell.
type cube struct {
	centre geo.Vector
	half   float64 // of its side
}

// A path leads from the root cell, whose side runs from −2 to 2, to a point. Each
// bit of its three coordinates, from the highest on, picks a half.
type path struct{ x, y, z uint32 }

const pathUnit = 1 << 30

func pathTo(p geo.Vector) path {
	return path{x: uint32((p.X + 2) * pathUnit), y: uint32((p.Y + 2) * pathUnit), z: uint32((p.Z + 2) * pathUnit)}
}

// cube returns the extent of the cell at a depth on the path.
func (p path) cube(depth int) cube {
	half := uint32(1) << (31 - depth)
	centre := func(x uint32) float64 { return float64(x&^(2*half-1)|half)/pathUnit - 2 }
	return cube{
		centre: geo.Vector{X: centre(p.x), Y: centre(p.y), Z: centre(p.z)},
		half:   float64(half)/pathUnit + same,
	}
}

// candidates returns the segments that can be the nearest to p.
func (l *Line) candidates(p geo.Vector) []int32 {
	if math.Abs(p.X) >= 2 || math.Abs(p.Y) >= 2 {
		return l.root.segments // a planar point, half a world away
	}
	whole := pathTo(p)
	at, rest := &l.root, whole
	for depth := 1; depth <= maxDepth; depth++ {
		next := &at.children[rest.x>>31|rest.y>>31<<1|rest.z>>31<<2]
		child := next.Load()
		if child == nil {
			if !at.earnsChild() {
				break
			}
			child = &cell{segments: l.sift(at.segments, whole.cube(depth))}
			next.Store(child)
		}
		at, rest = child, path{x: rest.x << 1, y: rest.y << 1, z: rest.z << 1}
	}
	return at.segments
}

// earnsChild counts a visit, and reports whether it is time to make a child.
func (c *cell) earnsChild() bool {
	if len(c.segments) <= fewSegments {
		return false
	}
	needed := int32(max(len(c.segments)/segmentsPerVisit, leastVisits))
	return c.visits.Add(1)%needed == 0
}

// sift returns the segments that are not farther than some other from every
// point of a cube.
//
// Let q be the point of the nearest chord to the centre c, and s that of another
// chord. The squared distance to a chord is convex, so at c + δ it is at least
// |c − s|² + 2(c − s)·δ, while that to q is |c − q|² + 2(c − q)·δ + |δ|². The
// difference does not grow with the distance from the route.
func (l *Line) sift(segments []int32, c cube) []int32 {
	var nearest *capsule
	var toNearest geo.Vector
	least := math.Inf(1)
	for _, i := range segments {
		d := l.segments[i].offset(c.centre)
		if d.Dot(d) < least {
			nearest, toNearest, least = &l.segments[i], d, d.Dot(d)
		}
	}
	farthest := math.Sqrt(least) + math.Sqrt(3)*c.half

	kept := make([]int32, 0, manySegments)
	for _, i := range segments {
		s := &l.segments[i]
		d := s.offset(c.centre)
		apart := d.Minus(toNearest)
		tilt := math.Abs(apart.X) + math.Abs(apart.Y) + math.Abs(apart.Z)
		lead := d.Dot(d) - least - 2*tilt*c.half - 3*c.half*c.half
		margin := s.radius + nearest.radius + tolerance
		if lead <= margin*(2*farthest+margin) {
			kept = append(kept, i)
		}
	}
	if len(kept) == len(segments) {
		return segments
	}
	return append([]int32(nil), kept...)
}

// scan finds the nearest of at most manySegments segments. It measures the arcs
// of only those whose chords are nearly the nearest.
func (s *search) scan(segments []int32) {
	var squares [manySegments]float64
	// The bits of floats that are not negative are in their order, and the least
	// of two integers takes no branch.
	least, bulge := uint64(math.MaxUint64), uint64(0)
	for k, i := range segments {
		segment := &s.line.segments[i]
		d := segment.offset(s.p)
		squares[k] = d.Dot(d)
		least = min(least, math.Float64bits(squares[k]))
		bulge = max(bulge, math.Float64bits(segment.radius))
	}
	reach := math.Sqrt(math.Float64frombits(least)) + 2*math.Float64frombits(bulge) + tolerance
	for k, i := range segments {
		if squares[k] <= reach*reach {
			s.try(int(i))
		}
	}
}

// tolerance is a chord well above both same and any error of rounding.
const tolerance = 8 * same
