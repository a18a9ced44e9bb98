package index

import (
	"cmp"
	"math/bits"
	"slices"
	"sync"
)

const (
	// radixFrom is the fewest points for which the radix sort is used. In
	// BenchmarkSort it overtakes slices.SortFunc about there, and is about seven times
	// as fast on the thousands of points of a cell.
	radixFrom = 16

	// radixBits keeps the counters of one pass, 16 KiB, in the first-level cache.
	radixBits = 12

	// insertionLimit is the longest stretch that is left to an insertion sort.
	insertionLimit = 24
)

var scratches = sync.Pool{New: func() any { return new([]point) }}

// sortPoints sorts by position.
func sortPoints(points []point) {
	if len(points) < radixFrom {
		slices.SortFunc(points, comparePoints)
		return
	}
	radixSort(points)
}

func comparePoints(a, b point) int { return cmp.Compare(a.position, b.position) }

// radixSort sorts from the top bits of the range that the points really cover, so
// that clusters and repeats cost nothing extra.
func radixSort(points []point) {
	scratch := scratches.Get().(*[]point)
	defer scratches.Put(scratch)
	*scratch = slices.Grow((*scratch)[:0], len(points))[:len(points)]
	split(points, *scratch)
	for i := 1; i < len(points); i++ {
		p, j := points[i], i
		for ; j > 0 && points[j-1].position > p.position; j-- {
			points[j] = points[j-1]
		}
		points[j] = p
	}
}

// split orders the points, up to stretches of at most insertionLimit.
func split(points, scratch []point) {
	lo, hi := points[0].position, points[0].position
	for _, p := range points {
		lo, hi = min(lo, p.position), max(hi, p.position)
	}
	if lo == hi {
		return
	}
	shift := shiftFor(hi-lo, min(bits.Len(uint(len(points))), radixBits))
	var counters [1<<radixBits + 1]uint32
	next := counters[:(hi-lo)>>shift+2] // at first the start of each bucket, at last its end
	for _, p := range points {
		next[(p.position-lo)>>shift+1]++
	}
	for b := 1; b < len(next); b++ {
		next[b] += next[b-1]
	}
	for _, p := range scratch[:copy(scratch, points)] {
		b := (p.position - lo) >> shift
		points[next[b]] = p
		next[b]++
	}
	var start uint32
	for _, end := range next {
		if end-start > insertionLimit {
			split(points[start:end], scratch)
		}
		start = end
	}
}

// shiftFor returns the least shift that leaves width with at most n bits. The mask
// tells the compiler that it is below 64.
func shiftFor(width int64, n int) uint { return uint(max(bits.Len64(uint64(width))-n, 0)) & 63 }
