package truesite

import "github.com/truesite/truesite/internal/bridge"

// Median is the paper's rule for the sum of the costs: its Mechanisms 1 and 3,
// and with one facility the SC-Mechanism.
//
// If anyone needs every facility, they go on the peak of the median of those
// agents, and nobody else has a say. Otherwise the heavier group's facility
// (the first, on a tie) takes the site nearest to that group's median, and the
// other facility takes the free site nearest to the other group's median.
//
// The paper leaves ties open. Here a median is the lower one, and the left
// choice wins. The rule is group strategyproof, and takes polylogarithmic time.
type Median struct{}

func (m Median) declare() bridge.Declaration {
	return bridge.Declaration{By: m, DependsOn: bridge.Quantiles}
}

// Place implements [Mechanism].
func (Median) Place(in *Instance) (Outcome, error) {
	if err := in.check(); err != nil {
		return Outcome{}, err
	}
	if both := in.Group(All); both.Weight() > 0 {
		return in.together(medianOf(both, "the middle one of "+in.usersOfAll())), nil
	}
	return in.byWeight("the middle one of the people who need it"), nil
}

// Guarantee bounds the ratio for [Sum]. If those who need every facility weigh
// b and the others w, it is 3 + 4w/b, or 7 when b is 0; or else the paper's
// 2n + 1 if that is less, where n is the total weight, in units of the lightest
// agent if she weighs less than a [Person]. For [Max] it is 3 on a compulsory
// instance, and otherwise infinite.
func (Median) Guarantee(in *Instance, objective Objective) Ratio {
	if objective != Sum {
		return in.guaranteeWithinSpan(objective)
	}
	bound := whole(7)
	if b := in.Group(All).Weight(); b > 0 {
		bound = threePlusFourTimes(in.Group(OnlyFirst, OnlySecond).Weight(), b)
	}
	return lesser(bound, in.twiceAgentsPlusOne())
}
