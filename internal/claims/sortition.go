package claims

import (
	"math/big"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
)

// sortitionResults lists the statements about sortition.
func sortitionResults() []claim {
	two := street().with(1, 1, 1, 1)
	two.compulsory = true
	three := ring(3, 2).with(1, 1, 2)
	three.compulsory = true
	const everyGroup = "Tried every place and set of needs as the reports of both agents " +
		"and of each, in a draw"
	return []claim{
		{
			name: "Sortition", verdict: Checked,
			statement: "In every draw of sortition and in any space, no group can lie about places " +
				"or needs so that all its members gain. No agent gains in expectation.",
			checks: []check{
				// Unequal weights put the two agents' reports in both orders.
				noGroupGains(fork(1).with(1, 2), everyGroup, inDraw("1"),
					[]int{0}, []int{1}, []int{0, 1}),
				noGroupGains(ring(2, 1).with(1, 1), everyReport+", in expectation",
					inExpectation, alone(2)...),
			},
		},
		{
			name: "Sortition and groups", verdict: Proved,
			statement: "In expectation, rather than draw by draw, a group can gain under sortition. " +
				"One agent can also help another at no loss.",
			checks: []check{
				witness{
					town:    road(1, sitesOn(1, 0, 3, 6)...),
					truths:  []general.Agent{person(1), person(5)},
					reports: []general.Agent{person(3), person(3)},
					costs:   "from 3 to 2 and from 3 to 2",
				}.replay("Sites 0, 3, 6 and agents 1, 5; both report 3.", inExpectation),
				witness{
					town:    road(1, sitesOn(1, 0, 2)...),
					truths:  []general.Agent{person(1), person(2)},
					reports: []general.Agent{person(2), person(2)},
					costs:   "from 1 to 1 and from 1 to 0",
				}.replay("Sites 0, 2 and agents 1, 2; the first reports 2.", inExpectation),
			},
		},
		{
			name: "Sortition's ratio", verdict: Checked,
			statement: "At farthest cost with no strengths, nothing built and sites that suit " +
				"everything, if everyone needs everything the ratio of sortition is at most 3: " +
				"for the sum in expectation, and for the maximum in every draw.",
			checks: []check{expectedSum(two), expectedSum(three), everyMax(two, 3), everyMax(three, 3)},
		},
		{
			name: "Sortition for two", verdict: Checked,
			statement: "With two facilities and any needs, and otherwise the same conditions, " +
				"the expected ratio for the sum is at most 3 + 2t, where a share t of the weight " +
				"needs only one. For the maximum it is at most 5 in every draw.",
			checks: []check{
				expectedSum(street().with(1, 1, 1)),
				everyMax(street().with(1, 1, 1), 5),
			},
		},
	}
}

// expectedSum checks the bound 3 + 2t, which is 3 if everyone needs everything.
func expectedSum(p population) check {
	const method = "Compared the exact expected sum with every placement"
	measure := func(c *checker, in *general.Instance) (ratio, bar truesite.Ratio, _ error) {
		var partial, total truesite.Weight
		for _, a := range in.Agents() {
			total += a.Weight
			if a.Needs != p.everything() {
				partial += a.Weight
			}
		}
		chances, err := inExpectation(c, in)
		sum := mean(chances, func(p general.Placement) general.Cost { return in.Cost(p, truesite.Sum) })
		ratio = truesite.NewRatio(sum, optimum(in, truesite.Sum).Rat())
		bar = truesite.NewRatio(big.NewRat(int64(3*total+2*partial), 1), big.NewRat(int64(total), 1))
		return ratio, bar, err
	}
	return worstRatio(p, method, measure)
}

func everyMax(p population, limit int) check {
	const method = "Compared the maximum of each possible draw with every placement"
	measure := func(c *checker, in *general.Instance) (ratio, bar truesite.Ratio, _ error) {
		chances, err := inExpectation(c, in)
		var most general.Cost
		for _, chance := range chances {
			if cost := in.Cost(chance.Placement, truesite.Max); cost.Cmp(most) > 0 {
				most = cost
			}
		}
		return truesite.NewRatio(most.Rat(), optimum(in, truesite.Max).Rat()), fraction(limit, 1), err
	}
	return worstRatio(p, method, measure)
}
