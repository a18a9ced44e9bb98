package general

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// An urn holds the agents who have had no turn, in the order of their names.
type urn struct {
	in     *Instance
	agents []int32
	sums   []uint64 // a Fenwick tree of their weights, counted from 1
	total  uint64
}

func (in *Instance) newUrn(ctx context.Context) (*urn, error) {
	agents, err := in.byName.get(func() ([]int32, error) { return in.roster.sortByName(ctx) })
	if err != nil {
		return nil, err
	}
	u := &urn{in: in, agents: agents, sums: make([]uint64, len(agents)+1), total: uint64(in.weight)}
	for i := 1; i < len(u.sums); i++ {
		u.sums[i] += uint64(in.person(int(agents[i-1])).weight)
		if parent := i + i&-i; parent < len(u.sums) {
			u.sums[parent] += u.sums[i]
		}
	}
	return u, nil
}

// sortByName orders the agents by the code points of their names, then by index.
func (r *roster) sortByName(ctx context.Context) ([]int32, error) {
	agents := make([]int32, r.size)
	for i := range agents {
		agents[i] = int32(i)
	}
	slices.SortFunc(agents, func(i, j int32) int {
		if ctx.Err() != nil {
			return 0 // lets the sort run out quickly
		}
		return cmp.Or(strings.Compare(r.name(int(i)), r.name(int(j))), cmp.Compare(i, j))
	})
	return agents, ctx.Err()
}

// draw removes and returns the agent whose turn is t. Some weight must be left.
func (u *urn) draw(seed string, t int) int {
	digest := sha256.Sum256([]byte(seed + ":" + strconv.Itoa(t)))
	var ticket uint64
	for word := range slices.Chunk(digest[:], 8) {
		ticket = bits.Rem64(ticket, binary.BigEndian.Uint64(word), u.total)
	}

	before := 0 // the most agents whose weights together do not pass the ticket
	for step := 1 << bits.Len(uint(len(u.agents))); step > 0; step /= 2 {
		if next := before + step; next < len(u.sums) && u.sums[next] <= ticket {
			ticket -= u.sums[next]
			before = next
		}
	}

	agent := int(u.agents[before])
	weight := uint64(u.in.person(agent).weight)
	u.total -= weight
	for i := before + 1; i < len(u.sums); i += i & -i {
		u.sums[i] -= weight
	}
	return agent
}
