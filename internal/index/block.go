package index

import (
	"iter"
	"math"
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

// A Block holds consecutive agents, column by column. Most files have no weights
// or no needs, and those columns then take no memory.
type Block struct {
	Positions []int64
	Weights   []int64 // nil if all are UnitWeight
	Needs     []uint8 // nil if all are 0
}

// NewBlock returns an empty block with room for so many agents.
func NewBlock(capacity int) Block { return Block{Positions: make([]int64, 0, capacity)} }

// Append adds an agent.
func (b *Block) Append(position, weight int64, need uint8) {
	if b.Weights != nil || weight != UnitWeight {
		b.Weights = append(column(b.Weights, b.Positions, UnitWeight), weight)
	}
	if b.Needs != nil || need != 0 {
		b.Needs = append(column(b.Needs, b.Positions, 0), need)
	}
	b.Positions = append(b.Positions, position)
}

// column returns values or, if that is nil, a default for each of the positions.
func column[T any](values []T, positions []int64, usual T) []T {
	if values != nil {
		return values
	}
	values = make([]T, len(positions), cap(positions))
	for i := range values {
		values[i] = usual
	}
	return values
}

// Len returns the number of agents.
func (b *Block) Len() int { return len(b.Positions) }

// At returns agent i.
func (b *Block) At(i int) Agent {
	a := Agent{Position: b.Positions[i], Weight: UnitWeight}
	if b.Weights != nil {
		a.Weight = b.Weights[i]
	}
	if b.Needs != nil {
		a.Need = b.Needs[i]
	}
	return a
}

func (b *Block) slice(from, to int) Block {
	part := Block{Positions: b.Positions[from:to]}
	if b.Weights != nil {
		part.Weights = b.Weights[from:to]
	}
	if b.Needs != nil {
		part.Needs = b.Needs[from:to]
	}
	return part
}

// A List holds agents in the order given.
type List struct {
	blocks []Block // none is empty, or longer than MaxBlock
	ends   []int   // the number of agents up to the end of each block
}

// NewList takes the blocks over, without a copy.
func NewList(blocks []Block) List {
	var l List
	for _, b := range blocks {
		for from := 0; from < b.Len(); from += MaxBlock {
			part := b.slice(from, min(from+MaxBlock, b.Len()))
			l.blocks = append(l.blocks, part)
			l.ends = append(l.ends, l.Len()+part.Len())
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
	return b.At(i - l.ends[n] + b.Len())
}

// All yields each agent with her index.
func (l *List) All() iter.Seq2[int, Agent] {
	return func(yield func(int, Agent) bool) {
		for n := range l.blocks {
			b := &l.blocks[n]
			for i := range b.Len() {
				if !yield(l.ends[n]-b.Len()+i, b.At(i)) {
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

// Summary scans the list, on all cores.
func (l *List) Summary() Summary {
	if len(l.blocks) == 1 {
		return l.blocks[0].summary()
	}
	parts := make([]Summary, len(l.blocks))
	inParallel(len(parts), func(_, n int) { parts[n] = l.blocks[n].summary() })
	s := Summary{First: math.MaxInt64, Last: math.MinInt64, Lightest: math.MaxInt64}
	for _, p := range parts {
		s.First, s.Last = min(s.First, p.First), max(s.Last, p.Last)
		s.Lightest = min(s.Lightest, p.Lightest)
		s.Weight = cappedSum(s.Weight, p.Weight)
		s.LastNeed = max(s.LastNeed, p.LastNeed)
	}
	return s
}

func (b *Block) summary() Summary {
	first, last := b.Positions[0], b.Positions[0]
	for _, x := range b.Positions {
		first, last = min(first, x), max(last, x)
	}
	s := Summary{First: first, Last: last, Lightest: math.MaxInt64}
	if b.Weights == nil {
		s.Lightest, s.Weight = UnitWeight, UnitWeight*int64(b.Len())
	}
	for _, w := range b.Weights {
		if w != 0 {
			s.Lightest = min(s.Lightest, w)
		}
		s.Weight = cappedSum(s.Weight, max(w, 0))
	}
	for _, need := range b.Needs {
		s.LastNeed = max(s.LastNeed, need)
	}
	return s
}

// cappedSum adds two numbers that are not negative.
func cappedSum(a, b int64) int64 { return a + min(b, math.MaxInt64-a) }
