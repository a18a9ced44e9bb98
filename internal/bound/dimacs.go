package bound

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/proof"
)

// WriteDIMACS writes, as a formula in CNF, that some strategyproof rule has a
// ratio below the given one. It is unsatisfiable up to the bound, and
// satisfiable above it.
func WriteDIMACS(to io.Writer, g proof.Game, below truesite.Ratio) error {
	n, err := newNetwork(g)
	if err != nil {
		return err
	}
	verdicts := map[ratio]bool{}
	domains := n.allowed(func(r ratio) bool {
		if _, known := verdicts[r]; !known {
			verdicts[r] = r.exact().Cmp(below) < 0
		}
		return verdicts[r]
	})
	variable := func(p, o int) int64 { return int64(p*len(n.outcomes) + o + 1) }

	// Each profile takes some good outcome, and no two neighbours clash. If a
	// profile takes several, any of them will do.
	clauses := func(add func(literals ...int64)) {
		for p, domain := range domains {
			var some []int64
			for o := range domain.each {
				some = append(some, variable(p, o))
			}
			add(some...)
			n.neighbours(p, func(q int, fits []set) bool {
				for o := range domain.each {
					for clash := domains[q] &^ fits[o]; p < q && clash != 0; clash &= clash - 1 {
						add(-variable(p, o), -variable(q, clash.first()))
					}
				}
				return true
			})
		}
	}
	count := 0
	clauses(func(...int64) { count++ })

	w := bufio.NewWriter(to)
	fmt.Fprintf(w, "c Is there a strategyproof rule with a ratio below %v for the %s of the costs?\n", below, g.Objective)
	fmt.Fprintf(w, "c Sites %v, grid %v, needs %v, weights %v.\n", g.Sites, g.Grid, g.Needs, g.Weights)
	fmt.Fprintf(w, "c Variable %d*p + o + 1 says that profile p has outcome o of %v.\n", len(n.outcomes), n.outcomes)
	fmt.Fprintf(w, "c The digits of p, in base %d, are the agents' points of the grid.\n", len(g.Grid))
	fmt.Fprintf(w, "p cnf %d %d\n", len(n.ratios), count)
	clauses(func(literals ...int64) {
		line := w.AvailableBuffer()
		for _, l := range literals {
			line = append(strconv.AppendInt(line, l, 10), ' ')
		}
		_, _ = w.Write(append(line, "0\n"...)) // Flush reports a failure
	})
	return w.Flush()
}
