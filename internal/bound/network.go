package bound

import (
	"bytes"
	"context"
	"errors"
	"math"
	"slices"
	"sort"

	"github.com/truesite/truesite/internal/proof"
)

// A network is a game as a constraint problem. Each profile is a variable, whose
// value is an outcome. Two profiles that differ in one report are neighbours,
// and their outcomes must give that agent no reason to lie either way.
//
// In an anonymous game, one profile stands for all exchanges of like agents' reports.
type network struct {
	proof.Game
	agents   []agent
	outcomes []proof.Outcome
	length   uint64 // the unit of all costs, in that of positions

	profiles int
	digits   []byte  // each agent's report at each profile, as an index into her type space
	ratios   []ratio // of each outcome at each profile

	// A menu lists, for fixed reports of the others, the profile of each of an
	// agent's reports. menuOf has its start for each profile and agent, or -1 if
	// an earlier like agent has the same report, and so the same menu.
	menus, menuOf []int32
}

// newNetwork builds the network of a game that has passed [proof.Game.Check].
func newNetwork(ctx context.Context, g proof.Game) (*network, error) {
	n := &network{Game: g, outcomes: placements(g)}
	n.addAgents()
	if err := n.reduceCosts(); err != nil {
		return nil, err
	}
	n.addProfiles(make([]byte, 0, len(n.agents)))
	if err := n.addMenus(ctx); err != nil {
		return nil, err
	}
	return n, n.addRatios(ctx)
}

func (n *network) addAgents() {
	spaces := map[string]*typeSpace{}
	for i, need := range n.Needs {
		if n.Facilities == 1 {
			need = proof.First // which is the same as both
		}
		if spaces[need] == nil {
			spaces[need] = newTypeSpace(need, n.Grid, n.outcomes)
			spaces[need].fit()
		}
		a := agent{typeSpace: spaces[need], class: i, previous: -1}
		for j, earlier := range n.agents {
			if n.Anonymous && earlier.typeSpace == a.typeSpace && n.Weights[j] == n.Weights[i] {
				a.class, a.previous = earlier.class, j
			}
		}
		n.agents = append(n.agents, a)
	}
}

// reduceCosts puts the costs into the largest unit that keeps them whole.
func (n *network) reduceCosts() error {
	var rows [][]uint64
	seen := map[*typeSpace]bool{}
	for _, a := range n.agents {
		if !seen[a.typeSpace] {
			seen[a.typeSpace] = true
			rows = append(rows, a.costs...)
		}
	}
	all := slices.Concat(rows...)
	for _, cost := range all {
		n.length = gcd(n.length, cost)
	}
	n.length = max(n.length, 1)
	for _, row := range rows {
		for o := range row {
			row[o] /= n.length
		}
	}

	farthest := max(slices.Max(all)/n.length, 1)
	limit := uint64(math.MaxUint64)
	if n.Randomized {
		limit = math.MaxInt64 / (2 * maxSymmetries) // a program has differences of mean costs
	}
	if slices.Max(n.wholeWeights()) > limit/uint64(len(n.agents))/farthest {
		return errors.New("the positions and weights have too many digits between them; " +
			"use rounder numbers")
	}
	return nil
}

// wholeWeights returns the weights in the largest unit that keeps them whole.
func (n *network) wholeWeights() []uint64 {
	var unit uint64
	for _, w := range n.Weights {
		unit = gcd(unit, uint64(w))
	}
	weights := make([]uint64, len(n.Weights))
	for i, w := range n.Weights {
		weights[i] = uint64(w) / unit
	}
	return weights
}

// addProfiles lists the profiles that start with some reports, in the order of a certificate.
func (n *network) addProfiles(start []byte) {
	if len(start) == len(n.agents) {
		n.digits = append(n.digits, start...)
		n.profiles++
		return
	}
	a := n.agents[len(start)]
	var least byte
	if a.previous >= 0 {
		least = start[a.previous]
	}
	for x := least; int(x) < len(a.reports); x++ {
		n.addProfiles(append(start, x))
	}
}

// reports returns the digits of a profile.
func (n *network) reports(p int) []byte { return n.digits[p*len(n.agents):][:len(n.agents)] }

