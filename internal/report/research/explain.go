package research

import (
	"context"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/proof"
	"github.com/truesite/truesite/internal/report/prose"
)

// Explain spells out a certificate that has been verified: its refutation as
// numbered steps, or its lotteries and its dual.
func Explain(ctx context.Context, c proof.Certificate) (string, error) {
	var text strings.Builder
	t := prose.NewTerminal(&text)
	explain := explainRefutation
	if c.Randomized {
		explain = explainLotteries
	}
	if err := explain(ctx, t, c); err != nil {
		return "", err
	}
	err := t.Flush()
	return text.String(), err
}

// introduce writes a paragraph between empty lines.
func introduce(t prose.Terminal, text string) {
	t.Line("")
	t.Paragraph("", 0, text)
	t.Line("")
}

// notation says how profiles and outcomes are written.
func notation(g proof.Game) string {
	text := "A profile [...] lists the reports, and an outcome (...) the places of the facilities."
	if slices.Contains(g.Needs, proof.Private) {
		text += " The report F1@5 is the need F1 at the position 5."
	}
	if g.Anonymous {
		text += " The order of like agents in a profile makes no difference."
	}
	return text
}

// These have no spaces, so that each stays on one line.

func profile(p proof.Profile) string { return "[" + join(p, ",") + "]" }
func outcome(o proof.Outcome) string { return "(" + join(o, ",") + ")" }

// alternatives lists outcomes.
func alternatives(outcomes []proof.Outcome) string {
	var texts []string
	for _, o := range outcomes {
		texts = append(texts, outcome(o))
	}
	return strings.Join(texts, " or ")
}
