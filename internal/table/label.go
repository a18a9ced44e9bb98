package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/truesite/truesite/internal/format"
)

// The evidence that a cell describes its column. One hint may be chance, as when
// somebody answers in words where the others gave a number.
const (
	hint  = 1
	proof = 2 * hint
)

// commonAnswers are what people and programs write in any column, and no labels.
var commonAnswers = []string{
	"both", "all", "none", "other", "unknown", "not known", "don't know", "not sure", "no answer",
	"missing", "n/a", "#n/a", "na", "n.a.", "k.a.", "nan", "inf", "null", "tbd", "tbc",
}

// describingRole tells a row of labels or units from a first row of data
// without values, by how its cells differ from the rest of their columns.
func (t *Table) describingRole(r format.Record, rest []format.Record) headerRole {
	if t.isRule(r) {
		return labelRow
	}
	var evidence, oddities int
	var overValues []string
	var isNewChoice bool
	for i, c := range r.Cells {
		if c.Text == "" {
			continue
		}
		below := t.profile(rest, i)
		if below.texts[format.Fold(c.Text)] {
			evidence -= proof // others gave the same answer
			continue
		}
		if below.values {
			overValues = append(overValues, c.Text)
		}
		weight := t.evidenceOfLabel(c.Text, i, below)
		evidence += weight
		if weight > 0 || !mayBeLabel(c.Text) {
			continue
		}
		if below.values {
			oddities++
		}
		isNewChoice = isNewChoice ||
			below.choices && !slices.ContainsFunc(words(c.Text), below.hasWord)
	}
	if isNewChoice { // a rare answer is one too, so several count once
		oddities++
	}
	// A mistake is as odd as a label, but labels are written in one style.
	if evidence > 0 || isCasedAlike(r) {
		evidence += oddities * hint
	}
	switch {
	case evidence < proof:
		return notHeader
	case t.areUnits(overValues):
		return unitRow
	}
	return labelRow
}

// isRule reports whether a row has nothing but dashes, which underline the header
// or stand for no unit. In a single column, one dash is more likely a blank answer.
func (t *Table) isRule(r format.Record) bool {
	text := strings.Join(filled(r), "")
	return (len(text) > 1 || len(filled(t.header[0].Record)) > 1) &&
		strings.Trim(text, "-=+:|_") == ""
}

func (t *Table) evidenceOfLabel(text string, column int, below profile) int {
	isQuestion := strings.ContainsAny(text, "?？؟") && utf8.RuneCountInString(text) > len("how?")
	echoes := t.echoesHeading(text, column)
	switch {
	case below.values && !hasDigit(text) && (echoes || t.unitIn(text) != "" || t.namesPlace(text)),
		below.values && isQuestion && wordCount(text) != 2: // "the mill?" is an answer
		return proof
	case isQuestion, echoes:
		return hint
	}
	return 0
}

func hasDigit(text string) bool { return strings.ContainsFunc(text, unicode.IsDigit) }

func mayBeLabel(text string) bool {
	return utf8.RuneCountInString(text) > 1 && !hasDigit(text) && !isOneOf(text, commonAnswers)
}

// isCasedAlike reports whether all the cells of a row start with a capital, or none does.
func isCasedAlike(r format.Record) bool {
	texts := filled(r)
	capitals := 0
	for _, text := range texts {
		if first, _ := utf8.DecodeRuneInString(text); unicode.IsUpper(first) {
			capitals++
		}
	}
	return capitals == 0 || capitals == len(texts)
}

// areUnits reports whether some texts are a unit, and otherwise words such as "people".
func (t *Table) areUnits(texts []string) bool {
	isUnit := func(text string) bool { return t.unitIn(text) != "" || isBracketed(text) }
	isPhrase := func(text string) bool { return !isUnit(text) && wordCount(text) > 1 }
	return slices.ContainsFunc(texts, isUnit) && !slices.ContainsFunc(texts, isPhrase)
}

// namesPlace reports whether the caller would take the text alone for a header.
// A single letter is more likely a tick or a blank.
func (t *Table) namesPlace(text string) bool {
	return len(text) > 1 && t.options.Known([]string{text}) > 0
}

// echoesHeading reports whether a text holds the heading above it, or the other way round.
func (t *Table) echoesHeading(text string, column int) bool {
	own := words(text)
	return slices.ContainsFunc(t.header, func(h headerRow) bool {
		heading := words(h.Cell(column).Text)
		return containsAll(own, heading) || len(own) > 1 && containsAll(heading, own)
	})
}

func containsAll(all, some []string) bool {
	isMissing := func(word string) bool { return !slices.Contains(all, word) }
	return len(some) > 0 && !slices.ContainsFunc(some, isMissing)
}

// unitIn returns the unit in a cell such as "km", "(km)" or "in km", or "".
func (t *Table) unitIn(text string) string {
	unit := strings.TrimPrefix(strings.Trim(text, "()[] "), "in ")
	if t.options.IsUnit(unit) || isBracketed(text) && strings.Contains(unit, "°") {
		return unit
	}
	return ""
}

func isBracketed(text string) bool {
	return strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") ||
		strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]")
}

// A profile is what the cells of a column are like.
type profile struct {
	values  bool // whether most are values
	choices bool // whether they are choices from a few
	texts   map[string]bool
	words   map[string]bool
}

func (p profile) hasWord(word string) bool { return p.words[word] }

func (t *Table) profile(rows []format.Record, column int) profile {
	p := profile{texts: map[string]bool{}, words: map[string]bool{}}
	values, others := 0, 0
	for _, r := range rows {
		c := r.Cell(column)
		switch {
		case c.Text == "":
		case t.isValue(c):
			values++
		default:
			others++
			p.texts[format.Fold(c.Text)] = true
			for _, word := range words(c.Text) {
				p.words[word] = true
			}
		}
	}
	p.values = values > 0 && values >= others
	p.choices = 1 < len(p.texts) && len(p.texts) < others
	return p
}

func words(text string) []string {
	return strings.FieldsFunc(format.Fold(text), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r)
	})
}

// wordCount counts the words of a trimmed text by the spaces between them.
func wordCount(text string) int { return strings.Count(text, " ") + 1 }
