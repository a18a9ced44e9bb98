package worst

import (
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/lp"
)

// An outcome gives the sites of the first and the last facility.
type outcome struct{ first, last int }

// reach returns the outer sites of the facilities that a need covers.
func (o outcome) reach(need truesite.Need) pair {
	switch need {
	case truesite.OnlyFirst:
		return pair{o.first, o.first}
	case truesite.OnlySecond:
		return pair{o.last, o.last}
	}
	return pair{min(o.first, o.last), max(o.first, o.last)}
}

// A draw is what the mechanism does on a profile: outcomes, with odds out of a total.
type draw struct {
	outcomes []outcome
	odds     []int64
	total    int64

	// If conditional is set, that holds only where the site of the first
	// facility has this spacing.
	conditional bool
	spacing     spacing
}

func (l layout) outcome(p truesite.Placement) outcome {
	return outcome{first: slices.Index(l.sites, p[0]), last: slices.Index(l.sites, p[len(p)-1])}
}

func (s *space) typical(p profile, l layout) (*truesite.Instance, *truesite.Position, error) {
	return s.instance(p, l.sites, func(_, cell int) truesite.Position { return l.inside[cell] })
}

// A code packs the outcomes of a deterministic rule under both spacings, a byte
// for each, and is never 0.
type code uint32

// siteBits holds the index of a site.
const siteBits = 4

func newCode(outcomes [2]outcome) code {
	c := code(1)
	for _, o := range slices.Backward(outcomes[:]) {
		c = (c<<siteBits|code(o.first))<<siteBits | code(o.last)
	}
	return c
}

func (c code) outcome(l spacing) outcome {
	const site = 1<<siteBits - 1
	c >>= 2 * siteBits * l
	return outcome{first: int(c >> siteBits & site), last: int(c & site)}
}

// spacingMatters is true for one rule. Where nobody needs both facilities,
// anchored may put the second next to the first, on whichever side is nearer.
func (s *space) spacingMatters() bool {
	rivalGroups := s.Groups[truesite.OnlyFirst] > 0 && s.Groups[truesite.OnlySecond] > 0
	return s.Anchored && rivalGroups && s.Groups[truesite.All] == 0
}

// code runs the mechanism on a profile, unless it has before.
func (s *space) code(number int64) (code, error) {
	if c := s.codes[number].Load(); c != 0 {
		return code(c), nil
	}
	p := s.profile(number)
	right, err := s.run(p, s.layouts[rightIsNearer])
	left := right
	if err == nil && s.spacingMatters() {
		left, err = s.run(p, s.layouts[leftIsNearer])
	}
	if err != nil {
		return 0, err
	}
	c := newCode([2]outcome{leftIsNearer: left, rightIsNearer: right})
	s.codes[number].Store(uint32(c))
	return c, nil
}

func (s *space) run(p profile, l layout) (outcome, error) {
	in, anchor, err := s.typical(p, l)
	if err != nil {
		return outcome{}, err
	}
	out, err := truesite.Place(in, s.Mechanism(anchor))
	if err != nil {
		return outcome{}, err
	}
	return l.outcome(out.Placement), nil
}

// draws returns the one draw of a profile, or one for each spacing.
func (s *space) draws(number int64) ([]draw, error) {
	if s.randomized {
		d, err := s.randomDraw(s.profile(number))
		return []draw{d}, err
	}
	c, err := s.code(number)
	conditional := c.outcome(leftIsNearer) != c.outcome(rightIsNearer)
	certain := func(l spacing) draw {
		return draw{
			outcomes:    []outcome{c.outcome(l)},
			odds:        []int64{1},
			total:       1,
			conditional: conditional,
			spacing:     l,
		}
	}
	if conditional {
		return []draw{certain(leftIsNearer), certain(rightIsNearer)}, err
	}
	return []draw{certain(leftIsNearer)}, err
}

// oddsBits leaves a program's objective room to multiply odds by agents and gaps.
const oddsBits = 48

func (s *space) randomDraw(p profile) (d draw, _ error) {
	l := s.layouts[leftIsNearer]
	in, anchor, err := s.typical(p, l)
	if err != nil {
		return d, err
	}
	chances, err := truesite.Distribution(in, s.Mechanism(anchor))
	if err != nil {
		return d, err
	}
	total := big.NewRat(1, 1)
	for _, c := range chances { // the least common denominator
		lacking := new(big.Rat).Mul(total, c.Probability).Denom()
		total.Mul(total, new(big.Rat).SetInt(lacking))
	}
	if total.Num().BitLen() > oddsBits {
		return d, lp.ErrOverflow
	}
	d.total = total.Num().Int64()
	for _, c := range chances {
		d.outcomes = append(d.outcomes, l.outcome(c.Placement))
		d.odds = append(d.odds, new(big.Rat).Mul(c.Probability, total).Num().Int64())
	}
	return d, nil
}
