package osm

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/truesite/truesite/internal/format/layer"
)

// A query says what to keep of a file. A nil function keeps nothing of that type.
type query struct {
	node, way  func(tags) bool
	attributes bool
}

// An extract is what is kept of one block.
type extract struct {
	points    []kept
	ways      []kept
	nodes     []int64    // of all the ways
	locations []location // of those nodes, as far as the ways carry them

	tally
}

type kept struct {
	id         int64
	at         location // of a node
	end        int      // of a way's nodes
	attributes []layer.Attribute
}

// A tally counts objects.
type tally struct {
	keptNodes, otherNodes int // of those that have tags
	keptWays, otherWays   int
	oneWays               int // among the kept
	relations             int // that match like a way
}

func (t *tally) add(u tally) {
	t.keptNodes += u.keptNodes
	t.otherNodes += u.otherNodes
	t.keptWays += u.keptWays
	t.otherWays += u.otherWays
	t.oneWays += u.oneWays
	t.relations += u.relations
}

// An extraction is what is kept of a file.
type extraction struct {
	*file
	query
	tally
	extracts []extract
	index    *nodeIndex
	room     atomic.Int64 // how many more bytes may be kept
}

// Roughly what is held in memory for each thing that is kept, in bytes.
const (
	bytesPerNode   = 40
	bytesPerObject = 100
	bytesPerTag    = 64
)

// extract makes both passes.
func (f *file) extract(ctx context.Context, q query) (*extraction, error) {
	x := &extraction{file: f, query: q, extracts: make([]extract, len(f.blocks))}
	f.done = 0
	x.room.Store(f.unpackedLimit())

	// In a sorted file, ways need not be looked for before a block with nodes.
	var pastWays atomic.Int64
	err := f.pass(ctx, func(i int) (visitor, bool) {
		return x.visitor(&x.extracts[i]), int64(i) >= pastWays.Load()
	}, func(i int) {
		if f.sorted && q.node == nil && f.blocks[i].hasNodes {
			pastWays.Store(int64(i))
		}
		e := &x.extracts[i]
		e.nodes, e.ways = slices.Clone(e.nodes), slices.Clone(e.ways) // to their exact size
	})
	if err != nil {
		return nil, err
	}
	for _, e := range x.extracts {
		x.add(e.tally)
	}
	return x, x.locateNodes(ctx)
}

// unpackedLimit bounds the bytes that a file may unpack to, and those kept of it.
// Real files stay below a quarter of the factor.
func (f *file) unpackedLimit() int64 {
	const factor = 64
	if f.options.Limits.Unpacked != 0 {
		return int64(f.options.Limits.Unpacked)
	}
	return max(int64(f.options.Limits.Bytes()), factor*f.source.Size())
}

func (f *file) errUnpacked() error {
	return fmt.Errorf("it unpacks past the limit of %d MiB; use a smaller extract",
		f.unpackedLimit()>>20)
}

func (x *extraction) visitor(e *extract) visitor {
	v := visitor{nodeTags: true}
	if x.node != nil {
		v.node = func(o *object) error { return x.addNode(e, o) }
	}
	if x.way != nil {
		v.way = func(o *object) error { return x.addWay(e, o) }
		v.relation = func(o *object) error {
			if x.way(o.tags) {
				e.relations++
			}
			return nil
		}
	}
	return v
}

func (x *extraction) keep(o *object) (kept, error) {
	k := kept{id: o.id, at: o.at}
	size := bytesPerObject + bytesPerNode*len(o.nodes)
	if x.attributes {
		size += bytesPerTag*len(o.tags) + o.tags.size()
	}
	if x.room.Add(-int64(size)) < 0 {
		return k, x.errUnpacked()
	}
	if x.attributes {
		k.attributes = o.tags.attributes()
	}
	return k, nil
}

func (x *extraction) addNode(e *extract, o *object) error {
	if len(o.tags) == 0 {
		return nil
	}
	if !x.node(o.tags) {
		e.otherNodes++
		return nil
	}
	k, err := x.keep(o)
	e.points = append(e.points, k)
	e.keptNodes++
	return err
}

func (x *extraction) addWay(e *extract, o *object) error {
	if !x.way(o.tags) {
		e.otherWays++
		return nil
	}
	k, err := x.keep(o)
	if err != nil {
		return err
	}
	if len(o.locations) > 0 {
		e.locations = append(e.locations, make([]location, len(e.nodes)-len(e.locations))...)
		e.locations = append(e.locations, o.locations...)
	}
	e.nodes = append(e.nodes, o.nodes...)
	k.end = len(e.nodes)
	e.ways = append(e.ways, k)
	e.keptWays++
	if isOneWay(o.tags) {
		e.oneWays++
	}
	return nil
}

// carries reports whether the way itself gave the location of the node at i.
func (e *extract) carries(i int) bool { return i < len(e.locations) && e.locations[i] != 0 }

// locateNodes makes the second pass, for the nodes of the ways.
func (x *extraction) locateNodes(ctx context.Context) (err error) {
	x.index, err = newNodeIndex(ctx, func(yield func(int64) bool) {
		for i := 0; i < len(x.extracts) && ctx.Err() == nil; i++ {
			e := &x.extracts[i]
			for j, id := range e.nodes {
				if !e.carries(j) && !yield(id) {
					return
				}
			}
		}
	})
	if err != nil {
		return err
	}
	searched := make([]bool, len(x.blocks))
	err = x.pass(ctx, func(i int) (visitor, bool) {
		searched[i] = x.blocks[i].decoded
		useful := x.blocks[i].hasNodes && len(x.index.ids) > 0
		return visitor{node: x.index.set}, useful || !searched[i]
	}, func(int) {})
	if err != nil {
		return err
	}
	for i, b := range x.blocks {
		if b.hasWays && !searched[i] {
			return fmt.Errorf("%s says that it is sorted, but has ways among its nodes; "+
				"sort it again, or download it again", x.source.Name)
		}
	}
	return nil
}

// location returns where the node at i of an extract is.
func (x *extraction) location(e *extract, i int) location {
	if e.carries(i) {
		return e.locations[i]
	}
	return x.index.get(e.nodes[i])
}
