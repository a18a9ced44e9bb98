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
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
)

// A Problem names a mechanism and a size. Every agent has weight 1.
type Problem struct {
	// Mechanism must see only the cells of the reports and of the anchor.
	Mechanism func(anchor *truesite.Position) truesite.Mechanism
	Anchored  bool // whether to range over all anchors; else the anchor is nil

	Objective  truesite.Objective
	Groups     [3]int // how many agents have each truesite.Need
	Sites      int
	Facilities int

	// Progress, if set, is called one at a time, with the best ratio so far.
	Progress func(done, total int64, best truesite.Ratio)

	exhaustive bool // whether to solve the programs that are dominated, for tests
}

// Of returns the problem of a rule, which build turns into a mechanism. The
// groups count those who need only the first facility, only the second, and all.
func Of(rule catalog.Rule, build func(catalog.Rule) truesite.Mechanism, groups [3]int, sites, facilities int) Problem {
	return Problem{
		Mechanism: func(anchor *truesite.Position) truesite.Mechanism {
			anchored := rule
			anchored.Anchor = anchor
			return build(anchored)
		},
		Anchored:  rule.Takes == catalog.Anchor,
		Objective: rule.Objective,
		Groups:    [3]int{truesite.OnlyFirst: groups[0], truesite.OnlySecond: groups[1], truesite.All: groups[2]},
		Sites:     sites, Facilities: facilities,
	}
}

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

// The limits on a problem.
const (
	maxSites    = 16
	maxAgents   = 100
	maxProfiles = 20_000_000
)

// Check refuses a problem that is malformed, or too large to finish.
func (p Problem) Check() error {
	agents := 0
	for _, n := range p.Groups {
		if agents += n; n < 0 || n > maxAgents {
			return fmt.Errorf("--groups has %d, which is past the limits; use 0 to %d agents in each group", n, maxAgents)
		}
	}
	switch {
	case agents == 0:
		return errors.New("--groups has no agents; give at least one, as in 0,0,2")
	case p.Facilities < 1 || p.Facilities != 2 && !p.compulsory():
		return fmt.Errorf("--facilities %d does not fit the groups; use 2, or any number from 1 with --groups 0,0,N", p.Facilities)
	case p.Sites < p.Facilities || p.Sites > maxSites:
		return fmt.Errorf("--site-count %d is past the limits; use %d to %d", p.Sites, p.Facilities, maxSites)
	}
	count, limit := p.profiles(), int64(maxProfiles)
	if p.random() { // no program is dominated, and each crowd doubles the pieces
		limit /= int64(p.Sites) << min(agents, p.Sites)
	}
	if count.Cmp(big.NewInt(limit)) > 0 {
		return fmt.Errorf("the problem is too large to finish: there are %v ways to put the agents into the %d cells of the line, "+
			"and the limit is %d; use fewer agents or sites",
			count, len(p.borders())+1, limit)
	}
	return nil
}

func (p Problem) compulsory() bool {
	return p.Groups[truesite.OnlyFirst]+p.Groups[truesite.OnlySecond] == 0
}

func (p Problem) random() bool {
	_, ok := p.Mechanism(nil).(truesite.Lottery)
	return ok
}

// Solve finds the supremum, on all cores. If ctx ends first, the result is not Complete.
func Solve(ctx context.Context, p Problem) (Result, error) {
	s, err := newSpace(p)
	if err != nil {
		return Result{}, err
	}
	const batch = 128
	var (
		next    atomic.Int64
		workers sync.WaitGroup
		mu      sync.Mutex
		r       Result
		best    = s.trivial()
	)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			w := worker{space: s, best: s.trivial()}
			for from := next.Add(batch) - batch; from < s.total && ctx.Err() == nil; from = next.Add(batch) - batch {
				done, failure := w.examineAll(ctx, from, min(from+batch, s.total))
				mu.Lock()
				r.Profiles, r.Programs, w.programs = r.Profiles+done, r.Programs+w.programs, 0
				if w.best.beats(best) {
					best = w.best
				}
				if failure != nil {
					err = failure
					cancel()
				} else if p.Progress != nil {
					p.Progress(r.Profiles, s.total, best.ratio)
				}
				mu.Unlock()
			}
		})
	}
	workers.Wait()
	if err != nil {
		return Result{}, err
	}
	r.Ratio, r.Complete = best.ratio, r.Profiles == s.total
	err = s.witness(best, &r)
	return r, err
}
