package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// A Move is a step that has been checked, with what it saw.
type Move struct {
	Step
	Here, There  int       // the entries of Profile and of Because
	Agent        int       // who could lie, if the step has a Because
	Had, Against []Outcome // what Profile and Because had before the step
	Left         []Outcome // what Profile has after it
	Inner        []Move    // for Suppose
}

// Replay checks the refutation of a certificate, and returns its moves.
func Replay(ctx context.Context, c Certificate) ([]Move, error) {
	k, err := newChecker(c)
	if err != nil {
		return nil, err
	}
	return k.replay(ctx, c.Refutation)
}

// A refuter follows a refutation.
type refuter struct {
	*checker
	left map[int][]Outcome // for each entry that was looked at
}

func (k *checker) replay(ctx context.Context, steps []Step) ([]Move, error) {
	return refuter{checker: k, left: map[int][]Outcome{}}.refute(ctx, steps)
}

// look returns the entry of a profile, and the outcomes that it has left.
func (r refuter) look(p Profile) (entry int, left []Outcome, err error) {
	entry, err = r.find(p)
	if err != nil {
		return 0, nil, err
	}
	if _, seen := r.left[entry]; !seen {
		optimum := r.optimum(p)
		r.left[entry] = slices.DeleteFunc(slices.Clone(r.all), func(o Outcome) bool {
			return r.compare(r.objective(p, o), optimum) >= 0
		})
	}
	return entry, r.left[entry], nil
}

// refute checks that the steps end in a contradiction, and then forgets them.
func (r refuter) refute(ctx context.Context, steps []Step) ([]Move, error) {
	var moves []Move
	for i, step := range steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		m, err := r.apply(ctx, step)
		if err != nil {
			return nil, fmt.Errorf("step %d: %w", i+1, err)
		}
		moves = append(moves, m)
	}
	if moves == nil || len(moves[len(moves)-1].Left) > 0 {
		return nil, errors.New("it does not end in a contradiction")
	}
	for _, m := range slices.Backward(moves) {
		r.left[m.Here] = m.Had
	}
	return moves, nil
}

func (r refuter) apply(ctx context.Context, step Step) (m Move, err error) {
	m.Step = step
	m.Here, m.Had, err = r.look(step.Profile)
	if err != nil {
		return m, err
	}
	if err := r.checkPlacements(step.Remove); err != nil {
		return m, err
	}
	switch {
	case step.Suppose != nil && len(step.Remove) == 1 && step.Because == nil:
		r.left[m.Here] = step.Remove
		m.Inner, err = r.refute(ctx, step.Suppose)
	case step.Suppose != nil:
		err = errors.New("a supposition takes one outcome, and no other profile")
	case len(step.Remove) > 0 || step.Because != nil:
		err = r.justify(&m)
	}
	m.Left = slices.DeleteFunc(slices.Clone(m.Had), func(o Outcome) bool {
		return index(step.Remove, o) >= 0
	})
	r.left[m.Here] = m.Left
	return m, err
}

// justify checks that each outcome that a move removes would let a lie pay.
func (r refuter) justify(m *Move) (err error) {
	m.There, m.Against, err = r.look(m.Because)
	if err != nil {
		return err
	}
	m.Agent, err = liar(m.Profile, m.Because)
	if err != nil {
		return err
	}
	x, y := m.Profile[m.Agent], m.Because[m.Agent]
	for _, o := range m.Remove {
		for _, p := range m.Against {
			honestAtX := r.Cost(m.Agent, x, o) <= r.Cost(m.Agent, x, p)
			honestAtY := r.Cost(m.Agent, y, p) <= r.Cost(m.Agent, y, o)
			if honestAtX && honestAtY {
				return fmt.Errorf("nobody gains by a lie if %v has %v and %v has %v",
					m.Profile, o, m.Because, p)
			}
		}
	}
	return nil
}
