package audit

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/bridge"
)

// A prospect is what the agents face: a placement, or a lottery's chances.
type prospect struct {
	placement truesite.Placement
	chances   []truesite.Chance
}

func evaluate(in *truesite.Instance, m truesite.Mechanism) (prospect, error) {
	randomized, ok := m.(truesite.Randomized)
	switch {
	case !ok:
		outcome, err := truesite.Place(in, m)
		return prospect{placement: outcome.Placement}, err
	case bridge.DependenceOf(m) != bridge.Unknown: // checking its odds would double the work
		chances, err := randomized.Distribution(in)
		return prospect{chances: chances}, err
	}
	chances, err := truesite.Distribution(in, m)
	return prospect{chances: chances}, err
}

func (p prospect) equal(q prospect) bool {
	same := func(a, b truesite.Chance) bool {
		return slices.Equal(a.Placement, b.Placement) && a.Probability.Cmp(b.Probability) == 0
	}
	return slices.Equal(p.placement, q.placement) && slices.EqualFunc(p.chances, q.chances, same)
}

// cost returns an agent's expected cost.
func (p prospect) cost(a truesite.Agent) *big.Rat {
	if p.chances == nil {
		return axis.Rat(a.Cost(p.placement))
	}
	return axis.ExpectedCost(a, p.chances)
}

// gains returns +1, 0 or -1 as an agent pays less, the same or more under after than under p.
func (p prospect) gains(a truesite.Agent, after prospect) int {
	if p.chances == nil {
		return cmp.Compare(a.Cost(p.placement), a.Cost(after.placement))
	}
	return p.cost(a).Cmp(after.cost(a))
}
