package route

import (
	"fmt"
	"sort"

	"github.com/truesite/truesite/internal/geo"
)

// A Line is a route with a direction, indexed for projection. Any number of
// goroutines may use it.
type Line struct {
	frame
	vertices []geo.Vector
	along    []float64 // the distance from the start to each vertex
	longest  float64   // the greatest span of a segment
	segments []capsule
	tree     []capsule // of runs of segments; see build
	grid     grid

	reordered bool // its pieces claimed an order that they do not have
}

func (f *frame) newLine(vertices []geo.Vector) *Line {
	n := len(vertices) - 1
	l := &Line{
		frame:    *f,
		vertices: vertices,
		along:    make([]float64, n+1),
		segments: make([]capsule, n),
		tree:     make([]capsule, n),
	}
	for i := range n {
		l.along[i+1] = l.along[i] + f.length(geo.Chord(vertices[i], vertices[i+1]))
		l.longest = max(l.longest, l.span(i))
	}
	l.build(0, n)
	l.grid = l.newGrid()
	return l
}

// System returns the coordinate system of the line.
func (l *Line) System() geo.System { return l.system }

// Length returns the length of the line.
func (l *Line) Length() float64 { return l.along[len(l.along)-1] }

// Points returns the vertices in order.
func (l *Line) Points() []Point {
	points := make([]Point, len(l.vertices))
	for i, v := range l.vertices {
		points[i] = l.point(v)
	}
	return points
}

// At returns the point at a distance from the start, or the nearer end.
func (l *Line) At(along float64) Point { return l.point(l.at(along)) }

func (l *Line) at(along float64) geo.Vector {
	along = min(max(along, 0), l.Length())
	i := max(sort.SearchFloat64s(l.along, along)-1, 0)
	return l.toward(l.vertices[i], l.vertices[i+1], along-l.along[i])
}

// Project returns how far along the line its nearest point to p lies, and how
// far p is from there. Of equally near points it takes the first.
func (l *Line) Project(p Point) (along, offset float64) {
	c := l.cell(p)
	v := l.vector(p)
	if c == (cell{}) {
		return l.project(v, len(l.segments))
	}
	s := l.newSearch(v, len(l.segments))
	s.scan(c[0])
	if c[1] != 0 {
		s.scan(c[1])
	}
	return s.result()
}

// project looks only at the first n segments.
func (l *Line) project(p geo.Vector, n int) (along, offset float64) {
	s := l.newSearch(p, n)
	s.visit(0, len(l.segments))
	return s.result()
}

// Warning says how the shape of the line makes distances along it misleading,
// or returns "".
func (l *Line) Warning() string {
	const samples, detour = 500, 20
	if l.reordered {
		return "the parts of the track do not follow one another within --max-gap, " +
			"so they are joined where their ends meet; raise --max-gap to keep their order"
	}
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
				"places on either side of that count as up to %.1f %s apart", length, l.unit())
		}
		return fmt.Sprintf("the route doubles back: "+
			"%[1]s %.1[2]f is only %.2[3]f %[1]s from %[1]s %.1[4]f, "+
			"and a point near both goes to the nearer, or the first", l.unit(), here, apart, there)
	}
	return ""
}

// retraces reports whether a closed line comes home the way it went out.
func (l *Line) retraces() bool {
	length := l.Length()
	return l.length(geo.Chord(l.at(length/4), l.at(3*length/4))) < length/100
}
