package decision

import (
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/exact"
)

// A Vote is one facility's election, with what follows from it.
type Vote struct {
	general.Election

	// Closest has the winner's tallies against its rivals, the narrowest lead first.
	Closest []general.Tally

	// MostVotes is the most that one agent has, or would have if she claimed the need.
	MostVotes general.Votes

	// Saving is how much nearer the optimum's site would be to the mean voter. It is
	// negative if that site is farther, for the sake of the other facilities.
	Saving *big.Rat
}

// Contested reports whether there was more than one site to vote on.
func (v Vote) Contested() bool { return len(v.Earmarks) > 1 }

// Safe reports whether no one agent can move the facility, whatever she reports.
func (v Vote) Safe() bool { return !v.Contested() || v.MostVotes.Cmp(v.Margin) < 0 }

func newVote(e general.Election, users users) Vote {
	// All tallies of a facility add up alike, so the narrowest has the fewest for.
	closest := slices.Clone(e.Tallies)
	slices.SortStableFunc(closest, func(a, b general.Tally) int { return a.For.Cmp(b.For) })

	saving := new(big.Rat)
	if e.Voters > 0 {
		total := new(big.Int).Sub(users.toChosen, users.toOptimum)
		saving.SetFrac(total, exact.Product(e.Voters, truesite.Unit).Big())
	}
	return Vote{Election: e, Closest: closest, MostVotes: users.mostVotes, Saving: saving}
}
