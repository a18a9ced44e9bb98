package network

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/truesite/truesite/internal/parallel"
)

// Labels give the distances from any spot to a fixed list of sites, without a
// search of the whole network. Any number of goroutines may use them.
type Labels struct {
	network *Network
	sites   []Spot
	core    []Length        // for each junction of the core, its distance to each site
	below   map[int32][]arc // for other junctions, the sites whose way to the core passes them
	onEdge  map[int32][]int // the sites on each edge
}

// maxLabels bounds the distances that Labels hold to 2 GiB.
const maxLabels = 1 << 28

// Labels prepares for measuring to sites, which must lie in one part. It costs
// one search for each.
func (n *Network) Labels(ctx context.Context, sites []Spot) (*Labels, error) {
	if int64(n.core)*int64(len(sites)) > maxLabels {
		return nil, fmt.Errorf("%d sites are past the limit of %d "+
			"for trying new places on this network", len(sites), maxLabels/n.core)
	}
	l := &Labels{
		network: n,
		sites:   sites,
		core:    make([]Length, int(n.core)*len(sites)),
		below:   map[int32][]arc{},
		onEdge:  map[int32][]int{},
	}
	for i, site := range sites {
		l.onEdge[site.Edge] = append(l.onEdge[site.Edge], i)
		for _, a := range n.descend(site) {
			if a.to >= n.core {
				l.below[a.to] = append(l.below[a.to], arc{to: int32(i), length: a.length})
			}
		}
	}
	err := parallel.Each(ctx, len(sites), func(i int) {
		s := n.searchCore(sites[i])
		defer searches.Put(s)
		for v, d := range s.distance[:n.core] {
			l.core[v*len(sites)+i] = d
		}
	})
	if err != nil {
		return nil, err
	}
	return l, nil
}

// descend returns the ways from a spot that only go down in number, and stop at
// the core: the shortest to each junction that they reach.
func (n *Network) descend(from Spot) []arc {
	var done []arc
	pending := make([]arc, 0, 32) // in order of junction
	add := func(a arc) {
		i := len(pending)
		for i > 0 && pending[i-1].to > a.to {
			i--
		}
		if i > 0 && pending[i-1].to == a.to {
			pending[i-1].length = min(pending[i-1].length, a.length)
		} else {
			pending = slices.Insert(pending, i, a)
		}
	}
	for _, a := range n.exits(from) {
		add(a)
	}
	for len(pending) > 0 && pending[len(pending)-1].to >= n.core {
		at := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		done = append(done, at)
		for _, a := range n.ways.from(at.to) {
			add(arc{to: a.to, length: min(at.length+a.length, unreached)})
		}
	}
	return append(done, pending...)
}

// From sets into[i] to the distance from a spot to site i. From another part it
// is more than [MaxLength].
func (l *Labels) From(from Spot, into []Length) {
	into = into[:len(l.sites)]
	for i := range into {
		into[i] = unreached
	}
	for _, i := range l.onEdge[from.Edge] {
		into[i] = max(l.sites[i].Along-from.Along, from.Along-l.sites[i].Along)
	}
	for _, a := range l.network.descend(from) {
		if a.to >= l.network.core {
			for _, site := range l.below[a.to] {
				into[site.to] = min(into[site.to], a.length+site.length)
			}
			continue
		}
		for i, d := range l.core[int(a.to)*len(into):][:len(into)] {
			into[i] = min(into[i], a.length+d)
		}
	}
}

// A Stretch is a piece of an edge with no site inside it. So the point at t from
// its start is min(FromStart[i] + t, FromEnd[i] + Length − t) from site i.
type Stretch struct {
	Edge               int32
	Start, Length      Length // Start is measured along the edge
	FromStart, FromEnd []Length
}

// Stretches returns stretches that cover the sites' part of the network once.
// The distances of one are valid until the next.
func (l *Labels) Stretches() iter.Seq[Stretch] {
	return func(yield func(Stretch) bool) {
		if len(l.sites) == 0 {
			return
		}
		n := l.network
		part := n.edges[l.sites[0].Edge].part
		s := Stretch{FromStart: make([]Length, len(l.sites)), FromEnd: make([]Length, len(l.sites))}
		var cuts []Length
		for i, e := range n.edges {
			if e.part != part {
				continue
			}
			s.Edge, s.Start = int32(i), 0
			cuts = append(cuts[:0], e.length)
			for _, site := range l.onEdge[s.Edge] {
				if along := l.sites[site].Along; along > 0 {
					cuts = append(cuts, along)
				}
			}
			slices.Sort(cuts)
			l.From(Spot{Edge: s.Edge}, s.FromStart)
			for _, cut := range slices.Compact(cuts) {
				s.Length = cut - s.Start
				l.From(Spot{Edge: s.Edge, Along: cut}, s.FromEnd)
				if !yield(s) {
					return
				}
				s.Start = cut
				s.FromStart, s.FromEnd = s.FromEnd, s.FromStart
			}
		}
	}
}
