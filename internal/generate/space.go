package generate

import (
	"iter"
	"math"
	"math/rand/v2"
	"strconv"
)

// HasStreets reports whether the space is made of nodes and edges.
func (g General) HasStreets() bool { return g.Space == Tree || g.Space == Network }

// placeKeys returns the columns, or JSON keys, that say where something is.
func (g General) placeKeys() []string {
	switch g.Space {
	case Line:
		return []string{"position"}
	case Plane:
		return []string{"x", "y"}
	case Globe:
		return []string{"lat", "lon"}
	case Tree, Network:
		return []string{"node"}
	}
	return nil
}

const (
	// microdegreesPerStep makes a step about a metre at the equator.
	microdegreesPerStep = 9

	// westEdge, in microdegrees, puts a small square in the open Atlantic.
	westEdge = -40_000_000
)

// appendPlace appends the values of [General.placeKeys].
func (g General) appendPlace(values []string, p point) []string {
	switch g.Space {
	case Line:
		return append(values, length(p.x))
	case Plane:
		return append(values, length(p.x), length(p.y))
	case Globe:
		lat, lon := p.y*microdegreesPerStep, westEdge+p.x*microdegreesPerStep
		return append(values, degrees(lat), degrees(lon))
	case Tree, Network:
		side := int64(g.Grid)
		return append(values, nodeName(int(p.y*side/g.steps()*side+p.x*side/g.steps())))
	}
	return values
}

func length(steps int64) string { return string(appendSteps(nil, steps)) }

func degrees(micro int64) string { return strconv.FormatFloat(float64(micro)/1e6, 'f', 6, 64) }

func nodeName(node int) string { return "n" + strconv.Itoa(node) }

// blocks returns the city-block distance between two points.
func blocks(a, b point) int64 { return max(a.x-b.x, b.x-a.x) + max(a.y-b.y, b.y-a.y) }

// root returns the square root, to a whole number. Every machine rounds it alike.
func root(n int64) int64 { return int64(math.Round(math.Sqrt(float64(n)))) }

// drawNodes yields the nodes row by row, each somewhere near the middle of its
// cell of the grid.
func (g General) drawNodes() iter.Seq2[int, point] {
	return func(yield func(int, point) bool) {
		r := g.stream("nodes")
		within := func(cell int) int64 {
			const parts = 100 // of a cell, of which the outer fifths stay empty
			part := int64(cell)*parts + parts/5 + r.Int64N(3*parts/5)
			return part * g.steps() / (parts * int64(g.Grid))
		}
		for node := range g.Grid * g.Grid {
			if !yield(node, point{x: within(node % g.Grid), y: within(node / g.Grid)}) {
				return
			}
		}
	}
}

// drawEdges yields each edge as its two nodes and its length.
func (g General) drawEdges() iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		r := g.stream("edges")
		latest := make([]point, g.Grid) // the last node of each column
		for node, at := range g.drawNodes() {
			for _, other := range g.links(r, node) {
				from := latest[other%g.Grid]
				dx, dy := at.x-from.x, at.y-from.y
				steps := max(root(dx*dx+dy*dy), 1)
				if !yield([]string{nodeName(other), nodeName(node), length(steps)}) {
					return
				}
			}
			latest[node%g.Grid] = at
		}
	}
}

// links returns the earlier nodes to which a node is joined: its neighbour to the
// west or to the south, which makes a tree. In a network, a third have both.
func (g General) links(r *rand.Rand, node int) []int {
	var neighbours []int
	if node%g.Grid > 0 {
		neighbours = append(neighbours, node-1)
	}
	if node >= g.Grid {
		neighbours = append(neighbours, node-g.Grid)
	}
	last := node == g.Grid*g.Grid-1 // has both, so that a network has a cycle
	if len(neighbours) < 2 || g.Space == Network && (last || r.IntN(3) == 0) {
		return neighbours
	}
	return neighbours[r.IntN(2):][:1]
}
