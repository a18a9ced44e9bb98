package worst

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
)

var errSeesMore = errors.New("the mechanism sees more than cells")

// nudges are the multiples of the typical layout that are tried, the most readable
// first: none, then a thousandth of a unit down to the least step of a position.
var nudges = []truesite.Position{0, 1e6, 1e5, 1e4, 1e3, 100, 10, 1}

// witness turns a candidate into an instance, and replays it.
//
// A program's optimum may lie on the edge of its profile, where a tie goes the
// other way. Adding a little of the typical layout moves it inside.
func (s *space) witness(c candidate, r *Result) error {
	p, typical := s.profile(max(c.number, 0)), s.layouts[c.spacing]
	corner := s.corner(c)
	for _, nudge := range nudges {
		sites := slices.Clone(typical.sites)
		for i := range sites {
			sites[i].Position = corner.site(i) + nudge*sites[i].Position
		}
		var err error
		r.Witness, r.Anchor, err = s.instance(p, sites, func(group, cell int) truesite.Position {
			return corner.point(group, cell) + nudge*typical.inside[cell]
		})
		if err != nil {
			return err
		}
		if r.Replayed, r.Guarantee, err = s.replay(r.Witness, r.Anchor); err != nil {
			return err
		}
		switch {
		case r.Replayed.Cmp(r.Ratio) > 0 && r.Complete:
			return fmt.Errorf("a witness is worse than the worst case, so %w", errSeesMore)
		case r.Replayed.Cmp(r.Ratio) >= 0:
			r.Ratio = r.Replayed
			return nil
		case nudge > 0 && near(r.Replayed, r.Ratio) || nudge == 1 && r.Ratio.IsInf():
			return nil
		}
	}
	return fmt.Errorf("no witness replays to the worst case, so %w", errSeesMore)
}

// near reports whether a is within 0.05% of b, which is larger.
func near(a, b truesite.Ratio) bool {
	return !b.IsInf() && new(big.Rat).Quo(a.Rat(), b.Rat()).Cmp(big.NewRat(9995, 10000)) >= 0
}

func (s *space) replay(
	in *truesite.Instance, anchor *truesite.Position,
) (ratio, guarantee truesite.Ratio, _ error) {
	d, err := truesite.Decide(in, s.Mechanism(anchor), s.Objective)
	if err != nil || !s.randomized {
		return d.Ratio, d.Guarantee, err
	}
	chances, err := truesite.Distribution(in, s.Mechanism(anchor))
	if err != nil {
		return ratio, guarantee, err
	}
	expected := in.ExpectedCost(chances, s.Objective)
	return truesite.NewRatio(expected, d.OptimumCost.Rat()), d.Guarantee, nil
}

// A corner is the optimum of a program, in the smallest whole numbers.
type corner struct {
	program *program
	x       []int64
	divisor int64
}

func (s *space) corner(c candidate) corner {
	k := corner{program: s.variables(c.clusters), x: c.x}
	common := new(big.Int)
	for i := range s.Sites {
		common.GCD(nil, nil, common, big.NewInt(k.value(k.program.site(i))))
	}
	for i := range c.clusters {
		common.GCD(nil, nil, common, big.NewInt(k.value(k.program.position(i))))
	}
	k.divisor = max(common.Int64(), 1)
	return k
}

func (k corner) value(f form) (sum int64) {
	for i, x := range k.x {
		sum += f[i] * x
	}
	return sum
}

func (k corner) position(f form) truesite.Position {
	return truesite.Position(2*k.value(f)/k.divisor) * truesite.Unit / 2
}

func (k corner) site(i int) truesite.Position { return k.position(k.program.site(i)) }

// point returns where a cluster stands. The anchor is in no program, and stands on a border.
func (k corner) point(group, cell int) truesite.Position {
	p := k.program
	for i, c := range p.clusters {
		if int(c.need) == group && c.cell == cell {
			return k.position(p.position(i))
		}
	}
	return k.position(p.point(p.borders[min(cell, len(p.borders)-1)]))
}
