package general

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/truesite/truesite"
)

// An Instance is a valid problem with its distances measured. Make one with
// [NewInstance]. It never changes, and is safe for concurrent use.
//
// Its methods take indexes as a slice does: one that is out of range is a bug in
// the caller.
type Instance struct {
	*base
	distances matrix
	changes   []change // laid over the roster
	weight    truesite.Weight

	demand func() *demand
	optima [2]memo[Optimum] // by objective
	detour memo[*DetourError]
}

// A base is what the agents first reported, and all that follows from that
// alone. Instances that differ by a few reports share it.
type base struct {
	*layout
	roster   *roster
	original *demand

	polls  memo[*polls]
	byName memo[[]int32]
}

// A change replaces the agent at an index.
type change struct {
	index    int
	was, now person
}

// NewInstance checks a problem as [Problem.Check] does, copies it, and measures
// its distances. It keeps about 20 bytes for each agent, besides her name. A
// distance takes 4 bytes if all of that site's are below 2^32 times their common
// factor, and otherwise 8.
func NewInstance(ctx context.Context, p Problem) (*Instance, error) {
	in, err := newUnmeasured(ctx, p)
	if err != nil {
		return nil, err
	}
	in.distances, err = measure(ctx, p.Space, len(in.sites))
	if err != nil {
		return nil, err
	}
	return in, nil
}

// newUnmeasured returns an instance that lacks only its distances.
func newUnmeasured(ctx context.Context, p Problem) (*Instance, error) {
	l, err := newLayout(p)
	if err != nil {
		return nil, err
	}
	if err := l.checkPlaces(p.Space); err != nil {
		return nil, err
	}
	if p.Agents == nil {
		return nil, errNoAgents
	}
	r, weight, err := readRoster(ctx, p, l)
	switch {
	case err != nil:
		return nil, err
	case r.size == 0:
		return nil, errNoAgents
	case weight == 0:
		return nil, errNoWeight
	}
	s := &base{layout: l, roster: r, original: r.demand(p.Space.Places)}
	return &Instance{base: s, weight: weight, demand: func() *demand { return s.original }}, nil
}

var (
	errNoAgents   = errors.New("no agents: give at least one")
	errNoInstance = errors.New("empty instance: make one with NewInstance")
)

// checkPlaces tests that the sites lie in the space.
func (l *layout) checkPlaces(space Space) error {
	for s, site := range l.sites {
		if l.geometry != Table && (site.Place < 0 || site.Place >= space.Places) {
			return fmt.Errorf("%s: no place %d: the space has %d",
				l.siteNames(s), site.Place, space.Places)
		}
	}
	return nil
}

// check refuses a nil or zero Instance, the only invalid ones there are.
func (in *Instance) check() error {
	if in == nil || in.base == nil {
		return errNoInstance
	}
	return nil
}

// Facilities returns the names of the facilities.
func (in *Instance) Facilities() []string { return slices.Clone(in.facilities) }

// Sites returns the sites, in site order.
func (in *Instance) Sites() []Site { return slices.Clone(in.sites) }

// Geometry returns what is known about the distances.
func (in *Instance) Geometry() Geometry { return in.geometry }

// CostModel returns what the agents pay.
func (in *Instance) CostModel() CostModel { return in.model }

// Len returns the number of agents, those of weight 0 included.
func (in *Instance) Len() int { return in.roster.size }

// Agent returns the agent at index i. Her needs are spelt out, and her strengths
// are nil or all above 0. If she has reported other distances, her place lies
// past those of the space.
func (in *Instance) Agent(i int) Agent {
	p := in.person(i)
	return Agent{
		Name:      in.roster.name(i),
		Place:     p.place,
		Weight:    p.weight,
		Needs:     p.needs,
		Strengths: slices.Clone(p.strengths),
	}
}

// Agents yields each agent with her index.
func (in *Instance) Agents() iter.Seq2[int, Agent] {
	return func(yield func(int, Agent) bool) {
		for i := range in.Len() {
			if !yield(i, in.Agent(i)) {
				return
			}
		}
	}
}

func (in *Instance) person(i int) person {
	for _, c := range in.changes {
		if c.index == i {
			return c.now
		}
	}
	return in.roster.at(i)
}

// Distance returns the distance from an agent to a site.
func (in *Instance) Distance(agent, site int) truesite.Position {
	return truesite.Position(in.distances.at(site, in.person(agent).place))
}

// Votes returns the votes that an agent has for a facility if she needs it, or
// claims to: her weight times her strength.
func (in *Instance) Votes(agent, facility int) Votes {
	p := in.person(agent)
	return votesOf(product(p.weight, p.strength(facility)))
}

// WithReport returns the instance in which an agent reports these needs, and
// these distances to the sites. With nil she stays where she is.
//
// The result shares all else with in. [Majority] reuses what it has counted, so
// that its time no longer depends on the number of agents.
func (in *Instance) WithReport(agent int, distances []truesite.Position, needs Set) (*Instance, error) {
	if err := in.checkIndex(agent); err != nil {
		return nil, err
	}
	if err := in.checkSet(needs); err != nil {
		return nil, fmt.Errorf("agent %d: %w", agent, err)
	}
	now := in.person(agent)
	now.needs = needs
	if needs == 0 {
		now.needs = in.all
	}
	extended := in.distances
	if distances != nil {
		place, err := extended.addPlace(distances)
		if err != nil {
			return nil, fmt.Errorf("agent %d: %w", agent, err)
		}
		now.place = place
	}
	return in.with(agent, now, extended), nil
}

// Without returns the instance in which an agent has weight 0. It is as cheap as
// [Instance.WithReport], and the indexes stay as they are.
func (in *Instance) Without(agent int) (*Instance, error) {
	if err := in.checkIndex(agent); err != nil {
		return nil, err
	}
	now := in.person(agent)
	if now.weight == in.weight {
		return nil, errNoWeight
	}
	now.weight = 0
	return in.with(agent, now, in.distances), nil
}

func (in *Instance) checkIndex(agent int) error {
	if err := in.check(); err != nil {
		return err
	}
	if agent < 0 || agent >= in.Len() {
		return fmt.Errorf("no agent %d: the indexes run from 0 to %d", agent, in.Len()-1)
	}
	return nil
}

func (in *Instance) with(agent int, now person, distances matrix) *Instance {
	out := &Instance{
		base:      in.base,
		distances: distances,
		changes:   make([]change, 0, len(in.changes)+1),
		weight:    in.weight - in.person(agent).weight + now.weight,
	}
	for _, c := range in.changes {
		if c.index != agent {
			out.changes = append(out.changes, c)
		}
	}
	out.changes = append(out.changes, change{index: agent, was: in.roster.at(agent), now: now})
	out.demand = sync.OnceValue(out.changedDemand)
	return out
}

func (in *Instance) changedDemand() *demand {
	entries := slices.AppendSeq(make([]entry, 0, in.Len()), in.roster.entries)
	profiles := slices.Clip(in.roster.profiles)
	for _, c := range in.changes {
		entries[c.index] = entry{
			place:   int32(c.now.place),
			profile: int32(len(profiles)),
			weight:  c.now.weight,
		}
		profiles = append(profiles, c.now.profile)
	}
	places := in.distances.rows()
	return newDemand(sortIntoBlocks(slices.Values(entries), places), len(entries), profiles, places)
}
