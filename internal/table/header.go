package table

import (
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/pattern"
)

// A headerRow is one of the rows that make up the header.
type headerRow struct {
	format.Record
	role headerRole
}

type headerRole int

const (
	notHeader headerRole = iota
	mainRow              // the one with the most headings that the caller knows
	groupRow             // above it: groups of columns, or codes for them
	subRow               // below it: the columns of its groups, or what a form always puts there
	labelRow             // below it: the same columns in other words
	unitRow
	tagRow // for machines: the hashtags of HXL, or the import ids of Qualtrics
)

// How many header rows may stand above the main one, and below it.
const (
	maxAbove = 2
	maxBelow = 3
)

// findHeader divides the first rows into titles, header and sample.
func (t *Table) findHeader(top []format.Record) {
	main := t.bestKnown(top)
	if main < 0 {
		main = t.firstFullRow(top)
		t.Headless = t.hasValue(top[main])
	}
	if t.Headless {
		t.titles, t.Sample, t.start = top[:main], top[main:], top[main].Line
		t.Columns = numberedColumns(t.Sample)
		return
	}

	t.header = []headerRow{{Record: top[main], role: mainRow}}
	first, end := main, main+1
	for first > max(main-maxAbove, 0) && t.isGroupRow(top[first-1], top[first]) {
		first--
		t.header = slices.Insert(t.header, 0, headerRow{Record: top[first], role: groupRow})
	}
	for ; end < min(main+1+maxBelow, len(top)); end++ {
		role := t.roleBelow(top[end], top[end+1:])
		if role == notHeader {
			break
		}
		t.header = append(t.header, headerRow{Record: top[end], role: role})
	}
	t.titles, t.Sample, t.start = top[:first], top[end:], top[end-1].Line+1
	t.Columns = t.columns()
}

// bestKnown returns the first row with the most known columns, or -1. A row with
// values is more likely data that happens to hold such words, and must know two more.
func (t *Table) bestKnown(top []format.Record) int {
	const perColumn, forValues = 2, 3
	best, bestScore := -1, 0
	for i, r := range top {
		score := perColumn * t.options.Known(r.Texts())
		if score == 0 || best >= 0 && score <= bestScore {
			continue
		}
		if t.hasValue(r) {
			score -= forValues
		}
		if best < 0 || score > bestScore {
			best, bestScore = i, score
		}
	}
	return best
}

// firstFullRow returns the first row that is not a title: the first that holds
// a value, or the first of those right above it that are as wide.
func (t *Table) firstFullRow(top []format.Record) int {
	data := slices.IndexFunc(top, t.hasValue)
	if data < 0 {
		return max(slices.IndexFunc(top, func(r format.Record) bool { return len(filled(r)) > 1 }), 0)
	}
	first := data
	for first > 0 && top[first-1].Width() >= top[data].Width() {
		first--
		if len(filled(top[first])) == 1 && len(filled(top[data])) == 1 {
			break // in a single column, a title looks just like a header
		}
	}
	return first
}

// isGroupRow tells a row of the header from a title, which starts at the left and soon ends.
func (t *Table) isGroupRow(r, below format.Record) bool {
	if t.mergedDown(r, below) {
		return true
	}
	if below.Line > r.Line+1+lineBreaks(r) || t.hasValue(r) || isComment(r) ||
		isFootnote(firstText(r)) {
		return false
	}
	left := firstFilled(below)
	if len(filled(r)) == 1 {
		area, merged := t.mergedFrom(r.Line, firstFilled(r))
		return firstFilled(r) > left || merged && area.LastColumn+1 < below.Width()
	}
	hasGap := len(filled(r)) < r.Width()-min(left, firstFilled(r))
	return hasGap || r.Width() >= below.Width() || left > firstFilled(r)
}

// lineBreaks counts those inside the cells of a row.
func lineBreaks(r format.Record) int {
	n := 0
	for _, c := range r.Cells {
		n += strings.Count(c.Text, "\n")
	}
	return n
}

// mergedDown reports whether a cell is merged over both rows.
func (t *Table) mergedDown(upper, lower format.Record) bool {
	return slices.ContainsFunc(t.Source.Merged, func(a format.Area) bool {
		return a.FirstLine <= upper.Line && lower.Line <= a.LastLine &&
			a.LastLine-a.FirstLine <= maxAbove // a longer one is a caption beside the table
	})
}

// mergedFrom returns the merged area that starts at a cell.
func (t *Table) mergedFrom(line, column int) (format.Area, bool) {
	for _, a := range t.Source.Merged {
		if a.FirstLine == line && a.FirstColumn == column {
			return a, true
		}
	}
	return format.Area{}, false
}

var machineTag = pattern.New(`^(#[a-zA-Z]\w*(\s*\+\w+)*$|\{"ImportId":)`)

func isTagRow(r format.Record) bool {
	isOther := func(text string) bool { return !machineTag.MatchString(text) }
	return !slices.ContainsFunc(filled(r), isOther)
}

// roleBelow says what the row right below the header so far is.
func (t *Table) roleBelow(r format.Record, rest []format.Record) headerRole {
	above := t.header[len(t.header)-1].Record
	switch {
	case isTagRow(r):
		return tagRow
	case t.mergedDown(above, r):
		return subRow
	case len(rest) == 0 || t.repeatsHeader(r) || isComment(r):
		return notHeader
	case t.onlyYears(r) && t.dividesGroup(r, above):
		return subRow
	case t.hasValue(r):
		return notHeader
	case isTagRow(rest[0]), slices.ContainsFunc(r.Texts(), isAnswerKind):
		return subRow
	}
	if again := slices.IndexFunc(rest, t.repeatsHeader); again >= 0 {
		rest = rest[:again] // another file starts there, with the same rows on top
	}
	return t.describingRole(r, rest)
}

var year = pattern.New(`^(19|20)\d\d$`)

// onlyYears reports whether a row has no values, or only such as may head a column.
func (t *Table) onlyYears(r format.Record) bool {
	return !slices.ContainsFunc(r.Cells, func(c format.Cell) bool {
		return t.isValue(c) && !year.MatchString(c.Text)
	})
}

// dividesGroup reports whether a row names the columns under a shared heading. It
// then fills a gap in the row above, and has one where that row is enough. Where
// merged cells were filled in, a repeated heading stands for the gap.
func (t *Table) dividesGroup(r, above format.Record) bool {
	var fillsGap, leavesGap bool
	for i := range max(r.Width(), above.Width()) {
		upper, lower := above.Cell(i).Text, r.Cell(i).Text
		continues := i > firstFilled(above) && r.Cell(i-1).Text != ""
		isRepeated := upper == above.Cell(i-1).Text && lower != r.Cell(i-1).Text
		fillsGap = fillsGap || (upper == "" || isRepeated) && lower != "" && continues
		leavesGap = leavesGap || upper != "" && (lower == "" || lower == upper || isAnswerKind(lower))
	}
	return fillsGap && (leavesGap || t.options.Known(r.Texts()) > 0)
}

// isAnswerKind knows what SurveyMonkey writes under a question that has one column.
func isAnswerKind(text string) bool { return text == "Response" || text == "Open-Ended Response" }

func (t *Table) repeatsHeader(r format.Record) bool {
	return slices.ContainsFunc(t.header, func(h headerRow) bool { return sameTexts(h.Record, r) })
}

func sameTexts(a, b format.Record) bool {
	same := func(a, b format.Cell) bool { return a.Text == b.Text }
	return slices.EqualFunc(a.Cells[:a.Width()], b.Cells[:b.Width()], same)
}
