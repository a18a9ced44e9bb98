package decision

import (
	"context"
	"slices"
	"sync"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/exact"
	"github.com/truesite/truesite/internal/parallel"
)

// A census holds what one pass over the agents finds.
type census struct {
	weight    truesite.Weight
	strengths bool    // whether any need has a strength other than 1
	users     []users // for each facility
}

// users sums up those who need one facility.
type users struct {
	// mostVotes is the most that one agent has, or would have if she claimed the need.
	mostVotes general.Votes

	// Their weighted distances to it in two placements, or 0 if both agree on its site.
	toChosen, toOptimum exact.Int128
}

func takeCensus(ctx context.Context, in *general.Instance, chosen, optimum Placement) (census, error) {
	var mu sync.Mutex
	whole := census{users: make([]users, len(chosen))}
	err := parallel.Ranges(ctx, in.Len(), func(start, end int) {
		part := censusOf(in, start, end, chosen, optimum)
		mu.Lock()
		defer mu.Unlock()
		whole.add(part)
	})
	return whole, err
}

func censusOf(in *general.Instance, start, end int, chosen, optimum Placement) census {
	c := census{users: make([]users, len(chosen))}
	var heaviest truesite.Weight // so far, of the agents without strengths
	for i := start; i < end; i++ {
		a := in.Agent(i)
		if a.Weight == 0 {
			continue
		}
		c.weight += a.Weight
		if a.Strengths != nil || a.Weight > heaviest {
			for f := range c.users {
				c.users[f].noteVotes(in.Votes(i, f))
			}
		}
		if a.Strengths == nil {
			heaviest = max(heaviest, a.Weight)
		}
		c.strengths = c.strengths || slices.ContainsFunc(a.Strengths, isUnusual)

		for f := range a.Needs.All() {
			if u := &c.users[f]; chosen[f] != optimum[f] {
				u.toChosen = u.toChosen.Plus(exact.Product(a.Weight, in.Distance(i, chosen[f])))
				u.toOptimum = u.toOptimum.Plus(exact.Product(a.Weight, in.Distance(i, optimum[f])))
			}
		}
	}
	return c
}

func isUnusual(s general.Strength) bool { return s != 0 && s != general.Ordinary }

func (c *census) add(part census) {
	c.weight += part.weight
	c.strengths = c.strengths || part.strengths
	for f, more := range part.users {
		u := &c.users[f]
		u.noteVotes(more.mostVotes)
		u.toChosen = u.toChosen.Plus(more.toChosen)
		u.toOptimum = u.toOptimum.Plus(more.toOptimum)
	}
}

func (u *users) noteVotes(v general.Votes) {
	if v.Cmp(u.mostVotes) > 0 {
		u.mostVotes = v
	}
}
