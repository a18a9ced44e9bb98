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

	// maxLikely bounds the other cuts. Every grouping has a table with an entry for
	// each need and cell, which must stay small beside its rows and be numbered in
	// 16 bits.
	maxLikely = 1 << 13

	// gridBits sizes the table that leads from a position to its cell: 64 KiB,
	// with several entries to each cut, so that most lead straight there.
	gridBits = 15
)

// partition cuts the list into cells and totals them, on all cores.
func (x *Index) partition(likely []int64) {
	tooMany := len(likely) > maxLikely
	if tooMany {
		likely = nil
	}
	grid := newGrid(x.sample(), likely)
	cells := len(grid.cuts)

	groupings := newGroupings(x.blocks)
	workers := make([]*worker, parallel.Cores())
	parallel.Do(len(workers), len(groupings), func(w, n int) {
		if workers[w] == nil {
			workers[w] = &worker{totals: make([]Total, Needs*cells)}
		}
		workers[w].group(&groupings[n], grid)
	})
	workers = slices.DeleteFunc(workers, func(w *worker) bool { return w == nil })

	pointsOf := func(bucket int) []point { return gather(groupings, bucket) }
	if tooMany { // questions will fall in every cell
		all := gatherAll(groupings, grid.cuts)
		pointsOf = func(bucket int) []point { return all[bucket] }
	}
	for need := range x.series {
		s := &x.series[need]
		s.cuts, s.cells = grid.cuts, make([]cell, cells)
		s.gather = func(c int) []point { return pointsOf(need*cells + c) }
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
		} else if tooMany {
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

// isSingle reports whether a cell has room for one position only.
func isSingle(cuts []int64, cell int) bool { return cell > 0 && cuts[cell-1]+1 == cuts[cell] }
