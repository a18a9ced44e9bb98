package picture

import (
	"slices"
	"sort"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
)

// A Scene is a decision on a dataset: all that a picture needs.
type Scene struct {
	*dataset.Dataset
	Placement, Optimum truesite.Placement
	Steps              []truesite.Step
}

// OnLine returns the scene of a result in the paper's model.
func OnLine(r *decision.Result) Scene {
	return Scene{
		Dataset:   r.Data,
		Placement: decision.ToLine(r.Data, r.Chosen.Sites),
		Optimum:   decision.ToLine(r.Data, r.Optimum.Sites),
		Steps:     r.Steps,
	}
}

// A Lane is the agents of one need.
type Lane struct {
	Need truesite.Need
	Name string
	truesite.Group
}

// Lanes returns the needs that somebody has.
func (s Scene) Lanes() []Lane {
	if s.Instance.Compulsory() {
		return []Lane{{truesite.All, "everyone", s.Instance.Group()}}
	}
	var lanes []Lane
	for _, need := range []truesite.Need{truesite.OnlyFirst, truesite.OnlySecond, truesite.All} {
		lane := Lane{need, "both", s.Instance.Group(need)}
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
func Histograms(lanes []Lane, lo, hi truesite.Position, n int) (bins [][]truesite.Weight, fullest truesite.Weight) {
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
func (s Scene) Extent() (lo, hi truesite.Position) {
	sites := s.Instance.Sites()
	first, last := s.Instance.Group().Span()
	lo, hi = min(first, sites[0].Position), max(last, sites[len(sites)-1].Position)
	if lo == hi {
		return lo - truesite.Unit, hi + truesite.Unit
	}
	return lo, hi
}

// A stand is the facilities that share a site.
type stand struct {
	site       truesite.Site
	facilities []int
}

func (s stand) colour() string {
	if len(s.facilities) > 1 {
		return ink
	}
	return facilityColour(s.facilities[0])
}

// stands groups a placement by site, from left to right.
func stands(p truesite.Placement) []stand {
	var all []stand
	for f, site := range p {
		if i := slices.IndexFunc(all, func(s stand) bool { return s.site == site }); i >= 0 {
			all[i].facilities = append(all[i].facilities, f)
		} else {
			all = append(all, stand{site, []int{f}})
		}
	}
	if len(all) == 2 && all[0].site.Position > all[1].site.Position {
		slices.Reverse(all)
	}
	return all
}

func (s Scene) names(facilities []int) string {
	var names []string
	for _, f := range facilities {
		names = append(names, s.Facilities[f])
	}
	return strings.Join(names, " + ")
}

// colour returns the colour of a need, which is also that of its one facility.
func colour(need truesite.Need) string {
	return [...]string{truesite.All: green, truesite.OnlyFirst: blue, truesite.OnlySecond: vermilion}[need]
}

func facilityColour(f int) string { return colour(truesite.OnlyFirst + truesite.Need(f%2)) }

// People writes a weight for reading.
func People(w truesite.Weight) string { return axis.Grouped(w.String()) }
