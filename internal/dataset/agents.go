package dataset

import (
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/index"
	"github.com/truesite/truesite/internal/space"
)

// Agents is a list of agents that may run to millions. It is kept in the blocks
// in which it was read, so it is never copied as it grows.
type Agents struct {
	blocks []Block
	ends   []int // the number of agents up to the end of each block
}

// A Block holds consecutive agents, column by column. A column that the input
// does not have is absent, and takes no memory.
type Block struct {
	Len int

	Names    string // one after another
	NameEnds []uint32

	Places  []space.Place
	Points  []geo.Point // NoPoint for a row without one
	Offsets []space.Length
	LeftOut []bool

	Weights   index.Column[truesite.Weight] // absent if each is one person
	Needs     index.Column[general.Set]
	Strengths [][]general.Strength
}

// Append takes a block over.
func (l *Agents) Append(b Block) {
	l.ends = append(l.ends, l.Len()+b.Len)
	l.blocks = append(l.blocks, b)
}

// Len returns the number of agents.
func (l *Agents) Len() int {
	if len(l.ends) == 0 {
		return 0
	}
	return l.ends[len(l.ends)-1]
}

// At returns agent i. Past the end it returns a nameless person with no place.
func (l *Agents) At(i int) Agent {
	n := sort.SearchInts(l.ends, i+1)
	if n == len(l.blocks) {
		return Agent{Weight: truesite.Person}
	}
	b := &l.blocks[n]
	return b.at(i - l.ends[n] + b.Len)
}

// Blocks returns the blocks, for work on whole columns.
func (l *Agents) Blocks() []Block { return l.blocks }

// Name returns the name of agent i.
func (b *Block) Name(i int) string {
	switch {
	case b.NameEnds == nil:
		return ""
	case i == 0:
		return b.Names[:b.NameEnds[0]]
	}
	return b.Names[b.NameEnds[i-1]:b.NameEnds[i]]
}

// NoPoint fills a column of points where a row has none.
var NoPoint = geo.Point{X: math.Inf(1)}

// newBlock returns a block with every column, for agents among k facilities. Only
// the strengths are nil unless some count.
func newBlock(agents []Agent, k int) Block {
	n := len(agents)
	b := Block{
		Len:      n,
		NameEnds: make([]uint32, n),
		Places:   make([]space.Place, n),
		Points:   slices.Repeat([]geo.Point{NoPoint}, n),
		Offsets:  make([]space.Length, n),
		LeftOut:  make([]bool, n),
	}
	weights, needs := make([]truesite.Weight, n), make([]general.Set, n)
	var names strings.Builder
	for i, a := range agents {
		names.WriteString(a.Name)
		b.NameEnds[i] = uint32(names.Len())
		b.Places[i], b.Offsets[i], b.LeftOut[i] = a.Place, a.Offset, a.LeftOut
		weights[i], needs[i] = a.Weight, Normal(a.Needs, k)
		if a.HasPoint {
			b.Points[i] = a.Point
		}
		if a.hasStrengths() {
			if b.Strengths == nil {
				b.Strengths = make([][]general.Strength, n)
			}
			b.Strengths[i] = a.Strengths
		}
	}
	b.Names = names.String()
	b.Weights, b.Needs = index.Pack(weights), index.Pack(needs)
	return b
}

// hasStrengths reports whether she counts, with a need that is not of ordinary strength.
func (a *Agent) hasStrengths() bool {
	for f, strength := range a.Strengths {
		if (a.Needs == 0 || a.Needs.Has(f)) && strength != general.Ordinary {
			return a.Weight > 0
		}
	}
	return false
}

func (b *Block) at(i int) Agent {
	a := Agent{
		Name: b.Name(i),
		Location: Location{
			Place:   entry(b.Places, i, space.Place{}),
			Offset:  entry(b.Offsets, i, 0),
			LeftOut: entry(b.LeftOut, i, false),
		},
		Weight:    b.weight(i),
		Needs:     b.Needs.At(i),
		Strengths: entry(b.Strengths, i, nil),
	}
	if p := entry(b.Points, i, NoPoint); p != NoPoint {
		a.Point, a.HasPoint = p, true
	}
	return a
}

func (b *Block) weight(i int) truesite.Weight { return b.Weights.AtOr(i, truesite.Person) }

func entry[T any](column []T, i int, usual T) T {
	if column == nil {
		return usual
	}
	return column[i]
}
