package decision

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
)

func (r *Result) decideOnLine() error {
	in, mechanism, objective := r.Data.Instance, r.Rule.Mechanism(), r.Rule.Objective
	d, err := truesite.Decide(in, mechanism, objective)
	if err != nil {
		return err
	}
	r.model = lineModel{r.Data}
	r.Weight = in.Group().Weight()
	r.Chosen = r.plan(FromLine(r.Data, d.Placement), d.Cost.Rat())
	best := r.plan(FromLine(r.Data, d.Optimum), d.OptimumCost.Rat())
	r.Optimum = Optimum{Plan: best, Proved: true, LowerBound: best.Cost}
	r.Ratio, r.Guarantee = d.Ratio, d.Guarantee
	r.Steps = d.Steps

	if _, r.Randomized = mechanism.(truesite.Randomized); !r.Randomized {
		return nil
	}
	chances, err := truesite.Distribution(in, mechanism)
	if err != nil {
		return err
	}
	for _, c := range chances {
		r.Odds = append(r.Odds, Chance{Sites: FromLine(r.Data, c.Placement), Probability: c.Probability})
	}
	r.ExpectedRatio = truesite.NewRatio(in.ExpectedCost(chances, objective), best.Cost)
	return nil
}

// FromLine finds the sites of a placement of the paper's model in a dataset.
// Of sites that are alike in all, each takes what it has room for.
func FromLine(d *dataset.Dataset, p truesite.Placement) Placement {
	indexes := make(Placement, len(p))
	used := map[int]int{}
	for f, site := range p {
		i, _ := slices.BinarySearchFunc(d.Sites, site, func(s dataset.Site, target truesite.Site) int {
			return cmp.Or(cmp.Compare(s.Place.Position(), target.Position), cmp.Compare(s.Name, target.Name))
		})
		for d.Sites[i].Capacity != site.Capacity || used[i] == site.Capacity {
			i++
		}
		indexes[f] = i
		used[i]++
	}
	return indexes
}

// ToLine is the inverse of [FromLine], for a dataset on a line.
func ToLine(d *dataset.Dataset, p Placement) truesite.Placement {
	sites := make(truesite.Placement, len(p))
	for f, i := range p {
		s := d.Sites[i]
		sites[f] = truesite.Site{Name: s.Name, Position: s.Place.Position(), Capacity: s.Capacity}
	}
	return sites
}

// A lineModel measures by the paper's instance, without visiting every agent.
type lineModel struct{ data *dataset.Dataset }

func (m lineModel) cost(p Placement, objective truesite.Objective) *big.Rat {
	return m.data.Instance.Cost(ToLine(m.data, p), objective).Rat()
}

func (m lineModel) agentCost(i int, p Placement) *big.Rat {
	return axis.Rat(m.data.Instance.Agent(i).Cost(ToLine(m.data, p)))
}

func (m lineModel) coverage(p Placement) Coverage {
	// A span is a group of agents, and the outermost facilities that they need.
	type span struct {
		truesite.Group
		left, right truesite.Position
	}
	in, sites := m.data.Instance, ToLine(m.data, p)
	byPosition := func(a, b truesite.Site) int { return cmp.Compare(a.Position, b.Position) }
	spans := []span{{
		Group: in.Group(truesite.All),
		left:  slices.MinFunc(sites, byPosition).Position,
		right: slices.MaxFunc(sites, byPosition).Position,
	}}
	if !in.Compulsory() {
		for f, need := range []truesite.Need{truesite.OnlyFirst, truesite.OnlySecond} {
			spans = append(spans, span{Group: in.Group(need), left: sites[f].Position, right: sites[f].Position})
		}
	}

	c := Coverage{Weight: in.Group().Weight()}
	for _, s := range spans {
		if s.Weight() > 0 {
			first, last := s.Span()
			c.Farthest = max(c.Farthest, s.right-first, last-s.left)
		}
	}
	c.within = func(d truesite.Position) (w truesite.Weight) {
		for _, s := range spans {
			// Both ends are kept on the line, so that they cannot overflow.
			from := s.right - min(d, s.right+truesite.MaxPosition)
			to := s.left + min(d, truesite.MaxPosition-s.left)
			w += max(s.WeightUpTo(to)-s.WeightUpTo(from-1), 0)
		}
		return w
	}
	return c
}
