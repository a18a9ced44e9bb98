// Package research renders the results of the research commands: bound, worst
// and claims.
package research

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/bound"
	"github.com/truesite/truesite/internal/proof"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/prose"
)

// Bound is the least ratio of any strategyproof rule in a game.
type Bound struct {
	Game        proof.Game
	Result      bound.Result
	Explanation string // from [Explain], for the end of the text
}

// Write writes the result as text or JSON. The JSON of a complete search is its certificate.
func (b Bound) Write(w io.Writer, format report.Format) error {
	if format == report.JSON {
		return b.writeJSON(w)
	}
	r := b.Result
	t := prose.NewTerminal(w)
	if r.Certificate == nil {
		stopped := fmt.Sprintf("The search was stopped. The bound lies in [%v, %v].", r.Low, r.High)
		t.Sections(prose.Section{Title: "Undecided", Text: stopped}, b.game())
		return t.Flush()
	}
	t.Sections(prose.Section{Title: "Bound", Text: exactly(r.High)}, b.game(), b.proved())
	if err := t.Flush(); err != nil {
		return err
	}
	_, err := io.WriteString(w, b.Explanation)
	return err
}

func (b Bound) writeJSON(w io.Writer) error {
	r := b.Result
	if r.Certificate != nil {
		return json.NewEncoder(w).Encode(r.Certificate) // indenting would give each number a line
	}
	return report.WriteJSON(w, struct {
		Bound *string `json:"bound"`
		intervalJSON
		proof.Game
	}{intervalJSON: intervalJSON{Lower: r.Low, Upper: r.High}, Game: b.Game})
}

func (b Bound) game() prose.Section {
	g := b.Game
	objective := truesite.Sum
	if g.Objective == truesite.Max.String() {
		objective = truesite.Max
	}
	text := fmt.Sprintf("The %s, on the sites %s, for %s with the needs %s and the weights %s. "+
		"Each is at, and reports, one of %s.",
		prose.Measure(objective), join(g.Sites, ", "), prose.Count(len(g.Needs), "agent"),
		join(g.Needs, ", "), join(g.Weights, ", "), join(g.Grid, ", "))
	if slices.Contains(g.Needs, proof.Private) {
		text += " A private need is F1, F2 or both, and is reported too."
	}
	if g.Anonymous {
		text += " The rules treat like agents alike."
	}
	if g.Randomized {
		text += " The rules may draw lots, and costs are expected costs."
	}
	return prose.Section{Title: "Game", Text: text}
}

func (b Bound) proved() prose.Section {
	c := b.Result.Certificate
	rule := "deterministic strategyproof rule"
	below := "the refutation has " + prose.Count(proof.Size(c.Refutation), "step")
	table := "a table of " + prose.Count(len(c.Table), "outcome")
	if c.Randomized {
		rule = "rule that is strategyproof in expectation"
		below = "the dual has " + prose.Count(len(c.Dual), "multiplier")
		table = "a table of lotteries for " + prose.Count(len(c.Lotteries), "profile")
	}
	if c.Anonymous {
		rule = "anonymous " + rule
	}
	text := fmt.Sprintf("No %s has a lower ratio, on this grid and so on the whole line: %s. "+
		"On this grid %s reaches it. A separate checker accepted both.", rule, below, table)
	if b.Result.High.IsInf() {
		text = fmt.Sprintf("No %s has a finite ratio, on this grid and so on the whole line: %s. "+
			"A separate checker accepted it.", rule, below)
	}
	return prose.Section{Title: "Proved", Text: text}
}

// longestFraction is what fits beside a title, with its rough size.
const longestFraction = 50

// exactly writes a ratio as a fraction, unless that is too long to read.
func exactly(r truesite.Ratio) string {
	if len(r.String()) > longestFraction {
		return fmt.Sprintf("about %s (the certificate has the fraction)", r.Rat().FloatString(6))
	}
	return prose.Fraction(r)
}

func join[T any](items []T, separator string) string {
	var texts []string
	for _, item := range items {
		texts = append(texts, fmt.Sprint(item))
	}
	return strings.Join(texts, separator)
}
