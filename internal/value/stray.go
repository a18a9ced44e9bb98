package value

import (
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
)

// checkStrays refuses, among three names or more, one that may be a stray answer: a
// sentence that nobody repeats, or a name that hardly any of many rows give.
func (in *inference) checkStrays(names []Name) error {
	const (
		many        = 10 // rows for each name, among which one of a kind is a surprise
		longestName = 5  // words, as in "Centre for arts and crafts"
	)
	if len(names) <= 2 {
		return nil
	}
	rows := 0
	for _, a := range in.answers {
		rows += a.Rows
	}
	for _, n := range names {
		isRare := n.Rows <= 2 && rows >= n.Rows*n.Rows*many*len(names)
		isLong := len(Words(n.Text)) > longestName
		isOdd := n.Rows == 1 && rows > 1 && (isLong || isOffhand(n.Text, names))
		if isRare || isOdd || isChat(n.Text) || isLoneNumber(n.Text, names) || isRemark(n.Text, names) {
			return rowErrorf(n.Line,
				"needs %s is named by %d of %d rows, and may be a stray answer; "+
					"correct it, or if it is a facility name them all with --facilities",
				format.Quote(n.Text), n.Rows, rows)
		}
	}
	return nil
}

// chatWords stand in what people say, and seldom in the name of a facility.
var chatWords = phrases("i, we, my, me, is, are, please, thanks, whatever, whichever, anything",
	"maybe, depends, not, don, just, really")

func isChat(text string) bool {
	words := Words(text)
	isChatWord := func(w string) bool { return chatWords[w] && (w != "i" || w == words[0]) }
	return strings.ContainsAny(text, "?@") || len(words) > 1 && slices.ContainsFunc(words, isChatWord)
}

// isLoneNumber reports whether a name is the one number among words, as 999 for no answer is.
func isLoneNumber(text string, names []Name) bool {
	isOtherNumber := func(n Name) bool { return n.Text != text && allDigits(n.Text) }
	return allDigits(text) && !slices.ContainsFunc(names, isOtherNumber)
}

// isOffhand reports whether a name is the start of another, as "Lib" is, or a lone
// letter among words.
func isOffhand(text string, names []Name) bool {
	const shortest = 3 // letters, below which a name is a label
	key := NameKey(text)
	words := 0
	for _, n := range names {
		other := NameKey(n.Text)
		rest, isStart := strings.CutPrefix(other, key)
		isCut := isStart && len(key) >= shortest && startsWithLetter(rest) &&
			!strings.Contains(rest, " ")
		if isCut && n.Rows > 1 {
			return true
		}
		if len(other) >= shortest {
			words++
		}
	}
	return len(key) == 1 && words == len(names)-1
}

// connectives make a remark out of a facility's name.
var connectives = phrases("or, but, except, not, no, without, only, the, also, then, oder, ou")

// isRemark reports whether a name is made of other names and words that connect them,
// as "all but Clinic" and "Clinic Pool" are.
func isRemark(text string, names []Name) bool {
	whole := " " + strings.Join(Words(text), " ") + " "
	rest := whole
	for _, n := range names {
		if other := " " + strings.Join(Words(n.Text), " ") + " "; other != whole {
			rest = strings.ReplaceAll(rest, other, " ")
		}
	}
	words := strings.Fields(rest)
	isConnective := func(word string) bool { return connectives[word] }
	return rest != whole && (len(words) == 0 || slices.ContainsFunc(words, isConnective))
}
