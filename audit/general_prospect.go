package audit

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/truesite/truesite/general"
)

// A generalProspect is what the agents face: a placement, or a lottery's chances.
type generalProspect struct {
	placement general.Placement
	chances   []general.Chance
}

// evaluate runs the mechanism on an instance.
func (s *generalSearch) evaluate(in *general.Instance) (generalProspect, error) {
	if s.lottery == nil {
		outcome, err := general.Place(s.ctx, in, s.mechanism)
		return generalProspect{placement: outcome.Placement}, err
	}
	chances, err := s.lottery.Distribution(s.ctx, in)
	if err != nil {
		return generalProspect{}, err
	}
	total := new(big.Rat)
	for _, c := range chances {
		unknown := func(site int) bool { return site < 0 || site >= s.sites }
		fits := len(c.Placement) == s.facilities.Len() && !slices.ContainsFunc(c.Placement, unknown)
		if !fits || c.Probability == nil || c.Probability.Sign() < 0 {
			return generalProspect{}, fmt.Errorf("%T: %v is not a placement with a probability",
				s.lottery, c)
		}
		total.Add(total, c.Probability)
	}
	if total.Cmp(big.NewRat(1, 1)) != 0 {
		return generalProspect{}, fmt.Errorf("%T: the probabilities add up to %s, not 1",
			s.lottery, total.RatString())
	}
	return generalProspect{chances: chances}, nil
}

func (p generalProspect) equal(q generalProspect) bool {
	same := func(a, b general.Chance) bool {
		return slices.Equal(a.Placement, b.Placement) && a.Probability.Cmp(b.Probability) == 0
	}
	return slices.Equal(p.placement, q.placement) && slices.EqualFunc(p.chances, q.chances, same)
}

// cost returns an agent's true cost under a prospect, in expectation.
func (s *generalSearch) cost(agent int, p generalProspect) *big.Rat {
	if p.chances == nil {
		return s.in.AgentCost(agent, p.placement).Rat()
	}
	total := new(big.Rat)
	for _, c := range p.chances {
		cost := s.in.AgentCost(agent, c.Placement).Rat()
		total.Add(total, cost.Mul(cost, c.Probability))
	}
	return total
}

// gain returns +1, 0 or -1 as an agent pays less, the same or more under a prospect
// than under the truth.
func (s *generalSearch) gain(agent int, after generalProspect) int {
	if after.chances == nil {
		return s.in.AgentCost(agent, s.honest.placement).Cmp(s.in.AgentCost(agent, after.placement))
	}
	return s.cost(agent, s.honest).Cmp(s.cost(agent, after))
}
