package claims

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/audit"
)

// caveats lists the points at which the paper is incomplete or loose.
func caveats() []claim {
	return []claim{
		{
			name: "Caveat: ties", verdict: Proved,
			statement: "Ties cannot be broken in just any deterministic way: " +
				"a rule that looks at the median's position to do so is manipulable.",
			checks: []check{{
				method: "Audit of that rule and of median, " +
					"with the sites 0, 1, 1 and agents at 0, 0.2, 1.",
				run: looseTies,
			}},
		},
		{
			name: "Caveat: gaps", verdict: Checked,
			statement: "The paper defines no median of an even count, and no site " +
				"for a facility that nobody needs. " +
				"Here they are the lower one, and the free site nearest the other facility.",
			checks: []check{{
				method: fmt.Sprintf("Compared median with rank 2, for %v.", compulsory.with(2, 4)),
				run:    lowerMedian,
			}, {
				method: "Measured the distance between the facilities, " +
					"on the like range where all need only F1.",
				run: unneeded,
			}},
		},
		{
			name: "Caveat: groups", verdict: Proved,
			statement: "Group strategyproofness is the weak kind: a group can lie so that one " +
				"member gains and the others lose nothing.",
			checks: []check{
				manipulable("median", compulsory, audit.Options{Coalition: 2, Strong: true}),
			},
		},
		{
			name: "Caveat: needs", verdict: Proved,
			statement: "Needs must be public: under Mechanism 3 an agent " +
				"can gain by misstating hers.",
			checks: []check{manipulable("median", optional, audit.Options{Needs: true})},
		},
		{
			name: "Caveat: Theorem 5", verdict: Checked,
			statement: "Its proof gives only 15 if nobody needs both, " +
				"which is above 2n+1 for n < 7. " +
				"In truth that case has at most 7, the other 3 + 4w/b, and the " +
				"worst ratio is 2n-1 for n = 2, 3 and 4.",
			checks: []check{
				tight("median", noneBoth, 7),
				within("median", someBoth, func(g groups) truesite.Ratio {
					return fraction(3*g[2]+4*(g[0]+g[1]), g[2])
				}),
				{method: "The same for each n, with any needs.", run: smallCounts},
			},
		},
		{
			name: "Caveat: Theorem 6", verdict: Checked,
			statement: "Its bound of 9 is loose. The ratio of Mechanism 4 is 3 if anyone " +
				"needs both facilities, and otherwise 5.",
			checks: []check{tight("leftmost", someBoth, 3), tight("leftmost", noneBoth, 5)},
		},
	}
}

// unsteadyTies is Mechanism 1 on the sites 0, 1, 1. The pairs (0, 1) and (1, 1) tie
// for any median up to 0.5, and it takes the first from 0.15 on.
type unsteadyTies struct{}

func (unsteadyTies) Place(in *truesite.Instance) (truesite.Outcome, error) {
	median := in.Group().Median()
	if truesite.Unit*15/100 < median && median <= truesite.Unit/2 {
		return truesite.Outcome{Placement: in.Sites()[:2]}, nil
	}
	return truesite.Outcome{Placement: in.Sites()[1:]}, nil
}

func looseTies(c *checker) (string, error) {
	in, err := instance(units(0, 1, 1), 0, truesite.Unit/5, truesite.Unit)
	if err != nil {
		return "", err
	}
	if err := c.audit(in, c.build(rule("median")), audit.Options{}); err != nil {
		return "", err
	}
	err = c.audit(in, unsteadyTies{}, audit.Options{})
	_, found := errors.AsType[lieFound](err)
	return expect(found, "%v, while median is truthful", err)
}

func lowerMedian(c *checker) (string, error) {
	count, err := c.same(compulsory.with(2, 4), rule("median"), ranks(2)[1])
	return fmt.Sprintf("the same in %d instances", count), err
}

func unneeded(c *checker) (string, error) {
	g := compulsory
	g.needs = []truesite.Need{truesite.OnlyFirst}
	count, err := g.every(func(in *truesite.Instance) error {
		out, err := truesite.Place(in, c.build(rule("median")))
		if err != nil {
			return err
		}
		first, sites := out.Placement[0], in.Sites()
		apart := func(s truesite.Site) truesite.Position {
			return max(s.Position-first.Position, first.Position-s.Position)
		}
		i := slices.Index(sites, first)
		nearer := func(s truesite.Site) bool { return apart(s) < apart(out.Placement[1]) }
		if slices.ContainsFunc(slices.Delete(sites, i, i+1), nearer) {
			return errors.New("a free site is nearer to F1 than F2 is")
		}
		return nil
	})
	return fmt.Sprintf("the least in %d instances", count), err
}

func smallCounts(c *checker) (string, error) {
	var figures []string
	ok := true
	for n := 2; n <= 4; n++ {
		s := anyNeeds
		s.keep = func(g groups) bool { return g.agents() == n }
		most, err := c.largest(rule("median"), s, constant(2*n-1))
		if err != nil {
			return "", err
		}
		figures = append(figures, fmt.Sprintf("%v for n = %d", most, n))
		ok = ok && most.Cmp(fraction(2*n-1, 1)) == 0
	}
	return expect(ok, "%s", strings.Join(figures, ", "))
}
