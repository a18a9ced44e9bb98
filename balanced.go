package truesite

import (
	"sort"

	"github.com/truesite/truesite/internal/bridge"
	"github.com/truesite/truesite/internal/exact"
)

// Balanced is the recommended rule for the sum of the costs. Its ratio is at
// most 7, and no deterministic strategyproof rule has a smaller bound.
//
// Let b be the weight of the agents who need both facilities, and W and w the
// larger and the smaller weight of the two groups who need only one.
//
// If b < W, the heavier group's facility (the first, on a tie) takes the site
// nearest to that group's median. The other facility takes the free site
// nearest to the median of everyone who needs it.
//
// If b ≥ W, everyone votes for her favourite pair of adjacent sites, with the
// first facility on the left. The heavier group's votes are scaled by w/W, so
// that the two groups cancel, and the lower weighted median of the votes wins.
//
// On a compulsory instance this is [Median]. The left choice wins a tie. The
// rule is group strategyproof, and takes polylogarithmic time.
type Balanced struct{}

func (b Balanced) declare() bridge.Declaration {
	return bridge.Declaration{By: b, DependsOn: bridge.Quantiles}
}

// Place implements [Mechanism].
func (Balanced) Place(in *Instance) (Outcome, error) {
	if err := in.check(); err != nil {
		return Outcome{}, err
	}
	switch {
	case in.Compulsory():
		return Median{}.Place(in)
	case in.Group(All).Weight() < in.Group(in.heavier()).Weight():
		return in.byWeight("the middle one of all who need it"), nil
	}
	return in.vote(), nil
}

// Guarantee bounds the ratio for [Sum]: 3 + 4W/b when b ≥ W, and otherwise 7;
// or else 2n + 1 if that is less, as for [Median]. For [Max] it is 3 on a
// compulsory instance, and otherwise infinite.
func (Balanced) Guarantee(in *Instance, objective Objective) Ratio {
	if objective != Sum {
		return in.guaranteeWithinSpan(objective)
	}
	b, heavy := in.Group(All).Weight(), in.Group(in.heavier()).Weight()
	bound := whole(7)
	if b >= heavy {
		bound = threePlusFourTimes(heavy, b)
	}
	return lesser(bound, in.twiceAgentsPlusOne())
}

// vote holds the vote on adjacent pairs. To stay whole, every vote counts W
// times, and those of the heavier group w times.
func (in *Instance) vote() Outcome {
	l, heavier := in.line, in.heavier()
	heavy, light := in.Group(heavier).Weight(), in.Group(heavier.other()).Weight()
	scale := [needCount]Weight{heavy, heavy, heavy}
	scale[heavier] = light

	// Each group ranks the pairs by the slots in them that it would use.
	m := len(l.slots)
	ballots := [needCount]windows{
		All:        l.windows(),
		OnlyFirst:  {slots: l.slots[:m-1], k: 1, taken: m - 1},
		OnlySecond: {slots: l.slots[1:], k: 1, taken: m - 1},
	}
	upTo := func(j int) (votes exact.Int128) {
		if j < 0 {
			return votes
		}
		for need := range needCount {
			voters := in.Group(need).WeightUpTo(ballots[need].zone(j).High)
			votes = votes.Plus(exact.Product(voters, scale[need]))
		}
		return votes
	}
	total := upTo(m - 2)
	majority := func(j int) int {
		votes := upTo(j)
		return votes.Plus(votes).Cmp(total)
	}
	j := sort.Search(m-2, func(j int) bool { return majority(j) >= 0 })
	unscaled := func(votes exact.Int128) Weight { return Weight(votes.Over(int64(heavy))) }

	step := Step{
		Facilities: All,
		Reason: "the middle one of everyone's votes for a pair of neighbouring sites, " +
			"in which the two groups who need only one facility count equally",
		Zone:   ballots[All].zone(j),
		Voted:  true,
		Left:   unscaled(upTo(j - 1)),
		Within: unscaled(upTo(j).Minus(upTo(j - 1))),
		Right:  unscaled(total.Minus(upTo(j))),
	}
	if light == 0 {
		step.Reason = "the middle one of the votes for a pair of neighbouring sites " +
			"by the people who need both; the one other group has no counterpart " +
			"to balance it, and does not count"
	}
	upper := sort.Search(m-2, func(j int) bool { return majority(j) > 0 })
	if ballots[All].differ(j, upper) {
		step.Ties = append(step.Ties, tieHalf)
	}
	l.noteNameTie(&step, j, j+1, -1)
	return Outcome{Placement: l.placement(j), Steps: []Step{step}}
}