// number returns the profile of some reports. It sorts those of like agents in place.
func (n *network) number(reports []byte) (p int) {
	if !n.Anonymous {
		for i, x := range reports {
			p = p*len(n.agents[i].reports) + int(x)
		}
		return p
	}
	for i := range reports { // an insertion sort within each class
		for j := n.agents[i].previous; j >= 0 && reports[j] > reports[i]; j = n.agents[j].previous {
			reports[i], reports[j] = reports[j], reports[i]
			i = j
		}
	}
	return sort.Search(n.profiles, func(p int) bool {
		return bytes.Compare(n.reports(p), reports) >= 0
	})
}

func (n *network) addMenus(ctx context.Context) error {
	agents := len(n.agents)
	n.menuOf = slices.Repeat([]int32{-1}, n.profiles*agents)
	// A menu is known by its first profile and the agent's class.
	starts := slices.Repeat([]int32{-1}, n.profiles*agents)
	first := make([]byte, agents)
	for p := range n.profiles {
		if err := ctx.Err(); err != nil {
			return err
		}
		reports := n.reports(p)
		for i, a := range n.agents {
			if a.previous >= 0 && reports[a.previous] == reports[i] {
				continue
			}
			copy(first, reports)
			first[i] = 0
			start := &starts[n.number(first)*agents+a.class]
			if *start < 0 {
				*start = int32(len(n.menus))
				n.menus = append(n.menus, make([]int32, len(a.reports))...)
			}
			n.menuOf[p*agents+i] = *start
			n.menus[int(*start)+int(reports[i])] = int32(p)
		}
	}
	return nil
}

// menu returns the profile of each report of agent i, if the others report as at
// p. It is empty if an earlier agent has the same.
func (n *network) menu(p, i int) []int32 {
	start := n.menuOf[p*len(n.agents)+i]
	if start < 0 {
		return nil
	}
	return n.menus[start:][:len(n.agents[i].reports)]
}

func (n *network) addRatios(ctx context.Context) error {
	weights := n.wholeWeights()
	n.ratios = make([]ratio, 0, n.profiles*len(n.outcomes))
	totals := make([]uint64, len(n.outcomes))
	sum := n.Objective == "sum"
	for p := range n.profiles {
		if err := ctx.Err(); err != nil {
			return err
		}
		clear(totals)
		for i, x := range n.reports(p) {
			for o, cost := range n.agents[i].costs[x] {
				if sum {
					totals[o] += cost * weights[i]
				} else {
					totals[o] = max(totals[o], cost)
				}
			}
		}
		least := slices.Min(totals)
		for _, total := range totals {
			if total == least {
				n.ratios = append(n.ratios, one)
			} else {
				n.ratios = append(n.ratios, ratio{cost: total, optimum: least})
			}
		}
	}
	return nil
}

// ratiosAt returns the ratio of each outcome at a profile.
func (n *network) ratiosAt(p int) []ratio {
	return n.ratios[p*len(n.outcomes):][:len(n.outcomes)]
}

// allowed returns the outcomes of each profile whose ratio is at most a limit.
func (n *network) allowed(limit ratio) []set {
	domains := make([]set, n.profiles)
	for p := range domains {
		for o, r := range n.ratiosAt(p) {
			if !limit.less(r) {
				domains[p] |= only(o)
			}
		}
	}
	return domains
}

// neighbours calls visit with each neighbour q of p, and the outcomes that q may
// have for each outcome of p, until it returns false.
func (n *network) neighbours(p int, visit func(q int, fits []set) bool) {
	for i, x := range n.reports(p) {
		menu := n.menu(p, i)
		fits := n.agents[i].fits[int(x)*len(menu):]
		for y, q := range menu {
			if y != int(x) && !visit(int(q), fits[y]) {
				return
			}
		}
	}
}

// profile returns reports as a certificate has them.
func (n *network) profile(reports []byte) proof.Profile {
	profile := make(proof.Profile, len(reports))
	for i, x := range reports {
		profile[i] = n.agents[i].reports[x]
	}
	return profile
}

// lie returns the reports of p with the one change that leads to its neighbour q.
func (n *network) lie(p, q int) []byte {
	reports := slices.Clone(n.reports(p))
	for i := range reports {
		if y := slices.Index(n.menu(p, i), int32(q)); y >= 0 {
			reports[i] = byte(y)
			break
		}
	}
	return reports
}
