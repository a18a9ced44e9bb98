package route

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/truesite/truesite/internal/geo"
)

// The limits on a route.
const (
	MaxPieces   = 20_000
	MaxVertices = 5_000_000
	maxLength   = 4e9 // that of a position
)

// DefaultGap is the widest gap between pieces, in km, that counts as a joint.
const DefaultGap = 0.05

// junction is the chord, about half a metre, within which ends meet in one place.
const junction = 0.0005 / geo.EarthRadius

type piece struct {
	number   int // from 1, as given
	vertices []geo.Vector
}

func (p piece) first() geo.Vector { return p.vertices[0] }
func (p piece) last() geo.Vector  { return p.vertices[len(p.vertices)-1] }

func (p piece) distance(v geo.Vector) float64 {
	return min(geo.Chord(v, p.first()), geo.Chord(v, p.last()))
}

// Chain joins pieces on the globe end to end, in whatever order and direction
// they come, and keeps the direction of the first. It bridges gaps of up to
// maxGap km, and refuses a wider gap or a branch.
func Chain(given [][]Point, maxGap float64) (*Line, error) {
	return new(frame).join(given, maxGap, false)
}

// Join is like [Chain] in any coordinate system, whose unit maxGap is in.
//
// Ordered pieces are known to follow one another, each in its own direction, like
// the segments of a recorded track. If a gap between them is too wide, they are
// chained like any others, and the line warns of that.
func Join(system geo.System, given [][]geo.Point, maxGap float64, ordered bool) (*Line, error) {
	var origin geo.Point
	pieces := make([][]Point, len(given))
	for i, piece := range given {
		for _, p := range piece {
			if !system.Surface().Contains(p) {
				return nil, fmt.Errorf("the route has a vertex at %s, which is out of range",
					system.Describe(p))
			}
			pieces[i] = append(pieces[i], FromGeo(p))
			origin = p
		}
	}
	f := newFrame(system, origin)
	line, err := f.join(pieces, maxGap, ordered)
	if err == nil && line.Length() > maxLength {
		return nil, fmt.Errorf("the route is past the limit of %.0f %s; use a larger unit",
			maxLength, f.unit())
	}
	return line, err
}

func (f *frame) join(given [][]Point, maxGap float64, ordered bool) (*Line, error) {
	pieces, err := f.clean(given)
	if err != nil {
		return nil, err
	}
	if ordered {
		if chain, ok := f.follow(pieces, maxGap); ok {
			return f.newLine(chain), nil
		}
	}
	chain, rest := pieces[0].vertices, pieces[1:]
	// Join the ends that meet before those across a gap, or a wide maxGap could
	// pull a piece to the wrong end.
	for _, reach := range []float64{min(maxGap, DefaultGapIn(f.system)), maxGap} {
		for range 2 {
			if chain, rest, err = f.extend(chain, rest, reach); err != nil {
				return nil, err
			}
			slices.Reverse(chain)
		}
	}
	line := f.newLine(chain)
	if len(rest) > 0 {
		return nil, line.stranded(rest, maxGap)
	}
	line.reordered = ordered
	return line, nil
}

// follow joins pieces as they come, unless a gap is too wide.
func (f *frame) follow(pieces []piece, maxGap float64) ([]geo.Vector, bool) {
	chain := slices.Clip(pieces[0].vertices)
	for _, p := range pieces[1:] {
		gap := geo.Chord(chain[len(chain)-1], p.first())
		if f.length(gap) > maxGap {
			return nil, false
		}
		if gap <= same {
			p.vertices = p.vertices[1:]
		}
		chain = append(chain, p.vertices...)
	}
	return chain, true
}

// clean drops repeated vertices, and pieces of no length.
func (f *frame) clean(given [][]Point) ([]piece, error) {
	if len(given) > MaxPieces {
		return nil, fmt.Errorf("the route has %d pieces, and the limit is %d; merge them in a GIS",
			len(given), MaxPieces)
	}
	var pieces []piece
	total := 0
	for i, points := range given {
		total += len(points)
		if total > MaxVertices {
			return nil, fmt.Errorf("the route is past the limit of %d vertices; "+
				"simplify it in a GIS", MaxVertices)
		}
		p := piece{number: i + 1}
		for _, point := range points {
			v := f.vector(point)
			if !f.system.Planar && len(p.vertices) > 0 && geo.Chord(p.last(), v.Times(-1)) < junction {
				return nil, fmt.Errorf("the route jumps to %v from the opposite side of the globe; "+
					"add a vertex in between", point)
			}
			if len(p.vertices) == 0 || geo.Chord(p.last(), v) > same {
				p.vertices = append(p.vertices, v)
			}
		}
		if len(p.vertices) > 1 {
			pieces = append(pieces, p)
		}
	}
	if len(pieces) == 0 {
		return nil, errors.New("the route has no length; it needs at least two different points")
	}
	return pieces, nil
}

// extend adds pieces to the end of chain for as long as one is within reach,
// and is not nearer to the chain's start.
func (f *frame) extend(chain []geo.Vector, rest []piece, reach float64) ([]geo.Vector, []piece, error) {
	for len(rest) > 0 {
		end := chain[len(chain)-1]
		next, rival := 0, 0
		least, second := math.Inf(1), math.Inf(1)
		for i, p := range rest {
			if d := p.distance(end); d < least {
				next, rival, least, second = i, next, d, least
			} else if d < second {
				rival, second = i, d
			}
		}
		p := rest[next]
		if f.length(least) > reach || p.distance(chain[0]) < least-junction {
			break
		}
		if second-least < junction {
			return nil, nil, f.branch(end, max(p.number, rest[rival].number))
		}
		if geo.Chord(end, p.first()) > least {
			slices.Reverse(p.vertices)
		}
		if least <= same {
			p.vertices = p.vertices[1:]
		}
		chain, rest = append(chain, p.vertices...), slices.Delete(rest, next, next+1)
	}
	return chain, rest, nil
}

// stranded says why the rest could not join the line.
func (l *Line) stranded(rest []piece, maxGap float64) error {
	for _, p := range rest {
		for _, end := range []geo.Vector{p.first(), p.last()} {
			if _, offset := l.project(end, len(l.vertices)-1); offset <= maxGap {
				return l.branch(end, p.number)
			}
		}
	}
	least, number, where := math.Inf(1), 0, geo.Vector{}
	for _, p := range rest {
		for _, end := range []geo.Vector{l.vertices[0], l.vertices[len(l.vertices)-1]} {
			if d := p.distance(end); d < least {
				least, number, where = d, p.number, end
			}
		}
	}
	return fmt.Errorf("the route has a gap of %.3f %s, from %v to piece %d; "+
		"close it, or bridge it with --max-gap", l.length(least), l.unit(), l.describe(where), number)
}

func (f *frame) branch(at geo.Vector, number int) error {
	return fmt.Errorf("the route has a branch at %v, where piece %d meets it; "+
		"a route is one line, so remove the branch or pick a line with --route-name",
		f.describe(at), number)
}
