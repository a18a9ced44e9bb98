package general

import (
	"context"
	"errors"
	"slices"

	"github.com/truesite/truesite"
)

// A builtIn is one of this package's rules, or a type that embeds one.
type builtIn interface{ rule() Mechanism }

func (m Majority) rule() Mechanism  { return m }
func (s Sortition) rule() Mechanism { return s }
func (o Optimal) rule() Mechanism   { return o }

// promises returns the distribution and the guarantee of a mechanism that has
// chosen p. It leaves out what comes from an embedded rule that chooses otherwise.
func promises(
	ctx context.Context, in *Instance, m Mechanism, objective truesite.Objective, p Placement,
) ([]Chance, truesite.Ratio, error) {
	chances, guarantee, err := stated(ctx, in, m, objective)
	b, ok := m.(builtIn)
	if err != nil || !ok || b.rule() == m {
		return chances, guarantee, err
	}
	embedded, err := b.rule().Place(ctx, in)
	if err != nil || slices.Equal(embedded.Placement, p) {
		return chances, guarantee, err
	}
	itsChances, itsGuarantee, err := stated(ctx, in, b.rule(), objective)
	if slices.EqualFunc(chances, itsChances, sameChance) {
		chances = nil
	}
	if guarantee.Cmp(itsGuarantee) == 0 {
		guarantee = truesite.Ratio{}
	}
	return chances, guarantee, err
}

// stated returns what a mechanism's optional methods say. The distribution is nil
// if there is none, or it is too large.
func stated(
	ctx context.Context, in *Instance, m Mechanism, objective truesite.Objective,
) (chances []Chance, guarantee truesite.Ratio, err error) {
	if lottery, ok := m.(Randomized); ok {
		chances, err = lottery.Distribution(ctx, in)
		if errors.Is(err, ErrTooLarge) {
			chances, err = nil, nil
		}
	}
	if g, ok := m.(guarantor); ok && err == nil {
		guarantee, err = g.Guarantee(ctx, in, objective)
	}
	return chances, guarantee, err
}

type guarantor interface {
	Guarantee(context.Context, *Instance, truesite.Objective) (truesite.Ratio, error)
}

func sameChance(a, b Chance) bool {
	return slices.Equal(a.Placement, b.Placement) &&
		a.Probability != nil && a.Probability.Cmp(b.Probability) == 0
}
