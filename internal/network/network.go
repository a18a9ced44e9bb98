// Package network measures along lines that meet: roads, rivers, or a table of
// edges. It tidies them, joins points to them and finds shortest ways.
//
// A network has three levels. Vertices and the links between them are what the
// source gave. An edge is a run of links between two junctions, which are the
// vertices where other than two links meet. Shortest ways are searched among the
// junctions alone, most of which are in turn bypassed by shortcuts.
//
// Each link's length is an integer, rounded once if it was measured. Every
// distance is a sum of such integers, so distances form an exact metric, and on
// a tree an exact tree metric.
package network

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/geo"
)

// A Length is a distance, exact to nine decimals of the network's unit.
type Length = truesite.Position

// The limits on a network.
const (
	MaxVertices = 50_000_000           // of all lines together, or rows of a table of edges
	MaxLength   = truesite.MaxPosition // of all links together, so no sum of two ways overflows
)

// unreached is longer than any way.
const unreached = MaxLength + 1

var (
	errTooLarge = fmt.Errorf("the network is past the limit of %d vertices; "+
		"cut it down to the area that matters", MaxVertices)
	errTooLong = fmt.Errorf("the network's lengths add up to more than the limit of %v; "+
		"use a larger unit, or cut it down to the area that matters", MaxLength)
)

// A Network is ready for measuring. It never changes, so any number of
// goroutines may use it, for any sites and people.
type Network struct {
	vertices
	system  geo.System
	summary Summary

	edges []edge
	path  []int32  // the vertices of each edge in turn, both ends included
	along []Length // how far along its edge each entry of path lies
	spots []Spot   // by vertex; unset in the parts that are left out
	ways  graph    // among junctions; see contract
	core  int32    // the junctions below this number have no shortcuts around them
	index *index   // nil without coordinates
}

// An edge is a run of links from one junction to another, or to itself.
type edge struct {
	from, to   int32 // junctions
	start, end int32 // its entries in path
	part       int32
	length     Length
}

// A Summary counts what a network holds, and all that was tidied.
type Summary struct {
	Nodes int  // distinct vertices, or names
	Links int  // segments or rows, after tidying
	Tree  bool // no part in use has a cycle

	Length        Length // of all parts
	LongestLength Length // of the longest connected part
	Parts         int
	LeftOutParts  int // all but the longest of a map's; a table of edges keeps every part

	Duplicates int // links between two vertices that another, no longer, already joins
	ZeroLength int // links of no length, whose ends count as one vertex
	Loops      int // links from a node to itself
	DeadEnds   int // vertices with one link, before any gap was closed
	Joined     int // gaps closed between a loose end and a line
	NearMisses int // gaps of up to [NearMiss] that stay open
}

// A Spot is a point of a network. Equal spots are the same point.
type Spot struct {
	Along  Length // from the start of the edge
	Edge   int32
	Vertex int32 // the vertex that lies there, or −1
}

// Summary returns the network's counts.
func (n *Network) Summary() Summary { return n.summary }

// System returns the coordinate system, and whether there are coordinates.
func (n *Network) System() (geo.System, bool) { return n.system, n.points != nil }

// Named reports whether the network came from a table of edges.
func (n *Network) Named() bool { return n.names != nil }

// Vertices returns a number that the Vertex of every spot is below.
func (n *Network) Vertices() int { return len(n.spots) }

// Node returns the spot of a named node.
func (n *Network) Node(name string) (Spot, bool) {
	if n.names == nil {
		return Spot{}, false
	}
	v, ok := n.names.find(name)
	if !ok {
		return Spot{}, false
	}
	return n.spots[v], true
}

// Nodes returns the named nodes, in the order in which they were first given.
func (n *Network) Nodes() iter.Seq2[string, Spot] {
	return func(yield func(string, Spot) bool) {
		if n.names == nil {
			return
		}
		for v, spot := range n.spots {
			if !yield(n.names.name(int32(v)), spot) {
				return
			}
		}
	}
}

// Part returns the number of the connected part that a spot lies in.
func (n *Network) Part(s Spot) int { return int(n.edges[s.Edge].part) }

