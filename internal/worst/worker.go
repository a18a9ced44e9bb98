package worst

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/lp"
)

// A cluster is the agents of one need in one cell. Some worst case has them all
// at one point, so they are one variable.
type cluster struct {
	need        truesite.Need
	cell, count int

	// Whether the outcome stays if one of them moves a cell to that side.
	freeLeft, freeRight bool
}

// A candidate is a solved program.
type candidate struct {
	ratio    truesite.Ratio
	number   int64 // of its profile
	spacing  spacing
	clusters []cluster
	x        []int64
}

// beats prefers the first profile among equals, so that timing decides nothing.
func (c candidate) beats(d candidate) bool {
	order := c.ratio.Cmp(d.ratio)
	return order > 0 || order == 0 && c.number < d.number
}

// trivial is the ratio that every mechanism reaches.
func (s *space) trivial() candidate {
	return candidate{ratio: truesite.NewRatio(new(big.Rat), new(big.Rat)), number: -1}
}

// A worker examines profiles, and keeps the worst.
type worker struct {
	*space
	best               candidate
	profiles, programs int64 // how many it has examined, and solved
}

func (w *worker) examineAll(ctx context.Context, from, to int64) error {
	for number := from; number < to; number++ {
		if err := w.examine(ctx, number); err != nil || ctx.Err() != nil {
			return err
		}
		w.profiles++
	}
	return nil
}

func (w *worker) examine(ctx context.Context, number int64) error {
	draws, err := w.draws(number)
	if err != nil {
		return err
	}
	clusters, err := w.clusters(number)
	if err != nil {
		return err
	}
	for _, rival := range w.rivals {
		spare, ok := w.undominated(clusters, rival)
		for _, d := range draws {
			if !ok || len(d.outcomes) == 1 && d.outcomes[0] == rival {
				continue
			}
			p := w.newProgram(clusters, d, rival)
			for objective := range p.pieces(d, spare) {
				if ctx.Err() != nil {
					return nil
				}
				p.linear.Objective = objective
				c := candidate{number: number, spacing: d.spacing, clusters: clusters}
				if err := w.solve(p.linear, d, c); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (w *worker) solve(p lp.Problem, d draw, c candidate) error {
	s, err := lp.Solve(p)
	if err != nil {
		return fmt.Errorf("the problem is too large to finish: %w; use fewer agents or sites", err)
	}
	if err := lp.Check(p, s); err != nil {
		return fmt.Errorf("a linear program failed its check, which is a bug in truesite: %w", err)
	}
	w.programs++
	if s.Denominator > 0 {
		c.ratio = truesite.NewRatio(big.NewRat(s.Value, s.Denominator), big.NewRat(d.total, 1))
	}
	c.x = s.X
	if c.beats(w.best) {
		w.best = c
	}
	return nil
}

// clusters returns the clusters of a profile, by need and from left to right.
func (s *space) clusters(number int64) (clusters []cluster, err error) {
	// stays moves one agent a cell, which keeps the order if she is the outermost of her cluster.
	stays := func(row []int64, from, to int) bool {
		if s.randomized || s.exhaustive || err != nil || to < 0 || to > len(s.borders) {
			return false
		}
		var there code
		there, err = s.code(number + row[to] - row[from])
		return there == code(s.codes[number].Load())
	}
	p := s.profile(number)
	for need, cells := range p[:anchorGroup] {
		for first := 0; first < len(cells); {
			cell := cells[first]
			end, _ := slices.BinarySearch(cells, cell+1)
			clusters = append(clusters, cluster{
				need:      truesite.Need(need),
				cell:      cell,
				count:     end - first,
				freeLeft:  stays(s.place[need][first], cell, cell-1),
				freeRight: stays(s.place[need][end-1], cell, cell+1),
			})
			first = end
		}
	}
	return clusters, err
}

// undominated reports whether a profile can hold the worst case against a rival.
//
// An agent who walks towards the middle of her facilities under the rival saves
// there as much as she can lose under the mechanism, so a ratio above 1 does not
// fall. If she can reach the next cell without changing the outcome, that other
// profile is as bad. Under the largest cost this holds for all but the agent who
// pays it. So one lone agent may be spare, if the piece of the cost is hers.
func (s *space) undominated(clusters []cluster, rival outcome) (spare int, ok bool) {
	spare = -1
	for i, c := range clusters {
		middle := rival.reach(c.need)
		// A middle on a border is crossed only to the right, or two profiles would
		// excuse each other.
		if c.freeRight && s.borders[c.cell].atMost(middle) ||
			c.freeLeft && middle.atMost(s.borders[c.cell-1]) && middle != s.borders[c.cell-1] {
			if s.Objective == truesite.Sum || c.count > 1 || spare >= 0 {
				return 0, false
			}
			spare = i
		}
	}
	return spare, true
}
