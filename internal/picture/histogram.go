package picture

import (
	"slices"
	"sort"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
)

// A PaperLine is a result in the paper's model, whose sorted groups give a
// histogram without a visit to every agent. Sketches in text use it.
type PaperLine struct {
	*dataset.Dataset
	Placement, Optimum truesite.Placement
}

// OnLine returns the line of a result in the paper's model.
func OnLine(r *decision.Result) PaperLine {
	return PaperLine{
		Dataset:   r.Data,
		Placement: decision.ToLine(r.Data, r.Chosen.Sites),
		Optimum:   decision.ToLine(r.Data, r.Optimum.Sites),
	}
}

// A Lane is the agents of one need.
type Lane struct {
	Need truesite.Need
	Name string
	truesite.Group
}

// Lanes returns the needs that somebody has.
func (s PaperLine) Lanes() []Lane {
	if s.Instance.Compulsory() {
		return []Lane{{Need: truesite.All, Name: "everyone", Group: s.Instance.Group()}}
	}
	var lanes []Lane
	for _, need := range []truesite.Need{truesite.OnlyFirst, truesite.OnlySecond, truesite.All} {
		lane := Lane{Need: need, Name: "both", Group: s.Instance.Group(need)}
		if need != truesite.All {
			lane.Name = s.Needed(need)[0] + " only"
		}
		if lane.Weight() > 0 {
			lanes = append(lanes, lane)
		}
	}
	return lanes
}

// Bins divides the lane's weight over n equal stretches from lo to hi.
func (l Lane) Bins(lo, hi truesite.Position, n int) []truesite.Weight {
	bins := make([]truesite.Weight, n)
	before := l.WeightUpTo(lo - 1)
	for i := range bins {
		upTo := l.WeightUpTo(between(lo, hi, i+1, n))
		bins[i], before = upTo-before, upTo
	}
	return bins
}

// Histograms returns the [Lane.Bins] of each lane, and the weight of the fullest
// bin, which puts them all to one scale.
func Histograms(
	lanes []Lane, lo, hi truesite.Position, n int,
) (bins [][]truesite.Weight, fullest truesite.Weight) {
	bins = make([][]truesite.Weight, len(lanes))
	for i, lane := range lanes {
		bins[i] = lane.Bins(lo, hi, n)
		fullest = max(fullest, slices.Max(bins[i]))
	}
	return bins, fullest
}

// Bin returns which of the stretches of [Lane.Bins] holds x.
func Bin(x, lo, hi truesite.Position, n int) int {
	return sort.Search(n-1, func(i int) bool { return x <= between(lo, hi, i+1, n) })
}

// between returns the point i n-ths of the way from lo to hi.
func between(lo, hi truesite.Position, i, n int) truesite.Position {
	parts, of := truesite.Position(i), truesite.Position(n)
	return lo + (hi-lo)/of*parts + (hi-lo)%of*parts/of
}

// Extent returns a stretch of some length that holds every agent and site.
func (s PaperLine) Extent() (lo, hi truesite.Position) {
	sites := s.Instance.Sites()
	first, last := s.Instance.Group().Span()
	lo, hi = min(first, sites[0].Position), max(last, sites[len(sites)-1].Position)
	if lo == hi {
		return lo - truesite.Unit, hi + truesite.Unit
	}
	return lo, hi
}
