package network

import (
	"cmp"
	"math"

	"github.com/truesite/truesite/internal/geo"
)

// An index finds the segment that is nearest to a point. It is a tree of boxes
// around vectors, so the antimeridian and the poles need no special case.
type index struct {
	*vertices
	segments []segment
	boxes    []box // the root comes first, and the two children of a box lie side by side
	slack    float64
}

// A segment is the line of a link. Its end a comes before b in the order of
// vertices, so no rounding depends on the direction in which it was drawn.
type segment struct {
	a, b  int32
	edge  int32
	entry int32 // in the network's path, of whichever end comes first there
}

type box struct {
	low, high  geo.Vector
	start, end int32 // its segments
	child      int32 // the first of its two, or 0 in a leaf
}

// leafSize balances the boxes to open against the segments to measure.
const leafSize = 6

func newIndex(j job, vs *vertices, segments []segment) *index {
	x := &index{vertices: vs, segments: segments, boxes: make([]box, 1, 1+len(segments)*2/3)}
	centres := make([]geo.Vector, len(segments))
	for i, s := range segments {
		centres[i] = vs.vectors[s.a].Plus(vs.vectors[s.b])
	}
	x.build(j, centres, 0, 0, int32(len(segments)))
	// Allow for the rounding of a foot, which is in proportion to the coordinates.
	x.slack = 1e-13 * max(x.boxes[0].low.Norm(), x.boxes[0].high.Norm())
	return x
}

func emptyBox() box {
	inf := math.Inf(1)
	return box{low: geo.Vector{X: inf, Y: inf, Z: inf}, high: geo.Vector{X: -inf, Y: -inf, Z: -inf}}
}

// include widens the box to hold another, which is given by its corners.
func (b *box) include(low, high geo.Vector) {
	b.low = geo.Vector{X: min(b.low.X, low.X), Y: min(b.low.Y, low.Y), Z: min(b.low.Z, low.Z)}
	b.high = geo.Vector{X: max(b.high.X, high.X), Y: max(b.high.Y, high.Y), Z: max(b.high.Z, high.Z)}
}

// squaredGap returns the square of the distance from p to the box.
func (b *box) squaredGap(p geo.Vector) float64 {
	// Each sum is twice the gap on its axis: x + |x| is 2·max(x, 0), with no branch.
	below, above := b.low.Minus(p), p.Minus(b.high)
	x := (below.X + math.Abs(below.X)) + (above.X + math.Abs(above.X))
	y := (below.Y + math.Abs(below.Y)) + (above.Y + math.Abs(above.Y))
	z := (below.Z + math.Abs(below.Z)) + (above.Z + math.Abs(above.Z))
	return (x*x + y*y + z*z) / 4
}

// build sets a box to that of a range of segments, and adds all boxes inside it.
func (x *index) build(j job, centres []geo.Vector, at, start, end int32) {
	b := emptyBox()
	b.start, b.end = start, end
	switch {
	case end-start <= leafSize:
		for _, s := range x.segments[start:end] {
			from, to := x.vectors[s.a], x.vectors[s.b]
			bulge := x.surface.Bulge(from, to)
			margin := geo.Vector{X: bulge, Y: bulge, Z: bulge}
			b.include(from.Minus(margin), from.Plus(margin))
			b.include(to.Minus(margin), to.Plus(margin))
		}
	case end-start > 1<<12 && j.ctx.Err() != nil: // small boxes are not worth the asking
	default:
		middle := start + split(centres[start:end], x.segments[start:end])
		b.child = int32(len(x.boxes))
		x.boxes = append(x.boxes, box{}, box{})
		x.build(j, centres, b.child, start, middle)
		x.build(j, centres, b.child+1, middle, end)
		for _, child := range x.boxes[b.child:][:2] {
			b.include(child.low, child.high)
		}
	}
	x.boxes[at] = b
}

// split moves the segments on one side of a plane to the front, and returns how
// many those are. The plane halves the longest side of a sample's box.
func split(centres []geo.Vector, segments []segment) int32 {
	const samples = 16
	b := emptyBox()
	for i := 0; i < len(centres); i += len(centres)/samples + 1 {
		b.include(centres[i], centres[i])
	}
	size := b.high.Minus(b.low)
	axis := geo.Vector{Z: 1}
	if size.X >= max(size.Y, size.Z) {
		axis = geo.Vector{X: 1}
	} else if size.Y >= size.Z {
		axis = geo.Vector{Y: 1}
	}
	middle := b.low.Plus(b.high).Dot(axis) / 2
	front := 0
	for i, c := range centres {
		if c.Dot(axis) < middle {
			centres[i], centres[front] = centres[front], c
			segments[i], segments[front] = segments[front], segments[i]
			front++
		}
	}
	if front == 0 || front == len(centres) {
		front = len(centres) / 2
	}
	return int32(front)
}

func (x *index) before(s, t segment) bool {
	return cmp.Or(x.compare(s.a, t.a), x.compare(s.b, t.b)) < 0
}

// A hit is the point of a segment that is nearest to another point.
type hit struct {
	segment
	foot  geo.Vector
	chord float64
}

// nearest returns the nearest point to p within a chord of reach, on a segment
// that skip, if there is one, does not refuse. Of equally near segments it takes
// the one with the first ends.
func (x *index) nearest(p geo.Vector, reach float64, skip func(segment) bool) (hit, bool) {
	type pending struct {
		box        int32
		squaredGap float64
	}
	best, found := hit{chord: reach}, false
	limit := (reach + x.slack) * (reach + x.slack)
	stack := append(make([]pending, 0, 64), pending{})
	for len(stack) > 0 {
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if next.squaredGap > limit {
			continue
		}
		b := &x.boxes[next.box]
		if b.child != 0 {
			near := pending{box: b.child, squaredGap: x.boxes[b.child].squaredGap(p)}
			far := pending{box: b.child + 1, squaredGap: x.boxes[b.child+1].squaredGap(p)}
			if far.squaredGap < near.squaredGap {
				near, far = far, near
			}
			stack = append(stack, far, near)
			continue
		}
		// Fetch all ends first, so that the waits for memory overlap.
		var ends [leafSize][2]geo.Vector
		for i, s := range x.segments[b.start:b.end] {
			ends[i] = [2]geo.Vector{x.vectors[s.a], x.vectors[s.b]}
		}
		for i, s := range x.segments[b.start:b.end] {
			foot := x.surface.Nearest(p, ends[i][0], ends[i][1])
			chord := geo.Chord(p, foot)
			if chord > best.chord || skip != nil && skip(s) {
				continue
			}
			if !found || chord < best.chord || x.before(s, best.segment) {
				best, found = hit{segment: s, foot: foot, chord: chord}, true
				limit = (chord + x.slack) * (chord + x.slack)
			}
		}
	}
	return best, found
}
