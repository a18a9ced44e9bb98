package index

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/truesite/truesite/internal/parallel"
)

const (
	// sampleSize agents become cuts, so that no cell has much more than a
	// thousandth of a list, however its positions cluster.
	sampleSize = 1024

	// maxLikely bounds the other cuts. Every block has a table with an entry for
	// each need and cell, which must stay small beside its rows and be numbered in
	// 16 bits.
	maxLikely = 1 << 13

	// gridBits sizes the table that leads from a position to its cell: 64 KiB,
	// with several entries to each cut, so that most lead straight there.
	gridBits = 15
)

// A grouping lists the rows of one block by bucket, which is a need and a cell.
type grouping struct {
	rows []uint16
	ends []uint16 // bucket b is rows[ends[b-1]:ends[b]]
}

func (g *grouping) bucket(b int) []uint16 {
	switch {
	case b >= len(g.ends):
		return nil
	case b == 0:
		return g.rows[:g.ends[0]]
	}
	return g.rows[g.ends[b-1]:g.ends[b]]
}

// partition cuts the list into cells and totals them, on all cores.
func (x *Index) partition(likely []int64) {
	tooMany := len(likely) > maxLikely
	if tooMany {
		likely = nil
	}
	grid := newGrid(x.sample(), likely)
	cells := len(grid.cuts)

	groupings := make([]grouping, len(x.blocks))
	workers := make([]*worker, parallel.Cores())
	parallel.Do(len(workers), len(x.blocks), func(w, n int) {
		if workers[w] == nil {
			workers[w] = &worker{totals: make([]Total, Needs*cells)}
		}
		groupings[n] = workers[w].group(&x.blocks[n], grid)
	})
	workers = slices.DeleteFunc(workers, func(w *worker) bool { return w == nil })

	for need := range x.series {
		s := &x.series[need]
		s.cuts, s.cells = grid.cuts, make([]cell, cells)
		s.gather = func(c int) []point { return x.gather(groupings, need*cells+c) }
		for c := range s.cells {
			cell := &s.cells[c]
			cell.before = s.total
			for _, w := range workers {
				s.total = s.total.plus(w.totals[need*cells+c])
			}
			cell.weight = s.total.Weight - cell.before.Weight
		}
		if s.total.Weight == 0 {
			*s = Series{}
		} else if tooMany { // questions will fall in every cell
			parallel.Do(parallel.Cores(), cells, func(_, c int) { s.run(c) })
		}
	}
}

// sample returns some positions, sorted. They are drawn at random, since any fixed
// stride could fall in step with a pattern in the rows. They affect only speed.
func (x *Index) sample() []int64 {
	random := rand.New(rand.NewPCG(1, 1))
	sample := make([]int64, sampleSize)
	for i := range sample {
		sample[i] = x.At(random.IntN(x.Len())).Position
	}
	slices.Sort(sample)
	return sample
}

// gather returns the agents of one bucket.
func (x *Index) gather(groupings []grouping, bucket int) []point {
	size := 0
	for n := range groupings {
		size += len(groupings[n].bucket(bucket))
	}
	points := make([]point, 0, size)
	for n := range groupings {
		for _, row := range groupings[n].bucket(bucket) {
			if a := x.blocks[n].at(int(row)); a.Weight > 0 {
				points = append(points, point{position: a.Position, weight: a.Weight})
			}
		}
	}
	return points
}

// A grid finds the cell of a position in nearly constant time.
type grid struct {
	cuts   []int64 // the last is math.MaxInt64
	lo, hi int64   // positions beyond these share the end entries
	shift  uint
	first  [1<<gridBits + 1]uint16 // the first cell that reaches into each step
}

func newGrid(sample, likely []int64) *grid {
	cuts := slices.Concat(sample, likely, []int64{math.MaxInt64})
	for i := 1; i < len(sample); i++ {
		if sample[i] == sample[i-1] { // a crowded position gets a cell to itself
			cuts = append(cuts, sample[i]-1)
		}
	}
	slices.Sort(cuts)

	// The outermost of the sample are skipped, so that a few stray positions
	// cannot crowd all others into one step.
	const strays = 2
	g := &grid{cuts: slices.Compact(cuts), lo: sample[strays], hi: sample[len(sample)-1-strays]}
	g.shift = shiftFor(g.hi-g.lo, gridBits)
	steps := (g.hi-g.lo)>>g.shift + 1
	for step := int64(1); step < steps; step++ {
		c := g.first[step-1]
		for g.cuts[c] < g.lo+step<<g.shift {
			c++
		}
		g.first[step] = c
	}
	g.first[steps] = uint16(len(g.cuts) - 1)
	return g
}

// findCells writes the cell of each position.
func (g *grid) findCells(cells []uint16, positions []int64) {
	lo, hi, shift, cuts := g.lo, g.hi, g.shift&63, g.cuts
	for i, x := range positions {
		step := (min(max(x, lo), hi) - lo) >> shift
		c := int(g.first[step])
		if x > cuts[c] {
			c += countUpTo(cuts[c:g.first[step+1]], x-1)
		}
		cells[i] = uint16(c)
	}
}

// A worker groups blocks, one after another.
type worker struct {
	totals  []Total // of each bucket, over all its blocks
	buckets [MaxBlock]uint16

	positions, weights [stretch]int64
}

// stretch is how many rows are unpacked at a time: 16 KiB, which stays in the
// first-level cache.
const stretch = 1 << 10

// group adds a block to the totals, and sorts its row numbers by counting.
func (w *worker) group(b *Block, g *grid) grouping {
	buckets, cells := w.buckets[:b.size], len(g.cuts)
	used := cells
	if b.needs != nil {
		used = Needs * cells
	}
	totals, next := w.totals, make([]uint16, used)
	for from := 0; from < b.size; from += stretch {
		n := min(stretch, b.size-from)
		positions, weights, part := w.positions[:n], w.weights[:n], buckets[from:from+n]
		b.positions.unpack(positions, b.from+from)
		b.weights.unpack(weights, b.from+from)
		g.findCells(part, positions)
		if b.needs != nil {
			for i, need := range b.needs[b.from+from:][:n] {
				part[i] += uint16(need) * uint16(cells)
			}
		}
		for i, bucket := range part {
			totals[bucket] = totals[bucket].plus(totalOf(positions[i], weights[i]))
			next[bucket]++
		}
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
	return grouping{rows: rows, ends: next}
}
