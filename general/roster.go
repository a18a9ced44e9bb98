package general

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite"
)

// A profile is a set of needs with their strengths. Agents share them.
type profile struct {
	needs     Set
	strengths []Strength // nil if all are ordinary
}

func (p profile) strength(f int) uint64 {
	if p.strengths == nil {
		return uint64(Ordinary)
	}
	return uint64(p.strengths[f])
}

// evenStrength returns the strength of the needs, if they all have the same.
func (p profile) evenStrength() (strength uint64, ok bool) {
	strength = p.strength(p.needs.first())
	for f := range p.needs.All() {
		if p.strength(f) != strength {
			return 0, false
		}
	}
	return strength, true
}

// A person is an agent without her name.
type person struct {
	profile
	place  int
	weight truesite.Weight
}

// A roster holds the agents as they were given.
type roster struct {
	pages    []page
	size     int
	names    []string // may be short: the rest have none
	profiles []profile

	heaviest []heaviest // for each profile
	ordered  bool       // whether the places never decrease
}

// An entry is an agent with the number of her profile.
type entry struct {
	place, profile int32
	weight         truesite.Weight
}

// heaviest is the first agent of the greatest weight, among some.
type heaviest struct {
	agent  int
	weight truesite.Weight
}

// agentsPerCheck is how many agents are handled between looks at the context.
const agentsPerCheck = 1 << 12

var errNoWeight = errors.New("every agent has weight 0: give at least one a weight above 0")

// readRoster checks and copies the agents, and returns their total weight too.
func readRoster(ctx context.Context, p Problem, l *layout) (*roster, truesite.Weight, error) {
	r := &roster{ordered: true}
	known := profileIndex{byKey: make(map[string]int32)}
	var open draft
	var total truesite.Weight
	lastPlace := 0
	for a := range p.Agents {
		i := r.size
		if i%agentsPerCheck == 0 && ctx.Err() != nil {
			return nil, 0, ctx.Err()
		}
		if i == truesite.MaxAgents {
			return nil, 0, pastLimit("agents", i+1, truesite.MaxAgents)
		}
		if a.Needs == 0 {
			a.Needs = l.all
		}
		if err := l.checkAgent(&a, p.Space.Places, total); err != nil {
			return nil, 0, fmt.Errorf("agent %d: %w", i, err)
		}
		total += a.Weight

		r.ordered = r.ordered && a.Place >= lastPlace
		lastPlace = a.Place

		e := entry{place: int32(a.Place), profile: known.find(&a), weight: a.Weight}
		r.count(e, a.Name)
		open.add(e)
		if r.size%agentsPerPage == 0 {
			r.pages = append(r.pages, open.pack())
		}
	}
	r.pages = append(r.pages, open.pack())
	r.profiles = known.profiles
	return r, total, nil
}

// count notes the next agent, all but her entry.
func (r *roster) count(e entry, name string) {
	if int(e.profile) == len(r.heaviest) {
		r.heaviest = append(r.heaviest, heaviest{})
	}
	if h := &r.heaviest[e.profile]; e.weight > h.weight {
		*h = heaviest{agent: r.size, weight: e.weight}
	}
	if name != "" {
		r.names = append(r.names, make([]string, r.size-len(r.names))...)
		r.names = append(r.names, name)
	}
	r.size++
}

// checkAgent tests an agent who joins others of the given total weight.
func (l *layout) checkAgent(a *Agent, places int, total truesite.Weight) error {
	switch {
	case a.Place < 0 || a.Place >= places:
		return fmt.Errorf("no place %d: the space has %d", a.Place, places)
	case a.Weight < 0:
		return fmt.Errorf("weight %v is %w: use 0 or more", a.Weight, truesite.ErrRange)
	case a.Weight > truesite.MaxWeight-total:
		return fmt.Errorf("the total weight is %w: scale the weights to add up to at most %v",
			truesite.ErrRange, truesite.MaxWeight)
	case len(a.Strengths) != 0 && len(a.Strengths) != len(l.facilities):
		return fmt.Errorf("%d strengths for %d facilities: give one each, or none",
			len(a.Strengths), len(l.facilities))
	}
	for f, s := range a.Strengths {
		if s < 0 || s > MaxStrength || s == 0 && a.Needs.Has(f) {
			return fmt.Errorf("strength %v for %s is %w: use more than 0 and at most %v",
				s, l.names(only(f)), truesite.ErrRange, MaxStrength)
		}
	}
	return l.checkSet(a.Needs)
}

// A profileIndex numbers the profiles as they come.
type profileIndex struct {
	profiles []profile
	byKey    map[string]int32
	key      []byte

	// byNeeds spares the map where there are no strengths and up to eight
	// facilities. It holds 1 + the number, or 0.
	byNeeds [1 << 8]int32
}

func (x *profileIndex) find(a *Agent) int32 {
	simple := a.Strengths == nil && a.Needs < Set(len(x.byNeeds))
	if simple && x.byNeeds[a.Needs] != 0 {
		return x.byNeeds[a.Needs] - 1
	}
	x.key = appendProfileKey(x.key[:0], a)
	n, ok := x.byKey[string(x.key)]
	if !ok {
		n = int32(len(x.profiles))
		x.byKey[string(x.key)] = n
		x.profiles = append(x.profiles, newProfile(a))
	}
	if simple {
		x.byNeeds[a.Needs] = n + 1
	}
	return n
}

func unusual(s Strength) bool { return s != 0 && s != Ordinary }

// appendProfileKey appends bytes that are equal for agents with equal profiles.
func appendProfileKey(key []byte, a *Agent) []byte {
	key = binary.AppendUvarint(key, uint64(a.Needs))
	for f, s := range a.Strengths {
		if unusual(s) {
			key = binary.AppendUvarint(append(key, byte(f)), uint64(s))
		}
	}
	return key
}

func newProfile(a *Agent) profile {
	p := profile{needs: a.Needs}
	if slices.ContainsFunc(a.Strengths, unusual) {
		p.strengths = slices.Clone(a.Strengths)
		for f, s := range p.strengths {
			if s == 0 {
				p.strengths[f] = Ordinary
			}
		}
	}
	return p
}

func (r *roster) at(i int) person {
	e := r.entry(i)
	return person{profile: r.profiles[e.profile], place: int(e.place), weight: e.weight}
}

func (r *roster) entry(i int) entry { return r.pages[i/agentsPerPage].at(i % agentsPerPage) }

// entries yields the entries in order.
func (r *roster) entries(yield func(entry) bool) {
	for i := range r.size {
		if !yield(r.entry(i)) {
			return
		}
	}
}

// demand arranges the agents, who stand among so many places.
func (r *roster) demand(places int) *demand {
	if r.ordered {
		return newDemand(cutIntoBlocks(r.entries), r.size, r.profiles, places)
	}
	return newDemand(sortIntoBlocks(r.entries, places), r.size, r.profiles, places)
}

// heaviestAgents returns a heaviest agent of each profile that has any weight.
func (r *roster) heaviestAgents() []int {
	var agents []int
	for _, h := range r.heaviest {
		if h.weight > 0 {
			agents = append(agents, h.agent)
		}
	}
	return agents
}

func (r *roster) name(i int) string {
	if i < len(r.names) {
		return r.names[i]
	}
	return ""
}
