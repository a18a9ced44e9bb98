package proof

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
)

type checker struct {
	Certificate
	all      []Outcome
	num, den *big.Int // the bound; den is 0 if it is infinite
}

func newChecker(c Certificate) (*checker, error) {
	if err := cmp.Or(c.CheckFormat(), c.Check()); err != nil {
		return nil, err
	}
	k := &checker{c, c.outcomes(), big.NewInt(1), new(big.Int)}
	if bound := c.Ratio().Rat(); bound != nil {
		k.num, k.den = bound.Num(), bound.Denom()
	} else if c.Bound != "inf" {
		return nil, fmt.Errorf("the bound %q is not a fraction", c.Bound)
	}
	return k, nil
}

// Verify checks both sides of a certificate.
func Verify(c Certificate) error {
	k, err := newChecker(c)
	if err != nil {
		return err
	}
	if err := k.checkTable(); err != nil {
		return fmt.Errorf("the table is wrong: %w", err)
	}
	if _, err := k.refute(c.Refutation, state{}); err != nil {
		return fmt.Errorf("the refutation is wrong: %w", err)
	}
	return nil
}

// compare returns the sign of an outcome's ratio at a profile, minus the bound.
func (k *checker) compare(p Profile, o Outcome) int {
	cost := k.objective(p, o)
	least := cost
	for _, rival := range k.all {
		if c := k.objective(p, rival); c.Cmp(least) < 0 {
			least = c
		}
	}
	if cost.Sign() == 0 { // 0/0 is 1
		return k.den.Cmp(k.num)
	}
	return new(big.Int).Mul(cost, k.den).Cmp(new(big.Int).Mul(least, k.num))
}

func contains(outcomes []Outcome, o Outcome) bool {
	return slices.ContainsFunc(outcomes, func(p Outcome) bool { return slices.Equal(o, p) })
}

func (k *checker) checkTable() error {
	n, points := len(k.Needs), len(k.Grid)
	strides := slices.Repeat([]int{1}, n+1)
	for i := n - 1; i >= 0; i-- {
		strides[i] = strides[i+1] * points
	}
	if len(k.Table) != strides[0] {
		return fmt.Errorf("it has %d entries for %d profiles", len(k.Table), strides[0])
	}
	invalid := func(o int) bool { return o < 0 || o >= len(k.Outcomes) || !contains(k.all, k.Outcomes[o]) }
	if i := slices.IndexFunc(k.Table, invalid); i >= 0 {
		return fmt.Errorf("entry %d is not a placement on the sites", i)
	}
	p := make(Profile, n)
	for number, entry := range k.Table {
		honest := k.Outcomes[entry]
		for i := range p {
			digit := number / strides[i+1] % points
			p[i] = k.Grid[digit]
			cost := k.Cost(i, p[i], honest)
			for lie := range points {
				if k.Cost(i, p[i], k.Outcomes[k.Table[number+(lie-digit)*strides[i+1]]]) < cost {
					return fmt.Errorf("at entry %d, agent %d gains by reporting %v", number, i+1, k.Grid[lie])
				}
			}
		}
		if k.compare(p, honest) > 0 {
			return fmt.Errorf("at the profile %v its ratio is above the bound", p)
		}
	}
	return nil
}

// A state holds the outcomes that are left at the profiles that were looked at.
type state map[string][]Outcome

func (k *checker) left(s state, p Profile) ([]Outcome, error) {
	key := fmt.Sprint(p)
	if outcomes, ok := s[key]; ok {
		return outcomes, nil
	}
	if len(p) != len(k.Needs) || slices.ContainsFunc(p, func(x truesite.Position) bool { return !slices.Contains(k.Grid, x) }) {
		return nil, fmt.Errorf("%v is not a profile on the grid", p)
	}
	s[key] = slices.DeleteFunc(slices.Clone(k.all), func(o Outcome) bool { return k.compare(p, o) >= 0 })
	return s[key], nil
}

// A Move is a step that has been checked, with what it saw.
type Move struct {
	Step
	Agent        int       // who could lie, if the step has a Because
	Had, Against []Outcome // what Profile and Because had before the step
	Left         []Outcome // what Profile has after it
	Inner        []Move    // for Suppose
}

// Replay checks the refutation of a certificate, and returns its moves.
func Replay(c Certificate) ([]Move, error) {
	k, err := newChecker(c)
	if err != nil {
		return nil, err
	}
	return k.refute(c.Refutation, state{})
}

func (k *checker) refute(steps []Step, s state) ([]Move, error) {
	var moves []Move
	for i, step := range steps {
		m, err := k.apply(step, s)
		if err != nil {
			return nil, fmt.Errorf("step %d: %w", i+1, err)
		}
		moves = append(moves, m)
	}
	if moves == nil || len(moves[len(moves)-1].Left) > 0 {
		return nil, errors.New("it does not end in a contradiction")
	}
	return moves, nil
}

func (k *checker) apply(step Step, s state) (m Move, err error) {
	m.Step = step
	if m.Had, err = k.left(s, step.Profile); err != nil {
		return m, err
	}
	for _, o := range step.Remove {
		if !contains(k.all, o) {
			return m, fmt.Errorf("%v is not a placement on the sites", o)
		}
	}
	switch {
	case step.Suppose != nil && len(step.Remove) == 1 && step.Because == nil:
		supposed := maps.Clone(s)
		supposed[fmt.Sprint(step.Profile)] = step.Remove
		m.Inner, err = k.refute(step.Suppose, supposed)
	case step.Suppose != nil:
		err = errors.New("a supposition takes one outcome, and no other profile")
	case len(step.Remove) > 0:
		err = k.justify(&m, s)
	}
	m.Left = slices.DeleteFunc(slices.Clone(m.Had), func(o Outcome) bool { return contains(step.Remove, o) })
	s[fmt.Sprint(step.Profile)] = m.Left
	return m, err
}

// justify checks that each outcome that a move removes would let a lie pay.
func (k *checker) justify(m *Move, s state) (err error) {
	if m.Against, err = k.left(s, m.Because); err != nil {
		return err
	}
	differences := 0
	for i := range m.Profile {
		if m.Profile[i] != m.Because[i] {
			m.Agent, differences = i, differences+1
		}
	}
	if differences != 1 {
		return fmt.Errorf("%v and %v do not differ in exactly one report", m.Profile, m.Because)
	}
	for _, o := range m.Remove {
		for _, p := range m.Against {
			if k.compatible(m.Agent, m.Profile[m.Agent], m.Because[m.Agent], o, p) {
				return fmt.Errorf("nobody gains by a lie if %v has %v and %v has %v", m.Profile, o, m.Because, p)
			}
		}
	}
	return nil
}
