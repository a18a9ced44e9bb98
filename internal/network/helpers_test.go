package network

import (
	"context"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/testkit"
)

const unit = truesite.Unit

var plane = geo.System{Planar: true}

// line returns the line through points that are given as x, y, x, y and so on.
func line(coordinates ...float64) []geo.Point {
	var points []geo.Point
	for pair := range slices.Chunk(coordinates, 2) {
		points = append(points, geo.Point{X: pair[0], Y: pair[1]})
	}
	return points
}

func fromMap(m Map) *Network { return testkit.Must(FromMap(context.Background(), m, nil)) }

func nodeName(v int32) string { return "n" + strconv.Itoa(int(v)) }

func fromLinks(links []link) *Network {
	var b Builder
	for _, l := range links {
		testkit.Check(b.Add(nodeName(l.a), nodeName(l.b), l.length))
	}
	return testkit.Must(b.Build(context.Background(), nil))
}

func snap(n *Network, x, y float64) Spot {
	spot, _, ok := n.Snap(geo.Point{X: x, Y: y})
	if !ok {
		panic("the point does not join the network")
	}
	return spot
}

func distances(n *Network, from Spot, to ...Spot) []Length {
	into := make([]Length, len(to))
	n.Targets(len(to), func(i int) Spot { return to[i] }).From(from, into)
	return into
}

// streets returns a square grid in which every row is a street, and the first
// column and a share of the other links join the rows.
func streets(r *rand.Rand, side int32, share float64) []link {
	var links []link
	length := func() Length { return Length(20+r.IntN(180)) * unit }
	for v := range side * side {
		if v%side > 0 {
			links = append(links, link{a: v - 1, b: v, length: length()})
		}
	}
	for v := side; v < side*side; v++ {
		if v%side == 0 || r.Float64() < share {
			links = append(links, link{a: v - side, b: v, length: length()})
		}
	}
	return links
}

// bellmanFord returns the distances from one node by brute force.
func bellmanFord(links []link, nodes int, from int32) []Length {
	distance := slices.Repeat([]Length{unreached}, nodes)
	distance[from] = 0
	for changed := true; changed; {
		changed = false
		for _, l := range links {
			a, b := distance[l.a], distance[l.b]
			distance[l.a], distance[l.b] = min(a, b+l.length), min(b, a+l.length)
			changed = changed || a != distance[l.a] || b != distance[l.b]
		}
	}
	return distance
}
