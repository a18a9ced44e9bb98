package network

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/geo"
)

// A gap lies between a loose end and the nearest point of another line.
type gap struct {
	end int32
	hit
}

// NearMiss returns the widest gap that is counted when it stays open: about a
// metre, or one planar unit if that is less or is not known.
func NearMiss(system geo.System) float64 {
	if system.Metres() >= 1000 {
		return 0.001 // km or miles
	}
	return 1
}

// closeGaps joins each loose end to the nearest line within maxGap, and counts
// the narrow gaps that stay open. It finds all gaps before it closes any, so
// their order does not matter.
func (n *Network) closeGaps(j job, g graph, same []int32, maxGap float64) (graph, []int32, error) {
	links := g.links()
	gaps, err := n.findGaps(j, g, links, maxGap)
	if err != nil {
		return graph{}, nil, err
	}
	var closing []gap
	for _, gap := range gaps {
		width := float64(n.surface.Billionths(gap.chord)) / float64(truesite.Unit)
		if maxGap > 0 && width <= maxGap {
			closing = append(closing, gap)
		} else {
			n.summary.NearMisses++
		}
	}
	if len(closing) == 0 {
		return g, same, nil
	}

	// Cut each link where loose ends join it, from its first end on.
	slices.SortStableFunc(closing, func(p, q gap) int {
		return cmp.Or(
			cmp.Compare(p.entry, q.entry),
			cmp.Compare(geo.Chord(n.vectors[p.a], p.foot), geo.Chord(n.vectors[q.a], q.foot)),
		)
	})
	for _, gap := range closing {
		rest := links[gap.entry]
		joint := rest.a
		if gap.foot == n.vectors[rest.b] {
			joint = rest.b
		} else if gap.foot != n.vectors[rest.a] {
			joint = int32(len(n.points))
			n.points = append(n.points, n.surface.Point(gap.foot))
			n.vectors = append(n.vectors, gap.foot)
			links[gap.entry] = n.measure(joint, rest.b)
			links = append(links, n.measure(rest.a, joint))
		}
		links = append(links, n.measure(gap.end, joint))
	}

	// What this second tidying finds is of our own making, so it is not counted.
	summary := n.summary
	for v, other := range same {
		if int32(v) != other {
			links = append(links, link{a: int32(v), b: other})
		}
	}
	g, same = n.tidy(links)
	summary.Links = n.summary.Links
	summary.Joined = len(closing)
	n.summary = summary
	return g, same, nil
}

// findGaps returns the gaps within maxGap, and the near misses. A hit's entry is
// the index of its link. Two ends that face each other make one gap.
func (n *Network) findGaps(j job, g graph, links []link, maxGap float64) ([]gap, error) {
	if n.summary.DeadEnds == 0 {
		return nil, nil
	}
	reach := max(maxGap, NearMiss(n.system))
	segments := make([]segment, len(links))
	for i, l := range links {
		segments[i] = segment{a: l.a, b: l.b, entry: int32(i)}
	}
	x := newIndex(j, &n.vertices, segments)

	// A line that the end reaches within twice the gap is joined to it already,
	// like the street that a short driveway leaves.
	detour := Length(min(2*reach*float64(truesite.Unit), float64(MaxLength)))
	joined := map[int32]Length{}
	skip := func(s segment) bool {
		_, a := joined[s.a]
		_, b := joined[s.b]
		return a || b
	}
	chord := reach + 0.0005 // with what rounds down to it
	if !n.surface.Planar {
		chord = 2 * math.Sin(min((reach+0.0000005)/geo.EarthRadius, math.Pi)/2)
	}

	var gaps []gap
	faces := map[int32]geo.Vector{}
	for v := range g.nodes() {
		if g.degree(v) != 1 {
			continue
		}
		if err := j.ctx.Err(); err != nil {
			return nil, err
		}
		if !g.within(v, detour, joined) {
			if maxGap == 0 {
				return nil, nil // in a network this fine, a gap of one unit is no near miss
			}
			return nil, fmt.Errorf("--max-gap is %v %s, which spans over %d vertices of the network; "+
				"give only the width of the gaps to close",
				maxGap, cmp.Or(n.system.LengthUnit(), "units"), maxNearby)
		}
		h, ok := x.nearest(n.vectors[v], chord, skip)
		if !ok {
			continue
		}
		faces[v] = h.foot
		mutual := func(other int32) bool {
			foot, ok := faces[other]
			return ok && h.foot == n.vectors[other] && foot == n.vectors[v]
		}
		if !mutual(h.a) && !mutual(h.b) {
			gaps = append(gaps, gap{end: v, hit: h})
		}
	}
	return gaps, nil
}

// maxNearby keeps a gap in the wrong unit from costing a search of the whole
// network for each loose end.
const maxNearby = 10_000

// within replaces the contents of distance with the nodes that are at most a
// radius from one, and their distances. It gives up past maxNearby of them.
func (g *graph) within(from int32, radius Length, distance map[int32]Length) bool {
	clear(distance)
	q := queue{{to: from}}
	for len(q) > 0 {
		at := q.pop()
		if _, done := distance[at.to]; done {
			continue
		}
		if len(distance) == maxNearby {
			return false
		}
		distance[at.to] = at.length
		for _, a := range g.from(at.to) {
			if d := at.length + a.length; d <= radius {
				q.push(arc{to: a.to, length: d})
			}
		}
	}
	return true
}
