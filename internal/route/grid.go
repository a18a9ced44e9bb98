package route

import (
	"math"
	"sync/atomic"

	"github.com/truesite/truesite/internal/geo"
)

// A grid divides the surroundings of a line into cells, and knows for each the few
// segments that can be the nearest to a point inside it. Reading those is several
// times faster than a search of the tree, and gives the same result.
//
// Cells are worked out a tile at a time, and only where many points are projected.
// They are small in memory, since waiting for that is most of the time.
type grid struct {
	corner        geo.Point // the least coordinates
	density       geo.Point // cells to a degree, or to a planar unit
	columns, rows int       // of tiles
	tiles         []tile
}

type tile struct {
	cells  atomic.Pointer[[tileSide * tileSide]cell]
	visits atomic.Int32 // while it has no cells
}

const (
	tileSide = 16 // in cells

	// A cell is about as wide as this many segments are long, within the bounds
	// on the tiles along the longer side of the grid.
	cellSegments       = 4
	minTiles, maxTiles = 16, 256

	// A tile is worked out once its searches have cost about as much as that does.
	tileVisits       = 100
	segmentsPerVisit = 100
)

// A cell holds two runs of segments, or none if that is too few.
type cell [2]run

// A run is the first of some consecutive segments, and in its low byte their number.
type run uint32

const maxRun = 127

func newRun(first, last int32) run { return run(first)<<8 | run(last-first+1) }

func (r run) bounds() (first, count int) { return int(r >> 8), int(r & 0xff) }

// newCell returns the cell that covers some segments, which are in order.
func newCell(segments []int32) cell {
	first, last := segments[0], segments[len(segments)-1]
	widest, before, after := int32(1), last, last
	for i := 1; i < len(segments); i++ {
		if gap := segments[i] - segments[i-1]; gap > widest {
			widest, before, after = gap, segments[i-1], segments[i]
		}
	}
	switch {
	case before-first >= maxRun || last-after >= maxRun:
		return cell{}
	case widest == 1:
		return cell{newRun(first, last)}
	}
	return cell{newRun(first, before), newRun(after, last)}
}

// newGrid lays a grid over the line, with a margin. Its extent affects only speed.
func (l *Line) newGrid() grid {
	at := l.point(l.vertices[0]).Geo()
	low, high := at, at
	for i := 0; i < len(l.vertices); i += len(l.vertices)/1000 + 1 {
		p := l.point(l.vertices[i]).Geo()
		if !l.system.Planar {
			p.X = at.X + math.Remainder(p.X-at.X, 360) // keep on across the antimeridian
		}
		at = p
		low = geo.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
		high = geo.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	step := l.steps(min(math.Abs(low.Y), math.Abs(high.Y)))
	width, height := (high.X-low.X)*step.X, (high.Y-low.Y)*step.Y
	margin := max(width, height)/4 + junction
	width, height = width+2*margin, height+2*margin

	longer := max(width, height)
	side := tileSide * cellSegments * l.Length() * l.perLength() / float64(len(l.segments))
	side = min(max(side, longer/maxTiles), longer/minTiles)
	g := grid{
		corner:  geo.Point{X: low.X - margin/step.X, Y: low.Y - margin/step.Y},
		density: geo.Point{X: tileSide * step.X / side, Y: tileSide * step.Y / side},
		columns: int(width/side) + 1,
		rows:    int(height/side) + 1,
	}
	g.tiles = make([]tile, g.columns*g.rows)
	return g
}

// cell returns the cell of a point, which is empty if it is not worked out.
func (l *Line) cell(p Point) cell {
	g := &l.grid
	east := p.Lon - g.corner.X
	if !l.system.Planar && (east < 0 || east >= 360) {
		east -= 360 * math.Floor(east/360)
	}
	x, y := east*g.density.X, (p.Lat-g.corner.Y)*g.density.Y
	inside := x >= 0 && x < float64(g.columns*tileSide) && y >= 0 && y < float64(g.rows*tileSide)
	if !inside {
		return cell{}
	}
	column, row := uint(int(x)), uint(int(y))
	t := &g.tiles[row/tileSide*uint(g.columns)+column/tileSide]
	if cells := t.cells.Load(); cells != nil {
		return cells[row%tileSide*tileSide+column%tileSide]
	}
	if int(t.visits.Add(1)) == tileVisits+len(l.segments)/segmentsPerVisit {
		all := make([]int32, len(l.segments))
		for i := range all {
			all[i] = int32(i)
		}
		cells := new([tileSide * tileSide]cell)
		whole := square{column: column - column%tileSide, row: row - row%tileSide, side: tileSide}
		l.fill(cells, whole, all)
		t.cells.Store(cells)
	}
	return cell{}
}

// A square is a block of cells.
type square struct{ column, row, side uint }

// fill works out a square of a tile, from the segments that matter to a larger one.
func (l *Line) fill(cells *[tileSide * tileSide]cell, s square, segments []int32) {
	g := &l.grid
	half := float64(s.side) / 2
	centre := Point{
		Lon: g.corner.X + (float64(s.column)+half)/g.density.X,
		Lat: g.corner.Y + (float64(s.row)+half)/g.density.Y,
	}
	step := l.steps(max(math.Abs(centre.Lat)-half/g.density.Y, 0))
	if !l.system.Planar && math.Abs(centre.Lat)+half/g.density.Y > 90 {
		step = l.steps(0) // past a pole the parallels widen again
	}
	radius := half*math.Hypot(step.X/g.density.X, step.Y/g.density.Y) + tolerance
	segments = l.sift(segments, l.vector(centre), radius)
	if s.side == 1 {
		cells[s.row%tileSide*tileSide+s.column%tileSide] = newCell(segments)
		return
	}
	if len(segments) > 4*maxRun*int(s.side) {
		return // too many to fit in its cells
	}
	side := s.side / 2
	for i := range uint(4) {
		l.fill(cells, square{column: s.column + i%2*side, row: s.row + i/2*side, side: side}, segments)
	}
}

// sift returns the segments that are not farther than some other from every
// point within a radius of a centre.
//
// Let q be the point of the nearest chord to the centre c, and s that of another
// chord. The squared distance to a chord is convex, so at c + δ it is at least
// |c − s|² + 2(c − s)·δ, while that to q is |c − q|² + 2(c − q)·δ + |δ|². What δ
// can take from the difference does not grow with the distance from the line.
func (l *Line) sift(segments []int32, centre geo.Vector, radius float64) []int32 {
	var nearest *capsule
	var toNearest geo.Vector
	least := math.Inf(1)
	for _, i := range segments {
		if d := l.segments[i].offset(centre); d.Dot(d) < least {
			nearest, toNearest, least = &l.segments[i], d, d.Dot(d)
		}
	}
	farthest := math.Sqrt(least) + radius

	kept := make([]int32, 0, min(len(segments), maxRun))
	for _, i := range segments {
		s := &l.segments[i]
		d := s.offset(centre)
		lead := d.Dot(d) - least - radius*(2*geo.Chord(d, toNearest)+radius)
		margin := s.radius + nearest.radius + tolerance // arcs stray from their chords
		if lead <= margin*(2*farthest+margin) {
			kept = append(kept, i)
		}
	}
	return kept
}
