package network

// A tracer follows runs of links from junction to junction.
type tracer struct {
	*Network
	g        graph
	partOf   []int32
	junction []int32 // by vertex, from 1; 0 if it is none
	traced   []bool  // by vertex: it has its spot
	count    int32   // of junctions
}

// traceEdges gathers the links of the vertices that have a part into edges, gives
// each such vertex its spot, and returns the number of junctions.
func (n *Network) traceEdges(j job, g graph, partOf []int32) int {
	t := tracer{
		Network:  n,
		g:        g,
		partOf:   partOf,
		junction: make([]int32, g.nodes()),
		traced:   make([]bool, g.nodes()),
	}
	var ends, inner int32
	for v := range g.nodes() {
		switch {
		case partOf[v] < 0:
		case g.degree(v) == 2:
			inner++
		default:
			t.addJunction(v)
			ends += g.degree(v)
		}
	}
	n.spots = make([]Spot, g.nodes())
	n.edges = make([]edge, 0, ends/2)
	n.path = make([]int32, 0, ends+inner)
	n.along = make([]Length, 0, ends+inner)

	for v := range g.nodes() {
		if j.stopped(int(v)) {
			return 0
		}
		if t.junction[v] > 0 {
			t.traceFrom(v)
		}
	}
	// What is left are rings, which need a junction to start from.
	for v := range g.nodes() {
		if partOf[v] >= 0 && !t.traced[v] {
			t.addJunction(v)
			t.traceFrom(v)
		}
	}
	return int(t.count)
}

func (t *tracer) addJunction(v int32) {
	t.count++
	t.junction[v] = t.count
}

// traceFrom adds the edges at a junction that are still missing.
func (t *tracer) traceFrom(v int32) {
	if t.g.degree(v) == 0 {
		t.trace(v, arc{to: v}) // a node on its own still needs an edge to lie on
	}
	for _, a := range t.g.from(v) {
		direct := t.junction[a.to] > 0
		if direct && v < a.to || !direct && !t.traced[a.to] {
			t.trace(v, a)
		}
	}
}

// trace adds the edge that leaves a junction by an arc.
func (t *tracer) trace(v int32, a arc) {
	e := edge{from: t.junction[v] - 1, start: int32(len(t.path)), part: t.partOf[v]}
	t.pass(v, 0)
	for {
		e.length += a.length
		t.pass(a.to, e.length)
		if t.junction[a.to] > 0 {
			break
		}
		both := t.g.from(a.to)
		next := both[0]
		if next.to == v {
			next = both[1]
		}
		v, a = a.to, next
	}
	e.to = t.junction[a.to] - 1
	e.end = int32(len(t.path))
	t.edges = append(t.edges, e)
}

// pass adds a vertex to the edge that is being traced.
func (t *tracer) pass(v int32, along Length) {
	t.path = append(t.path, v)
	t.along = append(t.along, along)
	if !t.traced[v] {
		t.traced[v] = true
		t.spots[v] = Spot{Along: along, Edge: int32(len(t.edges)), Vertex: v}
	}
}
