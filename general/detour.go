package general

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/parallel"
)

// detourAllowance is the most steps that the check of a table may take: a few
// seconds, enough for a million rows of 100 sites.
const detourAllowance = 5_000_000_000

// CheckDistances tests what the guarantees need of a [Table]: for all agents i
// and j of positive weight, and all sites a and b that can hold a facility,
//
//	d(i, a) ≤ d(i, b) + d(j, b) + d(j, a).
//
// It returns nil if that holds, or the space is no table, and a [*DetourError] if
// it fails. For n places and m sites it takes up to n·m²/2 steps. Past five
// billion it checks nothing, and returns an error that wraps [ErrTooLarge].
func (in *Instance) CheckDistances(ctx context.Context) error {
	if err := in.check(); err != nil || in.geometry != Table {
		return err
	}
	detour, err := in.detour.get(func() (*DetourError, error) {
		err := in.findDetour(ctx)
		if detour, ok := errors.AsType[*DetourError](err); ok {
			return detour, nil
		}
		return nil, err
	})
	if detour != nil {
		found := *detour
		return &found
	}
	return err
}

// ifMetric returns a bound if the distances are known to bear it out, and
// otherwise infinity.
func (in *Instance) ifMetric(ctx context.Context, bound truesite.Ratio) (truesite.Ratio, error) {
	if in.CheckDistances(ctx) != nil {
		return truesite.Ratio{}, ctx.Err()
	}
	return bound, nil
}

// findDetour uses that the inequality splits into a side for i and a side for j:
// for each pair of sites, no |d(i, a) - d(i, b)| may pass any d(j, a) + d(j, b).
func (in *Instance) findDetour(ctx context.Context) error {
	sites := slices.Concat(in.allowed...)
	slices.Sort(sites)
	sites = slices.Compact(sites)
	places := in.inhabited()
	steps := int64(len(places)) * int64(len(sites)) * int64(len(sites)-1) / 2
	if steps > detourAllowance {
		return fmt.Errorf("a table of %d places by %d sites is %w",
			len(places), len(sites), ErrTooLarge)
	}

	workers := workersFor(int(min(steps, math.MaxInt32)))
	return parallel.Run(ctx, workers, len(sites), func(_, i int) error {
		a, rivals := sites[i], sites[i+1:]
		spans := slices.Repeat([]span{{shortest: math.MaxUint64}}, len(rivals))
		size := min(len(places), placesPerBlock)
		bufferA, bufferB := make([]uint64, size), make([]uint64, size)
		for block := range slices.Chunk(places, size) {
			toA := in.distances.gather(bufferA, a, block)
			for j, b := range rivals {
				spans[j].include(toA, in.distances.gather(bufferB, b, block))
				if spans[j].widest > spans[j].shortest {
					return in.detourBetween(a, b)
				}
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		return nil
	})
}

// A span is what some agents' distances say of the distance between two sites.
type span struct {
	widest   uint64 // it is at least this difference
	shortest uint64 // and at most this sum
}

func (s *span) include(toA, toB []uint64) {
	widest, shortest := s.widest, s.shortest
	toB = toB[:len(toA)]
	for i, a := range toA {
		b := toB[i]
		widest = max(widest, max(a, b)-min(a, b))
		shortest = min(shortest, a+b)
	}
	s.widest, s.shortest = widest, shortest
}

// inhabited returns the places that have an agent of positive weight, in order.
func (in *Instance) inhabited() []int32 {
	seen := make([]bool, in.distances.rows())
	for _, b := range in.demand().batches {
		for _, place := range b.places {
			seen[place] = true
		}
	}
	var places []int32
	for place, ok := range seen {
		if ok {
			places = append(places, int32(place))
		}
	}
	return places
}

// detourBetween names the agents who break the inequality most for two sites.
func (in *Instance) detourBetween(a, b int) *DetourError {
	e := new(DetourError)
	found := span{shortest: math.MaxUint64}
	for i := range in.Len() {
		who := in.person(i)
		if who.weight == 0 {
			continue
		}
		toA, toB := in.distances.at(a, who.place), in.distances.at(b, who.place)
		if difference := max(toA, toB) - min(toA, toB); difference > found.widest {
			found.widest = difference
			e.Agent, e.Site, e.ViaSite = i, a, b
			if toB > toA {
				e.Site, e.ViaSite = b, a
			}
		}
		if toA+toB < found.shortest {
			found.shortest = toA + toB
			e.Via = i
		}
	}
	return e
}
