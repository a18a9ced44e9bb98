package general

import (
	"context"
	"fmt"
	"iter"

	"github.com/truesite/truesite"
)

// The limits on the size of a problem. Those on weights and on the number of
// agents are [truesite.MaxWeight] and [truesite.MaxAgents].
const (
	MaxFacilities = 64
	MaxSites      = 10_000
	MaxDistances  = 200_000_000 // the places times the sites
	MaxDistance   = 2 * truesite.MaxPosition
)

// A Problem says what is to be placed, where it may go, and for whom.
type Problem struct {
	// Facilities names the facilities. The list must be fixed before anyone
	// reports: a person who can add to it changes the earmarks.
	Facilities []string

	// Sites are in site order: of two that are equally near, everyone prefers
	// the earlier. The order must not depend on the reports.
	Sites []Site

	Space Space
	Cost  CostModel

	// Agents is read once. Use [slices.Values] for a slice.
	Agents iter.Seq[Agent]
}

// A Site is where facilities may be built.
type Site struct {
	Name     string
	Place    int // where it is, which gives the distances between sites; unused in a Table
	Capacity int // how many facilities fit, the built ones included
	For      Set // the facilities that it suits; the empty set stands for all
	Built    Set // the facilities that stand here already, and stay
}

func (s Site) suits(f int) bool { return s.For == 0 || s.For.Has(f) }

// free returns the room that the built facilities leave.
func (s Site) free() int { return s.Capacity - s.Built.Len() }

// An Agent is a person, or several who report together. Her place and her needs
// are her own to report. Her name, weight and strengths are taken to be public.
type Agent struct {
	Name   string // orders the agents for a draw
	Place  int
	Weight truesite.Weight // use truesite.Person for one; with 0 she has no effect
	Needs  Set             // the empty set stands for every facility

	// Strengths is nil, for Ordinary throughout, or has an entry for each
	// facility. It must be above 0 for each need. For another facility it is the
	// strength that she would have if she claimed it, with 0 for Ordinary.
	Strengths []Strength
}

// A Space gives the distances from the sites to the places, which are numbered
// from 0. Any number of agents and sites may share a place.
type Space struct {
	Geometry Geometry
	Places   int

	// Measure fills into, which has an entry for each place, with their distances
	// from a site. It is called at most once for each site, from several
	// goroutines at a time, and must not keep the slice.
	Measure func(ctx context.Context, site int, into []truesite.Position) error
}

// A Geometry is what the caller knows about the distances.
type Geometry int

// The geometries.
const (
	// Table promises nothing, and has no distances between sites. Guarantees
	// depend on [Instance.CheckDistances].
	Table Geometry = iota

	// Metric distances obey the triangle inequality, as on a network, a plane or
	// a globe. That is taken on trust.
	Metric

	// Tree distances are along a line, or along a network with no cycle. If the
	// sites are ordered by their distance from some point, every vote under
	// [Majority] has a clear winner.
	Tree
)

// A CostModel says what an agent pays for the facilities that she needs.
type CostModel int

// The cost models.
const (
	Farthest CostModel = iota // the largest strength × distance
	Total                     // the sum of strength × distance
)

// String returns "farthest" or "total".
func (c CostModel) String() string {
	switch c {
	case Farthest:
		return "farthest"
	case Total:
		return "total"
	}
	return fmt.Sprintf("CostModel(%d)", int(c))
}

// combine returns the cost of two sets of needs together.
func (c CostModel) combine(a, b wide) wide {
	if c == Total {
		return a.plus(b)
	}
	return a.max(b)
}

// Check tests the limits, and that the sites have room for the facilities. It
// reads no agent and measures nothing, so it can refuse a problem before the
// slow work. Its error may be a [*SiteError], or wrap [truesite.ErrRange].
func (p Problem) Check() error {
	_, err := newLayout(p)
	return err
}
