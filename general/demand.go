package general

import (
	"slices"

	"github.com/truesite/truesite"
)

// A demand is the agents of positive weight, arranged for fast passes. Agents
// with the same place and profile are merged into one point.
type demand struct {
	batches []batch
	points  int
	longest int // the most points in a batch

	weight    truesite.Weight
	needed    Set  // by anyone
	mostNeeds int  // that one agent has
	strengths bool // whether any need is not ordinary
}

// A batch is points with one profile, whose places lie in one block.
type batch struct {
	profile
	places  []int32
	weights []uint64
	weight  uint64 // of them all
}

// placesPerBlock is chosen so that the batches of a block, which come one after
// another, find its distances still in the processor's cache.
const placesPerBlock = 1 << 12

// newDemand takes time linear in the entries, the places and the profiles.
func newDemand(entries []entry, profiles []profile, places int) *demand {
	order := make([]int32, 0, len(entries))
	for i, e := range entries {
		if e.weight > 0 {
			order = append(order, int32(i))
		}
	}
	block := func(e entry) int32 { return e.place / placesPerBlock }
	order = sortBy(order, places, func(i int32) int32 { return entries[i].place })
	order = sortBy(order, len(profiles), func(i int32) int32 { return entries[i].profile })
	order = sortBy(order, places/placesPerBlock+1, func(i int32) int32 { return block(entries[i]) })

	d := new(demand)
	placeStore := make([]int32, len(order))
	weightStore := make([]uint64, len(order))
	for len(order) > 0 {
		first := entries[order[0]]
		b := batch{
			profile: profiles[first.profile],
			places:  placeStore[d.points:d.points],
			weights: weightStore[d.points:d.points],
		}
		for ; len(order) > 0; order = order[1:] {
			e := entries[order[0]]
			if e.profile != first.profile || block(e) != block(first) {
				break
			}
			b.add(e)
		}
		d.add(b)
	}
	return d
}

func (b *batch) add(e entry) {
	if n := len(b.places); n == 0 || b.places[n-1] != e.place {
		b.places = append(b.places, e.place)
		b.weights = append(b.weights, 0)
	}
	b.weights[len(b.weights)-1] += uint64(e.weight)
	b.weight += uint64(e.weight)
}

func (d *demand) add(b batch) {
	d.batches = append(d.batches, b)
	d.points += len(b.places)
	d.longest = max(d.longest, len(b.places))
	d.weight += truesite.Weight(b.weight)
	d.needed |= b.needs
	d.mostNeeds = max(d.mostNeeds, b.needs.Len())
	if strength, even := b.evenStrength(); !even || strength != uint64(Ordinary) {
		d.strengths = true
	}
}

// buffers returns n slices, each long enough for any batch.
func (d *demand) buffers(n int) [][]uint64 {
	return slices.Collect(slices.Chunk(make([]uint64, n*d.longest), d.longest))
}

// sortBy is a stable counting sort, for keys from 0 to keys-1.
func sortBy(items []int32, keys int, key func(int32) int32) []int32 {
	starts := make([]int32, keys+1)
	for _, item := range items {
		starts[key(item)+1]++
	}
	for k := range keys {
		starts[k+1] += starts[k]
	}
	sorted := make([]int32, len(items))
	for _, item := range items {
		k := key(item)
		sorted[starts[k]] = item
		starts[k]++
	}
	return sorted
}
