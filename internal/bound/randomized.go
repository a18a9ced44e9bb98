package bound

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/lp/sparse"
	"github.com/truesite/truesite/internal/proof"
)

// solveRandomized solves the linear program of a game, and keeps in r what it knows.
//
// It looks only among anonymous rules. That loses nothing: to shuffle like agents
// before applying a rule keeps it strategyproof, and its ratio no higher. The
// certificate is for the game that was asked, so the checker need not know this.
func solveRandomized(ctx context.Context, g proof.Game, r *Result) error {
	anonymous := g
	anonymous.Anonymous = true
	n, err := newNetwork(ctx, anonymous)
	if err != nil {
		return err
	}
	table, err := n.firstRule(ctx)
	if err != nil {
		return err
	}
	r.High = n.worst(table).exact()
	p, err := newProgram(ctx, n)
	if err != nil {
		return err
	}
	solution, err := sparse.Solve(ctx, p.Problem)
	if errors.Is(err, sparse.ErrStalled) {
		return fmt.Errorf("%w, as the distances differ too much in size; use rounder numbers", err)
	} else if err != nil {
		return err
	}
	excess := solution.X.At(0)
	r.Low = truesite.NewRatio(excess.Add(excess, big.NewRat(1, 1)), big.NewRat(1, 1))
	r.High = r.Low

	asked, err := newNetwork(ctx, g)
	if err != nil {
		return err
	}
	c := newCertificate(g, n.outcomes, r.High)
	if c.Lotteries, err = p.lotteries(ctx, asked, solution.X); err != nil {
		return err
	}
	if c.Dual, err = p.multipliers(ctx, asked, solution.Dual); err != nil {
		return err
	}
	return r.certify(ctx, c)
}

// representative returns the program's profile for one of the game that was asked.
func (p *program) representative(asked *network, profile int) int {
	return p.number(slices.Clone(asked.reports(profile)))
}

// lotteries returns the rule of a solution, for the game that was asked.
func (p *program) lotteries(
	ctx context.Context, asked *network, x sparse.Vector,
) ([][]proof.Fraction, error) {
	own := make([][]proof.Fraction, p.profiles)
	for profile := range own {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		lottery := slices.Repeat([]proof.Fraction{"0"}, len(p.outcomes))
		rest := new(big.Int).Set(x.Denominator)
		for o, variable := range p.variablesAt(profile) {
			if variable != 0 {
				lottery[o] = fraction(x.At(variable))
				rest.Sub(rest, x.Numerators[variable])
			}
		}
		lottery[p.optimal[profile]] = fraction(new(big.Rat).SetFrac(rest, x.Denominator))
		own[profile] = lottery
	}
	lotteries := make([][]proof.Fraction, asked.profiles)
	for profile := range lotteries {
		lotteries[profile] = own[p.representative(asked, profile)]
	}
	return lotteries, nil
}

func fraction(r *big.Rat) proof.Fraction { return proof.Fraction(r.RatString()) }

// multipliers returns the dual of a solution, for the game that was asked. Each
// row's multiplier is shared evenly among the inequalities that it stands for.
func (p *program) multipliers(
	ctx context.Context, asked *network, dual sparse.Vector,
) ([]proof.Multiplier, error) {
	represented := make([][]int, p.profiles)
	for profile := range asked.profiles {
		own := p.representative(asked, profile)
		represented[own] = append(represented[own], profile)
	}

	var multipliers []proof.Multiplier
	unweighed := big.NewRat(1, 1) // what the ratios' weights lack of 1
	for row, c := range p.constraints {
		if c.kind == addsUp || dual.Numerators[row].Sign() == 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		weight := dual.At(row)
		if c.kind == isWithin {
			weight.Mul(weight, new(big.Rat).SetUint64(c.factor))
			unweighed.Sub(unweighed, weight)
		} else {
			weight.Mul(weight, big.NewRat(int64(truesite.Unit), int64(p.length)))
		}
		copies := p.inequalities(c, asked, represented[c.profile])
		share := fraction(weight.Quo(weight, big.NewRat(int64(len(copies)), 1)))
		for _, m := range copies {
			m.Weight = share
			multipliers = append(multipliers, m)
		}
	}
	if unweighed.Sign() != 0 { // then the bound is 1, which every profile proves
		first := asked.profile(asked.reports(0))
		multipliers = append(multipliers, proof.Multiplier{Profile: first, Weight: fraction(unweighed)})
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
			alike := p.agents[i].class == p.agents[c.agent].class && x == p.reports(c.profile)[c.agent]
			if alike && asked.menu(profile, i) != nil {
				m := proof.Multiplier{Profile: asked.profile(reports), Lie: asked.profile(reports)}
				m.Lie[i] = p.agents[i].reports[c.lie]
				all = append(all, m)
			}
		}
	}
	return all
}
