package worst

import (
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/truesite/truesite"
)

// A pair is the point midway between two sites, by their indexes in order.
type pair struct{ p, q int }

// atMost reports whether a ≤ b wherever the sites are.
func (a pair) atMost(b pair) bool { return a.p <= b.p && a.q <= b.q }

// borders returns the points at which an outcome can change, in order. Cell c
// lies between the borders c-1 and c.
func (p Problem) borders() []pair {
	if p.Sites == p.Facilities { // any border will do, and one gives the agents an origin
		return []pair{{0, p.Sites - 1}}
	}
	var borders []pair
	for j := range p.Sites - 1 {
		if !p.compulsory() {
			borders = append(borders, pair{j, j + 1})
		}
		if j+p.Facilities < p.Sites {
			borders = append(borders, pair{j, j + p.Facilities})
		}
	}
	return borders
}

// anchorGroup is where a profile keeps the anchor, as if it were one more agent.
const anchorGroup = 3

func (p Problem) sizes() [4]int {
	sizes := [4]int{p.Groups[0], p.Groups[1], p.Groups[2]}
	if p.Anchored {
		sizes[anchorGroup] = 1
	}
	return sizes
}

func (p Problem) profiles() *big.Int {
	count := big.NewInt(1)
	for _, n := range p.sizes() {
		count.Mul(count, new(big.Int).Binomial(int64(n+len(p.borders())), int64(n)))
	}
	return count
}

// A profile gives the cell of each agent of each need, in order, and of the anchor.
type profile [4][]int

// A space numbers the profiles of a problem, and remembers their outcomes.
type space struct {
	Problem
	borders    []pair
	rivals     []outcome
	layouts    [2]layout // by spacing
	randomized bool

	// The number of a profile is the sum of place[group][agent][cell], by the
	// combinatorial number system.
	place [4][][]int64
	total int64
	codes []atomic.Uint32
}

func newSpace(p Problem) (*space, error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	s := &space{Problem: p, borders: p.borders(), randomized: p.Randomized(), total: 1}
	cells := len(s.borders) + 1
	for g, n := range p.sizes() {
		// Pascal's rule gives row i the values C(cell+i, i+1), times the total so far.
		row := slices.Repeat([]int64{s.total}, cells+1)
		for range n {
			above := row
			row = make([]int64, cells+1)
			for c := 1; c <= cells; c++ {
				row[c] = row[c-1] + above[c]
			}
			s.place[g] = append(s.place[g], row)
		}
		s.total = row[cells]
	}
	s.codes = make([]atomic.Uint32, s.total)
	s.layouts = [2]layout{s.newLayout(leftIsNearer), s.newLayout(rightIsNearer)}
	for i := range p.Sites {
		for j := range p.Sites {
			// Where everyone needs every facility, some window is optimal.
			if p.compulsory() && j == i+p.Facilities-1 || !p.compulsory() && i != j {
				s.rivals = append(s.rivals, outcome{i, j})
			}
		}
	}
	return s, nil
}

// profile returns the profile of a number.
func (s *space) profile(number int64) (p profile) {
	for g, rows := range slices.Backward(s.place[:]) {
		p[g] = make([]int, len(rows))
		for i, row := range slices.Backward(rows) {
			cell, _ := slices.BinarySearch(row, number+1)
			p[g][i] = cell - 1
			number -= row[cell-1]
		}
	}
	return p
}

// A spacing says which neighbour of a site is the nearer one.
type spacing int

const (
	leftIsNearer spacing = iota
	rightIsNearer
)

// A layout is a typical instance: no two sites or borders meet, and a point
// inside each cell stands for it. All its positions are small whole numbers.
type layout struct {
	sites  []truesite.Site
	inside []truesite.Position
}

// gapUnit puts the borders on even positions, with room for a point beside each.
const gapUnit = 4

func (s *space) newLayout(l spacing) layout {
	var out layout
	var x truesite.Position
	for i := range s.Sites {
		out.sites = append(out.sites, truesite.Site{Position: x, Capacity: 1})
		gap := 1 + i // growing, so that each site's left neighbour is the nearer
		if l == rightIsNearer {
			gap = 1 + s.Sites - i
		}
		x += gapUnit * truesite.Position(gap)
	}
	at := func(b pair) truesite.Position {
		return (out.sites[b.p].Position + out.sites[b.q].Position) / 2
	}
	for _, b := range s.borders {
		out.inside = append(out.inside, at(b)-1)
	}
	out.inside = append(out.inside, at(s.borders[len(s.borders)-1])+1)
	return out
}

// instance builds a profile on the given sites, with a position for each group and cell.
func (s *space) instance(
	p profile, sites []truesite.Site, at func(group, cell int) truesite.Position,
) (*truesite.Instance, *truesite.Position, error) {
	var agents []truesite.Agent
	for _, need := range []truesite.Need{truesite.OnlyFirst, truesite.OnlySecond, truesite.All} {
		for _, cell := range p[need] {
			agents = append(agents, truesite.Agent{
				Position: at(int(need), cell),
				Need:     need,
				Weight:   truesite.Person,
			})
		}
	}
	var anchor *truesite.Position
	if s.Anchored {
		anchor = new(at(anchorGroup, p[anchorGroup][0]))
	}
	in, err := truesite.NewInstance(s.Facilities, sites, agents)
	return in, anchor, err
}
