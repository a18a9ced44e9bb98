package gpx

import (
	"math"
	"slices"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/geo"
)

// mostPairs bounds the search for twins. A file with more routes and tracks is
// a collection, from which one line must be picked anyway.
const mostPairs = 400

// distinctLines returns the tracks, and the routes that do not repeat one.
// Planning programs save a way both as a route of its turns and as a track.
func (f *file) distinctLines(d *layer.Description) []layer.Feature {
	lines := slices.Clone(f.tracks)
	search := len(f.tracks)*len(f.routes) <= mostPairs
	twins, rivals := 0, false
	for _, route := range f.routes {
		twin := false
		for _, track := range f.tracks {
			if !search || !sameWay(route, track) {
				continue
			}
			a, b := name(route), name(track)
			if a == b || a == "" || b == "" {
				twin = true
			} else {
				rivals = true
			}
		}
		if twin {
			twins++
		} else {
			lines = append(lines, route)
		}
	}
	if twins > 0 {
		d.Warnf("a way that it holds both as a route and as a track was read from the track (%d)",
			twins)
	}
	for i := range lines {
		lines[i].Whole = rivals // under two names, the user must choose
	}
	return lines
}

func name(f layer.Feature) string { return format.Fold(f.Attributes[0].Value.Text) }

// sameWay reports whether a route has the ends of a track, or one runs along the other.
func sameWay(route, track layer.Feature) bool {
	a, b := vectors(route), vectors(track)
	if len(a) < 2 || len(b) < 2 {
		return false
	}
	// A route cuts corners, and a recording starts somewhere near the start.
	const shareOfLength = 0.05
	tolerance := shareOfLength * min(length(a), length(b))
	near := func(p, q geo.Vector) bool { return geo.Chord(p, q) <= tolerance }
	lastA, lastB := a[len(a)-1], b[len(b)-1]
	return near(a[0], b[0]) && near(lastA, lastB) ||
		near(a[0], lastB) && near(lastA, b[0]) ||
		runsAlong(a, b, tolerance) || runsAlong(b, a, tolerance)
}

// runsAlong reports whether a sample of the points of a, with both ends, is near b.
func runsAlong(a, b []geo.Vector, tolerance float64) bool {
	const steps = 8
	for step := range steps + 1 {
		p, nearest := a[(len(a)-1)*step/steps], math.Inf(1)
		for i := 1; i < len(b); i++ {
			nearest = min(nearest, geo.Chord(p, geo.NearestOnArc(p, b[i-1], b[i])))
		}
		if nearest > tolerance {
			return false
		}
	}
	return true
}

func vectors(f layer.Feature) []geo.Vector {
	var all []geo.Vector
	for _, p := range slices.Concat(f.Lines...) {
		all = append(all, p.Vector())
	}
	return slices.Compact(all)
}

func length(line []geo.Vector) (sum float64) {
	for i := 1; i < len(line); i++ {
		sum += geo.Chord(line[i-1], line[i])
	}
	return sum
}
