package general

import (
	"context"
	"encoding/binary"
	"fmt"
	"maps"
	"math/big"
	"slices"
)

// distributionAllowance is the most steps that a distribution may take: a few
// tenths of a second.
const distributionAllowance = 40_000_000

// matchingSteps is about what it costs to settle one of k facilities in a turn, from
// measured times. The first term is for the memory, and the second for the paths.
func matchingSteps(k int) int { return 100*k + 2*k*k*k }

// Distribution implements [Randomized]. The outcomes are in the order of their
// placements. It follows every turn that can come next from every state that can
// arise, which is cheap for up to some hundreds of agents, or if the first turn
// settles everything.
func (Sortition) Distribution(ctx context.Context, in *Instance) ([]Chance, error) {
	if err := in.check(); err != nil {
		return nil, err
	}
	// A turn that places nothing changes nothing, and whoever has had a turn has
	// nothing left to place. So the placement so far is all there is to a state.
	needed := in.demand().needed
	byOpen := make([]chances, len(in.facilities)+1) // by the needed facilities left
	add := func(c Chance) { byOpen[(c.Placement.at(nowhere) & needed).Len()].add(c) }
	add(Chance{Placement: in.builtPlacement(), Probability: big.NewRat(1, 1)})

	var steps int64
	for left := len(in.facilities); left > 0; left-- {
		states := byOpen[left].sorted()
		for _, state := range states {
			steps += in.stepsFrom(state.Placement)
			if steps > distributionAllowance {
				return nil, fmt.Errorf("the distribution is %w", ErrTooLarge)
			}
		}
		for _, state := range states {
			next, err := in.nextStates(ctx, state.Placement)
			if err != nil {
				return nil, err
			}
			for _, c := range next {
				c.Probability.Mul(c.Probability, state.Probability)
				add(c)
			}
		}
	}
	outcomes := byOpen[0].sorted()
	for _, c := range outcomes {
		in.placeRest(c.Placement)
	}
	slices.SortFunc(outcomes, byPlacement)
	return outcomes, nil
}

// stepsFrom returns the work of [Instance.nextStates].
func (in *Instance) stepsFrom(p Placement) int64 {
	open := p.at(nowhere)
	var steps int64
	for _, b := range in.demand().batches {
		perFacility := len(in.sites) + matchingSteps(open.Len())
		steps += int64(len(b.places)) * int64((b.needs&open).Len()*perFacility)
		steps++
	}
	return steps
}

// nextStates returns what the next turn that places anything can make of p.
func (in *Instance) nextStates(ctx context.Context, p Placement) ([]Chance, error) {
	open := p.at(nowhere)
	weights := make(map[string]uint64)
	placements := make(map[string]Placement)
	var total uint64
	for _, b := range in.demand().batches {
		if b.needs&open == 0 {
			continue
		}
		total += b.weight
		for i, place := range b.places {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			next := slices.Clone(p)
			in.takeTurn(next, person{profile: b.profile, place: int(place)})
			key := next.key()
			placements[key] = next
			weights[key] += b.weights[i]
		}
	}
	var states []Chance
	for key, next := range placements {
		share := big.NewRat(int64(weights[key]), int64(total))
		states = append(states, Chance{Placement: next, Probability: share})
	}
	return states, nil
}

// chances adds up the probabilities of equal placements.
type chances map[string]Chance

func (all *chances) add(c Chance) {
	if *all == nil {
		*all = make(chances)
	}
	key := c.Placement.key()
	if known, ok := (*all)[key]; ok {
		known.Probability.Add(known.Probability, c.Probability)
		return
	}
	(*all)[key] = c
}

func (all *chances) sorted() []Chance { return slices.SortedFunc(maps.Values(*all), byPlacement) }

func byPlacement(a, b Chance) int { return slices.Compare(a.Placement, b.Placement) }

// key returns a string that is equal for equal placements.
func (p Placement) key() string {
	key := make([]byte, 0, 2*len(p))
	for _, s := range p {
		key = binary.AppendVarint(key, int64(s))
	}
	return string(key)
}
