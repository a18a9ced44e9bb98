package general

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/truesite/truesite/internal/parallel"
)

const (
	// maxGroupCosts limits the table of a [groupBound] to 32 MB.
	maxGroupCosts = 1 << 22

	// maxCells limits the groups of one class. More make each bound tighter and
	// slower, and this many did best on random towns.
	maxCells = 64
)

// A grouping divides the demand into groups, by shape and by the nearest of a few
// sites. The groups that have the same shape form a class.
type grouping struct {
	classes []class
	groups  int
	layers  int // how many costs a group has at a site: 1, or one for each facility

	nearest []uint8 // each place's cell
	parts   []part  // of the batches, in their order
}

// A class is the groups from first up to end, which have the same shape.
type class struct {
	shape
	first, end int
}

// A shape is a rough profile. People of one shape who live near each other mostly
// have the same dearest facility.
type shape struct {
	needs     Set
	strong    Set // the needs with more than half of the greatest strength
	strongest Set // and those with more than four fifths of it
}

// shape returns the shape of a profile's strongest needs, at most so many.
func (p profile) shape(kept int) shape {
	var s shape
	var greatest uint64
	for range min(kept, p.needs.Len()) {
		rest := p.needs &^ s.needs
		next := rest.first()
		for f := range rest.All() {
			if p.strength(f) > p.strength(next) {
				next = f
			}
		}
		greatest = max(greatest, p.strength(next))
		s.needs |= only(next)
		if 2*p.strength(next) > greatest {
			s.strong |= only(next)
		}
		if 5*p.strength(next) > 4*greatest {
			s.strongest |= only(next)
		}
	}
	return s
}

func (s shape) compare(t shape) int {
	return cmp.Or(
		cmp.Compare(s.needs, t.needs),
		cmp.Compare(s.strong, t.strong),
		cmp.Compare(s.strongest, t.strongest),
	)
}

// leading returns the needs among the open ones that are likely to cost most.
func (s shape) leading(open Set) Set {
	return cmp.Or(s.strongest&open, s.strong&open, s.needs&open)
}

// A part is the points of a batch that lie in one cell, and so in one group.
type part struct {
	batch int32
	group int32
	needs Set // those that are kept
	cell  uint8
}

func newGrouping(ctx context.Context, in *Instance) (*grouping, error) {
	d := in.demand()
	g := &grouping{layers: 1}
	if d.strengths {
		g.layers = len(in.facilities)
	}
	mostGroups := max(maxGroupCosts/g.layers/len(in.sites), len(in.facilities))
	kept, classes := d.needsToKeep(mostGroups)
	cells := min(mostGroups/classes, maxCells, len(in.sites))
	var err error
	g.nearest, err = in.nearestCells(ctx, cells)
	if err != nil {
		return nil, err
	}

	type key struct {
		shape shape
		cell  uint8
	}
	index := make(map[key]int)
	var keys []key // one for each part
	for i, b := range d.batches {
		var seen [maxCells]bool
		shape := b.shape(kept)
		for _, place := range b.places {
			if cell := g.nearest[place]; !seen[cell] {
				seen[cell] = true
				k := key{shape: shape, cell: cell}
				index[k] = 0
				keys = append(keys, k)
				g.parts = append(g.parts, part{batch: int32(i), needs: shape.needs, cell: cell})
			}
		}
	}
	sorted := slices.SortedFunc(maps.Keys(index), func(a, b key) int {
		return cmp.Or(a.shape.compare(b.shape), cmp.Compare(a.cell, b.cell))
	})
	for i, k := range sorted {
		index[k] = i
		if i == 0 || k.shape != sorted[i-1].shape {
			g.classes = append(g.classes, class{shape: k.shape, first: i})
		}
		g.classes[len(g.classes)-1].end = i + 1
	}
	for i, k := range keys {
		g.parts[i].group = int32(index[k])
	}
	g.groups = len(sorted)
	return g, nil
}

// needsToKeep returns how many of each agent's needs can be kept if there are to
// be at most so many classes, and the classes that there then are. To forget a need
// can only lower a cost, so bounds stay true.
func (d *demand) needsToKeep(mostClasses int) (kept, classes int) {
	for kept = d.mostNeeds; ; kept-- {
		seen := make(map[shape]bool)
		for _, b := range d.batches {
			seen[b.shape(kept)] = true
			if len(seen) > mostClasses {
				break
			}
		}
		if len(seen) <= mostClasses {
			return kept, len(seen)
		}
	}
}

// nearestCells picks so many sites, evenly through the site order, and returns
// which of them is nearest to each place.
func (in *Instance) nearestCells(ctx context.Context, cells int) ([]uint8, error) {
	nearest := make([]uint8, in.distances.rows())
	blocks := slices.Collect(slices.Chunk(nearest, placesPerBlock))
	size := len(blocks[0])
	workers := workersFor(len(nearest) * cells)
	placeBuffers := make([]int32, workers*size)
	buffers := make([]uint64, 2*workers*size)
	err := parallel.Run(ctx, workers, len(blocks), func(worker, i int) error {
		block := blocks[i]
		places := placeBuffers[worker*size:][:len(block)]
		buffer, least := buffers[2*worker*size:], buffers[(2*worker+1)*size:]
		for j := range places {
			places[j] = int32(i*placesPerBlock + j)
			least[j] = math.MaxUint64
		}
		for cell := range cells {
			for j, d := range in.distances.gather(buffer, cell*len(in.sites)/cells, places) {
				// With no branch, which the processor could not predict.
				_, nearer := bits.Sub64(d, least[j], 0)
				least[j], block[j] = min(least[j], d), max(block[j], uint8(nearer)*uint8(cell))
			}
		}
		return nil
	})
	return nearest, err
}

// addByCell adds weight × distance for each point of a batch to its cell's sum.
func (g *grouping) addByCell(sums *[maxCells]wide, b *batch, distances []uint64) {
	for i, place := range b.places {
		sum := &sums[g.nearest[place]]
		*sum = sum.plus(product(b.weights[i], distances[i]))
	}
}

// costs returns, for each site and layer, the scaled sum that each group would
// pay for one facility there.
func (g *grouping) costs(ctx context.Context, in *Instance, shift uint) ([][]int64, error) {
	d := in.demand()
	costs := make([][]int64, len(in.sites)*g.layers)
	workers := workersFor(d.points * len(in.sites))
	buffers := d.buffers(workers)
	err := parallel.Run(ctx, workers, len(in.sites), func(worker, s int) error {
		sums := make([]wide, g.layers*g.groups)
		var byCell [maxCells]wide
		for i, p := range g.parts {
			b := &d.batches[p.batch]
			if i == 0 || p.batch != g.parts[i-1].batch {
				g.addByCell(&byCell, b, in.distances.gather(buffers[worker], s, b.places))
			}
			layers := p.needs
			if g.layers == 1 {
				layers = only(p.needs.first())
			}
			for f := range layers.All() {
				total := &sums[g.layer(f)*g.groups+int(p.group)]
				*total = total.plus(byCell[p.cell].times(b.strength(f)))
			}
			byCell[p.cell] = wide{}
		}
		scaled := make([]int64, len(sums))
		for i, sum := range sums {
			scaled[i] = sum.shiftRight(shift)
		}
		for layer := range g.layers {
			costs[s*g.layers+layer] = scaled[layer*g.groups:][:g.groups]
		}
		return nil
	})
	return costs, err
}

// layer returns the layer that holds the costs of facility f.
func (g *grouping) layer(f int) int { return min(f, g.layers-1) }
