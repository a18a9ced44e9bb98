package network

import "slices"

// contract bypasses most junctions with shortcuts, as the contraction
// hierarchies of Geisberger, Sanders, Schultes and Delling (2008) do, but stops
// where that no longer pays for a few hundred searches. Dead ends go first, and
// of a tree hardly anything is left.
//
// The junctions are then renumbered: first the core that is left, then the
// others, from the last that went to the first. In ways, a junction of the core
// has its arcs within the core, and any other has the arcs that it had when it
// went, which all lead to lower numbers. Between any two junctions, some
// shortest way goes down in number, through the core, and up again.
func (n *Network) contract(j job, junctions int) error {
	links := make([]link, len(n.edges))
	for i, e := range n.edges {
		links[i] = link{a: e.from, b: e.to, length: e.length}
	}
	c := newContraction(newGraph(junctions, links))
	for maxDegree := 2; ; maxDegree = min(maxDegree+1, maxBypassed) {
		gone := c.round(j, maxDegree)
		if len(c.left) <= c.pruneAt {
			c.prune(j)
		}
		if err := j.reach(50 + 50*int64(len(c.gone))/int64(junctions+1)); err != nil {
			return err
		}
		if maxDegree == maxBypassed && gone*worthwhile <= len(c.left) {
			break
		}
	}

	slices.Reverse(c.gone)
	order := slices.Concat(c.left, c.gone)
	number := make([]int32, junctions)
	size := 0
	for i, v := range order {
		number[v] = int32(i)
		size += len(c.arcs[v])
	}
	n.core = int32(len(c.left))
	n.ways = graph{first: make([]int32, 1, junctions+1), arcs: make([]arc, 0, size)}
	for _, v := range order {
		for _, a := range c.arcs[v] {
			n.ways.arcs = append(n.ways.arcs, arc{to: number[a.to], length: a.length})
		}
		n.ways.first = append(n.ways.first, int32(len(n.ways.arcs)))
	}
	for i := range n.edges {
		e := &n.edges[i]
		e.from, e.to = number[e.from], number[e.to]
	}
	return nil
}

// These were tuned on a grid of a million nodes. They change the speed, and
// never a distance.
const (
	maxBypassed = 16 // the most arcs that a junction may have when it goes
	maxGrowth   = 10 // the most links that this may add, beyond those that it removes
	worthwhile  = 50 // rounds go on while one junction in this many goes
	firstPrune  = 4  // pruning starts when one junction in this many is left
)

// maxScanned is the most arcs of a neighbour that are searched for another way.
// It keeps a hub with a million spokes from costing a million steps for each.
const maxScanned = 64

type contraction struct {
	arcs       [][]arc
	left, gone []int32
	touched    []int32  // by junction: the last round in which a neighbour went
	rounds     int32    // so far
	direct     []Length // by junction: unreached, but for the neighbours of one
	shortcuts  []link
	pruneAt    int // when this many junctions are left
}

func newContraction(g graph) *contraction {
	c := &contraction{
		arcs:    make([][]arc, g.nodes()),
		left:    make([]int32, g.nodes()),
		gone:    make([]int32, 0, g.nodes()),
		touched: make([]int32, g.nodes()),
		direct:  make([]Length, g.nodes()),
		pruneAt: int(g.nodes()) / firstPrune,
	}
	for v := range g.nodes() {
		c.arcs[v] = g.from(v)
		c.left[v] = v
		c.direct[v] = unreached
	}
	return c
}

// round bypasses junctions of which no two are neighbours, which keeps the
// hierarchy shallow, and returns how many.
func (c *contraction) round(j job, maxDegree int) int {
	c.rounds++
	before := len(c.left)
	left := c.left[:0]
	for i, v := range c.left {
		if j.stopped(i) {
			return 0
		}
		if c.touched[v] != c.rounds && len(c.arcs[v]) <= maxDegree && c.plan(v) {
			c.bypass(v)
		} else {
			left = append(left, v)
		}
	}
	c.left = left
	return before - len(left)
}

// plan finds the shortcuts that must replace a junction, and reports whether
// they are few enough.
func (c *contraction) plan(v int32) bool {
	c.shortcuts = c.shortcuts[:0]
	arcs := c.arcs[v]
	for _, a := range arcs {
		if len(c.arcs[a.to]) > maxScanned {
			return false
		}
	}
	for i := 1; i < len(arcs); i++ {
		in := arcs[i]
		for _, a := range c.arcs[in.to] {
			c.direct[a.to] = a.length
		}
		c.direct[v] = unreached
		for _, out := range arcs[:i] {
			through := in.length + out.length
			if through < c.around(out.to) {
				c.shortcuts = append(c.shortcuts, link{a: in.to, b: out.to, length: through})
			}
		}
		for _, a := range c.arcs[in.to] {
			c.direct[a.to] = unreached
		}
		if len(c.shortcuts) > len(arcs)+maxGrowth {
			return false
		}
	}
	return true
}

// around returns the shortest way of one or two arcs to a junction, from the one
// whose neighbours are in direct, or unreached.
func (c *contraction) around(to int32) Length {
	least := c.direct[to]
	for _, a := range c.arcs[to] {
		least = min(least, c.direct[a.to]+a.length)
	}
	return least
}

// prune removes each arc that is no shorter than a way of two others. Later
// shortcuts make many earlier ones needless.
func (c *contraction) prune(j job) {
	c.pruneAt = len(c.left) * 2 / 3 // pruning more often finds too little
	for i, v := range c.left {
		if j.stopped(i) {
			return
		}
		arcs := c.arcs[v]
		for _, a := range arcs {
			c.direct[a.to] = a.length
		}
		for _, a := range slices.Backward(arcs) { // since drop moves the last one
			if a.to < v || len(c.arcs[a.to]) > maxScanned {
				continue
			}
			c.direct[a.to] = unreached
			if c.around(a.to) <= a.length {
				c.drop(v, a.to)
				c.drop(a.to, v)
			} else {
				c.direct[a.to] = a.length
			}
		}
		for _, a := range c.arcs[v] {
			c.direct[a.to] = unreached
		}
	}
}

// drop removes the arc from one junction to another.
func (c *contraction) drop(from, to int32) {
	arcs := c.arcs[from]
	last := len(arcs) - 1
	arcs[indexOfArc(arcs, to)] = arcs[last]
	c.arcs[from] = arcs[:last]
}

// bypass replaces a junction with the planned shortcuts. It keeps its own arcs.
func (c *contraction) bypass(v int32) {
	c.gone = append(c.gone, v)
	for _, a := range c.arcs[v] {
		c.touched[a.to] = c.rounds
		c.drop(a.to, v)
	}
	for _, s := range c.shortcuts {
		c.join(s.a, arc{to: s.b, length: s.length})
		c.join(s.b, arc{to: s.a, length: s.length})
	}
}

// join gives a junction an arc, in place of any longer one to the same neighbour.
func (c *contraction) join(v int32, a arc) {
	if i := indexOfArc(c.arcs[v], a.to); i >= 0 {
		c.arcs[v][i] = a
	} else {
		c.arcs[v] = append(c.arcs[v], a)
	}
}

func indexOfArc(arcs []arc, to int32) int {
	for i, a := range arcs {
		if a.to == to {
			return i
		}
	}
	return -1
}
