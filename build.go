package truesite

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/truesite/truesite/internal/index"
)

// NewInstance checks and copies a problem, in O(n log n + m log m) time for n
// agents and m sites.
func NewInstance(facilities int, sites []Site, agents []Agent) (*Instance, error) {
	return CollectInstance(facilities, sites, slices.Values(agents))
}

// CollectInstance is like [NewInstance] for agents that come from a stream,
// which it reads once. It keeps at most 36 bytes for each, and often 10.
func CollectInstance(facilities int, sites []Site, agents iter.Seq[Agent]) (*Instance, error) {
	line, err := newLine(facilities, sites)
	if err != nil {
		return nil, err
	}
	return line.collect(agents)
}

// collect checks the agents one by one, and returns the instance with them.
func (l *line) collect(agents iter.Seq[Agent]) (*Instance, error) {
	var (
		blocks []index.Block
		batch  index.Batch
		count  int
		total  Weight
	)
	for a := range agents {
		if !l.admits(a) || a.Weight > MaxWeight-total || count == MaxAgents {
			return nil, l.refuse(count, a, total)
		}
		if len(batch.Positions) == index.MaxBlock {
			blocks = append(blocks, batch.Pack())
			batch.Reset()
		}
		a = l.normal(a)
		batch.Append(index.Agent{
			Position: int64(a.Position),
			Weight:   int64(a.Weight),
			Need:     uint8(a.Need),
		})
		total += a.Weight
		count++
	}
	return l.populate(append(blocks, batch.Pack()))
}

// populate returns the instance with these agents.
func (l *line) populate(blocks []index.Block) (*Instance, error) {
	list := index.NewList(blocks)
	if list.Len() == 0 {
		return nil, errors.New("no agents: give at least one")
	}
	s := list.Summary()
	extreme := Agent{Position: Position(s.First), Need: Need(s.LastNeed), Weight: Weight(s.Lightest)}
	plain := l.admits(extreme) && l.normal(extreme) == extreme && inRange(Position(s.Last)) &&
		Weight(s.Weight) <= MaxWeight && list.Len() <= MaxAgents
	switch {
	case !plain: // going through them one by one finds the fault, or respells a need
		return l.collect(func(yield func(Agent) bool) {
			for _, a := range list.All() {
				if !yield(agentOf(a)) {
					return
				}
			}
		})
	case s.Weight == 0:
		return nil, errors.New("every agent has weight 0: give at least one a weight above 0")
	}
	return &Instance{line: l, agents: index.New(list, l.landmarks), lightest: Weight(s.Lightest)}, nil
}

func agentOf(a index.Agent) Agent {
	return Agent{Position: Position(a.Position), Need: Need(a.Need), Weight: Weight(a.Weight)}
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
		return fmt.Errorf("agent %d: position %v is %w: the limit is ±%v",
			i, a.Position, ErrRange, MaxPosition)
	case a.Weight < 0:
		return fmt.Errorf("agent %d: weight %v is %w: use 0 or more", i, a.Weight, ErrRange)
	case a.Need >= needCount:
		return fmt.Errorf("agent %d: unknown need %d: use All, OnlyFirst or OnlySecond", i, a.Need)
	case !l.admits(a):
		return fmt.Errorf("agent %d: needs may differ only when there are 2 facilities, not %d", i, l.k)
	case a.Weight > MaxWeight-total:
		return fmt.Errorf("agent %d: the total weight is %w: scale the weights to add up to at most %v",
			i, ErrRange, MaxWeight)
	}
	return fmt.Errorf("the number of agents is %w: the limit is %d; merge equal rows by weight",
		ErrRange, MaxAgents)
}

func inRange(p Position) bool { return -MaxPosition <= p && p <= MaxPosition }
