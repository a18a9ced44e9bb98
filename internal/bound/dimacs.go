package bound

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/proof"
)

// WriteDIMACS writes, as a formula in CNF, that some deterministic strategyproof
// rule has a ratio below the given one. It is unsatisfiable up to the bound, and
// satisfiable above it.
func WriteDIMACS(ctx context.Context, to io.Writer, g proof.Game, below truesite.Ratio) error {
	if err := g.Check(); err != nil {
		return err
	}
	n, err := newNetwork(ctx, g)
	if err != nil {
		return err
	}
	domains, err := n.allowedBelow(ctx, below)
	if err != nil {
		return err
	}
	count := 0
	for p := range domains {
		if err := ctx.Err(); err != nil {
			return err
		}
		for range n.clauses(domains, p) {
			count++
		}
	}

	w := bufio.NewWriter(to)
	fmt.Fprintf(w, "c Is there a strategyproof rule with a ratio below %v for the %s of the costs?\n",
		below, g.Objective)
	n.describe(w, "c")
	fmt.Fprintf(w, "c Variable %d*p + o + 1 says that profile p has outcome o.\n", len(n.outcomes))
	fmt.Fprintf(w, "p cnf %d %d\n", len(n.ratios), count)
	for p := range domains {
		if err := ctx.Err(); err != nil {
			return err
		}
		for literals := range n.clauses(domains, p) {
			line := w.AvailableBuffer()
			for _, literal := range literals {
				line = append(strconv.AppendInt(line, int64(literal), 10), ' ')
			}
			if _, err := w.Write(append(line, "0\n"...)); err != nil {
				return err
			}
		}
	}
	return w.Flush()
}

// allowedBelow returns the outcomes of each profile whose ratio is below a given one.
func (n *network) allowedBelow(ctx context.Context, below truesite.Ratio) ([]set, error) {
	// Only a ratio between the largest that passed and the least that failed
	// takes a comparison of big numbers.
	passed, failed := ratio{cost: 0, optimum: 1}, ratio{cost: 1, optimum: 0}
	for p := range n.profiles {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, r := range n.ratiosAt(p) {
			switch {
			case !passed.less(r) || !r.less(failed):
			case r.exact().Cmp(below) < 0:
				passed = r
			default:
				failed = r
			}
		}
	}
	return n.allowed(passed), nil
}

// clauses yields those of one profile: it takes some outcome of its domain, and
// clashes with no later neighbour. If it takes several, any of them will do.
func (n *network) clauses(domains []set, p int) iter.Seq[[]int] {
	variable := func(p, o int) int { return p*len(n.outcomes) + o + 1 }
	return func(yield func([]int) bool) {
		var some []int
		for o := range domains[p].each {
			some = append(some, variable(p, o))
		}
		if !yield(some) {
			return
		}
		pair := make([]int, 2)
		n.neighbours(p, func(q int, fits []set) bool {
			if q < p {
				return true
			}
			for o := range domains[p].each {
				for clash := range (domains[q] &^ fits[o]).each {
					pair[0], pair[1] = -variable(p, o), -variable(q, clash)
					if !yield(pair) {
						return false
					}
				}
			}
			return true
		})
	}
}

// describe writes the game and its numbering, as comments that start with a mark.
func (n *network) describe(w io.Writer, mark string) {
	comment := func(format string, args ...any) {
		fmt.Fprintln(w, mark, fmt.Sprintf(format, args...))
	}
	comment("Sites %v, grid %v, needs %v, weights %v.", n.Sites, n.Grid, n.Needs, n.Weights)
	comment("The outcomes, from 0, are %v.", n.outcomes)
	comment("The profiles, from 0, are ordered like numbers whose digits are the agents' reports.")
	if slices.Contains(n.Needs, proof.Private) {
		comment("With a private need, the reports are the grid with F1, then with F2, then with both.")
	}
	if n.Anonymous {
		comment("Of profiles that differ by an exchange of like agents, only the first is counted.")
	}
}