// At returns the spot at a distance along an edge, or the edge's nearer end.
func (n *Network) At(edge int32, along Length) Spot {
	along = min(max(along, 0), n.edges[edge].length)
	i := n.entry(edge, along)
	if n.along[i] == along {
		return n.spots[n.path[i]]
	}
	return Spot{Along: along, Edge: edge, Vertex: -1}
}

// entry returns the last entry of path that is not past a point of an edge.
func (n *Network) entry(edge int32, along Length) int {
	e := &n.edges[edge]
	i, found := slices.BinarySearch(n.along[e.start:e.end], along)
	if !found {
		i--
	}
	return int(e.start) + i
}

// Between says where a spot lies in a network of named nodes: at a distance from
// one node, on the link to another. On a node itself, toward is empty.
func (n *Network) Between(s Spot) (node, toward string, distance Length) {
	if n.names == nil {
		return "", "", 0
	}
	if s.Vertex >= 0 {
		return n.names.name(s.Vertex), "", 0
	}
	i := n.entry(s.Edge, s.Along)
	a, b := n.path[i], n.path[i+1]
	if n.compare(a, b) > 0 {
		return n.names.name(b), n.names.name(a), n.along[i+1] - s.Along
	}
	return n.names.name(a), n.names.name(b), s.Along - n.along[i]
}

// Point returns the coordinates of a spot, if the network has any.
func (n *Network) Point(s Spot) (geo.Point, bool) {
	if n.points == nil {
		return geo.Point{}, false
	}
	if s.Vertex >= 0 {
		return n.points[s.Vertex], true
	}
	i := n.entry(s.Edge, s.Along)
	share := float64(s.Along-n.along[i]) / float64(n.along[i+1]-n.along[i])
	v := n.surface.Between(n.vectors[n.path[i]], n.vectors[n.path[i+1]], share)
	return n.surface.Point(v), true
}

// Lines returns the lines in use, one for each edge, or nothing if the network
// has no coordinates. A line is valid until the next one.
func (n *Network) Lines() iter.Seq[[]geo.Point] {
	return func(yield func([]geo.Point) bool) {
		if n.points == nil {
			return
		}
		var line []geo.Point
		for _, e := range n.edges {
			line = line[:0]
			for _, v := range n.path[e.start:e.end] {
				line = append(line, n.points[v])
			}
			if !yield(line) {
				return
			}
		}
	}
}

// Links returns the two ends of each link in use. It serves to draw a network
// that has no coordinates.
func (n *Network) Links() iter.Seq2[[2]Spot, Length] {
	return func(yield func([2]Spot, Length) bool) {
		for _, e := range n.edges {
			for i := e.start; i < e.end-1; i++ {
				ends := [2]Spot{n.spots[n.path[i]], n.spots[n.path[i+1]]}
				if !yield(ends, n.along[i+1]-n.along[i]) {
					return
				}
			}
		}
	}
}

// vertices says what each vertex is.
type vertices struct {
	names   *names // nil on a map
	surface geo.Surface
	points  []geo.Point // nil without coordinates
	vectors []geo.Vector
}

func (vs *vertices) count() int {
	if vs.names != nil {
		return vs.names.count()
	}
	return len(vs.points)
}

// compare orders vertices in a way that does not depend on the order of the
// source's rows. A map's vertices are numbered in such an order.
func (vs *vertices) compare(a, b int32) int {
	if vs.names != nil {
		return cmp.Compare(vs.names.name(a), vs.names.name(b))
	}
	return cmp.Compare(a, b)
}

// Progress is told how much of a long job is done. It may be nil.
type Progress func(done, total int64)

// A job is one build of a network.
type job struct {
	ctx      context.Context
	progress Progress
}

// reach reports that a percentage of the job is done, and returns an error if
// it should stop.
func (j job) reach(percent int64) error {
	if j.progress != nil {
		j.progress(percent, 100)
	}
	return j.ctx.Err()
}

// stopped reports whether a loop should give up. It looks only once in many
// steps; the next call of reach returns the error.
func (j job) stopped(step int) bool { return step%(1<<14) == 0 && j.ctx.Err() != nil }
