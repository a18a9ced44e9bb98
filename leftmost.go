package truesite

import "github.com/truesite/truesite/internal/bridge"

// Leftmost is the paper's rule for the largest cost: its Mechanisms 2 and 4,
// and with one facility the MC-Mechanism.
//
// If anyone needs every facility, they go on the peak of the leftmost such
// agent. Otherwise the first facility takes the site nearest to the leftmost
// agent who needs it, and the second does the same among the free sites.
//
// The left choice wins a tie. The rule is group strategyproof, and takes
// polylogarithmic time.
type Leftmost struct{}

func (l Leftmost) declare() bridge.Declaration {
	return bridge.Declaration{By: l, DependsOn: bridge.Quantiles}
}

// Place implements [Mechanism].
func (Leftmost) Place(in *Instance) (Outcome, error) {
	if err := in.check(); err != nil {
		return Outcome{}, err
	}
	leftmost := func(need Need, who string) pivot {
		g := in.Group(need)
		return pivotAt(g.Quantile(0), g, "the leftmost of "+who)
	}
	if in.Group(All).Weight() > 0 {
		return in.together(leftmost(All, in.usersOfAll())), nil
	}
	const users = "the people who need it"
	first := in.firstNeeded()
	return in.inTurn(first, leftmost(first, users), func(Position) pivot {
		return leftmost(first.other(), users)
	}), nil
}

// Guarantee bounds the ratio for [Max]: 3 if anyone needs every facility, and
// otherwise 5, where the paper proves 9. For [Sum] it is infinite.
func (Leftmost) Guarantee(in *Instance, objective Objective) Ratio {
	switch {
	case objective != Max:
		return Ratio{}
	case in.Group(All).Weight() == 0:
		return whole(5)
	}
	return whole(3)
}
