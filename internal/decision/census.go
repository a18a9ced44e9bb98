package decision

import (
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/bridge"
)

// A census sums up the agents.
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
	toChosen, toOptimum *big.Int
}

func takeCensus(in *general.Instance, chosen, optimum Placement) census {
	total, heaviest := bridge.Heaviest(in)
	c := census{weight: truesite.Weight(total), users: make([]users, len(chosen))}
	for _, i := range heaviest {
		c.strengths = c.strengths || slices.ContainsFunc(in.Agent(i).Strengths, isUnusual)
		for f := range c.users {
			c.users[f].noteVotes(in.Votes(i, f))
		}
	}
	for f := range c.users {
		u := &c.users[f]
		u.toChosen, u.toOptimum = new(big.Int), new(big.Int)
		if chosen[f] != optimum[f] {
			u.toChosen = bridge.Travel(in, f, chosen[f])
			u.toOptimum = bridge.Travel(in, f, optimum[f])
		}
	}
	return c
}

func isUnusual(s general.Strength) bool { return s != 0 && s != general.Ordinary }

func (u *users) noteVotes(v general.Votes) {
	if v.Cmp(u.mostVotes) > 0 {
		u.mostVotes = v
	}
}
