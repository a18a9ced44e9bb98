package claims

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/truesite/truesite/general"
)

// A prospect gives the outcomes that an agent has to reckon with.
type prospect func(*checker, *general.Instance) ([]general.Chance, error)

func underMajority(c *checker, in *general.Instance) ([]general.Chance, error) {
	return c.certain(in, c.majority)
}

func inDraw(seed string) prospect {
	return func(c *checker, in *general.Instance) ([]general.Chance, error) {
		return c.certain(in, c.sortition(seed))
	}
}

func inExpectation(c *checker, in *general.Instance) ([]general.Chance, error) {
	return c.sortition("").Distribution(c.ctx, in)
}

func (c *checker) certain(in *general.Instance, m general.Mechanism) ([]general.Chance, error) {
	out, err := general.Place(c.ctx, in, m)
	return []general.Chance{{Placement: out.Placement, Probability: big.NewRat(1, 1)}}, err
}

// mean returns the expectation of a cost.
func mean(chances []general.Chance, cost func(general.Placement) general.Cost) *big.Rat {
	sum := new(big.Rat)
	for _, c := range chances {
		term := cost(c.Placement).Rat()
		sum.Add(sum, term.Mul(term, c.Probability))
	}
	return sum
}

func expectedCost(in *general.Instance, agent int, chances []general.Chance) *big.Rat {
	return mean(chances, func(p general.Placement) general.Cost { return in.AgentCost(agent, p) })
}

// gains reports whether an agent truly pays less after than before.
func gains(in *general.Instance, agent int, before, after []general.Chance) bool {
	if len(before) == 1 && len(after) == 1 { // needs no fractions
		return gainsBetween(in, agent, before[0].Placement, after[0].Placement)
	}
	return expectedCost(in, agent, after).Cmp(expectedCost(in, agent, before)) < 0
}

func gainsBetween(in *general.Instance, agent int, before, after general.Placement) bool {
	return in.AgentCost(agent, after).Cmp(in.AgentCost(agent, before)) < 0
}

// noGroupGains checks that no report makes every member of any of the groups gain.
func noGroupGains(p population, method string, outcome prospect, groups ...[]int) check {
	return onEvery(p, method, "no lie", func(c *checker, in *general.Instance) error {
		before, err := outcome(c, in)
		for _, group := range groups {
			if err != nil {
				break
			}
			err = p.misreports(in, group, func(lie *general.Instance) error {
				after, err := outcome(c, lie)
				for _, agent := range group {
					if err != nil || !gains(in, agent, before, after) {
						return err
					}
				}
				return fmt.Errorf("a lie pays for the agents %v", group)
			})
		}
		return err
	})
}

// A witness is an instance in which the first few agents lie.
type witness struct {
	town
	truths, reports []general.Agent
	costs           string // what the lie must do to the liars' true costs
}

// replay checks that a lie does what its witness says.
func (w witness) replay(method string, outcome prospect) check {
	return onOne(w.town, w.truths, method, func(c *checker, in *general.Instance) (string, error) {
		before, err := outcome(c, in)
		lie := in
		for i := 0; err == nil && i < len(w.reports); i++ {
			lie, err = lie.WithReport(i, w.row(w.reports[i].Place), w.reports[i].Needs)
		}
		if err != nil {
			return "", err
		}
		after, err := outcome(c, lie)
		if err != nil {
			return "", err
		}
		var changes []string
		for i := range w.reports {
			from, to := expectedCost(in, i, before), expectedCost(in, i, after)
			changes = append(changes, "from "+from.RatString()+" to "+to.RatString())
		}
		costs := strings.Join(changes, " and ")
		return expect(costs == w.costs, "the true cost goes %s", costs)
	})
}
