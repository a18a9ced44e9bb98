package value

import (
	"errors"
	"strings"

	"github.com/truesite/truesite"
)

var (
	ticks = phrases("1, x, y, t, yes, true, on, checked, selected, ticked, ☒, ●, +, [x]",
		"ja, j, wahr, oui, vrai, sí, si, sì, verdadero, vero, sim, verdadeiro, waar, sant, kyllä",
		"tak, prawda, ano, igen, da, evet, ναι, да, так, истина, はい, 是, 예, 네, نعم, כן, हाँ, ya",
		"ndiyo")
	crosses = phrases("0, n, f, no, false, off, unchecked, not selected, not checked, ☐, ❌, -",
		"—, [ ], [], nein, falsch, non, faux, falso, não, nao, nee, onwaar, nej, nei, falskt, ei",
		"nie, fałsz, ne, nem, nu, hayır, όχι, нет, ні, ложь, いいえ, 否, 아니요, لا, לא, नहीं, tidak",
		"hapana")

	// A cross-like sign is a tick in a box, but "no" beside a check or a circle.
	checkSigns = phrases("✓, ✔, ☑, ✅, √, ○, ◯, 〇")
	crossSigns = phrases("×, ✗, ✘, ✕, ✖")
)

// ParseTick reads a tick, such as 1, x, yes or true, or its opposite, in the
// common languages. A blank is no tick.
func ParseTick(text string) (ticked, ok bool) {
	if text == "" || crosses[text] {
		return false, true
	}
	if ticks[text] {
		return true, true
	}
	key := NameKey(withoutColour(text))
	ticked = ticks[key] || checkSigns[key] || crossSigns[key]
	return ticked, ticked || crosses[key]
}

// withoutColour removes the selector that makes a sign an emoji.
func withoutColour(sign string) string { return strings.TrimSuffix(sign, "\ufe0f") }

// A StrengthReader reads the column of one facility.
type StrengthReader struct {
	amounts   *AmountReader
	header    string // as a key
	hasChecks bool
}

// Strengths settles a column of ticks, or of numbers that say how strong each
// need is.
func (c *Column) Strengths() *StrengthReader {
	return &StrengthReader{
		amounts:   c.Amounts(),
		header:    NameKey(c.text),
		hasChecks: c.facts.any(checkSign),
	}
}

// Read returns the strength of the need, which is 0 if there is none, and
// [truesite.Person] for a tick. Forms also tick a cell by repeating its header.
func (r *StrengthReader) Read(c Cell) (truesite.Weight, Note, error) {
	switch c.Text {
	case "", "0":
		return 0, 0, nil
	case "1":
		return truesite.Person, 0, nil
	}
	var p plain
	if p.scanAll(c.Text) {
		return r.amounts.Read(c)
	}
	ticked, ok := ParseTick(c.Text)
	switch sign := withoutColour(c.Text); {
	case checkSigns[sign] && !r.hasChecks && r.amounts.partial:
		return 0, 0, ErrUnsettled
	case crossSigns[sign] && r.hasChecks:
		return 0, 0, nil
	case ticked || !ok && NameKey(c.Text) == r.header:
		return truesite.Person, 0, nil
	case ok:
		return 0, 0, nil
	}
	if q, ok := parseQuantity(c); !ok || q.unit != "" {
		return 0, 0, errors.New("is not a tick or a strength; " +
			"write yes or no, or a number such as 0.5")
	}
	return r.amounts.Read(c)
}
