package truesite

import (
	"fmt"

	"github.com/truesite/truesite/internal/bridge"
)

// Rank is the family of the paper's Lemma 1, for compulsory instances.
//
// The facilities go on the peak of the first position at which the running
// weight reaches At. With agents of equal weight, i*Person picks the i-th from
// the left.
//
// The left choice wins a tie. The rule is group strategyproof, and takes
// polylogarithmic time.
type Rank struct {
	At Weight // above 0, and at most the total weight
}

func (r Rank) declare() bridge.Declaration {
	return bridge.Declaration{By: r, DependsOn: bridge.Quantiles}
}

// Place implements [Mechanism]. It returns [ErrOptional] if needs differ.
func (r Rank) Place(in *Instance) (Outcome, error) {
	if err := in.checkCompulsory(); err != nil {
		return Outcome{}, err
	}
	everyone := in.Group(All)
	if r.At <= 0 || r.At > everyone.Weight() {
		return Outcome{}, fmt.Errorf("rank %v is %w: use a rank above 0 "+
			"and at most the total weight, %v", r.At, ErrRange, everyone.Weight())
	}
	const reason = "the person at the chosen rank, counted from the left"
	return in.together(pivotAt(everyone.Quantile(r.At), everyone, reason)), nil
}

// Guarantee bounds the ratio for [Max] by 3. For [Sum] it is infinite.
func (Rank) Guarantee(in *Instance, objective Objective) Ratio {
	return in.guaranteeWithinSpan(objective)
}

func (in *Instance) checkCompulsory() error {
	if err := in.check(); err != nil {
		return err
	}
	if !in.Compulsory() {
		return ErrOptional
	}
	return nil
}
