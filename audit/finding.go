package audit

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
)

// A finding is a profitable lie that has been replayed.
type finding struct {
	lies  []Lie
	after prospect
}

// pays reports whether an outcome is worth a lie to a group.
func (s *search) pays(group []member, after prospect) bool {
	return s.Options.pays(len(group), func(i int) int { return s.honest.gains(group[i].Agent, after) })
}

// examine returns the lie of the party's members who like an outcome best, if
// it pays them. It is replayed with exactly them, and no falser than it must be.
func (s *attempt) examine(
	p party, reports []truesite.Position, claims []truesite.Need, after prospect,
) *finding {
	group := p.draw(func(left, right member) bool {
		return left.Position != right.Position &&
			s.honest.gains(right.Agent, after) > s.honest.gains(left.Agent, after)
	})
	if !s.pays(group, after) {
		return nil
	}
	reports, claims = slices.Clone(reports), slices.Clone(claims)
	replays := func() bool {
		again, err := s.try(group, reports, claims)
		return err == nil && again.equal(after)
	}
	if !replays() {
		return nil
	}
	f := &finding{after: after}
	for i, m := range group {
		report, claim := reports[i], claims[i]
		reports[i] = m.Position
		if !replays() {
			reports[i] = report
		}
		claims[i] = m.Need
		if !replays() {
			claims[i] = claim
		}
		lie := Lie{
			Index:     m.index,
			Truth:     m.Agent,
			Report:    truesite.Agent{Position: reports[i], Need: claims[i], Weight: m.Weight},
			Cost:      s.honest.cost(m.Agent),
			CostAfter: after.cost(m.Agent),
		}
		if claims[i] == leaves {
			lie.Left, lie.Report = true, truesite.Agent{Position: m.Position, Need: m.Need}
		}
		f.lies = append(f.lies, lie)
	}
	slices.SortFunc(f.lies, func(a, b Lie) int { return a.Index - b.Index })
	return f
}

// better compares the lies of single agents: by gain, and then by how simply
// they are told.
func (f *finding) better(than *finding) bool {
	a, b := f.lies[0], than.lies[0]
	gain := func(l Lie) *big.Rat { return new(big.Rat).Sub(l.Cost, l.CostAfter) }
	decimals := func(l Lie) int {
		n, _ := axis.Rat(l.Report.Position).FloatPrec()
		return n
	}
	shift := func(l Lie) truesite.Position {
		return max(l.Report.Position-l.Truth.Position, l.Truth.Position-l.Report.Position)
	}
	return cmp.Or(
		gain(b).Cmp(gain(a)),
		cmp.Compare(decimals(a), decimals(b)),
		cmp.Compare(shift(a), shift(b))) < 0
}
