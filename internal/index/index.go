// Package index stores the agents of a line, and finds the weight and the moment
// (the sum of weight times position) of those up to any point.
//
// A decision asks about few points, most of them known beforehand, so a long list
// is never sorted whole. It is cut into cells at those points and at a sample of
// the agents, and one pass totals each cell. A cell is sorted only when a question
// falls inside it.
package index

import (
	"math"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/truesite/truesite/internal/exact"
)

// A Total sums up some agents.
type Total struct {
	Weight int64
	Moment exact.Int128
}

func (t Total) plus(u Total) Total {
	return Total{Weight: t.Weight + u.Weight, Moment: t.Moment.Plus(u.Moment)}
}

func totalOf(position, weight int64) Total {
	return Total{Weight: weight, Moment: exact.Product(position, weight)}
}

// An Index answers for the agents of each need, and leaves out those of weight 0.
// It is safe for concurrent use.
type Index struct {
	List
	series [Needs]Series
}

// sortLimit is the longest list that is sorted at once. Up to here that takes no
// longer than cutting it into cells would.
const sortLimit = 1 << 15

// New indexes a list of valid agents. For a long one it calls likely, which
// returns the points that questions are expected at.
func New(list List, likely func() []int64) *Index {
	x := &Index{List: list}
	if list.Len() > sortLimit {
		x.partition(likely())
		return x
	}
	var points [Needs][]point
	for _, a := range x.All() {
		if a.Weight > 0 {
			points[a.Need] = append(points[a.Need], point{position: a.Position, weight: a.Weight})
		}
	}
	for need := range x.series {
		s := &x.series[need]
		s.whole = newRun(points[need])
		s.total = s.whole.total
	}
	return x
}

// Series returns the agents of one need.
func (x *Index) Series(need uint8) *Series { return &x.series[need] }

// A Series is the agents of one need, in order of position.
type Series struct {
	total Total
	whole run // all of them, if there are no cells

	cuts   []int64 // cell c has the positions above cuts[c-1], up to cuts[c]
	cells  []cell
	gather func(c int) []point
}

type cell struct {
	before Total // of all earlier cells
	weight int64

	sorted  atomic.Pointer[run] // nil until a question falls inside
	sorting sync.Mutex
}

// Total sums up the whole series.
func (s *Series) Total() Total { return s.total }

// WeightUpTo returns the weight at or before x. It is quicker than [Series.UpTo].
func (s *Series) WeightUpTo(x int64) int64 {
	before, r := s.locate(x)
	return before.Weight + r.weightOf(r.count(x))
}

// UpTo sums up the agents at or before x.
func (s *Series) UpTo(x int64) Total {
	before, r := s.locate(x)
	return before.plus(r.totalOf(r.count(x)))
}

// nobody is the empty run.
var nobody run

// locate returns the run that x falls in, and the total of the agents before it.
func (s *Series) locate(x int64) (Total, *run) {
	if s.cells == nil {
		return Total{}, &s.whole
	}
	c := countUpTo(s.cuts[:len(s.cuts)-1], x)
	if c > 0 && s.cuts[c-1] == x {
		return s.cells[c].before, &nobody
	}
	return s.cells[c].before, s.run(c)
}

// Search returns the first position of an agent at which f is true, or else
// math.MaxInt64. Once true, f must stay true for all greater numbers.
func (s *Series) Search(f func(position int64) bool) int64 {
	if s.cells == nil {
		return s.whole.search(f)
	}
	first := sort.Search(len(s.cuts)-1, func(c int) bool { return f(s.cuts[c]) })
	for c := first; c < len(s.cells); c++ {
		if x := s.run(c).search(f); x != math.MaxInt64 {
			return x
		}
	}
	return math.MaxInt64
}

// run returns the agents of cell c, which it sorts on first use.
func (s *Series) run(c int) *run {
	cell := &s.cells[c]
	if cell.weight == 0 {
		return &nobody
	}
	if r := cell.sorted.Load(); r != nil {
		return r
	}
	cell.sorting.Lock()
	defer cell.sorting.Unlock()
	if cell.sorted.Load() != nil {
		return cell.sorted.Load()
	}
	var r run
	if isSingle(s.cuts, c) {
		r = newRun([]point{{position: s.cuts[c], weight: cell.weight}})
	} else {
		r = newRun(s.gather(c))
	}
	cell.sorted.Store(&r)
	return &r
}

// countUpTo returns how many of the sorted numbers are at most x.
func countUpTo(sorted []int64, x int64) int {
	lo, hi := 0, len(sorted)
	for lo < hi {
		mid := int(uint(lo+hi) >> 1)
		if sorted[mid] <= x {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}
