package truesite

import (
	"fmt"

	"github.com/truesite/truesite/internal/bridge"
)

// Anchored is the recommended rule for the largest cost. Its ratio is at most
// 3, and by the paper's Theorem 3 no deterministic strategyproof rule has a
// smaller bound.
//
// To clamp a point to a group is to move it to the nearest point of the group's
// span. If anyone needs every facility, they go on the peak of the anchor
// clamped to those agents. Otherwise the first facility takes the site nearest
// to the anchor clamped to its users, and the second takes the free site nearest
// to the first one's site clamped to its own users.
//
// The left choice wins a tie. The rule is group strategyproof, and takes
// polylogarithmic time.
type Anchored struct {
	// Anchor is a public point. It must not be chosen in the light of the
	// reports. Nil means midway between the first and the last site.
	Anchor *Position
}

func (a Anchored) declare() bridge.Declaration {
	return bridge.Declaration{By: a, DependsOn: bridge.Quantiles}
}

// Place implements [Mechanism].
func (a Anchored) Place(in *Instance) (Outcome, error) {
	if err := in.check(); err != nil {
		return Outcome{}, err
	}
	anchor := in.line.position(0) + in.line.position(len(in.line.slots)-1)
	if a.Anchor != nil {
		if !inRange(*a.Anchor) {
			return Outcome{}, fmt.Errorf("anchor %v is %w: the limit is ±%v",
				*a.Anchor, ErrRange, MaxPosition)
		}
		anchor = 2 * *a.Anchor
	}
	if both := in.Group(All); both.Weight() > 0 {
		return in.together(clamp(anchor, "the anchor", both, in.usersOfAll())), nil
	}
	const users = "the people who need it"
	first := in.firstNeeded()
	second := func(site Position) pivot {
		return clamp(2*site, "the other facility's site", in.Group(first.other()), users)
	}
	return in.inTurn(first, clamp(anchor, "the anchor", in.Group(first), users), second), nil
}

// clamp moves the point x2/2 into the span of g.
func clamp(x2 Position, what string, g Group, who string) pivot {
	first, last := g.Span()
	if x2 < 2*first || x2 > 2*last {
		reason := "the one nearest to " + what + " of " + who + ", since they are all on one side of it"
		return pivotAt(min(max(x2>>1, first), last), g, reason)
	}
	reason := what + ", since it lies within the span of " + who
	return pivot{double: x2, upper: x2, group: g, reason: reason}
}

// Guarantee bounds the ratio for [Max] by 3. For [Sum] it is infinite.
func (Anchored) Guarantee(_ *Instance, objective Objective) Ratio {
	if objective != Max {
		return Ratio{}
	}
	return whole(3)
}
