package truesite

import (
	"math/bits"
	"runtime"
	"sync"
	"sync/atomic"
)

// buildLadders sorts the agents of each need by position, and leaves out those
// of weight 0.
func buildLadders(r *roster) *[needCount]ladder {
	var ladders [needCount]ladder
	if len(r.pages) == 1 {
		for need := range needCount {
			var points []point
			for _, row := range r.pages[0] {
				if row.need() == need && row.weight() > 0 {
					points = append(points, point{row.position, row.weight()})
				}
			}
			sortPoints(points, nil)
			ladders[need] = newLadder(points)
		}
		return &ladders
	}

	points, starts := distribute(r.pages)
	scratches := sync.Pool{New: func() any { return new([pageSize]point) }}
	inParallel(len(starts)-1, func(b int) {
		scratch := scratches.Get().(*[pageSize]point)
		defer scratches.Put(scratch)
		sortPoints(points[starts[b]:starts[b+1]], scratch[:])
	})
	inParallel(len(ladders), func(need int) {
		ladders[need] = newLadder(points[starts[need<<topBits]:starts[(need+1)<<topBits]])
	})
	return &ladders
}

// topBits sets the number of buckets for each need in the first pass of a
// large sort: few enough that the ends of them all stay in the cache.
const topBits = 9

// A sieve gives each row its bucket in the first pass.
type sieve struct {
	lo, hi Position
	shift  uint
}

func (s sieve) bucket(r row) int {
	return int(r.need())<<topBits | int((min(max(r.position, s.lo), s.hi)-s.lo)>>(s.shift&63))
}

// distribute is the first pass of a radix sort, on all cores. It copies the
// rows into buckets by need and then by position. Bucket b is
// points[starts[b]:starts[b+1]].
func distribute(pages [][]row) (points []point, starts []int) {
	const buckets = int(needCount) << topBits
	// The ends of the scale come from a sample: rows beyond them join the end
	// buckets, so that a stray position cannot crowd all others into one.
	sample := make([]point, 0, 1024)
	for i := range cap(sample) {
		page := pages[i*(len(pages)-1)/cap(sample)]
		sample = append(sample, point{position: page[i*40503%len(page)].position})
	}
	sortPoints(sample, nil)
	lo, hi := sample[2].position, sample[len(sample)-3].position
	top := sieve{lo, hi, shiftFor(hi-lo, topBits)}

	shares := min(runtime.GOMAXPROCS(0), len(pages))
	share := func(s int) [][]row { return pages[s*len(pages)/shares : (s+1)*len(pages)/shares] }
	next := make([][buckets]int, shares)
	inParallel(shares, func(s int) {
		counts, top := &next[s], top
		for _, page := range share(s) {
			for _, r := range page {
				if r.weight() > 0 {
					counts[top.bucket(r)]++
				}
			}
		}
	})
	starts = make([]int, buckets+1)
	for b := range buckets {
		at := starts[b]
		for s := range next {
			next[s][b], at = at, at+next[s][b]
		}
		starts[b+1] = at
	}
	points = make([]point, starts[buckets])
	inParallel(shares, func(s int) {
		next, top, points := &next[s], top, points
		for _, page := range share(s) {
			for _, r := range page {
				if r.weight() > 0 {
					b := top.bucket(r)
					points[next[b]] = point{r.position, r.weight()}
					next[b]++
				}
			}
		}
	})
	return points, starts
}

// sortPoints sorts by position: a radix sort from the top, on the range that
// the points really cover, so that clusters and repeats cost nothing extra.
// It is faster for points that fit in scratch, and works in place otherwise.
func sortPoints(points, scratch []point) {
	if len(points) > insertionLimit {
		splitPoints(points, scratch)
	}
	for i := 1; i < len(points); i++ {
		p, j := points[i], i
		for ; j > 0 && points[j-1].position > p.position; j-- {
			points[j] = points[j-1]
		}
		points[j] = p
	}
}

const (
	insertionLimit = 24
	splitBits      = 12
)

// splitPoints orders the points up to runs of at most insertionLimit.
func splitPoints(points, scratch []point) {
	lo, hi := points[0].position, points[0].position
	for _, p := range points {
		lo, hi = min(lo, p.position), max(hi, p.position)
	}
	if lo == hi {
		return
	}
	shift := shiftFor(hi-lo, min(bits.Len(uint(len(points))), splitBits))
	var table [1<<splitBits + 1]uint32
	next := table[:(hi-lo)>>shift+2] // at first the start of each bucket, at last its end
	for _, p := range points {
		next[(p.position-lo)>>shift+1]++
	}
	for b := 1; b < len(next); b++ {
		next[b] += next[b-1]
	}
	if len(points) <= len(scratch) {
		for _, p := range scratch[:copy(scratch, points)] {
			b := (p.position - lo) >> shift
			points[next[b]] = p
			next[b]++
		}
	} else {
		for b, end := range append([]uint32(nil), next[1:]...) {
			for next[b] < end {
				home := (points[next[b]].position - lo) >> shift
				points[next[b]], points[next[home]] = points[next[home]], points[next[b]]
				next[home]++
			}
		}
	}
	var start uint32
	for _, end := range next {
		if end-start > insertionLimit {
			splitPoints(points[start:end], scratch)
		}
		start = end
	}
}

// shiftFor returns the least shift that leaves width with at most n bits.
func shiftFor(width Position, n int) uint { return uint(max(bits.Len64(uint64(width))-n, 0)) & 63 }

// inParallel calls do for every job below n, on all cores.
func inParallel(n int, do func(job int)) {
	var next atomic.Int64
	var wg sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), n) {
		wg.Go(func() {
			for job := int(next.Add(1)) - 1; job < n; job = int(next.Add(1)) - 1 {
				do(job)
			}
		})
	}
	wg.Wait()
}
