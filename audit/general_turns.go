package audit

import (
	"context"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
)

// ruleOutByTurns checks that, in this draw, each agent who placed something got the
// best that the earlier turns had left her. All others found their facilities
// placed already. So of any group of liars, the one whose turn comes first gains
// nothing. It returns the argument, or "" if the check fails.
func (s *generalSearch) ruleOutByTurns() (string, error) {
	sites := s.in.Sites()
	for _, turn := range s.outcome.Turns {
		best, err := s.bestAlone(turn.Agent, sites)
		if err != nil || best.Cmp(s.in.AgentCost(turn.Agent, s.honest.placement)) < 0 {
			return "", err
		}
		for f := range turn.Placed.All() {
			sites[s.honest.placement[f]].Built |= general.SetOf(f)
		}
	}
	return "No report changes what is placed before its own turn. Each agent who placed something " +
		"was checked to have got the best that was left, and the others came too late to have a say. " +
		"So the first liar in this draw gains nothing, whatever she reports.", nil
}

// bestAlone returns a lower bound on what an agent pays, however the facilities
// that are not built are placed. It comes from the search for an optimum, and so
// owes nothing to how the rule takes a turn.
func (s *generalSearch) bestAlone(agent int, sites []general.Site) (general.Cost, error) {
	alone := s.in.Agent(agent)
	alone.Place, alone.Weight = 0, truesite.Person
	measure := func(_ context.Context, site int, into []truesite.Position) error {
		into[0] = s.in.Distance(agent, site)
		return nil
	}
	in, err := general.NewInstance(s.ctx, general.Problem{
		Facilities: s.in.Facilities(),
		Sites:      sites,
		Space:      general.Space{Geometry: general.Table, Places: 1, Measure: measure},
		Cost:       s.in.CostModel(),
		Agents:     slices.Values([]general.Agent{alone}),
	})
	if err != nil {
		return general.Cost{}, err
	}
	objective := truesite.Sum
	if s.in.CostModel() == general.Farthest {
		objective = truesite.Max // the same for one person, and an assignment problem
	}
	best, err := in.Optimum(s.ctx, objective)
	return best.LowerBound, err
}
