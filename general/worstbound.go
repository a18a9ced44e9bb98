package general

import (
	"math"
	"slices"
)

const (
	// boundRounds is how many people one bound averages over. It must be below
	// 2^(63-boundBits).
	boundRounds = 16

	// maxWatchedCosts limits the table of a [worstBound] to 32 MB.
	maxWatchedCosts = 1 << 22
)

// A worstBound is the relaxation for the maximum with [Total] cost. It watches
// only the people who were worst off under some placement that was tried.
//
// The largest cost is at least the mean cost of any list of people, and that mean
// is a sum over the facilities, each of which costs at least what its best
// candidate does. The list grows by fictitious play: each round adds the person
// who fared worst against the best candidates of the rounds before.
type worstBound struct {
	in      *Instance
	shift   uint
	watched []watched
	sums    [][]int64 // for each facility and candidate, the cost to the list
	least   []int64   // for each facility, the least of those
}

// A watched person has her scaled costs at hand.
type watched struct {
	person
	costs [][]int64 // for each facility and site
	paid  int64     // for the facilities that are placed
	fared int64     // the sum of her costs in the rounds so far
}

func newWorstBound(in *Instance, shift uint) *worstBound {
	b := &worstBound{in: in, shift: shift, least: make([]int64, len(in.facilities))}
	for range in.facilities {
		b.sums = append(b.sums, make([]int64, len(in.sites)))
	}
	return b
}

func (b *worstBound) cost(p Placement) Cost {
	worst, cost := b.in.worstOff(p)
	same := func(w watched) bool { return b.in.compareReports(w.person, worst) == 0 }
	if !slices.ContainsFunc(b.watched, same) {
		b.watch(worst)
	}
	return cost
}

func (b *worstBound) watch(who person) {
	k, m := len(b.in.facilities), len(b.in.sites)
	w := watched{person: who, costs: slices.Collect(slices.Chunk(make([]int64, k*m), m))}
	for f := range who.needs.All() {
		for s := range m {
			cost := costToOne(product(who.strength(f), b.in.distances.at(s, who.place)))
			w.costs[f][s] = cost.n.shiftRight(b.shift)
		}
	}
	if (len(b.watched)+1)*k*m > maxWatchedCosts {
		b.watched = slices.Delete(b.watched, 0, 1)
	}
	b.watched = append(b.watched, w)
}

func (b *worstBound) raise(p Placement, open Set, candidates [][]candidate, limit int64) int {
	if len(b.watched) == 0 {
		return 0
	}
	for i := range b.watched {
		w := &b.watched[i]
		w.paid = 0
		for f := range (w.needs &^ open).All() {
			w.paid += w.costs[f][p[f]]
		}
		w.fared = w.paid
	}
	steps := len(b.watched) * len(p)
	if open.Len() == 1 {
		return steps + b.raiseLast(open.first(), candidates[open.first()], limit)
	}

	for f := range open.All() {
		clear(b.sums[f][:len(candidates[f])])
	}
	var paid int64
	for round := int64(1); round <= boundRounds; round++ {
		next := b.worstFared()
		paid += next.paid
		total := paid
		for f := range open.All() {
			best := b.add(next, f, candidates[f])
			total += b.least[f]
			for i := range b.watched {
				b.watched[i].fared += b.watched[i].costs[f][best]
			}
			steps += stepsPerCandidate*len(candidates[f]) + 2*len(b.watched)
		}
		for i := range b.watched {
			b.watched[i].fared += b.watched[i].paid
		}
		for f := range open.All() {
			for i := range candidates[f] {
				c := &candidates[f][i]
				if sum := total - b.least[f] + b.sums[f][i]; sum > c.bound*round {
					c.bound = sum / round
				}
			}
		}
		if total/round > limit {
			break
		}
	}
	return steps
}

// stepsPerCandidate is what a round costs for each candidate.
const stepsPerCandidate = 6

func (b *worstBound) worstFared() *watched {
	worst := &b.watched[0]
	for i := range b.watched {
		if b.watched[i].fared > worst.fared {
			worst = &b.watched[i]
		}
	}
	return worst
}

// add puts a person on the list for facility f, and returns its best site.
func (b *worstBound) add(w *watched, f int, candidates []candidate) (best int) {
	b.least[f] = math.MaxInt64
	for i, c := range candidates {
		b.sums[f][i] += w.costs[f][c.site]
		if b.sums[f][i] < b.least[f] {
			b.least[f], best = b.sums[f][i], c.site
		}
	}
	return best
}

// raiseLast gives each candidate for the last facility the most that a watched
// person would pay.
func (b *worstBound) raiseLast(f int, candidates []candidate, limit int64) (steps int) {
	for i := range candidates {
		c := &candidates[i]
		for j := 0; j < len(b.watched) && c.bound <= limit; j++ {
			c.bound = max(c.bound, b.watched[j].paid+b.watched[j].costs[f][c.site])
			steps += 2
		}
	}
	return steps
}
