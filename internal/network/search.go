package network

import "sync"

// A search holds the distances from one spot to the junctions.
type search struct {
	distance []Length
	queue    queue
}

var searches = sync.Pool{New: func() any { return new(search) }}

// searchCore runs Dijkstra's algorithm from a spot, down to the core and through
// it. The distances to the core are then final.
func (n *Network) searchCore(from Spot) *search {
	s := searches.Get().(*search)
	if cap(s.distance) < int(n.ways.nodes()) {
		s.distance = make([]Length, n.ways.nodes())
	}
	s.distance = s.distance[:n.ways.nodes()]
	distance := s.distance
	for v := range distance {
		distance[v] = unreached
	}
	for _, a := range n.exits(from) {
		if a.length < distance[a.to] {
			distance[a.to] = a.length
			s.queue.push(a)
		}
	}
	for len(s.queue) > 0 {
		at := s.queue.pop()
		if at.length > distance[at.to] {
			continue
		}
		for _, a := range n.ways.from(at.to) {
			if d := at.length + a.length; d < distance[a.to] {
				distance[a.to] = d
				s.queue.push(arc{to: a.to, length: d})
			}
		}
	}
	return s
}

// sweep completes the distances outside the core. It needs no queue, since each
// junction there depends only on lower ones (Delling, Goldberg, Nowatzyk and
// Werneck, "PHAST", 2011).
func (n *Network) sweep(distance []Length) {
	for v := n.core; v < n.ways.nodes(); v++ {
		least := distance[v]
		for _, a := range n.ways.from(v) {
			least = min(least, distance[a.to]+a.length)
		}
		distance[v] = least
	}
}

// exits returns the ways from a spot to the two ends of its edge.
func (n *Network) exits(s Spot) [2]arc {
	e := &n.edges[s.Edge]
	return [2]arc{{to: e.from, length: s.Along}, {to: e.to, length: e.length - s.Along}}
}

// Targets are spots that are ready to be measured to, from anywhere. Any number
// of goroutines may use them.
type Targets struct {
	network *Network
	targets []target
}

// A target is a spot with all that is needed of its edge.
type target struct {
	from, to    int32
	edge        int32
	along, rest Length
}

// Targets prepares count spots, which spot returns by index.
func (n *Network) Targets(count int, spot func(int) Spot) *Targets {
	targets := make([]target, count)
	for i := range targets {
		s := spot(i)
		e := &n.edges[s.Edge]
		targets[i] = target{
			from: e.from, to: e.to, edge: s.Edge,
			along: s.Along, rest: e.length - s.Along,
		}
	}
	return &Targets{network: n, targets: targets}
}

// From sets into[i] to the distance from a spot to target i. In another part
// that is more than [MaxLength].
func (t *Targets) From(from Spot, into []Length) {
	s := t.network.searchCore(from)
	defer searches.Put(s)
	distance := s.distance
	t.network.sweep(distance)
	into = into[:len(t.targets)]
	for i := range t.targets {
		to := &t.targets[i]
		d := min(distance[to.from]+to.along, distance[to.to]+to.rest)
		if to.edge == from.Edge {
			d = min(d, max(to.along-from.Along, from.Along-to.along))
		}
		into[i] = d
	}
}
