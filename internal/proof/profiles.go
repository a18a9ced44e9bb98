package proof

import (
	"fmt"
	"iter"
	"slices"
)

// digits is a profile, as the index of each agent's report among hers. A byte
// holds [MaxReports].
type digits []byte

// A numbering gives each profile of a game its entry in a rule.
type numbering struct {
	Game
	choices [][]Report // what each agent can report
	before  []int      // for each agent, the last earlier one who is exchangeable with her, or -1
	entries []digits   // in order
}

func newNumbering(g Game) *numbering {
	n := &numbering{Game: g}
	for i := range g.Needs {
		j := i - 1
		for j >= 0 && !g.exchangeable(j, i) {
			j--
		}
		n.before = append(n.before, j)
		n.choices = append(n.choices, g.reports(i))
	}
	n.list(nil)
	return n
}

// list adds the entries that start with a prefix.
func (n *numbering) list(prefix digits) {
	i := len(prefix)
	if i == len(n.Needs) {
		n.entries = append(n.entries, slices.Clone(prefix))
		return
	}
	for digit := range byte(len(n.choices[i])) {
		if n.before[i] < 0 || prefix[n.before[i]] <= digit {
			n.list(append(prefix, digit))
		}
	}
}

// entry returns the number of a profile.
func (n *numbering) entry(d digits) (number int) {
	if !n.Anonymous {
		for i, digit := range d {
			number = number*len(n.choices[i]) + int(digit)
		}
		return number
	}
	sorted := slices.Clone(d)
	for i := range sorted { // an insertion sort among each set of like agents
		for j := i; n.before[j] >= 0 && sorted[n.before[j]] > sorted[j]; j = n.before[j] {
			sorted[n.before[j]], sorted[j] = sorted[j], sorted[n.before[j]]
		}
	}
	number, _ = slices.BinarySearchFunc(n.entries, sorted, slices.Compare)
	return number
}

// find returns the number of a profile that a certificate names.
func (n *numbering) find(p Profile) (int, error) {
	var d digits
	for i, report := range p[:min(len(p), len(n.choices))] {
		if digit := slices.Index(n.choices[i], report); digit >= 0 {
			d = append(d, byte(digit))
		}
	}
	if len(p) != len(n.choices) || len(d) != len(p) {
		return 0, fmt.Errorf("%v is not a profile on the grid", p)
	}
	return n.entry(d), nil
}

// profile returns the reports of an entry.
func (n *numbering) profile(entry int) Profile {
	p := make(Profile, len(n.choices))
	for i, digit := range n.entries[entry] {
		p[i] = n.choices[i][digit]
	}
	return p
}

// lies yields each other report of an agent at an entry, and the entry that it leads to.
func (n *numbering) lies(entry, agent int) iter.Seq2[Report, int] {
	return func(yield func(Report, int) bool) {
		truth := n.entries[entry]
		d := slices.Clone(truth)
		for digit, lie := range n.choices[agent] {
			d[agent] = byte(digit)
			if d[agent] != truth[agent] && !yield(lie, n.entry(d)) {
				return
			}
		}
	}
}

// liar returns the one agent whose reports differ in two profiles of the game.
func liar(p, q Profile) (agent int, _ error) {
	differences := 0
	for i := range p {
		if p[i] != q[i] {
			agent = i
			differences++
		}
	}
	if differences != 1 {
		return 0, fmt.Errorf("%v and %v do not differ in exactly one report", p, q)
	}
	return agent, nil
}

// Profiles yields the profile of each entry of a rule, in order. The game must
// have passed [Game.Check].
func (g Game) Profiles() iter.Seq2[int, Profile] {
	return func(yield func(int, Profile) bool) {
		n := newNumbering(g)
		for entry := range n.entries {
			if !yield(entry, n.profile(entry)) {
				return
			}
		}
	}
}
