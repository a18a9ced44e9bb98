package audit

import (
	"slices"

	"github.com/truesite/truesite/general"
)

// A race is an election whose margin some group could cross.
//
// The votes on a pair of sites always add up to the same total, so the site with
// the largest least lead is also the one with the largest least support.
type race struct {
	general.Election
	facility   int
	contenders []int // the earmarks that could win, in site order

	// support holds, for each contender, the votes that prefer it to each earmark.
	// It is nil if that would be too large.
	support map[int][]general.Votes
}

// maxSupport bounds the entries of a race's support, at about 100 MiB.
const maxSupport = 1 << 22

// newRace finds the contenders, for liars who have so many votes.
func (s *generalSearch) newRace(f int, e general.Election, liars general.Votes) (*race, error) {
	// The liars raise a support by at most their votes, and lower it by no more.
	score := slices.MinFunc(e.Tallies, func(a, b general.Tally) int { return a.For.Cmp(b.For) }).For
	swing := liars.Plus(liars)
	inReach := func(support general.Votes) bool { return support.Plus(swing).Cmp(score) >= 0 }

	r := &race{Election: e, facility: f, contenders: []int{e.Winner}}
	for _, t := range e.Tallies {
		if inReach(t.Against) {
			r.contenders = append(r.contenders, t.Rival)
		}
	}
	slices.Sort(r.contenders)
	if len(r.contenders)*len(e.Earmarks) > maxSupport {
		return r, nil
	}
	r.support = map[int][]general.Votes{}
	for _, site := range r.contenders {
		earmark, _ := slices.BinarySearch(e.Earmarks, site)
		support, err := s.in.Support(s.ctx, f, earmark)
		if err != nil {
			return nil, err
		}
		r.support[site] = support
	}
	r.contenders = slices.DeleteFunc(r.contenders, func(site int) bool {
		for i, support := range r.support[site] {
			if e.Earmarks[i] != site && !inReach(support) {
				return true
			}
		}
		return false
	})
	return r, nil
}

// A score is a site's support against one rival, with the casting vote.
type score struct {
	votes   general.Votes
	casting bool
}

func (a score) compare(b score) int {
	switch {
	case a.votes != b.votes:
		return a.votes.Cmp(b.votes)
	case a.casting == b.casting:
		return 0
	case a.casting:
		return +1
	}
	return -1
}

// elect returns a ranking of the earmarks by which a group might elect the target,
// or nil if no reports can.
//
// For one agent this is exact, by the greedy method of Bartholdi, Tovey and Trick
// ("The computational difficulty of manipulating an election", 1989): the target
// goes first, and then any site that does not win by going next. For more agents
// the problem is hard, so each rival is taken to be last on every ballot.
func (s *generalSearch) elect(r *race, group []int, target int) []int {
	ranking := []int{target}
	if r.support == nil {
		return ranking
	}
	var liars general.Votes
	for _, agent := range group {
		liars = liars.Plus(s.possibleVotes(agent, r.facility))
	}
	// against is a site's score against earmark i without the group, and with it if
	// backed. The group's true votes are added to every score, to avoid subtracting.
	against := func(site, i int, backed bool) score {
		votes := r.support[site][i]
		for _, agent := range group {
			if preference(s.distanceFrom(agent))(site, r.Earmarks[i]) > 0 {
				votes = votes.Plus(s.trueVotes(agent, r.facility))
			}
		}
		if backed {
			votes = votes.Plus(liars)
		}
		return score{votes: votes, casting: site < r.Earmarks[i]}
	}
	var scores []score
	for i, rival := range r.Earmarks {
		if rival != target {
			scores = append(scores, against(target, i, true))
		}
	}
	goal := slices.MinFunc(scores, score.compare)

	// A site that cannot win does most good high up, where it lowers the others.
	placed := map[int]bool{target: true}
	for _, site := range r.Earmarks {
		if _, contends := slices.BinarySearch(r.contenders, site); !contends {
			ranking, placed[site] = append(ranking, site), true
		}
	}
	loses := func(site int) bool {
		for i, rival := range r.Earmarks {
			c := against(site, i, len(group) == 1 && !placed[rival]).compare(goal)
			if rival != site && (c < 0 || c == 0 && target < site) {
				return true
			}
		}
		return false
	}
	for len(ranking) < len(r.Earmarks) {
		before := len(ranking)
		for _, site := range r.contenders {
			if !placed[site] && loses(site) {
				ranking, placed[site] = append(ranking, site), true
			}
		}
		if len(ranking) == before || s.ctx.Err() != nil {
			return nil
		}
	}
	return ranking
}
