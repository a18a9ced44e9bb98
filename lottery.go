package truesite

import (
	"crypto/sha256"
	"math/big"
	"slices"

	"github.com/truesite/truesite/internal/bridge"
)

// Lottery is a randomized rule for the sum of the costs on compulsory instances.
// Its expected ratio is at most 2, which no deterministic strategyproof rule
// reaches. It carries the spike mechanism of Feldman, Fiat and Golomb ("On
// Voting and Facility Location", 2016) from single sites over to windows.
//
// If a share t of the weight favours some window or an earlier one, the outcome
// is that window or an earlier one with probability G(t), where
// G(t) = t/(2(1-t)) up to t = 1/2, and 1 - G(1-t) above.
//
// The seed gives a number u between 0 and 1. Its binary digits are the SHA-256
// of the seed, then the SHA-256 of that digest, and so on without end. The
// outcome is the first window with u < G(t). That is a [Rank] rule whose rank
// depends on no report, so it is group strategyproof for every seed. No single
// agent gains in expectation either, though a group can. A draw takes
// polylogarithmic time.
type Lottery struct {
	// Seed must not be chosen in the light of the reports.
	Seed string
}

func (l Lottery) declare() bridge.Declaration {
	return bridge.Declaration{By: l, DependsOn: bridge.Cells}
}

// Place implements [Mechanism]. It returns [ErrOptional] if needs differ.
func (l Lottery) Place(in *Instance) (Outcome, error) {
	if err := in.checkCompulsory(); err != nil {
		return Outcome{}, err
	}
	everyone := in.Group(All)
	total := everyone.Weight()
	lo, hi := Weight(1), total // the least rank with u < G(rank/total)
	for lo < hi {
		if mid := lo + (hi-lo)/2; l.below(spike(mid, total)) {
			hi = mid
		} else {
			lo = mid + 1
		}
	}
	const reason = "a person drawn by lot, with the best odds for those near the middle"
	return in.together(pivotAt(everyone.Quantile(lo), everyone, reason)), nil
}

// below reports whether u < p, by as many digits of u as that takes.
func (l Lottery) below(p *big.Rat) bool {
	rest := new(big.Int).Set(p.Num())
	var digit, drawn big.Int
	for digest := sha256.Sum256([]byte(l.Seed)); ; digest = sha256.Sum256(digest[:]) {
		digit.QuoRem(rest.Lsh(rest, 8*sha256.Size), p.Denom(), rest)
		if c := drawn.SetBytes(digest[:]).Cmp(&digit); c != 0 {
			return c < 0
		}
	}
}

// spike returns G(w/total).
func spike(w, total Weight) *big.Rat {
	rest := total - w
	if w <= rest {
		return big.NewRat(int64(w), 2*int64(rest))
	}
	return big.NewRat(int64(2*w-rest), 2*int64(w))
}

// Distribution returns every possible outcome from left to right, with its
// exact probability. It does not depend on the seed, and takes O(m log n) time.
func (Lottery) Distribution(in *Instance) ([]Chance, error) {
	if err := in.checkCompulsory(); err != nil {
		return nil, err
	}
	everyone, w := in.Group(All), in.line.windows()
	total := everyone.Weight()
	var chances []Chance
	var before Weight
	for j := range w.count() {
		upTo := everyone.WeightUpTo(w.zone(j).High)
		if upTo == before {
			continue
		}
		p := spike(upTo, total)
		c := Chance{
			Placement:   in.line.placement(in.line.tighten(j)),
			Probability: p.Sub(p, spike(before, total)),
		}
		if n := len(chances); n > 0 && slices.Equal(chances[n-1].Placement, c.Placement) {
			chances[n-1].Probability.Add(chances[n-1].Probability, c.Probability)
		} else {
			chances = append(chances, c)
		}
		before = upTo
	}
	return chances, nil
}

// ExpectedCost returns the exact expectation of an objective. The fraction can
// have several digits for each possible outcome.
func (l Lottery) ExpectedCost(in *Instance, objective Objective) (*big.Rat, error) {
	chances, err := l.Distribution(in)
	if err != nil {
		return nil, err
	}
	return in.ExpectedCost(chances, objective), nil
}

// Guarantee bounds the expected ratio for [Sum] by 2; a single draw may exceed
// that. For [Max] it is 3, which holds in every draw.
func (Lottery) Guarantee(_ *Instance, objective Objective) Ratio {
	switch objective {
	case Sum:
		return whole(2)
	case Max:
		return whole(3)
	}
	return Ratio{}
}
