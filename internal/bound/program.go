package bound

import (
	"context"
	"fmt"

	"github.com/truesite/truesite/internal/lp/sparse"
)

// A program is the linear program of a randomized game.
//
// Variable 0 is the ratio less 1. The others are the probabilities of outcomes
// with a finite ratio, but for one optimal outcome at each profile, which takes
// what they leave. So all zeros is the optimal rule, and the simplex method has
// only to mend the lies that pay under it.
type program struct {
	*network
	sparse.Problem
	optimal     []int        // the outcome of each profile that has no variable
	variables   []int        // of each outcome at each profile, or 0 for none
	constraints []constraint // what each row says
}

// A constraint says what a row of a program stands for.
type constraint struct {
	kind    constraintKind
	profile int
	agent   int    // who might lie
	lie     int    // her other report
	factor  uint64 // for a ratio, the optimum that the row was multiplied by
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
	p := &program{network: n}
	p.addVariables()
	terms := 0
	for profile := range n.profiles {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		first := len(p.Rows)
		p.addLottery(profile)
		for agent := range n.agents {
			p.addLies(profile, agent)
		}
		for _, row := range p.Rows[first:] {
			terms += len(row.Terms)
		}
		if terms > maxTerms {
			return nil, fmt.Errorf("the problem is too large to finish: its linear program has more "+
				"than %d terms; use fewer agents, points or sites", maxTerms)
		}
	}
	return p, nil
}

func (p *program) addVariables() {
	p.Cost = []int64{1}
	p.Hint = []float64{0}
	for profile := range p.profiles {
		optimal := -1
		for o, r := range p.ratiosAt(profile) {
			variable := 0
			if r == one && optimal < 0 {
				optimal = o
			} else if r.finite() {
				variable = len(p.Cost)
				p.Cost = append(p.Cost, 0)
				p.Hint = append(p.Hint, hint(r))
			}
			p.variables = append(p.variables, variable)
		}
		p.optimal = append(p.optimal, optimal)
	}
}

// hint prefers outcomes of a low ratio, also where the worst case is elsewhere.
// That about halves the pivots. Past the cap, all outcomes are simply bad.
func hint(r ratio) float64 {
	const limit = 10
	return min(float64(r.cost)/float64(r.optimum)-1, limit)
}

func (p *program) variablesAt(profile int) []int {
	return p.variables[profile*len(p.outcomes):][:len(p.outcomes)]
}

// add adds a row, unless it holds whatever the variables are.
func (p *program) add(c constraint, row sparse.Row) {
	binding := row.Limit > 0
	for _, t := range row.Terms {
		binding = binding || t.Coefficient < 0
	}
	if binding {
		p.Rows = append(p.Rows, row)
		p.constraints = append(p.constraints, c)
	}
}

// addLottery requires that a profile has a lottery, whose ratio is within the rule's.
func (p *program) addLottery(profile int) {
	total := sparse.Row{Limit: -1}
	var excess sparse.Row
	var optimum uint64
	for o, variable := range p.variablesAt(profile) {
		if variable == 0 {
			continue
		}
		total.Terms = append(total.Terms, sparse.Term{Variable: variable, Coefficient: -1})
		if r := p.ratiosAt(profile)[o]; r != one {
			optimum = r.optimum
			term := sparse.Term{Variable: variable, Coefficient: -int64(r.cost - r.optimum)}
			excess.Terms = append(excess.Terms, term)
		}
	}
	excess.Terms = append(excess.Terms, sparse.Term{Variable: 0, Coefficient: int64(optimum)})
	p.add(constraint{kind: addsUp, profile: profile}, total)
	p.add(constraint{kind: isWithin, profile: profile, factor: optimum}, excess)
}

// addLies requires that no lie of an agent lowers her expected cost at a profile.
func (p *program) addLies(profile, agent int) {
	truth := int(p.reports(profile)[agent])
	costs := p.agents[agent].costs[truth]
	for lie, there := range p.menu(profile, agent) {
		if lie == truth {
			continue
		}
		var row sparse.Row
		p.addExpectedCost(&row, +1, int(there), costs)
		p.addExpectedCost(&row, -1, profile, costs)
		p.add(constraint{kind: isHonest, profile: profile, agent: agent, lie: lie}, row)
	}
}

// addExpectedCost adds sign × the expected cost at a profile to the sum of a row.
func (p *program) addExpectedCost(row *sparse.Row, sign int64, profile int, costs []uint64) {
	base := int64(costs[p.optimal[profile]])
	row.Limit -= sign * base
	for o, variable := range p.variablesAt(profile) {
		if more := int64(costs[o]) - base; variable != 0 && more != 0 {
			row.Terms = append(row.Terms, sparse.Term{Variable: variable, Coefficient: sign * more})
		}
	}
}
