package truesite

import (
	"errors"
	"fmt"
	"iter"
	"slices"
)

// A Need says which facilities an agent uses.
type Need uint8

// The needs. An instance with more than two facilities allows only All.
const (
	All        Need = iota // every facility
	OnlyFirst              // the first facility alone
	OnlySecond             // the second facility alone

	needCount Need = 3
)

// An Agent is a person, or several who report together. Her position is
// private, and the mechanisms make it safe to ask her for it. Her need and her
// weight are taken to be public.
type Agent struct {
	Position Position
	Need     Need
	Weight   Weight // use Person for one; an agent of weight 0 has no effect
}

// A Site is a place where facilities may be built.
type Site struct {
	Name     string // orders the sites that share a position
	Position Position
	Capacity int // how many facilities fit; a site of capacity 0 has no effect
}

// The limits on the size of an instance.
const (
	MaxFacilities = 1_000
	MaxSites      = 1_000_000
	MaxAgents     = 1_000_000_000
)

// An Instance is a valid problem: a number of facilities, sites with room for
// them all, and at least one agent. Make one with [NewInstance].
type Instance struct {
	line    *line
	roster  *roster
	ladders *[needCount]ladder
	changes []change // the misreports laid over roster and ladders
}

// A change replaces the agent at an index.
type change struct {
	index    int
	was, now Agent
}

// NewInstance checks and copies a problem, in O(n log n + m log m) time for n
// agents and m sites.
func NewInstance(facilities int, sites []Site, agents []Agent) (*Instance, error) {
	return CollectInstance(facilities, sites, slices.Values(agents))
}

// CollectInstance is like [NewInstance] for agents that come from a stream,
// which it reads once. It keeps 33 bytes for each.
func CollectInstance(facilities int, sites []Site, agents iter.Seq[Agent]) (*Instance, error) {
	line, err := newLine(facilities, sites)
	if err != nil {
		return nil, err
	}
	r := new(roster)
	var total Weight
	for a := range agents {
		if !line.admits(a) || a.Weight > MaxWeight-total || r.size == MaxAgents {
			return nil, line.refuse(r.size, a, total)
		}
		total += a.Weight
		r.add(line.normal(a))
	}
	switch {
	case r.size == 0:
		return nil, errors.New("no agents: give at least one")
	case total == 0:
		return nil, errors.New("every agent has weight 0: give at least one a weight above 0")
	}
	return &Instance{line: line, roster: r, ladders: buildLadders(r)}, nil
}

// admits reports whether a is a valid agent for this number of facilities.
func (l *line) admits(a Agent) bool {
	return inRange(a.Position) && a.Weight >= 0 && a.Need < needCount &&
		(l.k == 2 || a.Need == All || a.Weight == 0 || l.k == 1 && a.Need == OnlyFirst)
}

// normal spells a need for the only facility as All.
func (l *line) normal(a Agent) Agent {
	if l.k != 2 {
		a.Need = All
	}
	return a
}

// refuse says why agent i cannot join others of the given total weight.
func (l *line) refuse(i int, a Agent, total Weight) error {
	switch {
	case !inRange(a.Position):
		return fmt.Errorf("agent %d: position %v is %w: the limit is ±%v", i, a.Position, ErrRange, MaxPosition)
	case a.Weight < 0:
		return fmt.Errorf("agent %d: weight %v is %w: use 0 or more", i, a.Weight, ErrRange)
	case a.Need >= needCount:
		return fmt.Errorf("agent %d: unknown need %d: use All, OnlyFirst or OnlySecond", i, a.Need)
	case !l.admits(a):
		return fmt.Errorf("agent %d: needs may differ only when there are 2 facilities, not %d", i, l.k)
	case a.Weight > MaxWeight-total:
		return fmt.Errorf("agent %d: the total weight is %w: scale the weights to add up to at most %v", i, ErrRange, MaxWeight)
	}
	return fmt.Errorf("the number of agents is %w: the limit is %d; merge equal rows by weight", ErrRange, MaxAgents)
}

func inRange(p Position) bool { return -MaxPosition <= p && p <= MaxPosition }

// errNoInstance answers a nil or zero Instance, the only invalid ones there are.
var errNoInstance = errors.New("empty instance: make one with NewInstance")

func (in *Instance) check() error {
	if in == nil || in.line == nil {
		return errNoInstance
	}
	return nil
}

// Facilities returns the number of facilities to place.
func (in *Instance) Facilities() int { return in.line.k }

// Sites returns the sites that have room, ordered by position and then by name.
func (in *Instance) Sites() []Site { return slices.Clone(in.line.sites) }

// Len returns the number of agents, those of weight 0 included.
func (in *Instance) Len() int { return in.roster.size }

// Agent returns the agent at index i, counted from 0 in the order given.
// Like a slice index, i must be below [Instance.Len].
func (in *Instance) Agent(i int) Agent {
	for _, c := range in.changes {
		if c.index == i {
			return c.now
		}
	}
	return in.roster.at(i)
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

// Compulsory reports whether everyone needs every facility.
func (in *Instance) Compulsory() bool { return in.Group(OnlyFirst, OnlySecond).Weight() == 0 }

// WithReport returns the instance in which agent i reports this position and
// need instead. It shares the other agents with in, so it is cheap whatever
// their number. Every query on the result pays a little for each changed agent.
func (in *Instance) WithReport(i int, position Position, need Need) (*Instance, error) {
	if err := in.check(); err != nil {
		return nil, err
	}
	if i < 0 || i >= in.Len() {
		return nil, fmt.Errorf("no agent %d: the indexes run from 0 to %d", i, in.Len()-1)
	}
	was := in.roster.at(i)
	now := Agent{position, need, was.Weight}
	if !in.line.admits(now) {
		return nil, in.line.refuse(i, now, 0)
	}
	out := *in
	out.changes = make([]change, 0, len(in.changes)+1)
	for _, c := range in.changes {
		if c.index != i {
			out.changes = append(out.changes, c)
		}
	}
	out.changes = append(out.changes, change{i, was, in.line.normal(now)})
	return &out, nil
}
