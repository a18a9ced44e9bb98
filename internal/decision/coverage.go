package decision

import (
	"slices"
	"sort"
	"sync"

	"github.com/truesite/truesite"
)

// Coverage says how many people have every facility that they need within each
// distance. It counts plain distances, whatever the cost and the strengths.
type Coverage struct {
	Weight   truesite.Weight   // of all the people
	Farthest truesite.Position // the least distance that covers them all

	within func(truesite.Position) truesite.Weight
}

// coverages keeps those that were asked for. In the general model each sorts the
// people, and a report asks for the same two several times.
type coverages struct {
	mu    sync.Mutex
	sites []Placement
	found []Coverage
}

// Coverage returns the coverage of a plan.
func (r *Result) Coverage(p Plan) Coverage {
	kept := &r.coverages
	kept.mu.Lock()
	defer kept.mu.Unlock()
	i := slices.IndexFunc(kept.sites, func(sites Placement) bool { return slices.Equal(sites, p.Sites) })
	if i >= 0 {
		return kept.found[i]
	}
	c := r.model.coverage(p.Sites)
	kept.sites, kept.found = append(kept.sites, p.Sites), append(kept.found, c)
	return c
}

// Within returns the weight of those who are covered by a distance of 0 or more.
func (c Coverage) Within(d truesite.Position) truesite.Weight { return c.within(d) }

// Reach returns the least distance that covers a weight.
func (c Coverage) Reach(w truesite.Weight) truesite.Position {
	covers := func(d int) bool { return c.within(truesite.Position(d)) >= w }
	return truesite.Position(sort.Search(int(c.Farthest), covers))
}
