package general

import (
	"iter"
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

// newDemand arranges up to so many agents, who come block by block. It takes time
// linear in the agents, the places and the profiles.
func newDemand(blocks iter.Seq[[]entry], agents int, profiles []profile, places int) *demand {
	b := &demandBuilder{
		profiles: profiles,
		places:   make([]int32, agents),
		weights:  make([]uint64, agents),
		counts:   make([]int32, len(profiles)),
		slots:    make([]int32, min(places, placesPerBlock)),
	}
	for block := range blocks {
		b.addBlock(block)
	}
	return &b.demand
}

// sortIntoBlocks yields the agents of positive weight in each block of places.
func sortIntoBlocks(entries iter.Seq[entry], places int) iter.Seq[[]entry] {
	counts := make([]int, places/placesPerBlock+1)
	total := 0
	for e := range entries {
		counts[e.place/placesPerBlock]++
		total++
	}
	blocks := make([][]entry, len(counts))
	store := make([]entry, total)
	for block, n := range counts {
		blocks[block], store = store[:0], store[n:]
	}
	for e := range entries {
		if block := e.place / placesPerBlock; e.weight > 0 {
			blocks[block] = append(blocks[block], e)
		}
	}
	return slices.Values(blocks)
}

// cutIntoBlocks does the same for entries that are ordered by place, with the
// memory of one block.
func cutIntoBlocks(entries iter.Seq[entry]) iter.Seq[[]entry] {
	return func(yield func([]entry) bool) {
		var block []entry
		for e := range entries {
			if len(block) > 0 && e.place/placesPerBlock != block[0].place/placesPerBlock {
				if !yield(block) {
					return
				}
				block = block[:0]
			}
			if e.weight > 0 {
				block = append(block, e)
			}
		}
		yield(block)
	}
}

// A demandBuilder makes the batches of one block after another.
type demandBuilder struct {
	demand
	profiles []profile
	places   []int32  // the store for those of all batches
	weights  []uint64 // likewise

	counts []int32 // for each profile; 0 between blocks
	slots  []int32 // for each place of a block, 1 + its index in the batch; else 0
	sorted []entry
}

// addBlock does a counting sort by profile, and adds a batch for each.
func (d *demandBuilder) addBlock(agents []entry) {
	var present []int32
	for _, e := range agents {
		p := e.profile
		if d.counts[p] == 0 {
			present = append(present, p)
		}
		d.counts[p]++
	}
	var start int32
	for _, p := range present {
		start, d.counts[p] = start+d.counts[p], start
	}
	d.sorted = slices.Grow(d.sorted[:0], len(agents))[:len(agents)]
	for _, e := range agents {
		d.sorted[d.counts[e.profile]] = e
		d.counts[e.profile]++
	}
	start = 0
	for _, p := range present {
		d.add(d.merge(d.profiles[p], d.sorted[start:d.counts[p]]))
		start, d.counts[p] = d.counts[p], 0
	}
}

// merge makes a batch of agents who share a block and a profile.
func (d *demandBuilder) merge(p profile, agents []entry) batch {
	b := batch{profile: p, places: d.places[d.points:d.points], weights: d.weights[d.points:d.points]}
	for _, e := range agents {
		slot := &d.slots[e.place%placesPerBlock]
		if *slot == 0 {
			b.places = append(b.places, e.place)
			b.weights = append(b.weights, 0)
			*slot = int32(len(b.places))
		}
		b.weights[*slot-1] += uint64(e.weight)
		b.weight += uint64(e.weight)
	}
	for _, place := range b.places {
		d.slots[place%placesPerBlock] = 0
	}
	return b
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
