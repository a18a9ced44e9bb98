package index

import "github.com/truesite/truesite/internal/parallel"

// A grouping lists the rows of consecutive blocks by bucket, which is a need and a cell.
type grouping struct {
	blocks []Block
	starts []int // the first row of each block, and the number of all: at most MaxBlock

	rows []uint16 // in order, within a bucket
	ends []uint16 // bucket b is rows[ends[b-1]:ends[b]]
}

// newGroupings shares the blocks out among as few groupings as can number their rows.
func newGroupings(blocks []Block) []grouping {
	var groupings []grouping
	for len(blocks) > 0 {
		starts, n := []int{0}, 0
		for ; n < len(blocks) && starts[n]+blocks[n].size <= MaxBlock; n++ {
			starts = append(starts, starts[n]+blocks[n].size)
		}
		groupings = append(groupings, grouping{blocks: blocks[:n], starts: starts})
		blocks = blocks[n:]
	}
	return groupings
}

func (g *grouping) bucket(b int) []uint16 {
	if b == 0 {
		return g.rows[:g.ends[0]]
	}
	return g.rows[g.ends[b-1]:g.ends[b]]
}

// appendBucket appends the agents of a bucket that have any weight.
func (g *grouping) appendBucket(points []point, bucket int) []point {
	n := 0
	for _, row := range g.bucket(bucket) {
		for int(row) >= g.starts[n+1] {
			n++
		}
		b := &g.blocks[n]
		i := b.from + int(row) - g.starts[n]
		if weight := b.weights.at(i); weight > 0 {
			points = append(points, point{position: b.positions.at(i), weight: weight})
		}
	}
	return points
}

// roomFor returns an empty slice that can hold a bucket.
func roomFor(groupings []grouping, bucket int) []point {
	size := 0
	for n := range groupings {
		size += len(groupings[n].bucket(bucket))
	}
	return make([]point, 0, size)
}

// gather returns the agents of one bucket.
func gather(groupings []grouping, bucket int) []point {
	points := roomFor(groupings, bucket)
	for n := range groupings {
		points = groupings[n].appendBucket(points, bucket)
	}
	return points
}

// gatherAll returns the agents of every bucket that needs sorting. Each core fills
// its share of them from one grouping after another, while that is in its cache.
func gatherAll(groupings []grouping, cuts []int64) [][]point {
	all := make([][]point, Needs*len(cuts))
	cores := parallel.Cores()
	parallel.Do(cores, cores, func(_, share int) {
		var buckets []int
		for b := range all {
			cell := b % len(cuts)
			if cell*cores/len(cuts) == share && !isSingle(cuts, cell) {
				buckets = append(buckets, b)
				all[b] = roomFor(groupings, b)
			}
		}
		for n := range groupings {
			for _, b := range buckets {
				all[b] = groupings[n].appendBucket(all[b], b)
			}
		}
	})
	return all
}

// A worker fills groupings, one after another.
type worker struct {
	totals  []Total // of each bucket, over all its groupings
	buckets [MaxBlock]uint16

	positions, weights [stretch]int64
}

// stretch is how many rows are unpacked at a time: 16 KiB, which stays in the
// first-level cache.
const stretch = 1 << 10

// group adds the blocks of a grouping to the totals, and sorts its rows by counting.
func (w *worker) group(g *grouping, cells *grid) {
	buckets := w.buckets[:g.starts[len(g.blocks)]]
	for n := range g.blocks {
		w.classify(&g.blocks[n], cells, buckets[g.starts[n]:])
	}

	next := make([]uint16, len(w.totals))
	for _, bucket := range buckets {
		next[bucket]++
	}
	var start uint16
	for bucket, count := range next {
		next[bucket] = start
		start += count
	}
	rows := make([]uint16, len(buckets))
	for i, bucket := range buckets {
		rows[next[bucket]] = uint16(i)
		next[bucket]++
	}
	g.rows, g.ends = rows, next
}

// classify finds the bucket of each row of a block, and adds the row to its total.
func (w *worker) classify(b *Block, g *grid, buckets []uint16) {
	totals, cells := w.totals, uint16(len(g.cuts))
	for from := 0; from < b.size; from += stretch {
		n := min(stretch, b.size-from)
		positions, weights, part := w.positions[:n], w.weights[:n], buckets[from:from+n]
		b.positions.unpack(positions, b.from+from)
		b.weights.unpack(weights, b.from+from)
		g.findCells(part, positions)
		if b.needs != nil {
			for i, need := range b.needs[b.from+from:][:n] {
				part[i] += uint16(need) * cells
			}
		}
		for i, bucket := range part {
			totals[bucket] = totals[bucket].plus(totalOf(positions[i], weights[i]))
		}
	}
}
