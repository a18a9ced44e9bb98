// Package worst finds the exact supremum of a mechanism's ratio over all real
// positions of the agents and sites.
//
// The truthful rules see only the cell of each report. So for each profile, an
// assignment of the agents to cells, one run of the real mechanism gives the
// outcome. Within a profile the ratio to a rival outcome is a convex function
// over another, and each linear piece of the first is one linear program. Every
// optimum is checked against its dual.
package worst

import (
	"context"
	"sync"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/parallel"
)

// A Result is the supremum, or what is known of it.
type Result struct {
	// Ratio is the supremum if Complete is set, and otherwise a lower bound.
	// Guarantee is the upper bound that is proved for the mechanism.
	Ratio, Guarantee truesite.Ratio
	Complete         bool

	// Witness, with Anchor, is an instance on which the mechanism has the
	// ratio Replayed. That is Ratio, or within 0.1% of it.
	Witness  *truesite.Instance
	Anchor   *truesite.Position
	Replayed truesite.Ratio

	Profiles, Programs int64 // how many were examined, and solved
}

// batchSize is enough profiles to make the lock cheap, and few enough to share them evenly.
const batchSize = 128

// Solve finds the supremum, on all cores. If ctx ends first, the result is not Complete.
func Solve(ctx context.Context, p Problem) (Result, error) {
	s, err := newSpace(p)
	if err != nil {
		return Result{}, err
	}
	t := &tally{space: s, best: s.trivial()}
	workers := make([]*worker, parallel.Cores())
	for i := range workers {
		workers[i] = &worker{space: s, best: s.trivial()}
	}
	batches := int((s.total + batchSize - 1) / batchSize)
	// The tally has any failure, and the end of ctx only leaves the result incomplete.
	_ = parallel.Run(ctx, len(workers), batches, func(i, batch int) error {
		from := int64(batch) * batchSize
		err := workers[i].examineAll(ctx, from, min(from+batchSize, s.total))
		t.collect(workers[i], err)
		return err
	})
	if t.err != nil {
		return Result{}, t.err
	}
	r := Result{
		Ratio:    t.best.ratio,
		Complete: t.profiles == s.total,
		Profiles: t.profiles,
		Programs: t.programs,
	}
	err = s.witness(t.best, &r)
	return r, err
}

// A tally is what all workers have found.
type tally struct {
	*space
	mu                 sync.Mutex
	best               candidate
	profiles, programs int64
	err                error
}

// collect takes over what a worker has done since it last came.
func (t *tally) collect(w *worker, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.profiles += w.profiles
	t.programs += w.programs
	w.profiles, w.programs = 0, 0
	if w.best.beats(t.best) {
		t.best = w.best
	}
	if err != nil {
		t.err = err
	} else if t.Progress != nil {
		t.Progress(t.profiles, t.total, t.best.ratio)
	}
}
