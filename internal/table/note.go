package table

import (
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
)

// noteWords start a note when a colon or the end of the cell follows them.
var noteWords = []string{
	"note", "notes", "nb", "n.b.", "source", "sources", "data source", "footnote", "remark",
	"remarks", "date", "author", "created", "exported by", "exported on",
	"exported", "generated", "updated", "last updated", "copyright",
	"quelle", "quellen", "hinweis", "anmerkung", "stand", "remarque", "champ", "lecture",
	"fuente", "nota", "notas", "fonte", "bron", "źródło", "источник", "примечание",
	"注", "出典", "資料", "来源",
}

// sentenceWords is the length from which a text is more likely a sentence than a name.
const sentenceWords = 4

func isComment(r format.Record) bool { return strings.HasPrefix(r.Cell(0).Text, "# ") }

func firstText(r format.Record) string { return r.Cell(firstFilled(r)).Text }

// isCaption reports whether a row starts as "Source: parish count" does.
func isCaption(r format.Record) bool {
	text := firstText(r)
	colon := strings.IndexAny(text, ":：")
	return colon > 0 && isOneOf(strings.TrimSpace(text[:colon]), noteWords)
}

// isKeyed reports whether a row starts with a cell such as "Source", for the next to fill in.
func isKeyed(r format.Record) bool { return isOneOf(firstText(r), noteWords) }

func isOneOf(text string, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		return len(word) == len(text) && strings.EqualFold(word, text)
	})
}

// isFootnote reports whether a text starts with a mark such as "*" or "(1)", or is
// what a database client or Markdown prints below a table.
func isFootnote(text string) bool {
	mark, rest, _ := strings.Cut(text, " ")
	if rest == "" {
		return mark == "```"
	}
	isNumbered := strings.HasSuffix(mark, ")") || strings.HasSuffix(mark, "]")
	return strings.IndexAny(mark, "*†‡©¹²³※") == 0 || isNumbered && len(mark) <= len("(10)") ||
		rest == "rows)" || rest == "rows affected)"
}

// mayBeNote reports whether a row is a comment, or would be a note below the table.
func (d *Data) mayBeNote(r format.Record) bool {
	first := firstFilled(r)
	text := r.Cell(first).Text
	if mayHoldKeyword(text) && (isCaption(r) || isKeyed(r)) {
		return true
	}
	place := r.Cell(d.use.Place).Text
	isOnlyCell := r.Width() == 1 && len(d.table.Columns) > 1 // as in "1) from May"
	if startsLikeNumber(place) && !isOnlyCell || d.resemblesPlace(place) {
		return false
	}
	isAlone := r.Width() == first+1 && (len(d.table.Columns) > 1 || wordCount(text) > 1)
	isProse := wordCount(text) >= sentenceWords || isComment(r) || isFootnote(text)
	return (isAlone || isProse) && !d.hasPlace(r)
}

// noteKind returns the kind of a note that may stand anywhere, or 0.
func (d *Data) noteKind(r format.Record) Kind {
	switch {
	case !d.mayBeNote(r), d.hasPlace(r):
		return 0
	case isComment(r):
		return Comment
	case isCaption(r):
		return Note
	}
	area, merged := d.table.mergedFrom(r.Line, firstFilled(r))
	if merged && area.FirstColumn <= d.use.Place && d.use.Place <= area.LastColumn &&
		area.FirstColumn < area.LastColumn && len(filled(r)) == 1 {
		return Note // a heading across the table
	}
	return 0
}

// A separation is how far a row is set apart from the data above it.
type separation int

const (
	together separation = iota
	afterGap            // a blank line
	afterEnd            // a totals row or a note
)

// isNoteBelow reports whether a row that no data follows is a note, and not the
// row of somebody who gave no place.
func (d *Data) isNoteBelow(r format.Record, apart separation) bool {
	if isKeyed(r) { // which may also be the name of a village
		isFilledIn := r.Cell(firstFilled(r)+1).Text != "" && !anyFilled(r, d.use.Needs)
		lacksAmount := len(d.use.Amounts) > 0 && !anyFilled(r, d.use.Amounts)
		return isFilledIn && (!d.hasPlace(r) || apart > together && lacksAmount) ||
			apart > together && len(filled(r)) == 1
	}
	isAmount := func(column int) bool { return d.table.isValue(r.Cell(column)) }
	if !d.mayBeNote(r) || d.hasPlace(r) && slices.ContainsFunc(d.use.Amounts, isAmount) {
		return false
	}
	text, alone := firstText(r), len(filled(r)) == 1
	words := wordCount(text)
	isPhrase := strings.Contains(text, ": ") || words > 1 && !isCapitalised(text)
	switch {
	case isCaption(r), isFootnote(text) && (alone || apart > together):
		return true
	case apart > together:
		return (alone || !d.table.hasValue(r)) &&
			(apart == afterEnd || isPhrase || words > sentenceWords)
	case firstFilled(r) == d.use.Place:
		return false // somebody may have described a place in words
	}
	return alone && isPhrase && (words >= sentenceWords || strings.Contains(text, ": "))
}

// isCapitalised tells a long name from a sentence by its last word.
func isCapitalised(text string) bool {
	last := text[strings.LastIndex(text, " ")+1:]
	return strings.ToLower(last) != last && !strings.HasSuffix(last, ".")
}
