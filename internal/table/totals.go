package table

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/pattern"
)

// totalsWords mark a totals row, alone or at either end of a label.
var totalsWords = []string{
	"total", "totals", "grand total", "subtotal", "sub-total", "sub total", "subtotals", "sum",
	"summe", "gesamt", "insgesamt", "zwischensumme", "gesamtsumme", "ergebnis", "gesamtergebnis",
	"zusammen", "totale", "subtotale", "totaal", "subtotaal", "somme", "sous-total", "totaux",
	"ensemble", "suma", "soma", "summa", "totalt", "i alt", "yhteensä", "razem", "ogółem", "celkem",
	"összesen", "toplam", "jumlah", "итого", "всего", "合計", "小計", "総計", "合计", "小计", "总计",
	"합계", "소계",
}

// averageWords mark a row that sums up the others in another way, when they stand alone.
var averageWords = []string{
	"average", "mean", "median", "mittelwert", "durchschnitt", "moyenne", "promedio",
}

// labelWords bounds a label, to tell it from a remark that ends in "in total".
const labelWords = 6

// labelMatch reports whether a text starts or ends with a word for totals, and
// whether it is no more than that.
func labelMatch(text string) (found, whole bool) {
	if !mayHoldKeyword(text) {
		return false, false
	}
	text = strings.TrimRight(text, ": )")
	for _, word := range totalsWords {
		rest := len(text) - len(word)
		if rest < 0 {
			continue
		}
		unspaced := word[0] >= firstByteOfCJK
		starts := (rest == 0 || unspaced || isBreak(text[len(word)])) && hasWord(text, word)
		if starts && rest == 0 {
			return true, true
		}
		ends := rest > 0 && (unspaced || isBreak(text[rest-1])) && hasWord(text[rest:], word)
		found = found || starts || ends
	}
	if isOneOf(text, averageWords) {
		return true, true
	}
	return found && wordCount(text) <= labelWords, false
}

// firstByteOfCJK starts, in UTF-8, the scripts that put no spaces between words.
const firstByteOfCJK = 0xe3

func isBreak(b byte) bool { return b == ' ' || b == ':' || b == '(' || b == '-' || b == ',' }

// hasWord reports whether text starts with a lower-case word, in any case.
func hasWord(text, word string) bool {
	const lowerCase = 'a' - 'A'
	if word[0] < utf8.RuneSelf && text[0]|lowerCase != word[0] {
		return false
	}
	return strings.EqualFold(text[:len(word)], word)
}

// totalsLabel returns the text that may mark a row as totals, or "". It is plain
// if it is a word for totals and no more, and stands where a row's name would.
func (d *Data) totalsLabel(r format.Record) (label string, plain bool) {
	for i, c := range r.Cells {
		found, whole := labelMatch(c.Text)
		if !found || i < len(d.allTotals) && d.allTotals[i] {
			continue
		}
		if whole && (i == firstFilled(r) || i == d.use.Name || i == d.use.Place) {
			return c.Text, true
		}
		if label == "" {
			label = c.Text
		}
	}
	return label, false
}

// columnsOfTotals finds the columns in which most rows say "Total", as a census
// does under "Sex" for both together.
func (t *Table) columnsOfTotals() []bool {
	const fewest = 3 // below that, "most" means nothing
	columns := make([]bool, len(t.Columns))
	for i := range columns {
		labels := 0
		for _, r := range t.Sample {
			if found, _ := labelMatch(r.Cell(i).Text); found {
				labels++
			}
		}
		columns[i] = labels >= fewest && 3*labels > 2*len(t.Sample)
	}
	return columns
}

// evidence says which cells of a row show the sums of some other rows.
type evidence struct {
	amount bool // an amount does
	place  bool // the place does, or another column that is no amount
	large  bool // whether that amount is too large to match by chance
	rows   int  // how many rows they sum
}

// largeAmount, in billionths, is more than the people of a household or two.
const largeAmount = 20e9

// compare returns the evidence that a row sums the given rows.
func (d *Data) compare(row, others sums) evidence {
	e := evidence{rows: others.rows}
	for i := range d.summed {
		isAmount := 0 < i && i <= len(d.use.Amounts)
		if row.shows(others, i) {
			e.amount = e.amount || isAmount
			e.place = e.place || !isAmount
			e.large = e.large || isAmount && slices.Max(row.columns[i][:]) > largeAmount
		}
	}
	return e
}

// isStriking reports whether the sums alone are worth a warning. Two rows are not
// enough, since small examples go 1, 2, 3 and 10, 20, 30.
func (e evidence) isStriking() bool { return e.rows > 2 && e.amount && e.place }

// isTotals reports whether a row sums up one of some spans of rows. A word such as
// "Total" is not enough if the row has a place, since that can be a name.
func (d *Data) isTotals(r format.Record, spans ...evidence) bool {
	label, plain := d.totalsLabel(r)
	place := r.Cell(d.use.Place).Text
	placeless := place == "" || place == label && !d.hasPlace(r)
	hasNeeds := anyFilled(r, d.use.Needs) && !labelsNeeds(r, d.use.Needs, label)
	return slices.ContainsFunc(spans, func(e evidence) bool {
		switch {
		case label == "":
			return e.rows > 1 && e.amount && !hasNeeds &&
				(placeless || e.place && d.isUnnamed(r) || (e.place || e.large) && isCollective(r))
		case placeless && (plain || e.amount || e.place):
			return true
		case e.rows == 1: // that one number is repeated may well be chance
			return e.amount && e.place
		case plain:
			return e.amount || e.place
		case hasNeeds:
			return e.amount && e.place
		}
		return e.large || e.place && (e.amount || len(d.use.Amounts) == 0)
	})
}

// headsRows reports whether a row sums up some rows below it.
func (d *Data) headsRows(r format.Record, e evidence) bool {
	_, plain := d.totalsLabel(r)
	return e.rows > 1 && e.amount && (plain || e.place || e.large || !d.hasPlace(r)) &&
		d.isTotals(r, e)
}

// collectiveWords matches what only hints that a row stands for others.
var collectiveWords = pattern.New(`(?i)\b(?:all|alle|overall|whole|entire|combined|` +
	`together|tous|toutes|todos|tutti|(?:sub)?totals?|sums?)\b|summe\b|\bgesamt|^[Σ∑=]`)

// isCollective reports whether a row has a name such as "All villages".
func isCollective(r format.Record) bool {
	return slices.ContainsFunc(filled(r), collectiveWords.MatchString)
}

func (d *Data) isUnnamed(r format.Record) bool {
	return d.use.Name >= 0 && r.Cell(d.use.Name).Text == ""
}

func labelsNeeds(r format.Record, needs []int, label string) bool {
	return len(needs) == 1 && r.Cell(needs[0]).Text == label
}
