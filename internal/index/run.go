package index

import (
	"math"
	"sort"

	"github.com/truesite/truesite/internal/exact"
)

// A point is a weight at a position.
type point struct{ position, weight int64 }

// A run holds sorted agents with running totals, so that a median or a cost is a
// binary search away.
type run struct {
	points  []point        // distinct positions; each weight is the running total
	moments []exact.Int128 // moments[i] is the moment of points[:(i+1)*momentStride]
	total   Total
}

// momentStride trades 16 bytes for each point against a short loop in each query.
const momentStride = 16

// newRun takes the points over, and sorts them.
func newRun(points []point) run {
	sortPoints(points)
	r := run{points: points[:0], moments: make([]exact.Int128, 0, len(points)/momentStride)}
	for _, p := range points {
		n := len(r.points)
		if n == 0 || r.points[n-1].position != p.position {
			if n > 0 && n%momentStride == 0 {
				r.moments = append(r.moments, r.total.Moment)
			}
			r.points = append(r.points, p)
		}
		r.total = r.total.plus(totalOf(p.position, p.weight))
		r.points[len(r.points)-1].weight = r.total.Weight
	}
	return r
}

// count returns the number of points at or before x.
func (r *run) count(x int64) int {
	lo, hi := 0, len(r.points)
	for lo < hi {
		mid := int(uint(lo+hi) >> 1)
		if r.points[mid].position <= x {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// weightOf returns the weight of the first n points.
func (r *run) weightOf(n int) int64 {
	if n == 0 {
		return 0
	}
	return r.points[n-1].weight
}

// totalOf sums up the first n points.
func (r *run) totalOf(n int) Total {
	if n == len(r.points) {
		return r.total
	}
	t := Total{Weight: r.weightOf(n)}
	if n >= momentStride {
		t.Moment = r.moments[n/momentStride-1]
	}
	for i := n - n%momentStride; i < n; i++ {
		t.Moment = t.Moment.Plus(exact.Product(r.points[i].position, r.points[i].weight-r.weightOf(i)))
	}
	return t
}

// search is [Series.Search] within the run.
func (r *run) search(f func(position int64) bool) int64 {
	i := sort.Search(len(r.points), func(i int) bool { return f(r.points[i].position) })
	if i == len(r.points) {
		return math.MaxInt64
	}
	return r.points[i].position
}
