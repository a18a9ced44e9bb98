package research

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/truesite/truesite/internal/proof"
	"github.com/truesite/truesite/internal/report/prose"
)

func explainRefutation(ctx context.Context, t prose.Terminal, c proof.Certificate) error {
	moves, err := proof.Replay(ctx, c)
	if err != nil {
		return err
	}
	rule, ratio := "a strategyproof rule", "a ratio below "+c.Bound
	if c.Anonymous {
		rule = "an anonymous strategyproof rule"
	}
	if c.Ratio().IsInf() {
		ratio = "a finite ratio"
	}
	introduce(t, fmt.Sprintf("Suppose that %s has %s. %s", rule, ratio, notation(c.Game)))
	w := &refutationWriter{Terminal: t, game: c.Game, outcomes: len(c.Outcomes), last: map[int]int{}}
	return w.write(ctx, moves)
}

// A refutationWriter numbers the steps of a refutation for people.
type refutationWriter struct {
	prose.Terminal
	game     proof.Game
	outcomes int         // how many there are
	number   int         // of the last step
	depth    int         // how many suppositions are open
	last     map[int]int // the number of the last step about each entry
}

// maxDepth is the deepest supposition that is indented further, to leave room for the text.
const maxDepth = 10

func (w *refutationWriter) write(ctx context.Context, moves []proof.Move) error {
	for _, m := range moves {
		if err := ctx.Err(); err != nil {
			return err
		}
		if m.Because != nil {
			w.start(m.There, m.Because, m.Against)
		}
		w.start(m.Here, m.Profile, m.Had)
		switch {
		case m.Inner != nil:
			if err := w.suppose(ctx, m); err != nil {
				return err
			}
		case m.Because != nil:
			w.say(m.Here, "%s cannot have %s: given step %d on %s, %s. %s",
				profile(m.Profile), alternatives(m.Remove), w.last[m.There], profile(m.Because),
				w.lie(m), leaves(m))
		}
	}
	return nil
}

// say writes the next step, which is about an entry.
func (w *refutationWriter) say(entry int, format string, args ...any) {
	w.number++
	w.last[entry] = w.number
	indent := 2 * min(w.depth, maxDepth)
	label := fmt.Sprintf("%*s%d.", indent, "", w.number)
	w.Paragraph(label, max(len(label)+1, indent+len("99. ")), fmt.Sprintf(format, args...))
}

// start says what the ratio allows at a profile, when it is first mentioned.
func (w *refutationWriter) start(entry int, p proof.Profile, had []proof.Outcome) {
	switch {
	case w.last[entry] > 0:
	case len(had) == 0:
		w.say(entry, "At %s no outcome has such a ratio: a contradiction.", profile(p))
	case len(had) < w.outcomes:
		w.say(entry, "At %s the ratio allows only %s.", profile(p), alternatives(had))
	}
}

func (w *refutationWriter) suppose(ctx context.Context, m proof.Move) error {
	outer := maps.Clone(w.last)
	w.say(m.Here, "Suppose that %s has %s.", profile(m.Profile), alternatives(m.Remove))
	supposition := w.number
	w.depth++
	err := w.write(ctx, m.Inner)
	w.depth--
	w.last = outer
	w.say(m.Here, "So the supposition of step %d is false. %s", supposition, leaves(m))
	return err
}

func leaves(m proof.Move) string {
	if len(m.Left) == 0 {
		return "That leaves nothing: a contradiction."
	}
	return "That leaves " + alternatives(m.Left) + "."
}

// lie says who would gain, and in which direction if that is always the same.
func (w *refutationWriter) lie(m proof.Move) string {
	x, y := m.Profile[m.Agent], m.Because[m.Agent]
	alwaysGains := func(truth proof.Report, honest, lied []proof.Outcome) bool {
		return !slices.ContainsFunc(honest, func(o proof.Outcome) bool {
			return slices.ContainsFunc(lied, func(p proof.Outcome) bool {
				return w.game.Cost(m.Agent, truth, p) >= w.game.Cost(m.Agent, truth, o)
			})
		})
	}
	switch {
	case alwaysGains(x, m.Remove, m.Against):
	case alwaysGains(y, m.Against, m.Remove):
		x, y = y, x
	default:
		return fmt.Sprintf("agent %d would gain at %v by reporting %v, or the other way round",
			m.Agent+1, x, y)
	}
	return fmt.Sprintf("agent %d at %v would gain by reporting %v", m.Agent+1, x, y)
}
