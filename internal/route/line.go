package route

import (
	"fmt"
	"math"
	"sort"

	"github.com/truesite/truesite/internal/geo"
)

// A Line is a route with a direction, indexed for projection.
type Line struct {
	vertices []geo.Vector
	along    []float64 // km from the start to each vertex
	tree     []capsule // node n has the children 2n and 2n+1
}

// A capsule encloses a run of segments: all that lies within radius of the
// straight chord between the run's ends. It hugs a smooth line far more
// tightly than a box or a ball.
type capsule struct {
	from, span geo.Vector
	inverse    float64 // 1/|span|², or 0
	radius     float64
}

// gap returns a lower bound on the chord from p to anything in the capsule.
func (c *capsule) gap(p geo.Vector) float64 {
	d := p.Minus(c.from)
	t := d.Dot(c.span) * c.inverse
	if t < 0 {
		t = 0
	} else if t > 1 {
		t = 1
	}
	return geo.Chord(d, c.span.Times(t)) - c.radius
}

func newLine(vertices []geo.Vector) *Line {
	l := &Line{vertices: vertices, along: make([]float64, len(vertices)), tree: make([]capsule, 4*len(vertices))}
	for i := 1; i < len(vertices); i++ {
		l.along[i] = l.along[i-1] + geo.Km(geo.Chord(vertices[i-1], vertices[i]))
	}
	l.build(1, 0, len(vertices)-1)
	return l
}

// build indexes the segments between vertices lo and hi, and returns the most
// that one of them bulges from its own chord.
func (l *Line) build(node, lo, hi int) (bulge float64) {
	c := capsule{from: l.vertices[lo], span: l.vertices[hi].Minus(l.vertices[lo])}
	squared := c.span.Dot(c.span)
	if squared > 0 {
		c.inverse = 1 / squared
	}
	if hi-lo == 1 {
		bulge = 1 - math.Sqrt(max(1-squared/4, 0))
	} else {
		mid := (lo + hi) / 2
		bulge = max(l.build(2*node, lo, mid), l.build(2*node+1, mid, hi))
	}
	var stray float64
	for _, v := range l.vertices[lo+1 : hi] {
		stray = max(stray, c.gap(v))
	}
	c.radius = stray + bulge
	l.tree[node] = c
	return bulge
}

// Length returns the length of the line in km.
func (l *Line) Length() float64 { return l.along[len(l.along)-1] }

// Points returns the vertices in order.
func (l *Line) Points() []Point {
	points := make([]Point, len(l.vertices))
	for i, v := range l.vertices {
		points[i] = pointOf(v)
	}
	return points
}

// At returns the point at a distance from the start, or the nearer end.
func (l *Line) At(along float64) Point { return pointOf(l.at(along)) }

func (l *Line) at(along float64) geo.Vector {
	along = min(max(along, 0), l.Length())
	i := max(sort.SearchFloat64s(l.along, along)-1, 0)
	return geo.Toward(l.vertices[i], l.vertices[i+1], along-l.along[i])
}

// Project returns how far along the line its nearest point to p lies, and how
// far p is from there, both in km. Of equally near points it takes the first.
func (l *Line) Project(p Point) (along, offset float64) {
	return l.project(p.vector(), len(l.vertices)-1)
}

// project looks only at the first n segments.
func (l *Line) project(p geo.Vector, n int) (along, offset float64) {
	s := search{line: l, p: p, limit: n, least: math.Inf(1)}
	s.visit(1, 0, len(l.vertices)-1)
	return l.along[s.segment] + geo.Km(geo.Chord(l.vertices[s.segment], s.foot)), geo.Km(s.least)
}

// same is the chord, about 0.006 mm, below which two distances count as equal.
const same = 1e-12

type search struct {
	line    *Line
	p       geo.Vector
	limit   int
	least   float64
	segment int
	foot    geo.Vector
}

func (s *search) visit(node, lo, hi int) {
	if lo >= s.limit {
		return
	}
	if hi-lo == 1 {
		foot := geo.NearestOnArc(s.p, s.line.vertices[lo], s.line.vertices[hi])
		if d := geo.Chord(s.p, foot); d < s.least-same || d <= s.least+same && lo < s.segment {
			s.least, s.segment, s.foot = d, lo, foot
		}
		return
	}
	type child struct {
		node, lo, hi int
		gap          float64
	}
	mid := (lo + hi) / 2
	near := child{2 * node, lo, mid, s.line.tree[2*node].gap(s.p)}
	far := child{2*node + 1, mid, hi, s.line.tree[2*node+1].gap(s.p)}
	if far.gap < near.gap {
		near, far = far, near
	}
	if near.gap <= s.least+2*same {
		s.visit(near.node, near.lo, near.hi)
	}
	if far.gap <= s.least+2*same {
		s.visit(far.node, far.lo, far.hi)
	}
}

// Warning says how the shape of the line makes distances along it misleading,
// or returns "".
func (l *Line) Warning() string {
	const samples, detour = 500, 20
	length := l.Length()
	// Probe from the end, which is where a loop closes.
	for i := samples; i > 0; i-- {
		here := length * float64(i) / samples
		earlier := sort.SearchFloat64s(l.along, here-length/50) - 1
		if earlier < 1 {
			break
		}
		there, apart := l.project(l.at(here), earlier)
		if apart*detour >= here-there {
			continue
		}
		if i == samples && there < length/50 && !l.retraces() {
			return fmt.Sprintf("the route is a loop, and is cut open at its start: "+
				"places on either side of that count as up to %.1f km apart", length)
		}
		return fmt.Sprintf("the route doubles back: km %.1f is only %.2f km from km %.1f, "+
			"and a point near both goes to the nearer, or the first", here, apart, there)
	}
	return ""
}

// retraces reports whether a closed line comes home the way it went out.
func (l *Line) retraces() bool {
	length := l.Length()
	return geo.Km(geo.Chord(l.at(length/4), l.at(3*length/4))) < length/100
}
