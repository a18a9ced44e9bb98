package worst

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/truesite/truesite"
)

// WriteSMT writes, in SMT-LIB, that some instance of the problem has a ratio
// above the given one. A solver answers sat below the supremum, and unsat from
// it on.
//
// The mechanism enters as a decision diagram over the cells, made by running it.
// The costs are written from their definitions, and the optimum ranges over all
// placements of two facilities, so nothing of the search is taken on trust.
func WriteSMT(ctx context.Context, to io.Writer, p Problem, ratio *big.Rat) error {
	s, err := newSpace(p)
	if err != nil {
		return err
	}
	w := &smtWriter{space: s, ctx: ctx, out: bufio.NewWriter(to), names: map[string]string{}}
	w.printf("; Is there an instance whose ratio for the %v of the costs is above %s?",
		p.Objective, ratio.RatString())
	w.printf("; The a are sites, x1 and x2 the agents who need only F1 or F2, xb those who need all.")
	w.printf("; Sites differ: instances with equal sites are limits of these, and no worse.")
	w.printf("(set-logic QF_LRA)")
	w.printf("(define-fun larger ((p Real) (q Real)) Real (ite (< p q) q p))")
	w.declare("a", p.Sites, "<")
	for g, n := range p.sizes() {
		w.declare(groupNames[g], n, "<=")
	}
	cost := w.diagram(0, 0, 0, 0)
	w.printf("(assert (or false")
	for i := range p.Sites {
		for j := range p.Sites {
			if p.Facilities == 2 && i != j || j == i+p.Facilities-1 {
				rival := w.costTerm(outcome{first: i, last: j})
				w.printf("  (> (* %v %s) (* %v %s))", ratio.Denom(), cost, ratio.Num(), rival)
			}
		}
	}
	w.printf("))\n(check-sat)")
	if w.err != nil {
		return w.err
	}
	return w.out.Flush()
}

var groupNames = [...]string{
	truesite.All:        "xb_",
	truesite.OnlyFirst:  "x1_",
	truesite.OnlySecond: "x2_",
	anchorGroup:         "anchor",
}

type smtWriter struct {
	*space
	ctx   context.Context
	out   *bufio.Writer
	names map[string]string // of the terms that have been defined
	err   error
}

func (w *smtWriter) printf(format string, args ...any) { fmt.Fprintf(w.out, format+"\n", args...) }

func (w *smtWriter) declare(prefix string, n int, order string) {
	for i := range n {
		w.printf("(declare-const %s%d Real)", prefix, i)
		if i > 0 {
			w.printf("(assert (%s %s%d %s%d))", order, prefix, i-1, prefix, i)
		}
	}
}

// define names a term, once.
func (w *smtWriter) define(term string) string {
	if w.names[term] == "" {
		w.names[term] = fmt.Sprint("t", len(w.names))
		w.printf("(define-fun %s () Real %s)", w.names[term], term)
	}
	return w.names[term]
}

// costTerm returns the objective under an outcome.
func (w *smtWriter) costTerm(o outcome) string {
	operator := map[truesite.Objective]string{truesite.Sum: "+", truesite.Max: "larger"}[w.Objective]
	term := ""
	for need, n := range w.Groups {
		reach := o.reach(truesite.Need(need))
		for i := range n {
			x := fmt.Sprint(groupNames[need], i)
			cost := fmt.Sprintf("(larger (- a%d %s) (- %s a%d))", reach.q, x, x, reach.p)
			if term == "" {
				term = cost
			} else {
				term = fmt.Sprintf("(%s %s %s)", operator, term, cost)
			}
		}
	}
	return term
}

// diagram returns the mechanism's cost, given the cells of the agents before
// this one. They add up to number, and this one is in the cell from or later.
func (w *smtWriter) diagram(group, agent, from int, number int64) string {
	if w.err == nil {
		w.err = w.ctx.Err()
	}
	switch {
	case w.err != nil:
		return "0"
	case group == len(w.place):
		return w.leaf(number)
	case agent == len(w.place[group]):
		return w.diagram(group+1, 0, 0, number)
	}
	var term, last string
	for cell := len(w.borders); cell >= from; cell-- {
		child := w.diagram(group, agent+1, cell, number+w.place[group][agent][cell])
		if last == "" {
			term = child
		} else if child != last {
			term = w.ifLeftOf(fmt.Sprint(groupNames[group], agent), w.borders[cell], child, term)
		}
		last = child
	}
	return term
}

// ifLeftOf defines a term that depends on whether x is at or left of a midpoint.
func (w *smtWriter) ifLeftOf(x string, middle pair, then, otherwise string) string {
	const choice = "(ite (<= (* 2 %s) (+ a%d a%d)) %s %s)"
	return w.define(fmt.Sprintf(choice, x, middle.p, middle.q, then, otherwise))
}

func (w *smtWriter) leaf(number int64) string {
	draws, err := w.draws(number)
	if err != nil {
		w.err = err
		return "0"
	}
	var costs []string
	for _, d := range draws {
		var parts []string
		for k, o := range d.outcomes {
			cost := w.define(w.costTerm(o))
			parts = append(parts, fmt.Sprintf("(* (/ %d %d) %s)", d.odds[k], d.total, cost))
		}
		costs = append(costs, w.define("(+ 0 "+strings.Join(parts, " ")+")"))
	}
	if draws[0].conditional {
		i := draws[0].outcomes[0].first
		neighbours := pair{p: i - 1, q: i + 1}
		return w.ifLeftOf(fmt.Sprint("a", i), neighbours, costs[leftIsNearer], costs[rightIsNearer])
	}
	return costs[0]
}
