package network

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/geo"
)

// A Builder collects a table of edges between named nodes. Their lengths are
// taken as they are. The zero Builder is empty; one goroutine may use it.
type Builder struct {
	// System is that of the points given to Locate.
	System geo.System

	names  *names
	links  []link
	points map[int32]geo.Point
}

// Add adds an edge, which counts in both directions. It keeps neither string.
func (b *Builder) Add(from, to string, length Length) error {
	switch {
	case length < 0:
		return fmt.Errorf("the length %v is negative; an edge counts both ways, "+
			"and its length is 0 or more", length)
	case length > MaxLength:
		return errTooLong
	case len(b.links) == MaxVertices:
		return errTooLarge
	case b.names == nil:
		b.names = newNames()
	}
	b.links = append(withRoom(b.links), link{a: b.names.add(from), b: b.names.add(to), length: length})
	return nil
}

// withRoom doubles a slice that is full. Append would grow a long one by a
// quarter, and so copy it four times as much.
func withRoom[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return slices.Grow(s, len(s))
}

// Locate gives coordinates to a node of an edge that was added. Either all nodes
// have them or none. They serve to draw and to join points, never to measure.
func (b *Builder) Locate(node string, p geo.Point) error {
	if b.names == nil {
		return errNoEdges
	}
	v, ok := b.names.find(node)
	if !ok {
		return fmt.Errorf("the node %q is on no edge; add its edge, or leave it out", node)
	}
	if err := checkPoint(b.System.Surface(), p); err != nil {
		return err
	}
	if b.points == nil {
		b.points = map[int32]geo.Point{}
	}
	b.points[v] = p
	return nil
}

var errNoEdges = errors.New("the network has no edges")

// Build returns the network, and leaves the builder empty. It keeps every
// connected part, since the sites say which one matters.
func (b *Builder) Build(ctx context.Context, progress Progress) (*Network, error) {
	given := *b
	*b = Builder{}
	if given.names == nil {
		return nil, errNoEdges
	}
	n := &Network{system: given.System}
	n.names = given.names
	n.surface = given.System.Surface()
	if given.points != nil {
		for v := range int32(n.count()) {
			p, ok := given.points[v]
			if !ok {
				return nil, fmt.Errorf("the node %q has no coordinates, but others have; "+
					"give them for all nodes or for none", n.names.name(v))
			}
			n.addPoint(p)
		}
	}
	j := job{ctx: ctx, progress: progress}
	g, same := n.tidy(given.links)
	if err := n.finish(j, g, same); err != nil {
		return nil, err
	}
	return n, nil
}
