// Package generate makes random instances from a seed.
//
// It draws only whole numbers, from a generator whose stream Go keeps fixed, so
// a seed gives the same instance on every machine.
package generate

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/truesite/truesite"
)

// Step is the precision of the positions: three decimals.
const Step = truesite.Unit / 1000

// The limits on a Spec.
const (
	MaxAgents = 100_000_000
	MaxTowns  = 1_000_000
	MaxWeight = 10_000
	MaxShare  = 1_000_000_000
)

// A Spec describes an instance of the paper's model.
type Spec struct {
	Seed          string
	Agents, Sites int
	Length        truesite.Position // positions run from 0 to here
	Towns         int               // 0 spreads the agents evenly
	Mix           [3]int            // the shares of those who need F1, F2 and both
	MaxWeight     int               // weights are whole, from 1 to this
}

// Check says what is wrong with the spec, in terms of the flags of the same names.
func (s Spec) Check() error {
	err := cmp.Or(
		checkRange("--agents", s.Agents, 1, MaxAgents),
		checkRange("--site-count", s.Sites, 2, truesite.MaxSites),
		checkRange("--towns", s.Towns, 0, MaxTowns),
		checkRange("--max-weight", s.MaxWeight, 1, MaxWeight),
		checkRange("--mix", slices.Min(s.Mix[:]), 0, MaxShare),
		checkRange("--mix", slices.Max(s.Mix[:]), 1, MaxShare),
	)
	if err == nil && s.Length < Step {
		return errors.New("--length is too short; use at least 0.001")
	}
	return err
}

func checkRange(flag string, value, low, high int) error {
	if value < low || value > high {
		return fmt.Errorf("%s %d is past the limits; use %d to %d", flag, value, low, high)
	}
	return nil
}

// stream returns a generator of its own for each part, so that the number of
// sites does not change the agents.
func (s Spec) stream(part string) *rand.Rand {
	sum := sha256.Sum256([]byte(part + "\x00" + s.Seed))
	high, low := binary.BigEndian.Uint64(sum[:]), binary.BigEndian.Uint64(sum[8:])
	return rand.New(rand.NewPCG(high, low))
}

func (s Spec) steps() int64 { return int64(s.Length/Step) + 1 }

// DrawSites returns the sites, spread evenly at random, from left to right.
func (s Spec) DrawSites() []truesite.Site {
	r := s.stream("sites")
	xs := make([]int64, s.Sites)
	for i := range xs {
		xs[i] = r.Int64N(s.steps())
	}
	slices.Sort(xs)
	sites := make([]truesite.Site, len(xs))
	for i, x := range xs {
		sites[i] = truesite.Site{Position: truesite.Position(x) * Step, Capacity: 1}
	}
	return sites
}

// A town is a bell-shaped cluster.
type town struct{ centre, reach int64 }

// DrawAgents yields the agents, and keeps none of them.
func (s Spec) DrawAgents() iter.Seq[truesite.Agent] {
	return func(yield func(truesite.Agent) bool) {
		r := s.stream("agents")
		towns := make([]town, s.Towns)
		for i := range towns {
			// Together the towns cover about the same share of the line, however many.
			reach := s.steps() / int64(40*len(towns))
			towns[i] = town{centre: r.Int64N(s.steps()), reach: reach + r.Int64N(3*reach+1)}
		}
		for range s.Agents {
			agent := truesite.Agent{
				Position: truesite.Position(s.position(r, towns)) * Step,
				Need:     s.need(r),
				Weight:   truesite.Weight(1+r.IntN(s.MaxWeight)) * truesite.Person,
			}
			if !yield(agent) {
				return
			}
		}
	}
}

func (s Spec) position(r *rand.Rand, towns []town) int64 {
	if len(towns) == 0 {
		return r.Int64N(s.steps())
	}
	return s.near(r, towns[pickTown(r, len(towns))])
}

// pickTown takes the lesser of two draws, which makes the first towns the largest.
func pickTown(r *rand.Rand, towns int) int { return min(r.IntN(towns), r.IntN(towns)) }

// near draws a position in a town, as the sum of three even draws.
func (s Spec) near(r *rand.Rand, t town) int64 {
	for {
		x := t.centre
		for range 3 {
			x += r.Int64N(2*t.reach+1) - t.reach
		}
		if 0 <= x && x < s.steps() {
			return x
		}
	}
}

func (s Spec) need(r *rand.Rand) truesite.Need {
	switch n := r.Int64N(int64(s.Mix[0]) + int64(s.Mix[1]) + int64(s.Mix[2])); {
	case n < int64(s.Mix[0]):
		return truesite.OnlyFirst
	case n < int64(s.Mix[0]+s.Mix[1]):
		return truesite.OnlySecond
	}
	return truesite.All
}
