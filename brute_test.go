package truesite_test

import (
	"cmp"
	"math/big"
	"slices"

	ts "github.com/truesite/truesite"
)

// This file restates every rule the slow way, on plain lists, and shares no
// code with the package. Positions and weights must be small.

// slots lists each site once for each unit of its capacity, in order.
func (p problem) slots() []ts.Position {
	var a []ts.Position
	for _, s := range p.sites {
		a = append(a, slices.Repeat([]ts.Position{s.Position}, s.Capacity)...)
	}
	slices.Sort(a)
	return a
}

// members lists a position once for each unit of weight there, in order.
func (p problem) members(needs ...ts.Need) []ts.Position {
	var xs []ts.Position
	for _, a := range p.agents {
		if slices.Contains(needs, a.Need) {
			xs = append(xs, slices.Repeat([]ts.Position{a.Position}, int(a.Weight))...)
		}
	}
	slices.Sort(xs)
	return xs
}

func (p problem) compulsory() bool { return p.members(ts.OnlyFirst, ts.OnlySecond) == nil }

func distance(a ts.Agent, y []ts.Position) (d ts.Position) {
	for f, at := range y {
		if a.Need == ts.All || int(a.Need) == f+1 {
			d = max(d, at-a.Position, a.Position-at)
		}
	}
	return d
}

func (p problem) bruteCost(y []ts.Position, objective ts.Objective) *big.Rat {
	total := new(big.Rat)
	for _, a := range p.agents {
		d := big.NewRat(int64(distance(a, y)), int64(ts.Unit))
		if objective == ts.Sum {
			total.Add(total, d.Mul(d, big.NewRat(int64(a.Weight), int64(ts.Person))))
		} else if a.Weight > 0 && d.Cmp(total) > 0 {
			total = d
		}
	}
	return total
}

// bruteOptimum tries every assignment of slots, and keeps the first best.
func (p problem) bruteOptimum(objective ts.Objective) (best []ts.Position, least *big.Rat) {
	var try func(y, free []ts.Position)
	try = func(y, free []ts.Position) {
		if len(y) == p.k {
			if c := p.bruteCost(y, objective); least == nil || c.Cmp(least) < 0 {
				best, least = slices.Clone(y), c
			}
			return
		}
		for i, x := range free {
			if i == 0 || x != free[i-1] {
				try(append(y, x), slices.Delete(slices.Clone(free), i, i+1))
			}
		}
	}
	try(nil, p.slots())
	return best, least
}

func brutePeak(a []ts.Position, k int, twice ts.Position) int {
	for j := 0; j+k < len(a); j++ {
		if twice <= a[j]+a[j+k] {
			return j
		}
	}
	return len(a) - k
}

func (p problem) bruteTogether(twice ts.Position) []ts.Position {
	a := p.slots()
	peak := a[brutePeak(a, p.k, twice):][:p.k]
	if !p.compulsory() {
		return peak
	}
	var inside [][]ts.Position
	for j := 0; j+p.k <= len(a); j++ {
		if a[j] >= peak[0] && a[j+p.k-1] <= peak[p.k-1] {
			inside = append(inside, a[j:j+p.k])
		}
	}
	return slices.MinFunc(inside, func(u, v []ts.Position) int {
		return cmp.Compare(u[p.k-1]-u[0], v[p.k-1]-v[0])
	})
}

// bruteTurns serves groups[first], then the other. The pick function returns
// twice a group's pivot, and is told twice the previous site or the anchor.
func (p problem) bruteTurns(
	first int, groups [2][]ts.Position, before ts.Position,
	pick func([]ts.Position, ts.Position) ts.Position,
) []ts.Position {
	if groups[first] == nil {
		first = 1 - first
	}
	a, y := p.slots(), make([]ts.Position, 2)
	for _, f := range []int{first, 1 - first} {
		if groups[f] != nil {
			before = pick(groups[f], before)
		}
		j := brutePeak(a, 1, before)
		y[f], before = a[j], 2*a[j]
		a = slices.Delete(a, j, j+1)
	}
	return y
}

func (p problem) bruteRule(m ts.Mechanism) []ts.Position {
	a, both := p.slots(), p.members(ts.All)
	groups := [2][]ts.Position{p.members(ts.OnlyFirst), p.members(ts.OnlySecond)}
	heavier := 0
	if len(groups[1]) > len(groups[0]) {
		heavier = 1
	}
	first, anchor := heavier, a[0]+a[len(a)-1]
	pick := func(xs []ts.Position, _ ts.Position) ts.Position { return 2 * xs[(len(xs)-1)/2] }
	switch m := m.(type) {
	case ts.Rank:
		return p.bruteTogether(2 * both[m.At-1])
	case ts.Leftmost:
		first, pick = 0, func(xs []ts.Position, _ ts.Position) ts.Position { return 2 * xs[0] }
	case ts.Anchored:
		first, pick = 0, func(xs []ts.Position, to ts.Position) ts.Position {
			return min(max(to, 2*xs[0]), 2*xs[len(xs)-1])
		}
		if m.Anchor != nil {
			anchor = 2 * *m.Anchor
		}
	case ts.Balanced:
		if len(both) < len(groups[heavier]) {
			groups[1-heavier] = p.members(ts.Need(2-heavier), ts.All)
			return p.bruteTurns(heavier, groups, 0, pick)
		}
		if !p.compulsory() {
			return p.bruteVote(heavier, groups)
		}
	}
	if both != nil {
		return p.bruteTogether(pick(both, anchor))
	}
	return p.bruteTurns(first, groups, anchor, pick)
}

func (p problem) bruteVote(heavier int, groups [2][]ts.Position) []ts.Position {
	a := p.slots()
	var votes []int
	cast := func(voters, choices []ts.Position, k, times int) {
		for _, x := range voters {
			votes = append(votes, slices.Repeat([]int{brutePeak(choices, k, 2*x)}, times)...)
		}
	}
	heavy := len(groups[heavier])
	times := [2]int{heavy, heavy}
	times[heavier] = len(groups[1-heavier])
	cast(p.members(ts.All), a, 2, heavy)
	cast(groups[0], a[:len(a)-1], 1, times[0])
	cast(groups[1], a[1:], 1, times[1])
	slices.Sort(votes)
	return a[votes[(len(votes)-1)/2]:][:2]
}
