package table

import (
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
)

// noteWords start a note when a colon follows them.
var noteWords = []string{
	"note", "notes", "nb", "n.b.", "source", "sources", "data source", "footnote", "remark",
	"remarks", "exported", "generated", "updated", "last updated", "copyright",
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
	if mayHoldKeyword(text) && isCaption(r) {
		return true
	}
	if startsLikeNumber(r.Cell(d.use.Place).Text) && (first != d.use.Place || r.Width() > first+1 ||
		len(d.table.Columns) == 1) {
		return false
	}
	isAlone := r.Width() == first+1 && (len(d.table.Columns) > 1 || wordCount(text) > 1)
	isProse := wordCount(text) >= sentenceWords || isComment(r) || isFootnote(text)
	return (isAlone || isProse) && !d.hasPlace(r)
}

// noteKind returns the kind of a note that may stand anywhere, or 0.
func (d *Data) noteKind(r format.Record) Kind {
	switch {
	case d.hasPlace(r):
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

// isNoteBelow reports whether a row that no data follows is a note, and not the
// row of somebody who gave no place. It is set apart if a gap, a totals row or
// another note comes before it.
func (d *Data) isNoteBelow(r format.Record, setApart bool) bool {
	if !d.mayBeNote(r) {
		return false
	}
	text, alone := firstText(r), len(filled(r)) == 1
	isSentence := wordCount(text) >= sentenceWords
	switch {
	case isCaption(r), isFootnote(text) && (alone || setApart):
		return true
	case setApart:
		return alone || !d.table.hasValue(r)
	case firstFilled(r) == d.use.Place:
		return false // somebody may have described a place in words
	}
	return alone && (strings.Contains(text, ": ") || isSentence && !isCapitalised(text))
}

// isCapitalised tells a long name from a sentence by its last word.
func isCapitalised(text string) bool {
	last := text[strings.LastIndex(text, " ")+1:]
	return strings.ToLower(last) != last && !strings.HasSuffix(last, ".")
}
