package general

import (
	"context"
	"slices"

	"github.com/truesite/truesite"
)

// Majority holds a vote for each facility among its [Earmarks]. Those who need it
// vote, each with weight × strength. The lead of one site over another is the
// votes that prefer it, less those that prefer the other, and a lead of 0 goes to
// the earlier site. The site whose smallest lead is largest wins, the earlier
// among equals. That is the minimax rule of Simpson and Kramer.
//
// One agent's lie about a place or a need does not pay if the winners before and
// after it are clear, and on a line or a tree they always are. With cycles it can
// pay, but only if she has at least the votes of a margin. Two people can gain by
// trading votes across facilities.
//
// For n agents and m earmarks it takes O(n·m²) time at worst. It counts only the
// pairs that can matter, which on a map takes a few times n·m.
type Majority struct{}

// An Election is the vote on one facility.
type Election struct {
	Earmarks []int // the sites that stood, in site order
	Winner   int
	RunnerUp int  // the site with the next best score, or -1 if the winner stood alone
	Clear    bool // whether the winner beats every other earmark

	// Margin is a quarter of the difference between the scores of the winner and
	// the runner-up. A group with fewer [Instance.Votes] cannot change the winner,
	// whatever it reports. It means nothing if there is no runner-up.
	Margin Votes

	Voters  truesite.Weight // the weight of those who need the facility
	Votes   Votes           // and their votes
	Tallies []Tally         // the winner against each other earmark, in site order
}

// A Tally divides the votes between the winner and one rival. If they are equal,
// the earlier of the two sites prevails.
type Tally struct {
	Rival        int
	For, Against Votes
}

// Place implements [Mechanism].
func (Majority) Place(ctx context.Context, in *Instance) (Outcome, error) {
	all, err := in.openPolls(ctx)
	if err != nil {
		return Outcome{}, err
	}
	out := Outcome{
		Placement: make(Placement, len(in.facilities)),
		Elections: make([]Election, len(in.facilities)),
		Dealt:     all.dealt,
	}
	for f := range all.byFacility {
		out.Elections[f], err = in.elect(ctx, &all.byFacility[f])
		if err != nil {
			return Outcome{}, err
		}
		out.Placement[f] = out.Elections[f].Winner
	}
	return out, nil
}

// A lead is by how many votes one site beats another, and the casting vote.
type lead struct {
	votes   wide
	earlier bool
}

func (a lead) less(b lead) bool {
	if a.votes != b.votes {
		return a.votes.less(b.votes)
	}
	return !a.earlier && b.earlier
}

func (a lead) reversed() lead { return lead{votes: wide{}.minus(a.votes), earlier: !a.earlier} }

// A standing is what is known of an earmark's score.
type standing struct {
	score   lead   // the smallest of the leads that have been counted
	support []wide // its votes against each earmark; nil until all are counted
}

func (in *Instance) elect(ctx context.Context, p *poll) (Election, error) {
	voters, votes := in.turnout(p)
	e := Election{
		Earmarks: slices.Clone(p.earmarks),
		Winner:   p.earmarks[0],
		RunnerUp: nowhere,
		Clear:    true,
		Voters:   voters,
		Votes:    votesOf(votes),
	}
	if len(p.earmarks) == 1 {
		return e, nil
	}

	unbeaten := standing{score: lead{votes: votes, earlier: true}}
	standings := slices.Repeat([]standing{unbeaten}, len(p.earmarks))
	winner, err := in.bestEarmark(ctx, p, standings, votes, nowhere)
	if err != nil {
		return Election{}, err
	}
	second, err := in.bestEarmark(ctx, p, standings, votes, winner)
	if err != nil {
		return Election{}, err
	}

	score := standings[winner].score
	e.Winner, e.RunnerUp = p.earmarks[winner], p.earmarks[second]
	e.Clear = lead{}.less(score)
	e.Margin = quarterOf(score.votes.minus(standings[second].score.votes))
	e.Tallies = make([]Tally, 0, len(p.earmarks)-1)
	for b, support := range standings[winner].support {
		if b != winner {
			against := votesOf(votes.minus(support))
			tally := Tally{Rival: p.earmarks[b], For: votesOf(support), Against: against}
			e.Tallies = append(e.Tallies, tally)
		}
	}
	return e, nil
}

// bestEarmark returns the earmark with the best score, apart from one. Counting
// can only lower a standing, so it counts the highest until that one is complete.
func (in *Instance) bestEarmark(
	ctx context.Context, p *poll, standings []standing, votes wide, except int,
) (int, error) {
	for {
		a := nowhere
		for b := range standings {
			if b != except && (a == nowhere || standings[a].score.less(standings[b].score)) {
				a = b
			}
		}
		if standings[a].support != nil {
			return a, nil
		}
		support, err := in.support(ctx, p, a)
		if err != nil {
			return 0, err
		}
		standings[a].support = support
		for b, votesFor := range support {
			if b != a {
				l := lead{votes: votesFor.minus(votes.minus(votesFor)), earlier: a < b}
				standings[a].lower(l)
				standings[b].lower(l.reversed())
			}
		}
	}
}

func (s *standing) lower(l lead) {
	if l.less(s.score) {
		s.score = l
	}
}

// Guarantee returns the bound that is proved on the ratio of this instance. There
// is one only if nothing was dealt, every winner is clear, and the distances pass
// [Instance.CheckDistances]. For the sum it is 3 with [Total] cost, and 1 + 2q with
// [Farthest] cost, where nobody needs more than q facilities. For the maximum it
// is 3 with Farthest cost and no strengths. Otherwise it is infinite.
func (m Majority) Guarantee(
	ctx context.Context, in *Instance, objective truesite.Objective,
) (truesite.Ratio, error) {
	out, err := m.Place(ctx, in)
	unclear := func(e Election) bool { return !e.Clear }
	if err != nil || out.Dealt || slices.ContainsFunc(out.Elections, unclear) {
		return truesite.Ratio{}, err
	}
	switch {
	case objective == truesite.Sum && in.model == Total:
		return in.ifMetric(ctx, ratioOf(3))
	case objective == truesite.Sum:
		return in.ifMetric(ctx, ratioOf(1+2*in.demand().mostNeeds))
	case objective == truesite.Max && in.model == Farthest && !in.demand().strengths:
		return in.ifMetric(ctx, ratioOf(3))
	}
	return truesite.Ratio{}, nil
}
