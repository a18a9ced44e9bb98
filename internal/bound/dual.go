package bound

import (
	"context"
	"math/big"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/lp/sparse"
	"github.com/truesite/truesite/internal/proof"
)

// A weighted constraint has its weight in the units of a certificate.
type weighted struct {
	constraint
	weight *big.Rat
}

// weigh shares the multiplier of each row evenly among the images of its constraint.
func (p *program) weigh(ctx context.Context, dual sparse.Vector) ([]weighted, error) {
	var all []weighted
	weights := map[constraint]*big.Rat{}
	for row, c := range p.constraints {
		if c.kind == addsUp || dual.Numerators[row].Sign() == 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		scale := new(big.Rat).SetUint64(c.optimum)
		if c.kind == isHonest {
			scale.SetFrac64(maxSymmetries*int64(truesite.Unit), int64(p.length))
		}
		each := share(scale.Mul(scale, dual.At(row)), len(p.group))
		for _, s := range p.group {
			image := s.constraint(p.network, c)
			if weights[image] == nil {
				weights[image] = new(big.Rat)
				all = append(all, weighted{constraint: image, weight: weights[image]})
			}
			weights[image].Add(weights[image], each)
		}
	}
	return all, nil
}

// multipliers returns the dual of a solution, for the game that was asked. The
// weight of a constraint is shared evenly among the inequalities that it stands for.
func (p *program) multipliers(
	ctx context.Context, asked *network, dual sparse.Vector,
) ([]proof.Multiplier, error) {
	constraints, err := p.weigh(ctx, dual)
	if err != nil {
		return nil, err
	}
	represented := make([][]int, p.profiles)
	for profile := range asked.profiles {
		own := p.representative(asked, profile)
		represented[own] = append(represented[own], profile)
	}

	var multipliers []proof.Multiplier
	lacking := big.NewRat(1, 1) // of the weights of the ratios
	for _, c := range constraints {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if c.kind == isWithin {
			lacking.Sub(lacking, c.weight)
		}
		copies := p.inequalities(c.constraint, asked, represented[c.profile])
		each := fraction(share(c.weight, len(copies)))
		for _, m := range copies {
			m.Weight = each
			multipliers = append(multipliers, m)
		}
	}
	if lacking.Sign() != 0 { // then the bound is 1, which every profile proves
		first := asked.profile(asked.reports(0))
		multipliers = append(multipliers, proof.Multiplier{Profile: first, Weight: fraction(lacking)})
	}
	return multipliers, nil
}

// inequalities returns those that a constraint stands for at some profiles of
// the game that was asked, without weights.
func (p *program) inequalities(c constraint, asked *network, profiles []int) []proof.Multiplier {
	var all []proof.Multiplier
	for _, profile := range profiles {
		reports := asked.reports(profile)
		if c.kind == isWithin {
			all = append(all, proof.Multiplier{Profile: asked.profile(reports)})
			continue
		}
		for i, x := range reports {
			if p.agents[i].class == c.class && x == c.truth && asked.menu(profile, i) != nil {
				m := proof.Multiplier{Profile: asked.profile(reports), Lie: asked.profile(reports)}
				m.Lie[i] = p.agents[i].reports[c.lie]
				all = append(all, m)
			}
		}
	}
	return all
}
