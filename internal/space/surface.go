package space

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/network"
	"github.com/truesite/truesite/internal/parallel"
)

const (
	// fewCalls is how often the vectors of places can be worked out again in the
	// time that it takes to get the memory to keep them.
	fewCalls = 8

	// batch is a number of places whose vectors stay in the fastest cache.
	batch = 64
)

// IsSurface reports whether the space is the globe or the plane.
func (s *Space) IsSurface() bool { return s.kind == Globe || s.kind == Plane }

// ErrTooFar says that a distance does not fit 32 bits. On the globe those reach 4,294 km.
var ErrTooFar = errors.New("a distance is too long for 32 bits")

// MeasureSurface gives the distances of [Space.Measure] on the globe or the plane,
// for all sites at once and in less time and memory. Each site gets a column of
// multiples of step, for the places of one list after another.
//
// Its error is the context's, or ErrTooFar.
func (s *Space) MeasureSurface(
	ctx context.Context, sites []Place, lists [][]Place, progress network.Progress,
) (columns [][]uint32, step int64, err error) {
	surface := s.system.Surface()
	from := make([]geo.Vector, len(sites))
	vectorsOf(surface, sites, from)
	spans, total := spansOf(lists)
	columns = make([][]uint32, len(sites))
	for site := range columns {
		columns[site] = make([]uint32, total)
	}

	var measured atomic.Int64
	err = parallel.Run(ctx, parallel.Cores(), len(spans), func(_, i int) error {
		var buffer [longestSpan]geo.Vector
		span := spans[i]
		to := buffer[:len(span.places)]
		vectorsOf(surface, span.places, to)
		for site, column := range columns {
			if geo.Steps(surface, from[site], to, column[span.first:]) > math.MaxUint32 {
				return ErrTooFar
			}
		}
		if progress != nil {
			done := measured.Add(int64(len(to) * len(sites)))
			progress(done/int64(total), int64(len(sites)))
		}
		return nil
	})
	return columns, surface.Step(), err
}

// A span is consecutive places.
type span struct {
	first  int // the index of the first, among those of all lists
	places []Place
}

// longestSpan is the number of places whose distances fill a page of memory.
const longestSpan = 1024

// spansOf cuts lists of places into spans, and counts the places.
func spansOf(lists [][]Place) (spans []span, total int) {
	for _, list := range lists {
		for places := range slices.Chunk(list, longestSpan) {
			spans = append(spans, span{first: total, places: places})
			total += len(places)
		}
	}
	return spans, total
}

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
