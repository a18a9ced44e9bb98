package route

import (
	"math"

	"github.com/truesite/truesite/internal/geo"
)

// A scan searches a run of segments, and measures only one or two of them.
type scan struct {
	first, count int
	likely       int                 // the segment to try first, counted from first
	squares      [maxRun + 1]float64 // of the chords from the point to the vertices
}

// scan searches a run.
func (s *search) scan(r run) {
	var sc scan
	s.guess(&sc, r)
	s.try(sc.first + sc.likely)
	s.confirm(&sc)
}

// guess starts a scan, and picks the likelier segment at the nearest vertex.
func (s *search) guess(sc *scan, r run) {
	sc.first, sc.count = r.bounds()
	// The bits of floats that are not negative are in their order, and the least
	// of two integers takes no branch. The lowest bits make room for the index.
	p, least := s.p, uint64(math.MaxUint64)
	for i, v := range s.line.vertices[sc.first:][:sc.count+1] {
		d := p.Minus(v)
		sc.squares[i&maxRun] = d.Dot(d)
		least = min(least, math.Float64bits(d.Dot(d))&^maxRun|uint64(i))
	}
	i := int(least & maxRun)
	before, after := sc.squares[max(i-1, 0)], sc.squares[min(i+1, sc.count)]
	i -= int(math.Float64bits(before-after) >> 63)
	sc.likely = min(max(i, 0), sc.count-1)
}

// confirm tries the other segments that could be as near as the likely one. Along
// a segment of length L, the squared chord to p curves no more than t² does. So it
// is at least (1−t)A + tB − t(1−t)L², where A and B are its values at the ends.
func (s *search) confirm(sc *scan) {
	l := s.line
	bound := (s.least + tolerance) * (s.least + tolerance)

	// List those with an end that is near enough, with no branch to mispredict.
	var near [maxRun + 1]uint8
	n, hopeless := 0, bound+l.longest*l.longest/4
	wasNear := math.Float64bits(sc.squares[0]-hopeless) >> 63
	for i, square := range sc.squares[1 : sc.count+1] {
		isNear := math.Float64bits(square-hopeless) >> 63
		near[n&maxRun] = uint8(i)
		n += int(wasNear | isNear)
		wasNear = isNear
	}

	for _, k := range near[:n] {
		if int(k) == sc.likely {
			continue
		}
		i := sc.first + int(k)
		a, b := sc.squares[k], sc.squares[k+1]
		length := l.span(i)
		curve := length * length
		t := min(max((a-b+curve)/(2*curve), 0), 1)
		if (1-t)*a+t*b-t*(1-t)*curve <= bound {
			s.try(i)
		}
	}
}

// span returns a little more than the length of a segment, among vectors.
func (l *Line) span(i int) float64 { return (l.along[i+1]-l.along[i])*l.perLength() + tolerance }

// ProjectAll gives found what [Line.Project] returns for each point. It is faster:
// it takes each step for many points at once, so that their waits overlap.
func (l *Line) ProjectAll(points []geo.Point, found func(i int, along, offset float64)) {
	const batch = 32
	var (
		cells    [batch]cell
		searches [batch]search
		scans    [batch]scan
	)
	for start := 0; start < len(points); start += batch {
		some := points[start:min(start+batch, len(points))]
		for i, p := range some {
			cells[i] = l.cell(FromGeo(p))
		}
		for i, p := range some {
			searches[i] = l.newSearch(l.vector(FromGeo(p)), len(l.segments))
		}
		for i := range some {
			searches[i].guess(&scans[i], cells[i][0])
		}
		for i := range some {
			if cells[i] == (cell{}) {
				searches[i].visit(0, len(l.segments))
			} else {
				searches[i].try(scans[i].first + scans[i].likely)
			}
		}
		for i := range some {
			searches[i].confirm(&scans[i])
			if cells[i][1] != 0 {
				searches[i].scan(cells[i][1])
			}
		}
		for i := range some {
			along, offset := searches[i].result()
			found(start+i, along, offset)
		}
	}
}
