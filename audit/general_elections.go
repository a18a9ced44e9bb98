package audit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
)

// This file narrows the search under a rule that holds elections, in three steps:
// to the elections whose margin a group could cross, to the sites that could then
// win, and to the groups that could make a nearer one win by any ranking at all.

// ruleOutByMargins returns its argument if no group of a size can change any winner.
func (s *generalSearch) ruleOutByMargins(size int) string {
	for f, e := range s.outcome.Elections {
		if e.RunnerUp >= 0 && s.mostVotes(f, size).Cmp(e.Margin) >= 0 {
			return ""
		}
	}
	who := "any one agent has"
	if size > 1 {
		who = fmt.Sprintf("any %d agents have together", size)
	}
	return fmt.Sprintf("Each facility has one site to go to, or a margin of more votes than %s. "+
		"So no report can move it, which covers every real report.", who)
}

// trueVotes returns an agent's votes for a facility when she tells the truth.
func (s *generalSearch) trueVotes(agent, f int) general.Votes {
	if !s.in.Agent(agent).Needs.Has(f) {
		return general.Votes{}
	}
	return s.in.Votes(agent, f)
}

// possibleVotes returns the most votes that an agent can cast for a facility.
func (s *generalSearch) possibleVotes(agent, f int) general.Votes {
	if s.Needs {
		return s.in.Votes(agent, f)
	}
	return s.trueVotes(agent, f)
}

// mostVotes returns the most votes that a group of a size can cast for a facility.
func (s *generalSearch) mostVotes(f, size int) general.Votes {
	var (
		most  []general.Votes
		least general.Votes // that can still be among the most
	)
	trim := func() {
		slices.SortFunc(most, func(a, b general.Votes) int { return b.Cmp(a) })
		if len(most) >= size && size > 0 {
			most, least = most[:size], most[size-1]
		}
	}
	for _, agent := range s.suspects {
		if s.in.Votes(agent, f).Cmp(least) <= 0 {
			continue
		}
		most = append(most, s.possibleVotes(agent, f))
		if len(most) >= 2*size {
			trim()
		}
	}
	trim()
	var total general.Votes
	for _, v := range most {
		total = total.Plus(v)
	}
	return total
}

// electionPlan is the plan for a rule that declares [bridge.Elections].
func (s *generalSearch) electionPlan(size int) (generalPlan, error) {
	p := generalPlan{method: "Where the margins do not settle it, each vote was searched " +
		"for a ranking of the sites that would bring a liar a nearer one. "}
	var races []*race
	for f, e := range s.outcome.Elections {
		votes := s.mostVotes(f, size)
		if e.RunnerUp < 0 || votes.Cmp(e.Margin) < 0 {
			continue
		}
		r, err := s.newRace(f, e, votes)
		if err != nil {
			return generalPlan{}, err
		}
		races = append(races, r)
		p.open |= general.SetOf(f)
		p.ranked = append(p.ranked, e.Earmarks...)
	}
	slices.Sort(p.ranked)
	p.ranked = slices.Compact(p.ranked)
	p.signature = func(distance func(int) truesite.Position) string {
		var key []byte
		for _, r := range races {
			key = appendRanking(key, r.Earmarks, r.contenders, distance)
		}
		return string(key)
	}
	p.classes = s.voterClasses(races, p.signature)
	p.mayGain = func(classes [][]int) (bool, [][]int) { return s.mayGain(races, classes) }
	return p, nil
}

func (s *generalSearch) distanceFrom(agent int) func(site int) truesite.Position {
	return func(site int) truesite.Position { return s.in.Distance(agent, site) }
}

// voterClasses groups the agents who vote alike in every race. Where every member
// must gain, it leaves out those whom no contender would serve better.
func (s *generalSearch) voterClasses(
	races []*race, signature func(func(int) truesite.Position) string,
) (classes [][]int) {
	index := map[string]int{}
	for _, agent := range s.suspects {
		if s.ctx.Err() != nil {
			return nil
		}
		if !s.Strong && !s.wouldGain(agent, races, func(*race, int) bool { return true }) {
			continue
		}
		var key strings.Builder
		key.WriteString(signature(s.distanceFrom(agent)))
		a := s.in.Agent(agent)
		for _, r := range races {
			strength := general.Ordinary
			if a.Strengths != nil {
				strength = a.Strengths[r.facility]
			}
			fmt.Fprintf(&key, " %t %d %d", a.Needs.Has(r.facility), a.Weight, strength)
		}
		class, known := index[key.String()]
		if !known {
			class, index[key.String()] = len(classes), len(classes)
			classes = append(classes, nil)
		}
		classes[class] = append(classes[class], agent)
	}
	return classes
}

// wouldGain reports whether an agent would gain if each race went to her nearest
// contender that can win.
func (s *generalSearch) wouldGain(agent int, races []*race, canWin func(r *race, site int) bool) bool {
	best, needs := slices.Clone(s.honest.placement), s.in.Agent(agent).Needs
	for _, r := range races {
		if !needs.Has(r.facility) {
			continue
		}
		for _, site := range r.contenders {
			if s.in.Distance(agent, site) < s.in.Distance(agent, best[r.facility]) && canWin(r, site) {
				best[r.facility] = site
			}
		}
	}
	return s.gain(agent, generalProspect{placement: best}) > 0
}

// mayGain is false if a group of these classes could not gain even if it ranked
// the sites as it liked, and differently for each facility. Otherwise it returns
// the rankings that elect a site which a member wants.
func (s *generalSearch) mayGain(races []*race, classes [][]int) (possible bool, rankings [][]int) {
	type goal struct{ facility, site int }
	group := make([]int, len(classes))
	for i, class := range classes {
		group[i] = class[0]
	}
	known := map[goal]bool{}
	canWin := func(r *race, site int) bool {
		g := goal{facility: r.facility, site: site}
		if _, ok := known[g]; !ok && s.ctx.Err() == nil {
			ranking := s.elect(r, group, site)
			known[g] = ranking != nil
			if ranking != nil {
				rankings = append(rankings, ranking)
			}
		}
		return known[g]
	}
	wouldGain := func(agent int) bool { return s.wouldGain(agent, races, canWin) }
	gainers := 0
	for _, class := range classes {
		if slices.ContainsFunc(class, wouldGain) {
			gainers++
		}
	}
	return gainers == len(classes) || s.Strong && gainers > 0, rankings
}
