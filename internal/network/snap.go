package network

import (
	"math"

	"github.com/truesite/truesite/internal/geo"
)

// indexPart indexes the links of the part that points are to join.
func (n *Network) indexPart(j job, part int32) {
	segments := make([]segment, 0, len(n.path)-len(n.edges))
	for i, e := range n.edges {
		if e.part != part {
			continue
		}
		for entry := e.start; entry < e.end-1; entry++ {
			s := segment{a: n.path[entry], b: n.path[entry+1], edge: int32(i), entry: entry}
			if n.compare(s.a, s.b) > 0 {
				s.a, s.b = s.b, s.a
			}
			segments = append(segments, s)
		}
	}
	n.index = newIndex(j, &n.vertices, segments)
}

// Snap returns the spot of the longest part that is nearest to p, and how far p
// is from there. It reports false if the network has no coordinates, or p is not
// a point of its system.
func (n *Network) Snap(p geo.Point) (spot Spot, offset Length, ok bool) {
	if n.index == nil || !n.surface.Contains(p) {
		return Spot{}, 0, false
	}
	h, _ := n.index.nearest(n.surface.Vector(n.surface.Normal(p)), math.Inf(1), nil)
	offset = Length(n.surface.Billionths(h.chord))
	start, end := n.along[h.entry], n.along[h.entry+1]
	fromA := n.fromStart(h, end-start)
	switch {
	case fromA == 0:
		return n.spots[h.a], offset, true
	case fromA >= end-start:
		return n.spots[h.b], offset, true
	case n.path[h.entry] == h.a:
		return Spot{Along: start + fromA, Edge: h.edge, Vertex: -1}, offset, true
	}
	return Spot{Along: end - fromA, Edge: h.edge, Vertex: -1}, offset, true
}

// fromStart returns how far along its link, which has a given length, a hit lies.
func (n *Network) fromStart(h hit, length Length) Length {
	a, b := n.vectors[h.a], n.vectors[h.b]
	switch {
	case h.foot == a:
		return 0
	case h.foot == b:
		return length
	case !n.Named():
		return Length(n.surface.Billionths(geo.Chord(a, h.foot)))
	}
	// A typed length need not be that of the line, so take the same share of it,
	// to a thousandth of the unit.
	const step = 1e6
	share := n.surface.Length(geo.Chord(a, h.foot)) / n.surface.Length(geo.Chord(a, b))
	return Length(math.Round(share*float64(length)/step)) * step
}
