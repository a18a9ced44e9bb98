package truesite

// A ladder holds the agents of one need in order of position, with running
// totals, so that a median or a cost is a binary search away.
type ladder struct {
	rungs   []point // distinct positions; each weight is the running total
	moments []wide  // moments[i] is Σ weight·position over rungs[:i*momentStride]
	moment  wide    // the same over all rungs
}

// A point is a weight at a position.
type point struct {
	position Position
	weight   Weight
}

// momentStride trades 16 bytes for each rung against a short loop in each query.
const momentStride = 16

// newLadder takes over points, which are sorted by position.
func newLadder(points []point) ladder {
	l := ladder{rungs: points[:0], moments: make([]wide, 0, len(points)/momentStride+1)}
	var running Weight
	for _, p := range points {
		running += p.weight
		if n := len(l.rungs); n > 0 && l.rungs[n-1].position == p.position {
			l.rungs[n-1].weight = running
		} else {
			if n%momentStride == 0 {
				l.moments = append(l.moments, l.moment)
			}
			l.rungs = append(l.rungs, point{p.position, running})
		}
		l.moment = l.moment.plus(product(p.position, p.weight))
	}
	return l
}

// count returns the number of rungs at or before x.
func (l *ladder) count(x Position) int {
	lo, hi := 0, len(l.rungs)
	for lo < hi {
		if mid := int(uint(lo+hi) >> 1); l.rungs[mid].position <= x {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// weightOf returns the weight on the first n rungs.
func (l *ladder) weightOf(n int) Weight {
	if n == 0 {
		return 0
	}
	return l.rungs[n-1].weight
}

// momentOf returns Σ weight·position over the first n rungs.
func (l *ladder) momentOf(n int) wide {
	if n == len(l.rungs) {
		return l.moment
	}
	sum := l.moments[n/momentStride]
	for i := n - n%momentStride; i < n; i++ {
		sum = sum.plus(product(l.rungs[i].position, l.rungs[i].weight-l.weightOf(i)))
	}
	return sum
}
