//go:build unix

package main

import (
	"container/heap"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
)

// The made-up city is a square grid. Every row is a street; the first column and
// about a third of the other links join the rows. People live around a few centres.
const (
	citySide       = 1000
	cityNodes      = citySide * citySide
	cityPeople     = 1_000_000
	citySites      = 100
	cityFacilities = 3
	cityCentres    = 12
	citySpread     = 70 // the standard deviation of a home from its centre, in links
	crossStreets   = 0.35
)

type city struct {
	east, south []uint8 // by node: the length of its link, or 0
	people      []resident
	sites       map[string]int
}

type resident struct {
	node          int32
	needs, weight uint8
}

func newCity() *city {
	r := rand.New(rand.NewPCG(3, 3))
	c := &city{east: make([]uint8, cityNodes), south: make([]uint8, cityNodes), sites: map[string]int{}}
	for v := range cityNodes {
		column := v % citySide
		if column < citySide-1 {
			c.east[v] = uint8(20 + r.IntN(180))
		}
		if v+citySide < cityNodes && (column == 0 || r.Float64() < crossStreets) {
			c.south[v] = uint8(20 + r.IntN(180))
		}
	}
	var centres [cityCentres][2]int
	for i := range centres {
		centres[i] = [2]int{100 + r.IntN(citySide-200), 100 + r.IntN(citySide-200)}
	}
	near := func(x int) int { return min(max(x+int(citySpread*r.NormFloat64()), 0), citySide-1) }
	for range cityPeople {
		centre := centres[r.IntN(cityCentres)]
		c.people = append(c.people, resident{
			node:   int32(near(centre[0])*citySide + near(centre[1])),
			needs:  uint8(1 + r.IntN(1<<cityFacilities-1)),
			weight: uint8(1 + r.IntN(5)),
		})
	}
	for i := range citySites {
		c.sites[siteName(i)] = r.IntN(cityNodes)
	}
	return c
}

func siteName(i int) string { return fmt.Sprintf("S%02d", i) }

func (b *bench) writeCity(c *city) {
	b.write("streets.csv", func(w io.Writer) {
		fmt.Fprintln(w, "from,to,length")
		for v := range cityNodes {
			if c.east[v] > 0 {
				fmt.Fprintf(w, "n%d,n%d,%d\n", v, v+1, c.east[v])
			}
			if c.south[v] > 0 {
				fmt.Fprintf(w, "n%d,n%d,%d\n", v, v+citySide, c.south[v])
			}
		}
	})
	b.write("residents.csv", func(w io.Writer) {
		fmt.Fprintln(w, "node,needs,weight")
		for _, p := range c.people {
			fmt.Fprintf(w, "n%d,%s,%d\n", p.node, needsCell(int(p.needs)), p.weight)
		}
	})
	b.write("lots.csv", func(w io.Writer) {
		fmt.Fprintln(w, "name,node")
		for i := range citySites {
			fmt.Fprintf(w, "%s,n%d\n", siteName(i), c.sites[siteName(i)])
		}
	})
}

func (b *bench) city() {
	c := newCity()
	b.writeCity(c)
	samples := b.repeat(b.runs,
		"residents.csv", "--sites", "lots.csv", "--network", "streets.csv", "--format", "json")
	ours := b.show("truesite decide", samples)
	if python, ok := b.python(); ok {
		var theirs float64
		b.numbers(b.command(b.folder, python, "shortest_paths.py", "streets.csv", "lots.csv"), &theirs)
		b.showPart("SciPy, shortest paths alone", theirs)
		b.notef("The whole decision takes %.3f of that.", ours/theirs)
	}
	d := b.provedDecision(samples[0])
	for _, p := range []placement{d.placement, d.Optimum.placement} {
		if want := c.cost(p); p.Cost != float64(want) {
			b.failf("%v: a plain search gives the cost %d", p, want)
		}
	}
	b.notef("A plain search confirms the costs: %.0f, and %.0f at the optimum.", d.Cost, d.Optimum.Cost)
}

// cost returns the cost of a placement, with no code of truesite's.
func (c *city) cost(p placement) int {
	farthest := make([]int, len(c.people))
	for f, facility := range p.Facilities {
		distance := c.distances(c.sites[facility.Site])
		for i, person := range c.people {
			if person.needs>>f&1 == 1 {
				farthest[i] = max(farthest[i], distance[person.node])
			}
		}
	}
	total := 0
	for i, person := range c.people {
		total += int(person.weight) * farthest[i]
	}
	return total
}

// distances is Dijkstra's algorithm, as in a textbook.
func (c *city) distances(from int) []int {
	distance := slices.Repeat([]int{-1}, cityNodes)
	pending := &visits{{node: from}}
	for pending.Len() > 0 {
		at := heap.Pop(pending).(visit)
		v := at.node
		if distance[v] >= 0 {
			continue
		}
		distance[v] = at.distance
		follow := func(to int, length uint8) {
			if length > 0 && distance[to] < 0 {
				heap.Push(pending, visit{node: to, distance: at.distance + int(length)})
			}
		}
		follow(v+1, c.east[v])
		follow(v+citySide, c.south[v])
		if v >= 1 {
			follow(v-1, c.east[v-1])
		}
		if v >= citySide {
			follow(v-citySide, c.south[v-citySide])
		}
	}
	return distance
}

type visit struct{ node, distance int }

// visits is a heap, with the nearest first.
type visits []visit

func (h *visits) Len() int           { return len(*h) }
func (h *visits) Less(i, j int) bool { return (*h)[i].distance < (*h)[j].distance }
func (h *visits) Swap(i, j int)      { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *visits) Push(v any)         { *h = append(*h, v.(visit)) }

func (h *visits) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
