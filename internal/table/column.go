package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/pattern"
)

// selectedChoice is what Qualtrics adds to a question over the one column of its choices.
const selectedChoice = " - Selected Choice"

// columns puts together what the header rows say about each column.
func (t *Table) columns() []Column {
	width := 0
	for _, h := range t.header {
		width = max(width, h.Width())
	}
	columns := make([]Column, width)
	for level, h := range t.header {
		groups := t.groupsOver(level, width)
		for i := range columns {
			c := &columns[i]
			text := cmp.Or(groups[i], h.Cell(i).Text)
			if text != "" && !slices.Contains(c.Parts, text) {
				c.Parts = append(c.Parts, text)
			}
			if question, found := strings.CutSuffix(text, selectedChoice); found {
				c.Parts = append(c.Parts, question)
			}
			if groups[i] != "" {
				c.Group, c.Option = groups[i], t.header[level+1].Cell(i).Text
			}
		}
	}
	headings, units := make([][]string, width), make([]string, width)
	for i, c := range columns {
		headings[i], units[i] = t.headings(i, c.Group)
		if isOneOf(c.Option, totalsWords) { // under "Population", the total is the population
			headings[i] = append(headings[i], c.Group)
		}
	}
	recognises := t.recogniser(slices.Concat(headings...))
	for i := range columns {
		columns[i].Name = name(headings[i], units[i], recognises)
	}
	qualifyRepeatedNames(columns, recognises)
	groupByPrefix(columns)
	return columns
}

// groupsOver returns for each column the heading in one header row that it shares
// with a neighbour, or "". A heading reaches as far as it is merged, or else over
// the blanks after it, for as long as the next row names the columns.
func (t *Table) groupsOver(level, width int) []string {
	groups := make([]string, width)
	if level+1 == len(t.header) {
		return groups
	}
	upper, lower := t.header[level], t.header[level+1]
	if lower.role == tagRow || lower.role == unitRow {
		return groups
	}
	for first, c := range upper.Cells {
		if c.Text == "" || lower.Cell(first).Text == "" || lower.Cell(first).Text == c.Text {
			continue
		}
		limit := width
		if area, merged := t.mergedFrom(upper.Line, first); merged {
			limit = min(area.LastColumn+1, width)
		}
		end := first + 1
		for end < limit && lower.Cell(end).Text != "" && !t.startsHeading(level, end, c.Text) {
			end++
		}
		for i := first; i < end && end-first > 1; i++ {
			groups[i] = c.Text
		}
	}
	return groups
}

// startsHeading reports whether a header row, or one above it, has a new heading in a column.
func (t *Table) startsHeading(level, column int, current string) bool {
	return slices.ContainsFunc(t.header[:level+1], func(h headerRow) bool {
		text := h.Cell(column).Text
		return text != "" && text != current && text != h.Cell(column-1).Text
	})
}

// recogniser returns a test of whether the caller knows a heading. Some count
// only beside another, so it is tried beside one that counts alone.
func (t *Table) recogniser(headings []string) func(heading string) bool {
	known := t.options.Known
	if len(t.header) == 1 {
		return func(string) bool { return false } // there is nothing to choose from
	}
	var anchor string
	countsAlone := func(heading string) bool { return known([]string{heading}) > 0 }
	if i := slices.IndexFunc(headings, countsAlone); i >= 0 {
		anchor = headings[i]
	}
	alone := known([]string{anchor})
	return func(heading string) bool {
		return countsAlone(heading) || known([]string{anchor, heading}) > alone
	}
}

// headings returns what a column could be called, with the main row's text first,
// and the unit that a row below that gives it.
func (t *Table) headings(column int, group string) (headings []string, unit string) {
	for _, h := range t.header {
		text := h.Cell(column).Text
		switch {
		case text == "" || text == group || isAnswerKind(text):
		case h.role != mainRow && h.role != groupRow && group == "" && t.unitIn(text) != "":
			unit = t.unitIn(text)
		case h.role == mainRow:
			headings = slices.Insert(headings, 0, text)
		case strings.HasPrefix(text, "#"): // in "#geo+lat" the last word says most
			headings = append(headings, text, text[strings.LastIndexAny(text, "#+")+1:])
		case h.role != tagRow:
			headings = append(headings, text)
		}
	}
	return headings, unit
}

// name picks the first heading that is known, or else the first, and adds the unit.
func name(headings []string, unit string, recognises func(string) bool) string {
	if len(headings) == 0 {
		return unit
	}
	best := headings[max(slices.IndexFunc(headings, recognises), 0)]
	if unit == "" || strings.EqualFold(best, unit) || strings.Contains(best, "("+unit+")") {
		return best
	}
	return best + " (" + unit + ")"
}

// qualifyRepeatedNames tells apart the columns of two groups that are named alike.
// Known names stay, so that the caller sees that it has a choice to make.
func qualifyRepeatedNames(columns []Column, recognises func(string) bool) {
	count := map[string]int{}
	for _, c := range columns {
		count[c.Name]++
	}
	for i, c := range columns {
		if c.Group != "" && count[c.Name] > 1 && !recognises(c.Name) {
			columns[i].Name = c.Group + ": " + c.Name
		}
	}
}

// optionHeadings are the ways in which forms join a question and one of its
// options into one heading.
var optionHeadings = []*pattern.Pattern{
	pattern.New(`(?s)^(.+?)\s*\[([^\[\]]+)\]$`),                 // Google Forms, LimeSurvey
	pattern.New(`(?s)^(.+?)\s*\(choice=(.+)\)$`),                // REDCap's labels
	pattern.New(`(?s)^(.+?)___(.+)$`),                           // REDCap's codes
	pattern.New(`(?s)^(.+?)(?: - Selected Choice -?| - )(.+)$`), // Qualtrics
	pattern.New(`(?s)^(.+\?)/(.+)$`),                            // KoboToolbox's labels
	pattern.New(`(?s)^(.+)/(.+)$`),                              // KoboToolbox's codes, ODK
	pattern.New(`(?s)^(.+?): (.+)$`),
}

// groupByPrefix finds the neighbours whose headings start with the same question.
func groupByPrefix(columns []Column) {
	for _, pattern := range optionHeadings {
		splits := make([][]string, len(columns))
		for i, c := range columns {
			for _, part := range c.Parts {
				mayBeOption := !machineTag.MatchString(part) &&
					!strings.HasSuffix(part, selectedChoice)
				if c.Group == "" && splits[i] == nil && mayBeOption {
					splits[i] = pattern.FindStringSubmatch(part)
				}
			}
		}
		for i := 1; i < len(columns); i++ {
			a, b := splits[i-1], splits[i]
			if a != nil && b != nil && a[1] == b[1] && a[2] != b[2] {
				columns[i-1].Group, columns[i-1].Option = format.Trim(a[1]), format.Trim(a[2])
				columns[i].Group, columns[i].Option = format.Trim(b[1]), format.Trim(b[2])
			}
		}
	}
}
