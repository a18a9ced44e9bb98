package network

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/geo"
)

// A Map is a set of lines. The parts of a multi-part line are separate lines.
type Map struct {
	System geo.System
	Lines  [][]geo.Point

	// Nodes holds an id for each vertex of each line, as OpenStreetMap does.
	// Lines then join where they share an id. If it is nil, they join where they
	// share a vertex.
	Nodes [][]int64

	// MaxGap joins each loose end to the nearest line within this distance, in
	// km or in the planar unit.
	MaxGap float64
}

// FromMap returns the longest connected part of a map. The result does not
// depend on the order or the direction of the lines.
func FromMap(ctx context.Context, m Map, progress Progress) (*Network, error) {
	j := job{ctx: ctx, progress: progress}
	n := &Network{system: m.System}
	n.surface = m.System.Surface()
	numbers, err := n.numberVertices(j, m)
	if err != nil {
		return nil, err
	}
	links := make([]link, 0, len(numbers))
	for _, line := range m.Lines {
		for i := 1; i < len(line); i++ {
			a, b := numbers[i-1], numbers[i]
			if !n.surface.Planar && n.vectors[a].Plus(n.vectors[b]).Norm() < opposite {
				return nil, fmt.Errorf("a line jumps to lat %v, lon %v from the opposite side "+
					"of the globe; add a vertex in between", line[i].Y, line[i].X)
			}
			links = append(links, n.measure(a, b))
		}
		numbers = numbers[len(line):]
	}
	g, same := n.tidy(links)
	if err := j.reach(20); err != nil {
		return nil, err
	}
	if n.summary.Links == 0 {
		return nil, errors.New("the network has no length; it needs a line with two different points")
	}
	// Where lines join by ids, a near miss is no slip of the pen.
	if m.Nodes == nil || m.MaxGap > 0 {
		g, same, err = n.closeGaps(j, g, same, m.MaxGap)
		if err != nil {
			return nil, err
		}
	}
	if err := n.finish(j, g, same); err != nil {
		return nil, err
	}
	return n, nil
}

// opposite is the chord, about half a metre, within which two points count as
// antipodes. No one great circle joins those.
const opposite = 0.0005 / geo.EarthRadius

func checkPoint(s geo.Surface, p geo.Point) error {
	switch {
	case s.Contains(p):
		return nil
	case s.Planar:
		return fmt.Errorf("x %v, y %v is past the limit of ±%.0f", p.X, p.Y, geo.MaxCoordinate)
	}
	return fmt.Errorf("lat %v, lon %v is not on the globe; "+
		"if the lines are projected, their file must name the system", p.Y, p.X)
}

// A mention is one vertex of one line.
type mention struct {
	id    int64
	point geo.Point
	index int32 // among all mentions
}

func compareMentions(a, b mention) int {
	switch {
	case a.id != b.id:
		return cmp.Compare(a.id, b.id)
	case a.point.X != b.point.X:
		return cmp.Compare(a.point.X, b.point.X)
	}
	return cmp.Compare(a.point.Y, b.point.Y)
}

// numberVertices adds the map's distinct vertices in the order of their ids or
// coordinates, and returns the number of each vertex of each line in turn.
func (n *Network) numberVertices(j job, m Map) ([]int32, error) {
	total := 0
	for _, line := range m.Lines {
		total += len(line)
	}
	if total > MaxVertices {
		return nil, errTooLarge
	}
	mentions := make([]mention, 0, total)
	for i, line := range m.Lines {
		for k, p := range line {
			if err := checkPoint(n.surface, p); err != nil {
				return nil, err
			}
			next := mention{point: n.surface.Normal(p), index: int32(len(mentions))}
			if m.Nodes != nil {
				next.id = m.Nodes[i][k]
			}
			mentions = append(mentions, next)
		}
	}
	steps, stopped := 0, false
	slices.SortFunc(mentions, func(a, b mention) int {
		steps++
		stopped = stopped || j.stopped(steps)
		if stopped {
			return 0 // which ends the sort at once
		}
		return compareMentions(a, b)
	})
	if err := j.reach(10); err != nil {
		return nil, err
	}
	numbers := make([]int32, total)
	n.points = make([]geo.Point, 0, total)
	n.vectors = make([]geo.Vector, 0, total)
	for i, at := range mentions {
		if i == 0 || compareMentions(at, mentions[i-1]) != 0 {
			n.addPoint(at.point)
		}
		numbers[at.index] = int32(len(n.points) - 1)
	}
	return numbers, nil
}

func (vs *vertices) addPoint(p geo.Point) {
	vs.points = append(vs.points, p)
	vs.vectors = append(vs.vectors, vs.surface.Vector(p))
}

// measure returns the straight link between two vertices.
func (vs *vertices) measure(a, b int32) link {
	chord := geo.Chord(vs.vectors[a], vs.vectors[b])
	return link{a: a, b: b, length: Length(vs.surface.Billionths(chord))}
}
