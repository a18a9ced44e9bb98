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
		own[profile] = p.draws[profile].lottery(x, len(p.outcomes))
	}
	lotteries := make([][]proof.Fraction, asked.profiles)
	for profile := range lotteries {
		lotteries[profile] = own[p.representative(asked, profile)]
	}
	return lotteries, nil
}

// lottery returns the probability of each outcome under a solution.
func (d draw) lottery(x sparse.Vector, outcomes int) []proof.Fraction {
	lottery := slices.Repeat([]proof.Fraction{"0"}, outcomes)
	spread := func(probability *big.Rat, among set) {
		each := fraction(share(probability, among.size()))
		for o := range among.each {
			lottery[o] = each
		}
	}
	rest := new(big.Int).Set(x.Denominator)
	for _, c := range d.choices {
		spread(x.At(c.variable), c.outcomes)
		rest.Sub(rest, x.Numerators[c.variable])
	}
	spread(new(big.Rat).SetFrac(rest, x.Denominator), d.rest)
	return lottery
}

func fraction(r *big.Rat) proof.Fraction { return proof.Fraction(r.RatString()) }

func share(whole *big.Rat, parts int) *big.Rat {
	return new(big.Rat).Quo(whole, big.NewRat(int64(parts), 1))
}
