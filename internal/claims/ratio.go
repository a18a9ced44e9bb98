package claims

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/bound"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/proof"
	"github.com/truesite/truesite/internal/worst"
)

// groups counts those who need only F1, only F2, and all.
type groups [3]int

func (g groups) agents() int { return g[0] + g[1] + g[2] }

// sizes is a range of problems for the exact worst case.
type sizes struct {
	facilities, agents, sites int
	which                     string
	keep                      func(groups) bool
}

func together(facilities int) sizes {
	return sizes{
		facilities: facilities, agents: 5, sites: facilities + 3,
		which: "who need every facility",
		keep:  func(g groups) bool { return g[2] == g.agents() },
	}
}

func differing(which string, keep func(groups) bool) sizes {
	return sizes{facilities: 2, agents: 4, sites: 4, which: which, keep: keep}
}

var (
	anyNeeds = differing("with any needs", func(groups) bool { return true })
	someBoth = differing("of whom some need both", func(g groups) bool { return g[2] > 0 })
	noneBoth = differing("of whom none needs both", func(g groups) bool { return g[2] == 0 })
)

func (s sizes) String() string {
	return fmt.Sprintf("Exact worst case over all real positions, "+
		"for up to %d agents %s and up to %d sites.", s.agents, s.which, s.sites)
}

func fraction(num, den int) truesite.Ratio {
	return truesite.NewRatio(big.NewRat(int64(num), 1), big.NewRat(int64(den), 1))
}

func (c *checker) worstCase(r catalog.Rule, g groups, sites, facilities int) (worst.Result, error) {
	key := fmt.Sprint(r.Name, g, sites, facilities)
	if result, ok := c.cases.Load(key); ok {
		return result.(worst.Result), nil
	}
	result, err := worst.Solve(c.ctx, worst.Of(r, c.build, g, sites, facilities))
	if err == nil {
		c.cases.Store(key, result)
	}
	return result, err
}

// largest returns the worst ratio in a range. It fails if one is above its
// limit, or above the guarantee that the rule states.
func (c *checker) largest(
	r catalog.Rule, s sizes, limit func(groups) truesite.Ratio,
) (truesite.Ratio, error) {
	most := fraction(1, 1)
	for choice := range multisets([]int{0, 1, 2, 3}, s.agents) { // 3 stands for no agent
		var counts [4]int
		for _, need := range choice {
			counts[need]++
		}
		g := groups(counts[:3])
		for sites := s.facilities; sites <= s.sites && g.agents() > 0 && s.keep(g); sites++ {
			result, err := c.worstCase(r, g, sites, s.facilities)
			if err != nil {
				return most, err
			}
			bar := slices.MinFunc([]truesite.Ratio{limit(g), result.Guarantee}, truesite.Ratio.Cmp)
			if result.Ratio.Cmp(bar) > 0 {
				return most, fmt.Errorf("the groups %v on %d sites reach %v, above %v",
					g, sites, result.Ratio, bar)
			}
			if result.Ratio.Cmp(most) > 0 {
				most = result.Ratio
			}
		}
	}
	return most, nil
}

// within checks a limit that depends on the groups.
func within(name string, s sizes, limit func(groups) truesite.Ratio) check {
	return check{method: s.String(), run: func(c *checker) (string, error) {
		most, err := c.largest(rule(name), s, limit)
		return fmt.Sprint("worst ratio ", most), err
	}}
}

func constant(n int) func(groups) truesite.Ratio {
	return func(groups) truesite.Ratio { return fraction(n, 1) }
}

// tight checks that a limit holds, and is reached.
func tight(name string, s sizes, limit int) check {
	return check{method: s.String(), run: func(c *checker) (string, error) {
		most, err := c.largest(rule(name), s, constant(limit))
		if err != nil {
			return "", err
		}
		return expect(most.Cmp(fraction(limit, 1)) == 0, "worst ratio %v", most)
	}}
}

// impossible checks a family of games, whose bounds must be those of a formula.
func impossible(method string, game func(s int) (g proof.Game, want truesite.Ratio)) check {
	method += " Certified at S = 100, 1,000 and 1,000,000."
	return check{method: method, run: func(c *checker) (string, error) {
		var found truesite.Ratio
		for _, s := range []int{100, 1_000, 1_000_000} {
			g, want := game(s)
			if err := c.certify(g, want); err != nil {
				return "", fmt.Errorf("at S = %d, %w", s, err)
			}
			found = want
		}
		if found.Rat().IsInt() {
			return fmt.Sprint("no rule is below ", found), nil
		}
		return fmt.Sprintf("no rule is below %v, about %s", found, found.Rat().FloatString(6)), nil
	}}
}

// certify checks the bound of a game with two facilities and agents of weight 1.
func (c *checker) certify(g proof.Game, want truesite.Ratio) error {
	g.Facilities = 2
	g.Weights = slices.Repeat([]truesite.Weight{truesite.Person}, len(g.Needs))
	r, err := bound.Solve(c.ctx, g, bound.Options{})
	switch {
	case err != nil:
		return err
	case r.Certificate == nil:
		return errors.New("the search did not finish")
	case r.Low.Cmp(want) != 0:
		return fmt.Errorf("the bound is %v, not %v", r.Low, want)
	}
	return nil
}
