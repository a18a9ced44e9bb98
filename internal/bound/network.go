package bound

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/proof"
)

// A set of outcomes has a bit for each.
type set uint64

func only(o int) set { return 1 << o }

func (s set) size() int  { return bits.OnesCount64(uint64(s)) }
func (s set) first() int { return bits.TrailingZeros64(uint64(s)) }

func (s set) each(yield func(int) bool) {
	for s != 0 && yield(s.first()) {
		s &= s - 1
	}
}

// A ratio is a cost over an optimum, not both 0.
type ratio struct{ cost, optimum uint64 }

func (a ratio) compare(b ratio) int {
	ah, al := bits.Mul64(a.cost, b.optimum)
	bh, bl := bits.Mul64(b.cost, a.optimum)
	return cmp.Or(cmp.Compare(ah, bh), cmp.Compare(al, bl))
}

func (a ratio) exact() truesite.Ratio {
	return truesite.NewRatio(new(big.Rat).SetUint64(a.cost), new(big.Rat).SetUint64(a.optimum))
}

// A network is a game as a constraint problem. Each profile is a variable, whose
// value is an outcome. Two profiles that differ in one report are neighbours,
// and their outcomes must give that agent no reason to lie either way.
type network struct {
	proof.Game
	needs    []truesite.Need
	outcomes []proof.Outcome
	profiles int
	strides  []int // what one step of each agent's report adds to a profile's number

	// fits[need][x*len(Grid)+y][o] holds the outcomes that report y may have if report x has o.
	fits   [3][][]set
	ratios []ratio // of each outcome at each profile
}

var needsByName = map[string]truesite.Need{"both": truesite.All, "F1": truesite.OnlyFirst, "F2": truesite.OnlySecond}

func newNetwork(g proof.Game) (*network, error) {
	if err := g.Check(); err != nil {
		return nil, err
	}
	n := &network{Game: g, profiles: 1, strides: make([]int, len(g.Needs))}
	for i := range slices.Backward(g.Needs) {
		n.strides[i], n.profiles = n.profiles, n.profiles*len(g.Grid)
	}
	for _, name := range g.Needs {
		n.needs = append(n.needs, needsByName[name])
	}
	sites := slices.Sorted(slices.Values(g.Sites))
	for i, a := range sites {
		for j, b := range sites {
			if i != j || g.Facilities == 1 {
				n.outcomes = append(n.outcomes, proof.Outcome{a, b}[:g.Facilities])
			}
		}
	}
	slices.SortFunc(n.outcomes, slices.Compare)
	n.outcomes = slices.CompactFunc(n.outcomes, slices.Equal)

	var costs [3][][]uint64
	for _, need := range n.needs {
		if costs[need] == nil {
			costs[need] = n.costs(need)
			n.fits[need] = fits(costs[need])
		}
	}
	return n, n.rate(costs)
}

// costs returns the cost of each outcome to an agent at each point of the grid.
func (n *network) costs(need truesite.Need) [][]uint64 {
	table := make([][]uint64, len(n.Grid))
	for x, position := range n.Grid {
		for _, o := range n.outcomes {
			p := truesite.Placement{{Position: o[0]}, {Position: o[len(o)-1]}}
			table[x] = append(table[x], uint64(truesite.Agent{Position: position, Need: need}.Cost(p)))
		}
	}
	return table
}

func fits(costs [][]uint64) (table [][]set) {
	for _, x := range costs {
		for _, y := range costs {
			row := make([]set, len(x))
			for o := range row {
				for p := range row {
					if x[o] <= x[p] && y[p] <= y[o] {
						row[o] |= only(p)
					}
				}
			}
			table = append(table, row)
		}
	}
	return table
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// rate fills in the ratios, in the largest units that keep the costs whole.
func (n *network) rate(costs [3][][]uint64) error {
	var length, person, farthest uint64
	for _, cost := range slices.Concat(slices.Concat(costs[:]...)...) {
		length, farthest = gcd(length, cost), max(farthest, cost)
	}
	length = max(length, 1)
	for _, w := range n.Weights {
		person = gcd(person, uint64(w))
	}
	if uint64(slices.Max(n.Weights))/person > math.MaxUint64/uint64(len(n.Weights))/max(farthest/length, 1) {
		return errors.New("the positions and weights have too many digits between them; use rounder numbers")
	}
	n.ratios = make([]ratio, 0, n.profiles*len(n.outcomes))
	totals := make([]uint64, len(n.outcomes))
	for p := range n.profiles {
		clear(totals)
		for i, need := range n.needs {
			for o, cost := range costs[need][n.report(p, i)] {
				if n.Objective == "sum" {
					totals[o] += cost / length * (uint64(n.Weights[i]) / person)
				} else {
					totals[o] = max(totals[o], cost/length)
				}
			}
		}
		least := slices.Min(totals)
		for _, total := range totals {
			if total == least {
				n.ratios = append(n.ratios, ratio{1, 1})
			} else {
				n.ratios = append(n.ratios, ratio{total, least})
			}
		}
	}
	return nil
}

// report returns the index in the grid of agent i's report at a profile.
func (n *network) report(p, i int) int { return p / n.strides[i] % len(n.Grid) }

func (n *network) ratio(p, o int) ratio { return n.ratios[p*len(n.outcomes)+o] }

// allowed returns the outcomes of each profile whose ratio is good enough.
func (n *network) allowed(good func(ratio) bool) []set {
	domains := make([]set, n.profiles)
	for i, r := range n.ratios {
		if good(r) {
			domains[i/len(n.outcomes)] |= only(i % len(n.outcomes))
		}
	}
	return domains
}

// neighbours calls visit with each neighbour q of p, and the outcomes that q may
// have for each outcome of p, until it returns false.
func (n *network) neighbours(p int, visit func(q int, fits []set) bool) {
	points := len(n.Grid)
	for i, stride := range n.strides {
		x := n.report(p, i)
		for y, fits := range n.fits[n.needs[i]][x*points:][:points] {
			if y != x && !visit(p+(y-x)*stride, fits) {
				return
			}
		}
	}
}

// support returns the outcomes that fit with any of the given ones.
func support(fits []set, outcomes set) (s set) {
	for ; outcomes != 0; outcomes &= outcomes - 1 {
		s |= fits[outcomes.first()]
	}
	return s
}

func (n *network) profile(p int) proof.Profile {
	profile := make(proof.Profile, len(n.needs))
	for i := range profile {
		profile[i] = n.Grid[n.report(p, i)]
	}
	return profile
}
