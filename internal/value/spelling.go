package value

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/pattern"
)

var nonAnswers = phrases(
	"none, neither, nothing, nil, no, yes, n/a, na, n.a, n / a, null",
	"nan, <na>, undefined, unknown, blank, (blank), empty, 0",
	"not applicable, not available, none of these, none of them",
	"none of the above, neither of them, no need, no needs",
	"don't know, dont know, do not know, i don't know",
	"i dont know, i do not know, dk, idk, no idea, not sure, unsure",
	"no answer, no response, no preference, no opinion",
	"no comment, don't care, i don't care, don't mind, undecided",
	"prefer not to say, prefer not to answer, refused, skipped, missing, tbd, tbc, other",
	"others, any, either, whatever, maybe, test, true, false, dont_know, no_answer, not_applicable",
	"keine, keins, keines, nichts, nein, weiß nicht, weiss nicht",
	"keine angabe, keine ahnung, k.a, k. a, egal, sonstiges, sonstige",
	"aucun, aucune, rien, non, ne sais pas, ne sait pas",
	"je ne sais pas, nsp, sans objet, sans avis, s/o, autre, autres",
	"ninguno, ninguna, nada, no sé, no se, no sabe, no aplica, ns/nc, otro, otra, otros",
	"nenhum, nenhuma, não, não sei, nao sei, não se aplica, outro, outros",
	"nessuno, nessuna, niente, non so, non lo so, altro",
	"geen, niets, nee, weet niet, weet ik niet, n.v.t, nvt, anders",
	"ingen, inget, vet ej, vet ikke, ved ikke, en tiedä, brak, żadne",
	"nie wiem, nie dotyczy, nevím, hiçbiri, yok, bilmiyorum",
	"нет, ничего, не знаю, другое, なし, 無し, 特になし, わからない, その他, 无, 没有, 不知道, 其他, 없음, 모름, لا شيء, لا أعرف",
)

// spreadsheetError matches #N/A, #REF! and their translations, as keys.
var spreadsheetError = pattern.New(`^#[¡¿]?(?:n/[adb]|nv|н/д|div/0|\pL+[!?]|ref|value|num|null|spill|calc|error)$|^err:\d+$`)

// lastCapital matches the label of SchoolA.
var lastCapital = pattern.New(`(\p{Ll})(\p{Lu})$`)

// IsNonAnswer reports whether a text is what people and programs write in place
// of an answer, such as "none", "n/a", "-", "don't know" or "#REF!".
func IsNonAnswer(text string) bool {
	key := NameKey(strings.TrimSuffix(text, format.ListMark))
	meaningful := strings.ContainsFunc(key, func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.Is(unicode.So, r)
	})
	return !meaningful || nonAnswers[strings.TrimRight(key, "?")] ||
		strings.HasPrefix(key, "other (") || strings.HasPrefix(key, "other:") ||
		spreadsheetError.MatchString(key) || spreadsheetError.MatchString(format.Fold(text))
}

func nonAnswerError(n Name) error {
	return rowErrorf(n.Line, "needs %s names no facility; "+
		"name one, or delete the row of someone who needs none; "+
		"if it is a facility, name them all with --facilities",
		format.Quote(strings.TrimSuffix(n.Text, format.ListMark)))
}

// checkNames refuses, with a [*RowError], a name that should not become a
// facility: one that is no answer, or that looks like a misspelling of another.
// Names that differ in a number or a label, as School A and School B do, are fine.
func checkNames(names []Name) error {
	// The rarest go first, since they are the likely slips.
	names = slices.SortedFunc(slices.Values(names), func(a, b Name) int {
		return cmp.Or(a.Rows-b.Rows, b.Line-a.Line, cmp.Compare(a.Text, b.Text))
	})
	words := make([][]string, len(names))
	for i, n := range names {
		if IsNonAnswer(n.Text) {
			return nonAnswerError(n)
		}
		if meansAll(n.Text) {
			return rowErrorf(n.Line, "needs %s stands beside other names; "+
				"write it alone, or only the names", format.Quote(n.Text))
		}
		words[i] = Words(lastCapital.ReplaceAllString(withoutAccents(n.Text), "$1 $2"))
	}
	const rareShare = 5 // a name is rare beside one that has this many times its rows
	for i, slip := range names {
		for k := len(names) - 1; k > i; k-- {
			other := names[k]
			if lookAlike(words[i], words[k], slip.Rows*rareShare <= other.Rows) {
				return rowErrorf(slip.Line,
					"needs %s (%s) looks like a misspelling of %s (%s, the first on line %d); "+
						"correct it, or if both are meant, name all facilities with --facilities",
					format.Quote(slip.Text), countRows(slip.Rows), format.Quote(other.Text),
					countRows(other.Rows), other.Line)
			}
		}
	}
	return nil
}

func countRows(n int) string {
	if n == 1 {
		return "1 row"
	}
	return strconv.Itoa(n) + " rows"
}

// lookAlike reports whether two names, as words, could be meant as one. If the
// first is rare beside the second, less is needed.
func lookAlike(a, b []string, rare bool) bool {
	if len(a) == 0 || len(b) == 0 {
		return false
	}
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	x, y := strings.Join(a, ""), strings.Join(b, "")
	switch {
	case x == y: // they differ in spaces, punctuation or accents
		return true
	case x == "" || y == "" || differInLabel(a, b):
		return false
	case len(a) != len(b):
		return editDistance([]rune(x), []rune(y), 1) <= 1
	}
	for i := range a {
		if !isSlip(a[i], b[i], rare) {
			return false
		}
	}
	return true
}

// differInLabel reports whether what is left of two names are labels, such as A
// and B, or II and III, or has different numbers at its end.
func differInLabel(a, b []string) bool {
	isLabel := func(words []string) bool {
		return len(words) == 1 && (len([]rune(words[0])) == 1 || strings.Trim(words[0], "ivx") == "")
	}
	number := func(words []string) string {
		last := words[len(words)-1]
		return last[len(strings.TrimRight(last, digits)):] + "/" + words[0][:countDigits(words[0])]
	}
	return isLabel(a) && isLabel(b) || number(a) != number(b)
}

// isSlip reports whether one word could be a slip for another.
func isSlip(a, b string, rare bool) bool {
	x, y := []rune(a), []rune(b)
	length := max(len(x), len(y))
	// One wrong letter is a slip in a word of four, and two are in a word of seven.
	const shortest, long = 4, 7
	switch {
	case a == b:
		return true
	case strings.ContainsFunc(a+b, isSyllable) || differInLabel([]string{a}, []string{b}):
		return false
	case rare && len(x) >= shortest-1 && strings.HasPrefix(b, a): // Lib for Library
		return true
	case length >= long || rare && length >= long-1:
		return editDistance(x, y, 2) <= 2
	case length >= shortest || rare && length == shortest-1:
		return editDistance(x, y, 1) <= 1
	}
	return false
}

// isSyllable reports whether one wrong character of this kind makes another word.
func isSyllable(r rune) bool {
	return r > unicode.MaxLatin1 && unicode.In(r, unicode.Han, unicode.Hangul)
}

// editDistance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b. Past the limit it returns the limit plus one.
func editDistance(a, b []rune, limit int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	switch {
	case len(a) == 0 || len(b) == 0:
		return min(len(a)+len(b), limit+1)
	case limit == 0:
		return 1
	}
	best := min(
		editDistance(a[1:], b, limit-1),
		editDistance(a, b[1:], limit-1),
		editDistance(a[1:], b[1:], limit-1),
	)
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		best = min(best, editDistance(a[2:], b[2:], limit-1))
	}
	return 1 + best
}
