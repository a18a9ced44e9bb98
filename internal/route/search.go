package route

import (
	"math"

	"github.com/truesite/truesite/internal/geo"
)

// same is the chord, about 0.006 mm, below which two distances count as equal.
const same = 1e-12

// A capsule encloses a run of segments: all that lies within radius of the
// straight chord between the run's ends. It hugs a smooth line far more
// tightly than a box or a ball.
type capsule struct {
	from, span geo.Vector
	inverse    float64 // 1/|span|², or 0
	radius     float64
}

// offset returns the way to p from the nearest point of the capsule's chord.
func (c *capsule) offset(p geo.Vector) geo.Vector {
	x, y, z := p.X-c.from.X, p.Y-c.from.Y, p.Z-c.from.Z
	t := (x*c.span.X + y*c.span.Y + z*c.span.Z) * c.inverse
	t = (math.Abs(t) - math.Abs(t-1) + 1) / 2 // clamps t to [0, 1] with no branch
	return geo.Vector{X: x - t*c.span.X, Y: y - t*c.span.Y, Z: z - t*c.span.Z}
}

// gap returns a lower bound on the chord from p to anything in the capsule.
func (c *capsule) gap(p geo.Vector) float64 { return c.offset(p).Norm() - c.radius }

// capsule returns the capsule of the segments between vertices lo and hi. A run
// of several is kept under the vertex at which it is halved.
func (l *Line) capsule(lo, hi int) *capsule {
	if hi-lo == 1 {
		return &l.segments[lo]
	}
	return &l.tree[(lo+hi)/2]
}

// build indexes the segments between vertices lo and hi, and returns the most
// that one of them bulges from its own chord.
func (l *Line) build(lo, hi int) (bulge float64) {
	c := capsule{from: l.vertices[lo], span: l.vertices[hi].Minus(l.vertices[lo])}
	if squared := c.span.Dot(c.span); squared > 0 {
		c.inverse = 1 / squared
	}
	if hi-lo == 1 {
		bulge = l.system.Surface().Bulge(l.vertices[lo], l.vertices[hi])
	} else {
		mid := (lo + hi) / 2
		bulge = max(l.build(lo, mid), l.build(mid, hi))
	}
	var stray float64
	for _, v := range l.vertices[lo+1 : hi] {
		stray = max(stray, c.gap(v))
	}
	c.radius = stray + bulge
	*l.capsule(lo, hi) = c
	return bulge
}

// A search looks for the point of a line that is nearest to p.
type search struct {
	line  *Line
	p     geo.Vector
	limit int // visit looks only at the segments before this one

	least   float64 // the chord from p to foot
	segment int
	foot    geo.Vector
}

func (l *Line) newSearch(p geo.Vector, limit int) search {
	return search{line: l, p: p, limit: limit, least: math.Inf(1)}
}

// try measures one segment.
func (s *search) try(i int) {
	foot := s.line.system.Surface().Nearest(s.p, s.line.vertices[i], s.line.vertices[i+1])
	d := geo.Chord(s.p, foot)
	if d < s.least-same || d <= s.least+same && i < s.segment {
		s.least, s.segment, s.foot = d, i, foot
	}
}

// visit searches the tree of the segments between vertices lo and hi.
func (s *search) visit(lo, hi int) {
	if lo >= s.limit {
		return
	}
	if hi-lo == 1 {
		s.try(lo)
		return
	}
	type child struct {
		lo, hi int
		gap    float64
	}
	mid := (lo + hi) / 2
	near := child{lo: lo, hi: mid, gap: s.line.capsule(lo, mid).gap(s.p)}
	far := child{lo: mid, hi: hi, gap: s.line.capsule(mid, hi).gap(s.p)}
	if far.gap < near.gap {
		near, far = far, near
	}
	if near.gap <= s.least+2*same {
		s.visit(near.lo, near.hi)
	}
	if far.gap <= s.least+2*same {
		s.visit(far.lo, far.hi)
	}
}

// result returns how far along the line the foot is, and how far from p.
func (s *search) result() (along, offset float64) {
	l := s.line
	return l.along[s.segment] + l.length(geo.Chord(l.vertices[s.segment], s.foot)), l.length(s.least)
}

// tolerance is a chord well above both same and any error of rounding.
const tolerance = 8 * same
