package general

import (
	"context"
	"math"
)

// A groupBound is the relaxation for the sum with [Farthest] cost. It rests on
// three facts.
//
//   - A group pays at least the largest of the sums that it would pay for each of
//     its facilities alone. Neighbours mostly have the same farthest facility, so
//     little is lost.
//   - A class can be charged to any one of its open facilities, and the rest
//     forgotten.
//   - Each open facility then costs at least what its best candidate does.
type groupBound struct {
	*grouping
	in    *Instance
	table [][]int64 // see [grouping.costs]

	paid     []int64   // by each group, for the facilities that are placed
	byClass  [][]int64 // for each row of table, what each class would pay with it too
	computed []int     // the call of raise in which that row of byClass was made
	calls    int
	charged  [][]int // for each facility, the classes that are charged to it
	steps    int
}

func newGroupBound(ctx context.Context, in *Instance, shift uint) (*groupBound, error) {
	g, err := newGrouping(ctx, in)
	if err != nil {
		return nil, err
	}
	table, err := g.costs(ctx, in, shift)
	if err != nil {
		return nil, err
	}
	g.nearest, g.parts = nil, nil
	b := &groupBound{
		grouping: g,
		in:       in,
		table:    table,
		paid:     make([]int64, g.groups),
		byClass:  make([][]int64, len(table)),
		computed: make([]int, len(table)),
		charged:  make([][]int, len(in.facilities)),
	}
	for i := range b.byClass {
		b.byClass[i] = make([]int64, len(g.classes))
	}
	return b, nil
}

func (b *groupBound) cost(p Placement) Cost { return b.in.sumOfCosts(p) }

func (b *groupBound) raise(p Placement, open Set, candidates [][]candidate, limit int64) int {
	b.calls++
	b.steps = 0
	settled := b.pay(p, open)
	for f := range open.All() {
		b.charge(f, open)
		others := settled
		for g := range (open &^ only(f)).All() {
			least := int64(math.MaxInt64)
			for _, c := range candidates[g] {
				if c.bound <= limit {
					least = min(least, b.charges(g, c.site, open))
				}
			}
			others += least
		}
		viable := false
		for i := range candidates[f] {
			if c := &candidates[f][i]; c.bound <= limit {
				c.bound = max(c.bound, others+b.charges(f, c.site, open))
				viable = viable || c.bound <= limit
			}
		}
		if !viable {
			break
		}
	}
	return b.steps
}

// pay works out what each group pays for the facilities that are placed, and
// returns the sum over the classes that need no open one.
func (b *groupBound) pay(p Placement, open Set) (settled int64) {
	clear(b.paid)
	for _, c := range b.classes {
		paid := b.paid[c.first:c.end]
		b.steps += len(paid) * c.needs.Len()
		for f := range (c.needs &^ open).All() {
			for i, cost := range b.table[b.row(f, p[f])][c.first:c.end] {
				paid[i] = max(paid[i], cost)
			}
		}
		if c.needs&open == 0 {
			for _, cost := range paid {
				settled += cost
			}
		}
	}
	return settled
}

// charge charges to facility f every class of which it is a leading need, and each
// other class to its first leading need.
func (b *groupBound) charge(f int, open Set) {
	for g := range b.charged {
		b.charged[g] = b.charged[g][:0]
	}
	for i, c := range b.classes {
		switch needs := c.leading(open); {
		case needs.Has(f):
			b.charged[f] = append(b.charged[f], i)
		case needs != 0:
			b.charged[needs.first()] = append(b.charged[needs.first()], i)
		}
	}
	b.steps += len(b.classes)
}

// charges returns what the classes that are charged to f pay if it takes a site.
func (b *groupBound) charges(f, site int, open Set) int64 {
	row := b.row(f, site)
	byClass := b.byClass[row]
	if b.computed[row] != b.calls {
		b.computed[row] = b.calls
		served := open // the facilities whose costs are in this row
		if b.layers > 1 {
			served = only(f)
		}
		for i, c := range b.classes {
			if c.leading(open)&served != 0 {
				byClass[i] = sumOfLarger(b.paid[c.first:c.end], b.table[row][c.first:c.end])
				b.steps += c.end - c.first
			}
		}
		b.steps += stepsPerClass * len(b.classes)
	}
	var sum int64
	for _, i := range b.charged[f] {
		sum += byClass[i]
	}
	b.steps += stepsPerClass + len(b.charged[f])
	return sum
}

// stepsPerClass is the cost of starting a short loop.
const stepsPerClass = 4

func (b *groupBound) row(f, site int) int { return site*b.layers + b.layer(f) }

func sumOfLarger(a, b []int64) int64 {
	b = b[:len(a)]
	var sum int64
	for i, x := range a {
		sum += max(x, b[i])
	}
	return sum
}
