package misreport

import (
	"math/rand/v2"

	"github.com/truesite/truesite/internal/geo"
)

// maxWork bounds the distances that a search of the globe or the plane measures, at
// about a second. It reaches every crossing of up to about 25 sites.
const maxWork = 20_000_000

// A chart is the globe or the plane, with the sites on it.
type chart struct {
	*lister
	geo.Surface
	vectors []geo.Vector
	extent  float64 // the longest chord from the first site
}

// surface yields places on the globe or the plane. The bisectors of the pairs of
// sites cut it into regions of one ranking each. Every region has a corner where two
// bisectors cross, unless all are parallel, so it tries points around the crossings
// and beside the midpoints.
func (l *lister) surface() {
	system, _ := l.space.System()
	c := chart{lister: l, Surface: system.Surface()}
	for _, p := range l.places {
		point, _ := l.space.Point(p)
		l.addPoint(point)
		c.vectors = append(c.vectors, c.Vector(point))
		c.extent = max(c.extent, geo.Chord(c.vectors[0], c.vectors[len(c.vectors)-1]))
	}

	m := len(c.vectors)
	const pointsPerCrossing = 16 // two crossings, four quarters, two sizes of step
	budget := maxWork / m / pointsPerCrossing
	random := rand.New(rand.NewPCG(1, 1)) // fixed, so that a result repeats
	var pairs [][2]geo.Vector
	for i, a := range c.vectors {
		for _, b := range c.vectors[:i] {
			if a != b && random.IntN(m*m/2+1) < budget {
				pairs = append(pairs, [2]geo.Vector{a, b})
			}
		}
	}
	for _, pair := range pairs {
		if !c.stopped {
			c.alongPair(pair[0], pair[1])
		}
	}
	if n := len(pairs); n*(n-1)/2 > budget {
		for i := 0; i < budget && !c.stopped; i++ {
			c.aroundCrossing(pairs[random.IntN(n)], pairs[random.IntN(n)])
		}
		return
	}
	for i := 0; i < len(pairs) && !c.stopped; i++ {
		for _, other := range pairs[:i] {
			c.aroundCrossing(pairs[i], other)
		}
	}
}

// alongPair yields points on both sides of the midpoint of two sites, and far
// beyond each, which may sway a rule that looks at distances.
func (c *chart) alongPair(a, b geo.Vector) {
	for _, share := range []float64{0.499, 0.501, -3, 4} {
		c.addVector(a.Plus(b.Minus(a).Times(share)))
	}
}

// aroundCrossing yields a point in each of the four quarters where the bisectors of
// two pairs cross.
func (c *chart) aroundCrossing(p, q [2]geo.Vector) {
	u, v := p[0].Minus(p[1]).Unit(), q[0].Minus(q[1]).Unit() // across each bisector
	normal := geo.Vector{X: u.Y*v.Z - u.Z*v.Y, Y: u.Z*v.X - u.X*v.Z, Z: u.X*v.Y - u.Y*v.X}
	const parallel = 1e-9 // as a sine
	if normal.Norm() < parallel {
		return
	}
	crossings := []geo.Vector{normal.Unit(), normal.Unit().Times(-1)}
	if c.Planar {
		a, b := u.Dot(p[0].Plus(p[1]))/2, v.Dot(q[0].Plus(q[1]))/2
		crossings = []geo.Vector{{X: (a*v.Y - b*u.Y) / normal.Z, Y: (b*u.X - a*v.X) / normal.Z}}
	}
	for _, at := range crossings {
		// A long step gives round coordinates a chance, and a short one small regions.
		for _, step := range []float64{c.extent / 100, c.extent / 10_000} {
			for _, direction := range []geo.Vector{u.Plus(v).Unit(), u.Minus(v).Unit()} {
				c.addVector(at.Plus(direction.Times(step)))
				c.addVector(at.Minus(direction.Times(step)))
			}
		}
	}
}

func (c *chart) addVector(v geo.Vector) {
	if !c.Planar {
		v = v.Unit()
	}
	c.addPoint(c.typable(c.Point(v)))
}
