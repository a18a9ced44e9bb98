package bound

import (
	"context"
	"runtime"
	"slices"
	"sync"

	"github.com/truesite/truesite/internal/proof"
)

// A bisection narrows the ratios among which the bound of deterministic rules lies.
type bisection struct {
	*network
	low, high ratio
	table     []int // a rule of the ratio high

	refuted    ratio       // the last ratio before low, unless low is 1
	refutation *refutation // of every ratio below low
}

// solveDeterministic searches on all cores, and keeps in r what it knows.
func solveDeterministic(ctx context.Context, g proof.Game, o Options, r *Result) error {
	n, err := newNetwork(ctx, g)
	if err != nil {
		return err
	}
	table, err := n.firstRule(ctx)
	if err != nil {
		return err
	}
	b := &bisection{
		network:    n,
		low:        one,
		high:       n.worst(table),
		table:      table,
		refutation: &refutation{steps: []event{{profile: 0}}}, // no outcome has a ratio below 1
	}
	for settled := true; ; settled = b.round(ctx) {
		r.Low, r.High = b.low.exact(), b.high.exact()
		if !b.low.less(b.high) {
			break
		}
		if o.Progress != nil {
			o.Progress(r.Low, r.High)
		}
		if !settled || ctx.Err() != nil {
			return ctx.Err()
		}
	}

	if err := b.certify(ctx, r); err != nil || !o.Shorten || b.low == one {
		return err
	}
	b.refutation = n.shorten(ctx, n.allowed(b.refuted), b.refutation)
	return b.certify(ctx, r)
}

func (b *bisection) certify(ctx context.Context, r *Result) error {
	c := newCertificate(b.Game, b.outcomes, r.High)
	c.Table = b.table
	c.Refutation = b.steps(ctx, b.refutation)
	if err := ctx.Err(); err != nil {
		return err
	}
	return r.certify(ctx, c)
}

// A probe asks whether some rule has a ratio of at most a limit.
type probe struct {
	limit      ratio
	table      []int       // if so
	refutation *refutation // if not
}

// round runs some probes at once, and reports whether any of them was settled.
func (b *bisection) round(ctx context.Context) (settled bool) {
	limits := b.limits(max(runtime.GOMAXPROCS(0), 2))
	probes := make([]probe, len(limits))
	var running sync.WaitGroup
	for i, limit := range limits {
		running.Go(func() { probes[i] = b.probe(ctx, limit) })
	}
	running.Wait()

	for _, p := range probes {
		switch {
		case p.refutation != nil:
			b.refuted, b.refutation = p.limit, p.refutation
			b.low = b.after(p.limit)
			settled = true
		case p.table != nil:
			if worst := b.worst(p.table); worst.less(b.high) {
				b.high, b.table = worst, p.table
				settled = true
			}
		}
	}
	return settled
}

func (n *network) probe(ctx context.Context, limit ratio) probe {
	p := probe{limit: limit}
	s := n.newSolver(ctx, n.allowed(limit))
	switch status, refutation := s.solve(); status {
	case refuted:
		p.refutation = refutation
	case solved:
		for _, domain := range s.domains {
			p.table = append(p.table, domain.first())
		}
	case unfinished:
	}
	return p
}

// sampleSize is enough ratios to split an interval evenly, and few enough to sort at once.
const sampleSize = 1 << 16

// limits returns some ratios from low on and below high, in order: the last,
// which often ends the search, and others spread evenly.
func (b *bisection) limits(count int) []ratio {
	var sample []ratio
	last, seen, stride := b.low, 0, 1
	for _, r := range b.ratios {
		if r.less(b.low) || !r.less(b.high) {
			continue
		}
		if last.less(r) {
			last = r
		}
		if seen%stride == 0 {
			sample = append(sample, r)
		}
		seen++
		if len(sample) == sampleSize { // keep every other one, now and from here on
			for i := range sampleSize / 2 {
				sample[i] = sample[2*i]
			}
			sample = sample[:sampleSize/2]
			stride *= 2
		}
	}
	sample = append(sample, last)
	slices.SortFunc(sample, ratio.compare)
	sample = slices.CompactFunc(sample, func(x, y ratio) bool { return x.compare(y) == 0 })

	limits := make([]ratio, min(count, len(sample)))
	for i := range limits {
		limits[i] = sample[(i+1)*len(sample)/len(limits)-1]
	}
	return limits
}

// after returns the least ratio of an outcome that is above a refuted one.
func (b *bisection) after(refuted ratio) ratio {
	next := b.high
	for _, r := range b.ratios {
		if refuted.less(r) && r.less(next) {
			next = r
		}
	}
	return next
}

// steps writes a refutation in the form of a certificate, or a part of it if ctx ends.
func (n *network) steps(ctx context.Context, r *refutation) []proof.Step {
	var steps []proof.Step
	for _, e := range slices.Backward(r.steps) {
		if ctx.Err() != nil {
			break
		}
		step := proof.Step{Profile: n.profile(n.reports(e.profile))}
		for o := range e.removed.each {
			step.Remove = append(step.Remove, n.outcomes[o])
		}
		if e.refuted != nil {
			step.Suppose = n.steps(ctx, e.refuted)
		} else if e.removed != 0 {
			step.Because = n.profile(n.lie(e.profile, e.because))
		}
		steps = append(steps, step)
	}
	return steps
}
