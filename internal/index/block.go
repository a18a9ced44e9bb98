package index

import (
	"iter"
	"math"
	"slices"
	"sort"
)

const (
	// Needs is the number of distinct needs. They are numbered from 0.
	Needs = 3

	// UnitWeight is the weight of one person.
	UnitWeight = 1_000_000

	// MaxBlock is the length of the longest block that is kept in one piece, since
	// its rows are numbered in 16 bits.
	MaxBlock = math.MaxUint16
)

// An Agent is one row of a [Block].
type Agent struct {
	Position, Weight int64
	Need             uint8
}

// A Batch gathers consecutive agents, column by column. It is meant to be reused.
type Batch struct {
	Positions []int64
	Weights   []int64 // empty if all are UnitWeight
	Needs     []uint8 // empty if all are 0
}

// Append adds an agent, to a batch that has all three columns.
func (b *Batch) Append(a Agent) {
	b.Positions = append(b.Positions, a.Position)
	b.Weights = append(b.Weights, a.Weight)
	b.Needs = append(b.Needs, a.Need)
}

// Reset empties the batch, and keeps its memory.
func (b *Batch) Reset() {
	b.Positions, b.Weights, b.Needs = b.Positions[:0], b.Weights[:0], b.Needs[:0]
}

// Pack returns a compact copy of the batch.
func (b *Batch) Pack() Block {
	if len(b.Positions) == 0 {
		return Block{}
	}
	s := Summary{Lightest: UnitWeight, Weight: UnitWeight * int64(len(b.Positions))}
	s.First, s.Last = extremes(b.Positions)
	block := Block{
		size:      len(b.Positions),
		positions: newColumn(b.Positions, s.First, s.Last),
		weights:   column{base: UnitWeight},
	}
	if len(b.Weights) > 0 {
		s.Lightest, s.Weight = weigh(b.Weights)
		lo, hi := extremes(b.Weights)
		block.weights = newColumn(b.Weights, lo, hi)
	}
	if len(b.Needs) > 0 {
		s.LastNeed = slices.Max(b.Needs)
	}
	if s.LastNeed > 0 {
		block.needs = slices.Clone(b.Needs)
	}
	block.summary = s
	return block
}

func extremes[N integer](numbers []N) (lo, hi int64) {
	lo, hi = int64(numbers[0]), int64(numbers[0])
	for _, x := range numbers {
		lo, hi = min(lo, int64(x)), max(hi, int64(x))
	}
	return lo, hi
}

// weigh returns the two weights of a [Summary].
func weigh(weights []int64) (lightest, total int64) {
	lightest = math.MaxInt64
	for _, w := range weights {
		if w != 0 {
			lightest = min(lightest, w)
		}
		total = cappedSum(total, max(w, 0))
	}
	return lightest, total
}

// A Block holds consecutive agents compactly, and never changes.
type Block struct {
	positions, weights column
	needs              []uint8 // nil if all are 0
	from, size         int     // the rows of the columns that it stands for
	summary            Summary // of the whole columns
}

func (b *Block) at(i int) Agent {
	i += b.from
	a := Agent{Position: b.positions.at(i), Weight: b.weights.at(i)}
	if b.needs != nil {
		a.Need = b.needs[i]
	}
	return a
}

// A List holds agents in the order given.
type List struct {
	blocks  []Block // none is empty, or longer than MaxBlock
	ends    []int   // the number of agents up to the end of each block
	summary Summary
}

// NewList joins blocks, without copying their agents.
func NewList(blocks []Block) List {
	l := List{summary: Summary{First: math.MaxInt64, Last: math.MinInt64, Lightest: math.MaxInt64}}
	for _, b := range blocks {
		if b.size > 0 {
			l.summary.add(b.summary)
		}
		for from := 0; from < b.size; from += MaxBlock {
			part := b
			part.from, part.size = from, min(b.size-from, MaxBlock)
			l.blocks = append(l.blocks, part)
			l.ends = append(l.ends, l.Len()+part.size)
		}
	}
	return l
}

// Len returns the number of agents.
func (l *List) Len() int {
	if len(l.ends) == 0 {
		return 0
	}
	return l.ends[len(l.ends)-1]
}

// At returns agent i.
func (l *List) At(i int) Agent {
	n := sort.SearchInts(l.ends, i+1)
	b := &l.blocks[n]
	return b.at(i - l.ends[n] + b.size)
}

// All yields each agent with her index.
func (l *List) All() iter.Seq2[int, Agent] {
	return func(yield func(int, Agent) bool) {
		for n := range l.blocks {
			b := &l.blocks[n]
			for i := range b.size {
				if !yield(l.ends[n]-b.size+i, b.at(i)) {
					return
				}
			}
		}
	}
}

// A Summary has the extremes of a list, which show whether all of it is valid.
type Summary struct {
	First, Last int64 // the least and the greatest position
	Lightest    int64 // the least weight other than 0
	Weight      int64 // the total, or math.MaxInt64 if that overflows
	LastNeed    uint8 // the greatest need
}

func (s *Summary) add(t Summary) {
	s.First, s.Last = min(s.First, t.First), max(s.Last, t.Last)
	s.Lightest = min(s.Lightest, t.Lightest)
	s.Weight = cappedSum(s.Weight, t.Weight)
	s.LastNeed = max(s.LastNeed, t.LastNeed)
}

// Summary returns the extremes of the list.
func (l *List) Summary() Summary { return l.summary }

// cappedSum adds two numbers that are not negative.
func cappedSum(a, b int64) int64 { return a + min(b, math.MaxInt64-a) }
