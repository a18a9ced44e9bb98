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
	winners := 0
	for _, m := range group {
		switch s.honest.gains(m.Agent, after) {
		case -1:
			return false
		case +1:
			winners++
		}
	}
	return winners == len(group) || s.Strong && winners > 0
}

// examine returns the lie of the party's members who like an outcome best, if
// it pays them. It is replayed with exactly them, and no falser than it must be.
func (s *attempt) examine(p party, reports []truesite.Position, claims []truesite.Need, after prospect) *finding {
	group := p.draw(func(left, right member) bool {
		return left.Position != right.Position && s.honest.gains(right.Agent, after) > s.honest.gains(left.Agent, after)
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
		if reports[i] = m.Position; !replays() {
			reports[i] = report
		}
		if claims[i] = m.Need; !replays() {
			claims[i] = claim
		}
		told := truesite.Agent{Position: reports[i], Need: claims[i], Weight: m.Weight}
		f.lies = append(f.lies, Lie{m.index, m.Agent, told, s.honest.cost(m.Agent), after.cost(m.Agent)})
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
	stretch := func(l Lie) truesite.Position { d := l.Report.Position - l.Truth.Position; return max(d, -d) }
	return cmp.Or(gain(b).Cmp(gain(a)), decimals(a)-decimals(b), cmp.Compare(stretch(a), stretch(b))) < 0
}
