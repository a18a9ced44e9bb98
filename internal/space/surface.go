package space

import (
	"context"

	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/parallel"
)

const (
	// fewCalls is how often the vectors of places can be worked out again in the
	// time that it takes to get the memory to keep them.
	fewCalls = 8

	// batch is a number of places whose vectors stay in the fastest cache.
	batch = 64
)

// surfaceMeasurer returns a measurer for the globe or the plane.
func surfaceMeasurer(ctx context.Context, s geo.Surface, places []Place, calls int) (measurer, error) {
	if calls <= fewCalls {
		return func(from Place, into []Length) {
			v := vectorOf(s, from)
			var vectors [batch]geo.Vector
			for start := 0; start < len(places); start += batch {
				n := min(batch, len(places)-start)
				vectorsOf(s, places[start:][:n], vectors[:])
				geo.Measure(s, v, vectors[:n], into[start:])
			}
		}, nil
	}
	vectors := make([]geo.Vector, len(places))
	err := parallel.Ranges(ctx, len(places), func(start, end int) {
		vectorsOf(s, places[start:end], vectors[start:])
	})
	return func(from Place, into []Length) { geo.Measure(s, vectorOf(s, from), vectors, into) }, err
}

func vectorOf(s geo.Surface, p Place) geo.Vector {
	var v [1]geo.Vector
	s.Vectors([]geo.Point{p.point()}, v[:])
	return v[0]
}

func vectorsOf(s geo.Surface, places []Place, into []geo.Vector) {
	var points [batch]geo.Point
	for start := 0; start < len(places); start += batch {
		n := min(batch, len(places)-start)
		for i, p := range places[start:][:n] {
			points[i] = p.point()
		}
		s.Vectors(points[:n], into[start:])
	}
}
