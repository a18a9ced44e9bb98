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
	// facility has this lean.
	conditional bool
	lean        lean
}

func (l layout) outcome(p truesite.Placement) outcome {
	return outcome{slices.Index(l.sites, p[0]), slices.Index(l.sites, p[len(p)-1])}
}

func (s *space) typical(p profile, l layout) (*truesite.Instance, *truesite.Position, error) {
	return s.instance(p, l.sites, func(_, cell int) truesite.Position { return l.inside[cell] })
}

// A code packs the outcomes of a deterministic rule under both leans, a byte
// for each, and is never 0.
//
// The lean matters to one rule. Where nobody needs both facilities, anchored may
// put the second next to the first, on whichever side is nearer.
type code uint32

func (c code) outcome(l lean) outcome {
	return outcome{int(c >> (8*l + 4) & 15), int(c >> (8 * l) & 15)}
}

// code runs the mechanism on a profile, unless it has before.
func (s *space) code(number int64) (code, error) {
	if c := s.codes[number].Load(); c != 0 {
		return code(c), nil
	}
	p, c := s.profile(number), code(1)
	var o outcome
	for l, layout := range slices.Backward(s.layouts[:]) {
		if l == 1 || s.Anchored && s.Groups[truesite.All] == 0 && min(s.Groups[truesite.OnlyFirst], s.Groups[truesite.OnlySecond]) > 0 {
			in, anchor, err := s.typical(p, layout)
			if err != nil {
				return 0, err
			}
			out, err := truesite.Place(in, s.Mechanism(anchor))
			if err != nil {
				return 0, err
			}
			o = layout.outcome(out.Placement)
		}
		c = c<<8 | code(o.first<<4|o.last)
	}
	s.codes[number].Store(uint32(c))
	return c, nil
}

// draws returns the one draw of a profile, or one for each lean.
func (s *space) draws(number int64) ([]draw, error) {
	if s.lottery {
		d, err := s.lotteryDraw(s.profile(number))
		return []draw{d}, err
	}
	c, err := s.code(number)
	left, right := c.outcome(leansLeft), c.outcome(leansRight)
	draws := []draw{{[]outcome{left}, []int64{1}, 1, left != right, leansLeft}}
	if left != right {
		draws = append(draws, draw{[]outcome{right}, []int64{1}, 1, true, leansRight})
	}
	return draws, err
}

func (s *space) lotteryDraw(p profile) (d draw, _ error) {
	in, _, err := s.typical(p, s.layouts[0])
	if err != nil {
		return d, err
	}
	chances, err := truesite.Lottery{}.Distribution(in)
	if err != nil {
		return d, err
	}
	total := big.NewRat(1, 1)
	for _, c := range chances { // the least common denominator
		total.Mul(total, new(big.Rat).SetInt(new(big.Rat).Mul(total, c.Probability).Denom()))
	}
	if d.total = total.Num().Int64(); total.Num().BitLen() > 48 {
		return d, lp.ErrOverflow
	}
	for _, c := range chances {
		d.outcomes = append(d.outcomes, s.layouts[0].outcome(c.Placement))
		d.odds = append(d.odds, c.Probability.Mul(c.Probability, total).Num().Int64())
	}
	return d, nil
}
