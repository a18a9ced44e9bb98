// Package bound finds the least ratio that any deterministic strategyproof rule
// can have on a grid of reports, and certifies both sides of it.
//
// The rules that it ranges over need not be anonymous, or anything else. A lower
// bound on a grid therefore holds on the whole line too.
package bound

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sort"
	"sync"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/proof"
)

// Options change how a bound is found, but not its value.
type Options struct {
	// Shorten spends time on a refutation that people can follow.
	Shorten bool

	// Progress, if set, is told the interval that is known to hold the bound.
	Progress func(low, high truesite.Ratio)
}

// A Result is an interval that holds the bound. If it is a point, there is a
// certificate, which the checker has accepted.
type Result struct {
	Low, High   truesite.Ratio
	Certificate *proof.Certificate
}

// A bisection narrows the levels among which the bound lies.
type bisection struct {
	*network
	levels    []ratio // every ratio up to that of the first table, in order
	low, high int
	table     []int       // a rule of the ratio levels[high]
	proof     *refutation // of the ratios below levels[low]
}

// Solve finds the bound of a game, on all cores. If ctx ends first, or a proof
// grows too large to keep, the result has no certificate.
func Solve(ctx context.Context, g proof.Game, o Options) (Result, error) {
	n, err := newNetwork(g)
	if err != nil {
		return Result{}, err
	}
	b, err := n.newBisection(ctx)
	if err != nil {
		return Result{}, err
	}
	for moved := true; b.low < b.high && moved; moved = b.round(ctx) {
		if o.Progress != nil {
			o.Progress(b.levels[b.low].exact(), b.levels[b.high].exact())
		}
	}
	r := Result{Low: b.levels[b.low].exact(), High: b.levels[b.high].exact()}
	if b.low < b.high {
		return r, nil
	}
	if o.Shorten && b.low > 0 {
		b.proof = n.shorten(ctx, b.domains(b.low-1), b.proof)
	}
	r.Certificate = &proof.Certificate{
		Format: proof.Format, Version: proof.Version, Bound: r.High.String(), Game: g,
		Outcomes: n.outcomes, Table: b.table, Refutation: n.steps(b.proof),
	}
	if err := proof.Verify(*r.Certificate); err != nil {
		return Result{}, fmt.Errorf("the certificate failed its check, which is a bug in truesite: %w", err)
	}
	return r, nil
}

// newBisection starts from the table of the recommended rule, so that there is
// an upper bound from the first.
func (n *network) newBisection(ctx context.Context) (*bisection, error) {
	table, err := n.recommended(ctx)
	if err != nil {
		return nil, err
	}
	b := &bisection{network: n, table: table, proof: &refutation{steps: []event{{}}}} // no ratio is below 1
	worst, seen := n.worst(table), map[ratio]bool{}
	for _, r := range n.ratios {
		if r.compare(worst) <= 0 && !seen[r] {
			seen[r], b.levels = true, append(b.levels, r)
		}
	}
	slices.SortFunc(b.levels, ratio.compare)
	b.levels = slices.CompactFunc(b.levels, func(x, y ratio) bool { return x.compare(y) == 0 })
	b.high = len(b.levels) - 1
	return b, nil
}

// recommended tabulates the default rule. If time runs out, it returns a rule
// that ignores the reports.
func (n *network) recommended(ctx context.Context) ([]int, error) {
	var m truesite.Mechanism = truesite.Balanced{}
	if n.Objective == "max" {
		m = truesite.Anchored{}
	}
	var sites []truesite.Site
	for _, x := range n.Sites {
		sites = append(sites, truesite.Site{Position: x, Capacity: 1})
	}
	table, agents := make([]int, n.profiles), make([]truesite.Agent, len(n.needs))
	for p := range table {
		if ctx.Err() != nil {
			return make([]int, n.profiles), nil
		}
		for i, need := range n.needs {
			agents[i] = truesite.Agent{Position: n.Grid[n.report(p, i)], Need: need, Weight: n.Weights[i]}
		}
		in, err := truesite.NewInstance(n.Facilities, sites, agents)
		if err != nil {
			return nil, err
		}
		out, err := m.Place(in)
		if err != nil {
			return nil, err
		}
		table[p] = slices.IndexFunc(n.outcomes, func(o proof.Outcome) bool {
			return slices.EqualFunc(o, out.Placement, func(x truesite.Position, s truesite.Site) bool { return x == s.Position })
		})
	}
	return table, nil
}

func (n *network) worst(table []int) ratio {
	worst := ratio{1, 1}
	for p, o := range table {
		if r := n.ratio(p, o); r.compare(worst) > 0 {
			worst = r
		}
	}
	return worst
}

func (b *bisection) domains(level int) []set {
	return b.allowed(func(r ratio) bool { return r.compare(b.levels[level]) <= 0 })
}

// round tries some levels at once: the one just below the best table, which
// often ends the search, and others spread evenly. It reports whether any of
// them was settled.
func (b *bisection) round(ctx context.Context) (moved bool) {
	type probe struct {
		level  int
		solver *solver
		status status
		proof  *refutation
	}
	count := min(max(runtime.GOMAXPROCS(0), 2), b.high-b.low)
	probes := make([]probe, count)
	var running sync.WaitGroup
	for i := range probes {
		p := &probes[i]
		p.level = b.low + (i+1)*(b.high-b.low)/count - 1
		running.Go(func() {
			p.solver = b.newSolver(ctx, b.domains(p.level))
			p.status, p.proof = p.solver.solve()
		})
	}
	running.Wait()
	for _, p := range probes {
		switch p.status {
		case refuted:
			b.low, b.proof, moved = p.level+1, p.proof, true
		case solved:
			table := make([]int, b.profiles)
			for profile, d := range p.solver.domains {
				table[profile] = d.first()
			}
			worst := b.worst(table)
			if level := sort.Search(b.high, func(i int) bool { return b.levels[i].compare(worst) >= 0 }); level < b.high {
				b.high, b.table, moved = level, table, true
			}
		case unfinished:
		}
	}
	return moved
}

// steps writes a refutation in the form of a certificate.
func (n *network) steps(r *refutation) []proof.Step {
	var steps []proof.Step
	for _, e := range slices.Backward(r.steps) {
		step := proof.Step{Profile: n.profile(e.profile)}
		for o := range e.removed.each {
			step.Remove = append(step.Remove, n.outcomes[o])
		}
		if e.refuted != nil {
			step.Suppose = n.steps(e.refuted)
		} else if e.removed != 0 {
			step.Because = n.profile(e.because)
		}
		steps = append(steps, step)
	}
	return steps
}
