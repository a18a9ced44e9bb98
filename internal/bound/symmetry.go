package bound

import (
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/proof"
)

// A symmetry maps a game to itself, and keeps every cost.
type symmetry struct {
	outcomes []int    // the image of each outcome
	agents   []int    // of each agent
	reports  [][]byte // of each agent's reports, among those of her image
}

// maxSymmetries counts the ways to mirror the line or not, and to swap the facilities or not.
const maxSymmetries = 4

// symmetries returns those that a game has, the identity first. They are a group,
// in which each is its own inverse.
func (n *network) symmetries() []symmetry {
	var group []symmetry
	for _, mirror := range []bool{false, true} {
		for _, swap := range []bool{false, true} {
			if s, ok := n.symmetry(mirror, swap); ok {
				group = append(group, s)
			}
		}
	}
	return group
}

func (n *network) symmetry(mirror, swap bool) (s symmetry, ok bool) {
	if swap && n.Facilities == 1 {
		return s, false
	}
	left, right := slices.Min(n.Sites), slices.Max(n.Sites)
	position := func(x truesite.Position) truesite.Position {
		if mirror {
			return left + right - x
		}
		return x
	}
	need := func(name string) string {
		switch {
		case swap && name == proof.First:
			return proof.Second
		case swap && name == proof.Second:
			return proof.First
		}
		return name
	}

	for _, o := range n.outcomes {
		image := proof.Outcome{position(o[0]), position(o[len(o)-1])}[:len(o)]
		if swap {
			slices.Reverse(image)
		}
		same := func(p proof.Outcome) bool { return slices.Equal(p, image) }
		s.outcomes = append(s.outcomes, slices.IndexFunc(n.outcomes, same))
	}
	for i, a := range n.agents {
		j := n.freeAgent(need(n.Needs[i]), n.Weights[i], s.agents)
		if j < 0 {
			return s, false
		}
		var reports []byte
		for _, r := range a.reports {
			image := proof.Report{Position: position(r.Position), Need: need(r.Need)}
			y := slices.Index(n.agents[j].reports, image)
			if y < 0 {
				return s, false
			}
			reports = append(reports, byte(y))
		}
		s.agents = append(s.agents, j)
		s.reports = append(s.reports, reports)
	}
	return s, !slices.Contains(s.outcomes, -1)
}

// freeAgent returns the first agent of a need and weight who is not taken, or -1.
func (n *network) freeAgent(need string, weight truesite.Weight, taken []int) int {
	for j := range n.agents {
		if n.Needs[j] == need && n.Weights[j] == weight && !slices.Contains(taken, j) {
			return j
		}
	}
	return -1
}

// profile returns the image of a profile.
func (s symmetry) profile(n *network, p int) int {
	image := make([]byte, len(s.agents))
	for i, x := range n.reports(p) {
		image[s.agents[i]] = s.reports[i][x]
	}
	return n.number(image)
}

// set returns the image of some outcomes.
func (s symmetry) set(outcomes set) (image set) {
	for o := range outcomes.each {
		image |= only(s.outcomes[o])
	}
	return image
}

// constraint returns the image of a constraint.
func (s symmetry) constraint(n *network, c constraint) constraint {
	c.profile = s.profile(n, c.profile)
	if c.kind == isHonest {
		c.truth, c.lie = s.reports[c.class][c.truth], s.reports[c.class][c.lie]
		c.class = n.agents[s.agents[c.class]].class
	}
	return c
}
