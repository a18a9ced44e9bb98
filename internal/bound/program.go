package bound

import (
	"context"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/lp/sparse"
)

// A program is the linear program of a randomized game.
//
// It ranges over the rules that have every symmetry of the game. That loses
// nothing, since the average of a rule's images is strategyproof, and no worse.
// So only the first of a profile's images has variables and rows of its own.
//
// Variable 0 is the ratio less 1. The others are the probabilities of choices
// with a finite ratio, but for one optimal choice at each profile, which takes
// what they leave. So all zeros is an optimal rule, and the simplex method has
// only to mend the lies that pay under it.
type program struct {
	*network
	sparse.Problem
	group       []symmetry
	draws       []draw       // of each profile
	constraints []constraint // what each row says
}

// A draw is a lottery whose probabilities are variables.
type draw struct {
	choices []choice
	rest    set // the optimal outcomes that share what the choices leave
}

// A choice is some outcomes that symmetry makes equally likely.
type choice struct {
	outcomes set
	variable int // their probability together
}

// A constraint says what a row of a program stands for.
type constraint struct {
	kind    constraintKind
	profile int

	optimum    uint64 // for isWithin, what the ratios were multiplied by
	class      int    // for isHonest, that of the agent who might lie
	truth, lie byte   // and her two reports
}

type constraintKind int

const (
	addsUp   constraintKind = iota // the probabilities are at most 1 together
	isWithin                       // the expected ratio is at most the rule's
	isHonest                       // a lie does not pay
)

// maxTerms keeps a program within about 1 GiB.
const maxTerms = 10_000_000

func newProgram(ctx context.Context, n *network) (*program, error) {
	p := &program{network: n, group: n.symmetries()}
	p.Cost, p.Hint = []int64{1}, []float64{0}
	var firsts []int
	for profile := range n.profiles {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		d, found := p.earlierDraw(profile)
		if !found {
			d = p.newDraw(profile)
			firsts = append(firsts, profile)
		}
		p.draws = append(p.draws, d)
	}

	terms := 0
	for _, profile := range firsts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		start := len(p.Rows)
		p.addLottery(profile)
		for agent := range n.agents {
			p.addLies(profile, agent)
		}
		for _, row := range p.Rows[start:] {
			terms += len(row.Terms)
		}
		if terms > maxTerms {
			return nil, fmt.Errorf("the problem is too large to finish: its linear program has more "+
				"than %d terms; use fewer agents, points or sites", maxTerms)
		}
	}
	return p, nil
}

// earlierDraw returns the draw of a profile that is the image of an earlier one.
func (p *program) earlierDraw(profile int) (d draw, found bool) {
	for _, s := range p.group {
		if earlier := s.profile(p.network, profile); earlier < profile {
			d.rest = s.set(p.draws[earlier].rest)
			for _, c := range p.draws[earlier].choices {
				d.choices = append(d.choices, choice{outcomes: s.set(c.outcomes), variable: c.variable})
			}
			return d, true
		}
	}
	return d, false
}

// newDraw gives a profile its variables.
func (p *program) newDraw(profile int) (d draw) {
	keeping := slices.DeleteFunc(slices.Clone(p.group), func(s symmetry) bool {
		return s.profile(p.network, profile) != profile
	})
	for o, r := range p.ratiosAt(profile) {
		var images set
		for _, s := range keeping {
			images |= only(s.outcomes[o])
		}
		switch {
		case images.first() < o || !r.finite():
		case r == one && d.rest == 0:
			d.rest = images
		default:
			d.choices = append(d.choices, choice{outcomes: images, variable: len(p.Cost)})
			p.Cost = append(p.Cost, 0)
			p.Hint = append(p.Hint, hint(r))
		}
	}
	return d
}

// hint prefers outcomes of a low ratio, also where the worst case is elsewhere.
// That about halves the pivots. Past the cap, all outcomes are simply bad.
func hint(r ratio) float64 {
	const limit = 10
	return min(float64(r.cost)/float64(r.optimum)-1, limit)
}

// add adds a row, unless it holds whatever the variables are.
func (p *program) add(c constraint, row sparse.Row) {
	row.Terms = slices.DeleteFunc(row.Terms, func(t sparse.Term) bool { return t.Coefficient == 0 })
	negative := func(t sparse.Term) bool { return t.Coefficient < 0 }
	if row.Limit > 0 || slices.ContainsFunc(row.Terms, negative) {
		p.Rows = append(p.Rows, row)
		p.constraints = append(p.constraints, c)
	}
}

// addTerm adds a multiple of a variable to the sum of a row.
func addTerm(row *sparse.Row, coefficient int64, variable int) {
	i := slices.IndexFunc(row.Terms, func(t sparse.Term) bool { return t.Variable == variable })
	if i < 0 {
		i = len(row.Terms)
		row.Terms = append(row.Terms, sparse.Term{Variable: variable})
	}
	row.Terms[i].Coefficient += coefficient
}

// addLottery requires that a profile has a lottery, whose ratio is within the rule's.
func (p *program) addLottery(profile int) {
	total := sparse.Row{Limit: -1}
	var excess sparse.Row
	var optimum uint64
	for _, c := range p.draws[profile].choices {
		addTerm(&total, -1, c.variable)
		if r := p.ratiosAt(profile)[c.outcomes.first()]; r != one {
			optimum = r.optimum
			addTerm(&excess, -int64(r.cost-r.optimum), c.variable)
		}
	}
	addTerm(&excess, int64(optimum), 0)
	p.add(constraint{kind: addsUp, profile: profile}, total)
	p.add(constraint{kind: isWithin, profile: profile, optimum: optimum}, excess)
}

// addLies requires that no lie of an agent lowers her expected cost at a profile.
func (p *program) addLies(profile, agent int) {
	c := constraint{
		kind:    isHonest,
		profile: profile,
		class:   p.agents[agent].class,
		truth:   p.reports(profile)[agent],
	}
	costs := p.agents[agent].costs[c.truth]
	for lie, there := range p.menu(profile, agent) {
		c.lie = byte(lie)
		var row sparse.Row
		p.draws[there].addExpectedCost(&row, +1, costs)
		p.draws[profile].addExpectedCost(&row, -1, costs)
		p.add(c, row)
	}
}

// addExpectedCost adds sign × the expected cost to the sum of a row. It takes the
// costs times maxSymmetries, which keeps the mean of a choice whole.
func (d draw) addExpectedCost(row *sparse.Row, sign int64, costs []uint64) {
	mean := func(outcomes set) (sum int64) {
		for o := range outcomes.each {
			sum += int64(costs[o])
		}
		return sum * int64(maxSymmetries/outcomes.size())
	}
	base := mean(d.rest)
	row.Limit -= sign * base
	for _, c := range d.choices {
		addTerm(row, sign*(mean(c.outcomes)-base), c.variable)
	}
}
