package report

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/truesite/truesite/internal/bound"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/proof"
)

// Bound is the least ratio of any strategyproof rule in a game.
type Bound struct {
	Game    proof.Game
	Result  bound.Result
	Explain bool // whether the text spells out the refutation
}

// Write writes the result as text or JSON. The JSON of a complete search is its certificate.
func (b Bound) Write(w io.Writer, format Format) error {
	r, c := b.Result, b.Result.Certificate
	switch {
	case format == JSON && c != nil:
		return json.NewEncoder(w).Encode(c) // indenting would give each number a line
	case format == JSON:
		return WriteJSON(w, struct {
			Bound *string `json:"bound"`
			intervalJSON
			proof.Game
		}{nil, intervalJSON{r.Low, r.High}, b.Game})
	}

	t := newTerminal(w)
	objective, err := catalog.ParseObjective(b.Game.Objective)
	if err != nil {
		return err
	}
	game := Section{"Game", fmt.Sprintf("The %s, on the sites %s, for %s with the needs %s and the weights %s. "+
		"Each is at, and reports, one of %s.",
		measure(objective), join(b.Game.Sites), Count(len(b.Game.Needs), "agent"),
		join(b.Game.Needs), join(b.Game.Weights), join(b.Game.Grid))}
	if c == nil {
		t.sections(Section{"Undecided", fmt.Sprintf("The search was stopped. The bound lies in [%v, %v].", r.Low, r.High)}, game)
		return t.Flush()
	}
	t.sections(Section{"Bound", Fraction(r.High)}, game,
		Section{"Proved", fmt.Sprintf("No deterministic strategyproof rule has a lower ratio, on this grid and so on the whole line: "+
			"the refutation has %s. On this grid a table of %s reaches it. A separate checker accepted both.",
			Count(proof.Size(c.Refutation), "step"), Count(len(c.Table), "outcome"))})
	if b.Explain {
		moves, err := proof.Replay(*c)
		if err != nil {
			return err
		}
		t.line("")
		t.paragraph("", 0, fmt.Sprintf("Suppose that a strategyproof rule has a ratio below %s. "+
			"A profile [...] lists the reports, and an outcome (...) the places of the facilities.", c.Bound))
		t.line("")
		(&refutationWriter{terminal: t, game: c.Game, outcomes: len(c.Outcomes)}).write(moves, 0, map[string]int{})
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
