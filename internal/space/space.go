// Package space says where people and sites are, and how far apart: on a line, a
// tree, a network, the globe, the plane, or in a table of distances.
//
// A Space holds no people and no sites, and never changes. Any number of
// goroutines may use it, and finding a place allocates nothing.
package space

import (
	"fmt"
	"iter"
	"math"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/network"
	"github.com/truesite/truesite/internal/route"
)

// A Length is a distance, exact to nine decimals of the space's unit.
type Length = truesite.Position

// A Kind is a kind of space. Results call it by this name.
type Kind string

// The kinds of space.
const (
	Line    Kind = "line"
	Tree    Kind = "tree"
	Network Kind = "network"
	Globe   Kind = "globe"
	Plane   Kind = "plane"
	Table   Kind = "table"
)

// A Space is a set of places with distances.
type Space struct {
	kind   Kind
	unit   string
	system geo.System

	route   *route.Line      // of a line, if it has one
	network *network.Network // of a tree or a network
	table   *table
}

// NewLine returns the line of all positions. The unit may be empty.
func NewLine(unit string) *Space { return &Space{kind: Line, unit: unit} }

// NewRoute returns the line of the distances along a route.
func NewRoute(r *route.Line) *Space {
	return &Space{kind: Line, unit: r.System().LengthUnit(), system: r.System(), route: r}
}

// NewSurface returns the globe or the plane, whichever a system lies on.
func NewSurface(system geo.System) *Space {
	s := &Space{kind: Globe, unit: system.LengthUnit(), system: system}
	if system.Planar {
		s.kind = Plane
	}
	return s
}

// NewNetwork returns the space of a network, which is a tree if it has no cycle.
// The unit is that of a table of edges, and may be empty; a map has its own.
func NewNetwork(n *network.Network, unit string) *Space {
	s := &Space{kind: Network, unit: unit, network: n}
	s.system, _ = n.System()
	if !n.Named() {
		s.unit = s.system.LengthUnit()
	}
	if n.Summary().Tree {
		s.kind = Tree
	}
	return s
}

// Kind returns the kind of the space.
func (s *Space) Kind() Kind { return s.kind }

// Unit returns the symbol of the unit of lengths, or "" if none is known.
func (s *Space) Unit() string { return s.unit }

// Route returns the route of a line, or nil.
func (s *Space) Route() *route.Line { return s.route }

// Network returns the network of a tree or a network, or nil. Its Summary counts
// all that was tidied.
func (s *Space) Network() *network.Network { return s.network }

// System returns the coordinate system, and whether places have coordinates.
func (s *Space) System() (geo.System, bool) {
	if s.network != nil {
		return s.network.System()
	}
	return s.system, s.route != nil || s.kind == Globe || s.kind == Plane
}

// Lines returns the lines of a route or a network, for drawing. A line is valid
// until the next one.
func (s *Space) Lines() iter.Seq[[]geo.Point] {
	if s.network != nil {
		return s.network.Lines()
	}
	return func(yield func([]geo.Point) bool) {
		if s.route == nil {
			return
		}
		var line []geo.Point
		for _, p := range s.route.Points() {
			line = append(line, p.Geo())
		}
		yield(line)
	}
}

// FarOffset returns the offset beyond which a point deserves a warning for being
// far from the route or the network.
func (s *Space) FarOffset() Length {
	const near, far = 1500, 50_000 // metres
	metres := s.system.Metres()
	switch {
	case s.route != nil && metres > 0:
		return s.round(min(max(s.route.Length()/50, near/metres), far/metres))
	case s.route != nil:
		return s.round(s.route.Length() / 50)
	case s.network != nil && metres > 0:
		return s.round(near / metres) // its length says little, since it fills an area
	case s.network != nil:
		return s.network.Summary().LongestLength / 50
	}
	return math.MaxInt64
}

func (s *Space) round(length float64) Length { return Length(s.system.Surface().Round(length)) }

// Warnings says what a reader of a result should know about a network.
func (s *Space) Warnings() []string {
	if s.network == nil {
		return nil
	}
	const much = 0.05 // of the length; extracts of roads leave out less at their borders
	var warnings []string
	summary := s.network.Summary()
	leftOut := 1 - float64(summary.LongestLength)/float64(summary.Length)
	if summary.LeftOutParts > 0 && leftOut > much {
		warnings = append(warnings, fmt.Sprintf("the network falls into %d parts, "+
			"and only the longest is used, which leaves out %.0f%% of its length; "+
			"lines join only where they share a vertex, "+
			"and --max-gap also joins a loose end to a line that near", summary.Parts, 100*leftOut))
	}
	if summary.NearMisses > 0 {
		where := fmt.Sprintf("%d places", summary.NearMisses)
		if summary.NearMisses == 1 {
			where = "one place"
		}
		warnings = append(warnings, fmt.Sprintf("in %s a line of the network ends at or very near "+
			"another without joining it; --max-gap %v joins them", where, network.NearMiss(s.system)))
	}
	return warnings
}
