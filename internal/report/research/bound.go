// Package research renders the results of the research commands: bound, worst
// and claims.
package research

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/truesite/truesite/internal/bound"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/proof"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/prose"
)

// Bound is the least ratio of any strategyproof rule in a game.
type Bound struct {
	Game    proof.Game
	Result  bound.Result
	Explain bool // whether the text spells out the refutation
}

// Write writes the result as text or JSON. The JSON of a complete search is its certificate.
func (b Bound) Write(w io.Writer, format report.Format) error {
	r, c := b.Result, b.Result.Certificate
	switch {
	case format == report.JSON && c != nil:
		return json.NewEncoder(w).Encode(c) // indenting would give each number a line
	case format == report.JSON:
		return report.WriteJSON(w, struct {
			Bound *string `json:"bound"`
			intervalJSON
			proof.Game
		}{nil, intervalJSON{r.Low, r.High}, b.Game})
	}

	t := prose.NewTerminal(w)
	objective, err := catalog.ParseObjective(b.Game.Objective)
	if err != nil {
		return err
	}
	game := prose.Section{Title: "Game", Text: fmt.Sprintf("The %s, on the sites %s, for %s with the needs %s and the weights %s. "+
		"Each is at, and reports, one of %s.",
		prose.Measure(objective), join(b.Game.Sites), prose.Count(len(b.Game.Needs), "agent"),
		join(b.Game.Needs), join(b.Game.Weights), join(b.Game.Grid))}
	if c == nil {
		t.Sections(prose.Section{Title: "Undecided", Text: fmt.Sprintf("The search was stopped. The bound lies in [%v, %v].", r.Low, r.High)}, game)
		return t.Flush()
	}
	t.Sections(prose.Section{Title: "Bound", Text: prose.Fraction(r.High)}, game,
		prose.Section{Title: "Proved", Text: fmt.Sprintf("No deterministic strategyproof rule has a lower ratio, on this grid and so on the whole line: "+
			"the refutation has %s. On this grid a table of %s reaches it. A separate checker accepted both.",
			prose.Count(proof.Size(c.Refutation), "step"), prose.Count(len(c.Table), "outcome"))})
	if b.Explain {
		moves, err := proof.Replay(*c)
		if err != nil {
			return err
		}
		t.Line("")
		t.Paragraph("", 0, fmt.Sprintf("Suppose that a strategyproof rule has a ratio below %s. "+
			"A profile [...] lists the reports, and an outcome (...) the places of the facilities.", c.Bound))
		t.Line("")
		(&refutationWriter{Terminal: t, game: c.Game, outcomes: len(c.Outcomes)}).write(moves, 0, map[string]int{})
	}
	return t.Flush()
}

func join[T any](items []T) string {
	var texts []string
	for _, item := range items {
		texts = append(texts, fmt.Sprint(item))
	}
	return strings.Join(texts, ", ")
}
