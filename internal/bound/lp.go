package bound

import (
	"bufio"
	"context"
	"fmt"
	"io"

	"github.com/truesite/truesite/internal/proof"
)

// WriteLP writes, in the LP format of CPLEX, a program whose minimum is the bound.
// For deterministic rules its variables are binary, and it is infeasible if the
// bound is infinite.
//
// It states the game as it was asked, with none of the reductions of the search.
func WriteLP(ctx context.Context, to io.Writer, g proof.Game) error {
	if err := g.Check(); err != nil {
		return err
	}
	n, err := newNetwork(ctx, g)
	if err != nil {
		return err
	}
	w := lpWriter{network: n, Writer: bufio.NewWriter(to)}
	w.printf("\\ What is the least ratio r of a strategyproof rule for the %s of the costs?\n",
		g.Objective)
	n.describe(w, `\`)
	w.printf("\\ xP_O is the probability of outcome O at profile P, unless its ratio is infinite.\n")
	w.printf("Minimize\n ratio: r\nSubject To\n")
	for p := range n.profiles {
		if err := ctx.Err(); err != nil {
			return err
		}
		w.lottery(p)
		for agent := range n.agents {
			w.lies(p, agent)
		}
	}
	w.printf("Bounds\n r >= 1\n")
	if !g.Randomized {
		w.printf("Binary\n")
		for p := range n.profiles {
			if err := ctx.Err(); err != nil {
				return err
			}
			w.sum(p, "", nil)
			w.printf("\n")
		}
	}
	w.printf("End\n")
	return w.Flush()
}

// An lpWriter writes the rows of a program. Its first error comes out of Flush.
type lpWriter struct {
	*network
	*bufio.Writer
}

func (w lpWriter) printf(format string, args ...any) { fmt.Fprintf(w, format, args...) }

// termsPerLine keeps a line within the 255 characters that the strictest readers take.
const termsPerLine = 6

// sum writes the variables of a profile, each after a sign and its coefficient, if any.
func (w lpWriter) sum(p int, sign string, coefficients []uint64) {
	for o, r := range w.ratiosAt(p) {
		if o > 0 && o%termsPerLine == 0 {
			w.printf("\n ")
		}
		switch {
		case !r.finite():
		case coefficients == nil:
			w.printf("%s x%d_%d", sign, p, o)
		default:
			w.printf("%s %d x%d_%d", sign, coefficients[o], p, o)
		}
	}
}

// lottery writes that a profile has a lottery, whose expected ratio is at most r.
func (w lpWriter) lottery(p int) {
	w.printf(" lottery%d:", p)
	w.sum(p, " +", nil)
	w.printf(" = 1\n")

	optimum := uint64(1)
	for _, r := range w.ratiosAt(p) {
		optimum = max(optimum, r.optimum)
	}
	costs := make([]uint64, len(w.outcomes))
	for o, r := range w.ratiosAt(p) {
		costs[o] = max(r.cost, optimum) // an optimal outcome is kept as 1/1
	}
	w.printf(" within%d:", p)
	w.sum(p, " +", costs)
	w.printf(" - %d r <= 0\n", optimum)
}

// lies writes that no lie of an agent lowers her expected cost at a profile.
func (w lpWriter) lies(p, agent int) {
	truth := int(w.reports(p)[agent])
	costs := w.agents[agent].costs[truth]
	for lie, q := range w.menu(p, agent) {
		if lie == truth {
			continue
		}
		w.printf(" honest%d_%d_%d:", p, agent, lie)
		w.sum(p, " +", costs)
		w.printf("\n ")
		w.sum(int(q), " -", costs)
		w.printf(" <= 0\n")
	}
}
