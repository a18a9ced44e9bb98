// Package basemap prepares a space for the page's map: its lines cut into short
// stretches, or a grid over its surface. Each stretch and each cell has a place
// that stands for it when reports are tried.
package basemap

import (
	"context"
	"math"

	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/space"
)

const (
	// mostSamples is about as many reports as two cores try in a second.
	mostSamples = 6000

	// stretchesAcross makes a stretch a few pixels long when the whole map is shown.
	stretchesAcross = 160

	// mostVertices is about as many as a browser redraws while the map is panned.
	mostVertices = 300_000
)

// Samples are the places that stand for the parts of a map. Several parts may
// share one.
type Samples struct {
	Places []space.Place
	Of     []int // for each part, an index into Places, or -1
}

// Roads are the lines of a route or a network.
type Roads struct {
	Stretches [][]float64 // each has x and y for one vertex after another
	Samples
}

// Cut returns the roads of a space, which may have none.
func Cut(ctx context.Context, s *space.Space) (*Roads, error) {
	system, _ := s.System()
	c := cutter{ruler: ruler{planar: system.Planar}}
	var extent box
	var total float64
	var vertices int
	for line := range s.Lines() {
		for _, p := range line {
			extent.add(c.ruler, p)
		}
		total += c.length(line)
		vertices += len(line)
	}
	c.longest = max(extent.diagonal(c.ruler)/stretchesAcross, 2*total/mostSamples)
	if vertices > mostVertices {
		c.shortest = total / mostVertices
	}
	for line := range s.Lines() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.cut(line)
	}
	return &Roads{Stretches: c.stretches, Samples: sample(s, c.middles, c.ruler, extent)}, nil
}

// A cutter divides lines into stretches.
type cutter struct {
	ruler
	longest  float64 // of a stretch
	shortest float64 // of a step between two vertices that are kept

	stretches [][]float64
	middles   []geo.Point
}

// cut divides a line into stretches of equal length.
func (c *cutter) cut(line []geo.Point) {
	length := c.length(line)
	if length == 0 {
		return
	}
	count := math.Ceil(length / c.longest)
	w := walk{ruler: c.ruler, line: line, at: line[0], next: 1}
	for range int(count) {
		kept := w.at
		stretch := appendPoint(nil, kept)
		visit := func(p geo.Point) {
			if c.distance(kept, p) > c.shortest {
				stretch, kept = appendPoint(stretch, p), p
			}
		}
		w.advance(length/count/2, visit)
		c.middles = append(c.middles, w.at)
		w.advance(length/count/2, visit)
		c.stretches = append(c.stretches, appendPoint(stretch, w.at))
	}
}

// appendPoint keeps six decimals, which on the globe is about a decimetre.
func appendPoint(to []float64, p geo.Point) []float64 {
	return append(to, math.Round(p.X*1e6)/1e6, math.Round(p.Y*1e6)/1e6)
}

// A walk follows a line.
type walk struct {
	ruler
	line []geo.Point
	at   geo.Point
	next int // the index of the vertex ahead
}

// advance goes a distance further, and tells visit of each vertex that it passes.
func (w *walk) advance(distance float64, visit func(geo.Point)) {
	for ; w.next < len(w.line); w.next++ {
		ahead := w.near(w.line[w.next], w.at)
		step := w.distance(w.at, ahead)
		if step > distance {
			share := distance / step
			w.at.X += share * (ahead.X - w.at.X)
			w.at.Y += share * (ahead.Y - w.at.Y)
			return
		}
		w.at, distance = ahead, distance-step
		visit(ahead)
	}
}

// sample finds the place of each point. If they are too many, those in one square
// of a grid share the place of the first.
func sample(s *space.Space, points []geo.Point, r ruler, extent box) Samples {
	side := extent.diagonal(r) / math.Sqrt(2*mostSamples)
	samples := Samples{Of: make([]int, len(points))}
	squares := map[geo.Point]int{}
	for i, p := range points {
		square := p
		if len(points) > mostSamples {
			square = geo.Point{X: math.Floor(p.X * r.narrowing(extent.low.Y) / side), Y: math.Floor(p.Y / side)}
		}
		if _, known := squares[square]; !known {
			squares[square] = samples.add(s, r, p)
		}
		samples.Of[i] = squares[square]
	}
	return samples
}

// add appends the place of a point and returns its index, or -1 if it has none.
func (s *Samples) add(in *space.Space, r ruler, p geo.Point) int {
	place, _, ok := in.Locate(r.near(p, geo.Point{}))
	if !ok {
		return -1
	}
	s.Places = append(s.Places, place)
	return len(s.Places) - 1
}
