package research

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/proof"
	"github.com/truesite/truesite/internal/report/prose"
)

// outcomes lists alternatives, and keeps each on one line.
func outcomes(all []proof.Outcome) string {
	var texts []string
	for _, o := range all {
		texts = append(texts, "("+strings.ReplaceAll(join(o), " ", "")+")")
	}
	return strings.Join(texts, " or ")
}

func profile(p proof.Profile) string { return "[" + strings.ReplaceAll(join(p), " ", "") + "]" }

// A refutationWriter numbers the steps of a refutation for people.
type refutationWriter struct {
	prose.Terminal
	game     proof.Game
	outcomes int // how many there are
	number   int
}

// write sets out moves. Known has the number of the last step about each profile.
func (w *refutationWriter) write(moves []proof.Move, depth int, known map[string]int) {
	say := func(depth int, about, format string, args ...any) {
		w.number++
		known[about] = w.number
		indent := 2 * min(depth, 10)
		w.Paragraph(fmt.Sprintf("%*s%d.", indent, "", w.number), indent+max(len(fmt.Sprint(w.number))+2, 4), fmt.Sprintf(format, args...))
	}
	introduce := func(p proof.Profile, had []proof.Outcome) string {
		name := profile(p)
		if known[name] == 0 && len(had) == 0 {
			say(depth, name, "At %s no outcome has such a ratio: a contradiction.", name)
		} else if known[name] == 0 && len(had) < w.outcomes {
			say(depth, name, "At %s the ratio allows only %s.", name, outcomes(had))
		}
		return name
	}
	for _, m := range moves {
		var there string
		if m.Because != nil {
			there = introduce(m.Because, m.Against)
		}
		here := introduce(m.Profile, m.Had)
		rest := "That leaves " + outcomes(m.Left) + "."
		if len(m.Left) == 0 {
			rest = "That leaves nothing: a contradiction."
		}
		switch {
		case m.Inner != nil:
			outer := maps.Clone(known)
			say(depth, here, "Suppose that %s has %s.", here, outcomes(m.Remove))
			start := w.number
			w.write(m.Inner, depth+1, known)
			clear(known)
			maps.Copy(known, outer)
			say(depth, here, "So the supposition of step %d is false. %s", start, rest)
		case m.Because != nil:
			say(depth, here, "%s cannot have %s: given step %d on %s, %s. %s",
				here, outcomes(m.Remove), known[there], there, w.lie(m), rest)
		}
	}
}

// lie says who would gain, and in which direction if that is always the same.
func (w *refutationWriter) lie(m proof.Move) string {
	x, y := m.Profile[m.Agent], m.Because[m.Agent]
	always := func(at truesite.Position, honest, lied []proof.Outcome) bool {
		return !slices.ContainsFunc(honest, func(o proof.Outcome) bool {
			return slices.ContainsFunc(lied, func(p proof.Outcome) bool {
				return w.game.Cost(m.Agent, at, p) >= w.game.Cost(m.Agent, at, o)
			})
		})
	}
	switch {
	case always(x, m.Remove, m.Against):
	case always(y, m.Against, m.Remove):
		x, y = y, x
	default:
		return fmt.Sprintf("agent %d would gain at %v by reporting %v, or the other way round", m.Agent+1, x, y)
	}
	return fmt.Sprintf("agent %d at %v would gain by reporting %v", m.Agent+1, x, y)
}
