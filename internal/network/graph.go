package network

import (
	"cmp"
	"slices"
)

// A link joins two vertices, or two junctions, in both directions.
type link struct {
	a, b   int32
	length Length
}

// An arc is one direction of a link.
type arc struct {
	to     int32
	length Length
}

// A graph lists the arcs of each node, end to end.
type graph struct {
	first []int32 // by node, and one more
	arcs  []arc
}

func (g *graph) nodes() int32 { return int32(len(g.first) - 1) }

func (g *graph) from(v int32) []arc { return g.arcs[g.first[v]:g.first[v+1]:g.first[v+1]] }

func (g *graph) degree(v int32) int32 { return g.first[v+1] - g.first[v] }

// newGraph returns the graph of some links, without those from a node to itself
// and with only the shortest between any two nodes. A node's arcs are in order.
func newGraph(nodes int, links []link) graph {
	// Count each node's arcs two places on, so that filling them in moves each
	// start to its own place.
	first := make([]int32, nodes+2)
	for _, l := range links {
		first[l.a+2]++
		first[l.b+2]++
	}
	for v := 2; v < len(first); v++ {
		first[v] += first[v-1]
	}
	arcs := make([]arc, 2*len(links))
	for _, l := range links {
		arcs[first[l.a+1]] = arc{to: l.b, length: l.length}
		first[l.a+1]++
		arcs[first[l.b+1]] = arc{to: l.a, length: l.length}
		first[l.b+1]++
	}
	kept := arcs[:0]
	for v := range int32(nodes) {
		own := arcs[first[v]:first[v+1]]
		first[v] = int32(len(kept))
		slices.SortFunc(own, compareArcs)
		last := int32(-1)
		for _, a := range own {
			if a.to != v && a.to != last {
				kept = append(kept, a)
			}
			last = a.to
		}
	}
	first[nodes] = int32(len(kept))
	return graph{first: first[:nodes+1], arcs: kept}
}

func compareArcs(a, b arc) int {
	if a.to != b.to {
		return int(a.to - b.to)
	}
	return cmp.Compare(a.length, b.length)
}

// links returns each link once, from its lower node.
func (g *graph) links() []link {
	links := make([]link, 0, len(g.arcs)/2)
	for v := range g.nodes() {
		for _, a := range g.from(v) {
			if v < a.to {
				links = append(links, link{a: v, b: a.to, length: a.length})
			}
		}
	}
	return links
}
