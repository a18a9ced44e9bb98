package dataset

import (
	"sort"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/space"
)

// Agents is a list of agents that may run to millions. It is kept in the blocks
// in which it was read, so it is never copied as it grows.
type Agents struct {
	blocks []Block
	ends   []int // the number of agents up to the end of each block
}

// A Block holds consecutive agents, column by column. A column that the input
// does not have is nil, and takes no memory.
type Block struct {
	Len int

	Names    string // one after another
	NameEnds []uint32

	Places  []space.Place
	Points  []geo.Point
	Offsets []space.Length
	LeftOut []bool

	Weights   []truesite.Weight // nil if each is one person
	Needs     []general.Set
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

func (b *Block) at(i int) Agent {
	return Agent{
		Name: b.Name(i),
		Location: Location{
			Place:    entry(b.Places, i, space.Place{}),
			Point:    entry(b.Points, i, geo.Point{}),
			Offset:   entry(b.Offsets, i, 0),
			HasPoint: b.Points != nil,
			LeftOut:  entry(b.LeftOut, i, false),
		},
		Weight:    entry(b.Weights, i, truesite.Person),
		Needs:     entry(b.Needs, i, 0),
		Strengths: entry(b.Strengths, i, nil),
	}
}

func entry[T any](column []T, i int, usual T) T {
	if column == nil {
		return usual
	}
	return column[i]
}
