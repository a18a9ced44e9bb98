package network

// tidy returns the graph of the links, which it overwrites, and counts what it
// leaves out. The ends of a link of no length become one vertex: same gives, for
// each vertex, the one that stands for it in the graph.
func (n *Network) tidy(links []link) (g graph, same []int32) {
	same = make([]int32, n.count())
	for v := range same {
		same[v] = int32(v)
	}
	root := func(v int32) int32 {
		for same[v] != v {
			same[v] = same[same[v]]
			v = same[v]
		}
		return v
	}
	for _, l := range links {
		if l.length > 0 {
			continue
		}
		n.summary.ZeroLength++
		a, b := root(l.a), root(l.b)
		if n.compare(a, b) > 0 {
			a, b = b, a
		}
		same[b] = a
	}
	for v := range same {
		same[v] = root(int32(v))
	}

	kept := links[:0]
	for _, l := range links {
		l.a, l.b = same[l.a], same[l.b]
		switch {
		case l.length == 0:
		case l.a == l.b:
			n.summary.Loops++
		default:
			kept = append(kept, l)
		}
	}
	g = newGraph(len(same), kept)
	n.summary.Nodes = len(same)
	n.summary.Links = len(g.arcs) / 2
	n.summary.Duplicates = len(kept) - n.summary.Links
	for v := range g.nodes() {
		if g.degree(v) == 1 {
			n.summary.DeadEnds++
		}
	}
	return g, same
}

// A part is a connected part of the graph.
type part struct {
	start    int32 // one of its vertices
	vertices int
	links    int
	length   Length
}

// findParts returns the graph's parts, and the part of each vertex, or −1 for a
// vertex that another stands for.
func findParts(g graph, same []int32) (parts []part, partOf []int32, err error) {
	partOf = make([]int32, g.nodes())
	for v := range partOf {
		partOf[v] = -1
	}
	var total Length
	var stack []int32
	for start := range g.nodes() {
		if partOf[start] >= 0 || same[start] != start {
			continue
		}
		p := part{start: start}
		partOf[start] = int32(len(parts))
		stack = append(stack, start)
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			p.vertices++
			for _, a := range g.from(v) {
				if partOf[a.to] < 0 {
					partOf[a.to] = partOf[start]
					stack = append(stack, a.to)
				}
				if v > a.to {
					continue
				}
				p.links++
				p.length += a.length
				total += a.length
				if total > MaxLength {
					return nil, nil, errTooLong
				}
			}
		}
		parts = append(parts, p)
	}
	return parts, partOf, nil
}

// longest returns the longest part. Of equally long ones it takes the one with
// the first vertex.
func (n *Network) longest(parts []part, partOf []int32) int32 {
	var most Length
	ties, best := 0, int32(0)
	for i, p := range parts {
		if p.length > most {
			most, ties, best = p.length, 0, int32(i)
		} else if p.length == most {
			ties++
		}
	}
	if ties == 0 {
		return best
	}
	first := parts[best].start
	for v, p := range partOf {
		if p >= 0 && parts[p].length == most && n.compare(int32(v), first) < 0 {
			first = int32(v)
		}
	}
	return partOf[first]
}

// finish turns a tidy graph into the network.
func (n *Network) finish(j job, g graph, same []int32) error {
	if err := j.reach(30); err != nil {
		return err
	}
	parts, partOf, err := findParts(g, same)
	if err != nil {
		return err
	}
	longest := n.longest(parts, partOf)
	n.summarize(parts, longest)
	if !n.Named() {
		for v, p := range partOf {
			if p != longest {
				partOf[v] = -1
			}
		}
	}
	junctions := n.traceEdges(j, g, partOf)
	for v, other := range same {
		n.spots[v] = n.spots[other]
		n.spots[v].Vertex = int32(v)
	}
	if err := j.reach(40); err != nil {
		return err
	}
	if n.points != nil {
		n.indexPart(j, longest)
	}
	if err := n.contract(j, junctions); err != nil {
		return err
	}
	return j.reach(100)
}

func (n *Network) summarize(parts []part, longest int32) {
	s := &n.summary
	s.Tree = true
	s.LongestLength = parts[longest].length
	for i, p := range parts {
		if p.links == 0 && !n.Named() {
			continue // a line of no length, which is counted as that
		}
		s.Parts++
		s.Length += p.length
		if int32(i) != longest && !n.Named() {
			s.LeftOutParts++
		} else if p.links >= p.vertices {
			s.Tree = false
		}
	}
}
