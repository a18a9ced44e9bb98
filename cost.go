package truesite

import (
	"fmt"
	"math/big"

	"github.com/truesite/truesite/internal/exact"
)

// An Objective is what the planner wants to keep small.
type Objective int

// The objectives.
const (
	Sum Objective = iota // the total of the agents' costs, each times her weight
	Max                  // the largest cost of any agent
)

// String returns "sum" or "max".
func (o Objective) String() string {
	switch o {
	case Sum:
		return "sum"
	case Max:
		return "max"
	}
	return fmt.Sprintf("Objective(%d)", int(o))
}

func (o Objective) check() error {
	if o != Sum && o != Max {
		return fmt.Errorf("unknown %v: use Sum or Max", o)
	}
	return nil
}

// combine returns the cost of two sets of agents together.
func (o Objective) combine(a, b Cost) Cost {
	switch {
	case o == Sum:
		return Cost{a.n.Plus(b.n)}
	case a.Cmp(b) < 0:
		return b
	}
	return a
}

// A Cost is the exact value of an objective. Costs can be compared with ==.
type Cost struct{ n exact.Int128 }

// Cmp returns -1, 0 or +1 as c is less than, equal to or greater than d.
func (c Cost) Cmp(d Cost) int { return c.n.Cmp(d.n) }

// Rat returns the cost as a fraction.
func (c Cost) Rat() *big.Rat {
	return new(big.Rat).SetFrac(c.n.Big(), exact.Product(Unit, Person).Big())
}

// String returns the exact decimal, without trailing zeros.
func (c Cost) String() string { return pointed(c.n.Big().String(), positionDecimals+weightDecimals) }

// MarshalJSON writes the exact decimal as a JSON number.
func (c Cost) MarshalJSON() ([]byte, error) { return []byte(c.String()), nil }

// Cost returns the value of an objective when the facilities stand at p. It
// takes time logarithmic in the number of agents.
func (in *Instance) Cost(p Placement, objective Objective) Cost {
	var total Cost
	for need := range needCount {
		lo, hi := p.reach(need)
		total = objective.combine(total, in.Group(need).cost(objective, lo, hi))
	}
	return total
}

// Cost returns the agent's distance to the farthest facility that she needs.
func (a Agent) Cost(p Placement) Position {
	lo, hi := p.reach(a.Need)
	return max(hi-a.Position, a.Position-lo)
}

// reach returns the first and last position of the facilities that a need covers.
func (p Placement) reach(need Need) (lo, hi Position) {
	switch {
	case len(p) == 0:
		return 0, 0
	case len(p) == 2 && need == OnlyFirst:
		p = p[:1]
	case len(p) == 2 && need == OnlySecond:
		p = p[1:]
	}
	lo, hi = p[0].Position, p[0].Position
	for _, s := range p[1:] {
		lo, hi = min(lo, s.Position), max(hi, s.Position)
	}
	return lo, hi
}
