package osm

import (
	"context"
	"fmt"
	"iter"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/truesite/truesite/internal/parallel"
)

// A nodeIndex holds the locations of chosen nodes, in 17 bytes each. The ids are
// sorted into buckets by their high bits, so a search touches little memory.
type nodeIndex struct {
	least     int64
	shift     int
	starts    []int // of each bucket in ids, and the end of the last
	ids       []int64
	locations []atomic.Uint64
}

const idsPerBucket = 8

// newNodeIndex makes room for the ids, which may repeat.
func newNodeIndex(ctx context.Context, ids iter.Seq[int64]) (*nodeIndex, error) {
	least, greatest, count := int64(math.MaxInt64), int64(math.MinInt64), 0
	for id := range ids {
		least, greatest = min(least, id), max(greatest, id)
		count++
	}
	bucketBits := 1 + bits.Len(uint(count/(2*idsPerBucket)))
	x := &nodeIndex{
		least:     least,
		shift:     max(bits.Len64(uint64(greatest-least))-bucketBits, 0),
		starts:    make([]int, 1<<bucketBits+1),
		ids:       make([]int64, count),
		locations: make([]atomic.Uint64, count),
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	// A counting sort: starts first holds the end of each bucket, and is counted down.
	for id := range ids {
		x.starts[x.bucket(id)]++
	}
	for i := 1; i < len(x.starts); i++ {
		x.starts[i] += x.starts[i-1]
	}
	for id := range ids {
		b := x.bucket(id)
		x.starts[b]--
		x.ids[x.starts[b]] = id
	}
	const bucketsPerJob = 1 << 12
	buckets := len(x.starts) - 1
	sortBuckets := func(_, job int) error {
		for b := job * bucketsPerJob; b < min((job+1)*bucketsPerJob, buckets); b++ {
			slices.Sort(x.ids[x.starts[b]:x.starts[b+1]])
		}
		return ctx.Err()
	}
	return x, parallel.Run(ctx, parallel.Cores(), 1+buckets/bucketsPerJob, sortBuckets)
}

func (x *nodeIndex) bucket(id int64) uint64 { return uint64(id-x.least) >> x.shift }

// find returns the location of a node, or nil if it is not one of the chosen.
func (x *nodeIndex) find(id int64) *atomic.Uint64 {
	b := x.bucket(id)
	if b >= uint64(len(x.starts)-1) {
		return nil
	}
	start := x.starts[b]
	i, found := slices.BinarySearch(x.ids[start:x.starts[b+1]], id)
	if !found {
		return nil
	}
	return &x.locations[start+i]
}

// set stores the location of a node, if it is chosen. It is safe for concurrent use.
func (x *nodeIndex) set(node *object) error {
	slot := x.find(node.id)
	if slot == nil {
		return nil
	}
	if before := location(slot.Swap(uint64(node.at))); before != 0 && before != node.at {
		return fmt.Errorf("node %d stands in two places, as in a history or in extracts "+
			"of different days; download one extract of the present map", node.id)
	}
	return nil
}

func (x *nodeIndex) get(id int64) location {
	if slot := x.find(id); slot != nil {
		return location(slot.Load())
	}
	return 0
}
