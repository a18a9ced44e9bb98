package general

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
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
	runs    []run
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

// A run is a part of a batch that lies in one group.
type run struct {
	batch
	group int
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
	nearest, err := in.nearestCells(ctx, cells)
	if err != nil {
		return nil, err
	}

	type key struct {
		shape shape
		cell  uint8
	}
	index := make(map[key]int)
	var keys []key // one for each run
	for _, b := range d.batches {
		shape := b.shape(kept)
		b.needs = shape.needs
		for _, part := range b.split(cells, nearest) {
			k := key{shape: shape, cell: nearest[part.places[0]]}
			index[k] = 0
			keys = append(keys, k)
			g.runs = append(g.runs, run{batch: part})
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
		g.runs[i].group = index[k]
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
	nearest := make([]uint8, in.distances.places+len(in.distances.reported))
	blocks := slices.Collect(slices.Chunk(in.inhabited(), placesPerBlock))
	err := inParallel(ctx, workersFor(len(nearest)*cells), len(blocks), func(_, i int) error {
		places := blocks[i]
		buffer := make([]uint64, len(places))
		least := slices.Repeat([]uint64{math.MaxUint64}, len(places))
		for cell := range cells {
			for j, d := range in.distances.gather(buffer, cell*len(in.sites)/cells, places) {
				if d < least[j] {
					least[j] = d
					nearest[places[j]] = uint8(cell)
				}
			}
		}
		return nil
	})
	return nearest, err
}

// split returns a copy of the points of a batch, as one batch for each cell that
// has any.
func (b batch) split(cells int, nearest []uint8) []batch {
	order := make([]int32, len(b.places))
	for i := range order {
		order[i] = int32(i)
	}
	order = sortBy(order, cells, func(i int32) int32 { return int32(nearest[b.places[i]]) })
	places, weights := make([]int32, len(order)), make([]uint64, len(order))
	for to, from := range order {
		places[to], weights[to] = b.places[from], b.weights[from]
	}
	var parts []batch
	for len(places) > 0 {
		n := 1
		for n < len(places) && nearest[places[n]] == nearest[places[0]] {
			n++
		}
		parts = append(parts, batch{profile: b.profile, places: places[:n], weights: weights[:n]})
		places, weights = places[n:], weights[n:]
	}
	return parts
}

// costs returns, for each site and layer, the scaled sum that each group would
// pay for one facility there.
func (g *grouping) costs(ctx context.Context, in *Instance, shift uint) ([][]int64, error) {
	d := in.demand()
	costs := make([][]int64, len(in.sites)*g.layers)
	workers := workersFor(d.points * len(in.sites))
	buffers := d.buffers(workers)
	err := inParallel(ctx, workers, len(in.sites), func(worker, s int) error {
		sums := make([]wide, g.layers*g.groups)
		for i := range g.runs {
			r := &g.runs[i]
			sum := dot(r.weights, in.distances.gather(buffers[worker], s, r.places))
			layers := r.needs
			if g.layers == 1 {
				layers = only(r.needs.first())
			}
			for f := range layers.All() {
				total := &sums[g.layer(f)*g.groups+r.group]
				*total = total.plus(sum.times(r.strength(f)))
			}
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
