package decision

import (
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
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

// A census holds what one pass over the agents finds.
type census struct {
	weight    truesite.Weight
	strengths bool

	// strongest lists agents among whom, for each facility, is one with the most votes.
	strongest []int
}

func takeCensus(in *general.Instance) census {
	var c census
	heaviest, most := 0, truesite.Weight(0) // of the agents without strengths
	for i, a := range in.Agents() {
		c.weight += a.Weight
		switch {
		case a.Strengths != nil:
			c.strongest = append(c.strongest, i)
			c.strengths = c.strengths || slices.ContainsFunc(a.Strengths, isUnusual)
		case a.Weight > most:
			heaviest, most = i, a.Weight
		}
	}
	c.strongest = append(c.strongest, heaviest)
	return c
}

func isUnusual(s general.Strength) bool { return s != 0 && s != general.Ordinary }

func (r *Result) votes(in *general.Instance, elections []general.Election, people census) []Vote {
	var votes []Vote
	for f, e := range elections {
		v := Vote{Election: e, Saving: saving(in, f, e.Winner, r.Optimum.Sites[f])}
		// All tallies of a facility add up alike, so the narrowest has the fewest for.
		v.Closest = slices.SortedStableFunc(slices.Values(e.Tallies), func(a, b general.Tally) int {
			return a.For.Cmp(b.For)
		})
		for _, i := range people.strongest {
			if hers := in.Votes(i, f); hers.Cmp(v.MostVotes) > 0 {
				v.MostVotes = hers
			}
		}
		votes = append(votes, v)
	}
	return votes
}

// saving returns by how much those who need a facility are, on average, nearer to
// one site than to another.
func saving(in *general.Instance, facility, from, to int) *big.Rat {
	if from == to {
		return new(big.Rat)
	}
	var total, term, weight big.Int
	var voters truesite.Weight
	for i, a := range in.Agents() {
		if a.Needs.Has(facility) {
			term.SetInt64(int64(in.Distance(i, from) - in.Distance(i, to)))
			total.Add(&total, term.Mul(&term, weight.SetInt64(int64(a.Weight))))
			voters += a.Weight
		}
	}
	if voters == 0 {
		return new(big.Rat)
	}
	scale := new(big.Int).Mul(big.NewInt(int64(voters)), big.NewInt(int64(truesite.Unit)))
	return new(big.Rat).SetFrac(&total, scale)
}
