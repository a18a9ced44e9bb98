// Package bound finds the least ratio that any strategyproof rule can have on a
// grid of reports, and certifies both sides of it.
//
// A rule for the whole line is a rule on every grid, so a lower bound on a grid
// holds on the whole line too. An upper bound holds only on its grid.
package bound

import (
	"context"
	"errors"
	"fmt"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/proof"
)

// Options change how the bound of deterministic rules is found, but not its value.
type Options struct {
	// Shorten spends time on a refutation that people can follow.
	Shorten bool

	// Progress, if set, is told the interval that is known to hold the bound.
	Progress func(low, high truesite.Ratio)
}

// A Result is an interval that holds the bound. If the search was finished, the
// interval is a point, and has a certificate that the checker has accepted.
type Result struct {
	Low, High   truesite.Ratio
	Certificate *proof.Certificate
}

// Solve finds the bound of a game. If ctx ends first, or a proof grows too large
// to keep, the result has no certificate.
func Solve(ctx context.Context, g proof.Game, o Options) (Result, error) {
	if err := g.Check(); err != nil {
		return Result{}, err
	}
	r := Result{Low: one.exact()} // and High is infinite
	var err error
	if g.Randomized {
		err = solveRandomized(ctx, g, &r)
	} else {
		err = solveDeterministic(ctx, g, o, &r)
	}
	if err != nil && !errors.Is(err, ctx.Err()) {
		return Result{}, err
	}
	return r, nil
}

// newCertificate returns a certificate that still lacks both of its proofs.
func newCertificate(g proof.Game, outcomes []proof.Outcome, bound truesite.Ratio) proof.Certificate {
	return proof.Certificate{
		Format:   proof.Format,
		Version:  g.Version(),
		Bound:    bound.String(),
		Game:     g,
		Outcomes: outcomes,
	}
}

// certify gives the result a certificate, if the checker accepts it.
func (r *Result) certify(ctx context.Context, c proof.Certificate) error {
	if err := proof.Verify(ctx, c); err != nil {
		return fmt.Errorf("the certificate failed its check, which is a bug in truesite: %w", err)
	}
	r.Certificate = &c
	return nil
}
