package research

import (
	"context"
	"fmt"
	"strings"

	"github.com/truesite/truesite/internal/proof"
	"github.com/truesite/truesite/internal/report/prose"
)

// lotteryIndent is the room for the profile of a small game, beside its lottery.
const lotteryIndent = 20

func explainLotteries(ctx context.Context, t prose.Terminal, c proof.Certificate) error {
	introduce(t, "This rule reaches the bound. "+notation(c.Game)+
		" A long fraction is rounded, after a ~.")
	for entry, p := range c.Profiles() {
		if err := ctx.Err(); err != nil {
			return err
		}
		var chances []string
		for o, probability := range c.Lotteries[entry] {
			if probability != "0" {
				chances = append(chances, outcome(c.Outcomes[o])+":"+short(probability))
			}
		}
		t.Paragraph(profile(p), lotteryIndent, strings.Join(chances, " "))
	}

	introduce(t, "A strategyproof rule of ratio r meets each of these inequalities. Add them, "+
		"times their weights. The right side is r, and whatever the lotteries are, the left "+
		"is at least the bound.")
	for _, m := range c.Dual {
		if err := ctx.Err(); err != nil {
			return err
		}
		t.Paragraph(short(m.Weight), lotteryIndent, inequality(m))
	}
	return nil
}

func inequality(m proof.Multiplier) string {
	for i, lie := range m.Lie {
		if lie != m.Profile[i] {
			return fmt.Sprintf("At %s, what agent %d saves by reporting %v is at most 0.",
				profile(m.Profile), i+1, lie)
		}
	}
	return fmt.Sprintf("At %s the ratio is at most r.", profile(m.Profile))
}

// short writes a fraction so that it fits in the indent.
func short(f proof.Fraction) string {
	value, err := f.Rat()
	if len(f) < lotteryIndent || err != nil {
		return string(f)
	}
	rounded, _ := value.Float64()
	return fmt.Sprintf("~%.6g", rounded)
}
