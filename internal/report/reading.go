package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/report/prose"
)

// Sources accounts for each file that was read, and credits the data.
func Sources(p dataset.Provenance) []prose.Section {
	var sections []prose.Section
	title := "Read"
	for _, r := range p.Readings {
		if text := readingText(r); text != "" {
			sections = append(sections, prose.Section{Title: title, Text: text})
			title = ""
		}
	}
	return append(sections, credits(p)...)
}

func credits(p dataset.Provenance) []prose.Section {
	return written([]prose.Section{{Title: "Data", Text: strings.Join(p.Credits, " ")}})
}

// readingText says what became of a file's columns and rows. It is empty for a
// file that leaves nothing to interpret, such as an instance file.
func readingText(r dataset.Reading) string {
	var used []string
	for _, c := range r.Columns {
		if c.Role != "" {
			used = append(used, columnText(c))
		}
	}
	unused := unusedColumns(r.Columns)
	var skipped []string
	for _, s := range r.Skipped {
		skipped = append(skipped, s.Kind+" on "+linesText(s))
	}
	if r.Columns == nil && r.Skipped == nil && r.Notes == nil && r.System == "" {
		return ""
	}
	text := fmt.Sprintf("%s, the %s: %s", r.File, r.Use, prose.Count(r.Rows, rowNoun(r)))
	if r.System != "" {
		text += " in " + r.System
	}
	if used != nil {
		text += ", with " + strings.Join(used, ", ")
	}
	return sentences(text+".", listed("Not used", unused), listed("Not data", skipped), strings.Join(r.Notes, " "))
}

func rowNoun(r dataset.Reading) string {
	if r.Columns == nil && (r.Use == "route" || r.Use == "network") {
		return "line"
	}
	return "row"
}

func columnText(c dataset.Column) string {
	text := c.Role
	if role, ok := strings.CutSuffix(c.Role, ": "+c.Header); ok { // a facility's own column
		text = fmt.Sprintf("%q as %s", c.Header, role)
	} else if c.Header != "" && !strings.EqualFold(c.Header, c.Role) {
		text = fmt.Sprintf("%q as %s", c.Header, c.Role)
	}
	if c.Unit != "" {
		text += " (" + c.Unit + ")"
	}
	return text
}

// unusedColumns lists the columns that have no role, by the reason.
func unusedColumns(columns []dataset.Column) []string {
	var reasons []string
	headers := map[string][]string{}
	for _, c := range columns {
		if c.Role != "" {
			continue
		}
		if headers[c.Unused] == nil {
			reasons = append(reasons, c.Unused)
		}
		headers[c.Unused] = append(headers[c.Unused], strconv.Quote(c.Header))
	}
	var lists []string
	for _, reason := range reasons {
		columns := headers[reason]
		if len(columns) > 1 {
			reason = "for each, " + reason
		}
		lists = append(lists, fmt.Sprintf("%s (%s)", abridged(columns, len(columns)), reason))
	}
	return lists
}

// mostListed is the most columns or lines that a sentence names. JSON has them all.
const mostListed = 8

func listed(title string, items []string) string {
	if items == nil {
		return ""
	}
	return title + ": " + strings.Join(items, "; ") + "."
}

func linesText(s dataset.Skipped) string {
	lines := make([]string, len(s.Lines))
	for i, line := range s.Lines {
		lines[i] = strconv.Itoa(line)
	}
	if s.Count == 1 {
		return "line " + abridged(lines, 1)
	}
	return "lines " + abridged(lines, s.Count)
}

// abridged lists the first items of so many.
func abridged(items []string, count int) string {
	items = items[:min(len(items), mostListed)]
	if rest := count - len(items); rest > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(items, ", "), rest)
	}
	return strings.Join(items, ", ")
}

// provenanceJSON is the same for programs.
type provenanceJSON struct {
	Read    []dataset.Reading `json:"read,omitempty"`
	Credits []string          `json:"credits,omitempty"`
}

func newProvenanceJSON(p dataset.Provenance) provenanceJSON {
	return provenanceJSON{Read: p.Readings, Credits: p.Credits}
}
