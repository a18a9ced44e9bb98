package truesite

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/truesite/truesite/internal/index"
)

// A Need says which facilities an agent uses.
type Need uint8

// The needs. An instance with more than two facilities allows only All.
const (
	All        Need = iota // every facility
	OnlyFirst              // the first facility alone
	OnlySecond             // the second facility alone

	needCount Need = index.Needs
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
	line     *line
	agents   *index.Index
	lightest Weight   // the least weight above 0
	changes  []change // the misreports laid over the agents
}

// A change replaces the agent at an index.
type change struct {
	index    int
	was, now Agent
}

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
func (in *Instance) Len() int { return in.agents.Len() }

// Agent returns the agent at index i, counted from 0 in the order given.
// Like a slice index, i must be below [Instance.Len].
func (in *Instance) Agent(i int) Agent { return in.reported(i, in.agents.At(i)) }

// Agents yields each agent with her index.
func (in *Instance) Agents() iter.Seq2[int, Agent] {
	return func(yield func(int, Agent) bool) {
		for i, a := range in.agents.All() {
			if !yield(i, in.reported(i, a)) {
				return
			}
		}
	}
}

// reported returns agent i as stored, or else her misreport.
func (in *Instance) reported(i int, stored index.Agent) Agent {
	for _, c := range in.changes {
		if c.index == i {
			return c.now
		}
	}
	return agentOf(stored)
}

// Compulsory reports whether everyone needs every facility.
func (in *Instance) Compulsory() bool { return in.Group(OnlyFirst, OnlySecond).Weight() == 0 }

// WithReport returns the instance in which agent i reports this position and
// need instead. It shares the other agents with in, so it is cheap whatever
// their number. Every query on the result pays a little for each changed agent.
func (in *Instance) WithReport(i int, position Position, need Need) (*Instance, error) {
	if err := in.checkIndex(i); err != nil {
		return nil, err
	}
	now := Agent{Position: position, Need: need, Weight: Weight(in.agents.At(i).Weight)}
	if !in.line.admits(now) {
		return nil, in.line.refuse(i, now, 0)
	}
	return in.replace(i, in.line.normal(now)), nil
}

// Without returns the instance in which agent i does not take part: she keeps her
// index, and has weight 0. It is as cheap as [Instance.WithReport]. If nobody
// would be left, the error wraps [ErrRange].
func (in *Instance) Without(i int) (*Instance, error) {
	if err := in.checkIndex(i); err != nil {
		return nil, err
	}
	absent := in.Agent(i)
	if absent.Weight == in.Group().Weight() {
		return nil, fmt.Errorf("without agent %d the total weight is %w: someone must stay",
			i, ErrRange)
	}
	absent.Weight = 0
	return in.replace(i, absent), nil
}

func (in *Instance) checkIndex(i int) error {
	if err := in.check(); err != nil {
		return err
	}
	if i < 0 || i >= in.Len() {
		return fmt.Errorf("no agent %d: the indexes run from 0 to %d", i, in.Len()-1)
	}
	return nil
}

// replace returns the instance with another agent at index i.
func (in *Instance) replace(i int, now Agent) *Instance {
	out := *in
	out.changes = make([]change, 0, len(in.changes)+1)
	for _, c := range in.changes {
		if c.index != i {
			out.changes = append(out.changes, c)
		}
	}
	out.changes = append(out.changes, change{index: i, was: agentOf(in.agents.At(i)), now: now})
	return &out
}
