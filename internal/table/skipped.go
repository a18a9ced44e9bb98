package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
)

// A Kind is the reason why a row is not data.
type Kind int

// The kinds of rows that are not data.
const (
	Title          Kind = iota + 1 // above the header
	Heading                        // a further row of the header: groups, options, units or tags
	Label                          // a row under the header that puts it in other words
	RepeatedHeader                 // where two files were joined
	Comment
	Totals
	Note
)

var kindNames = [...]string{
	Title:          "title",
	Heading:        "header",
	Label:          "labels",
	RepeatedHeader: "repeated header",
	Comment:        "comment",
	Totals:         "totals",
	Note:           "note",
}

func (k Kind) String() string { return kindNames[k] }

// A Skipped row is one that is neither blank, nor data, nor the main row of the header.
type Skipped struct {
	Line int
	Kind Kind
	Text string // of its cells, joined by spaces
}

func skipped(r format.Record, kind Kind) Skipped {
	return Skipped{Line: r.Line, Kind: kind, Text: strings.Join(filled(r), " ")}
}

// Skipped lists the rows that are not data, in their order. It is complete after
// a pass over all the data, and must not be called during one.
func (d *Data) Skipped() []Skipped {
	var all []Skipped
	for _, r := range d.table.titles {
		if !strings.HasPrefix(firstText(r), "sep=") { // that names the separator, and so was used
			all = append(all, skipped(r, Title))
		}
	}
	for _, h := range d.table.header {
		switch h.role {
		case mainRow:
		case labelRow:
			all = append(all, skipped(h.Record, Label))
		default:
			all = append(all, skipped(h.Record, Heading))
		}
	}
	for _, line := range slices.Sorted(maps.Keys(d.verdicts)) {
		if v := d.verdicts[line]; v.Kind != 0 {
			all = append(all, v.Skipped)
		}
	}
	return all
}

// skipWarnings are for the kinds of rows that somebody may have meant as data.
var skipWarnings = map[Kind]string{
	Label:          "a row of labels under the header was skipped",
	RepeatedHeader: "the header stands again, and was skipped",
	Comment:        "a comment was skipped",
	Totals:         "a totals row was skipped",
	Note:           "a note was skipped",
}

// The warnings of rows that are kept.
const (
	doubtfulName = "a row is named like a total but does not add up, and was kept"
	doubtfulSums = "a row shows the sums of the rows above, but was kept; " +
		"delete it if it is a totals row"
)

// Warnings returns those of the format, and tells of the rows that were skipped
// or doubted, each kind at its first line. The terms of [Data.Skipped] hold for it too.
func (d *Data) Warnings() []string {
	warnings := slices.Clone(d.Table.Warnings)
	lines := map[Kind][]int{}
	for _, s := range d.Skipped() {
		lines[s.Kind] = append(lines[s.Kind], s.Line)
		if s.Kind == Title {
			warnings = append(warnings,
				fmt.Sprintf("%s: %s is above the table, and was read as a title",
					d.At(s.Line), format.Quote(s.Text)))
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(skipWarnings)) {
		warnings = d.tally(warnings, lines[kind], skipWarnings[kind])
	}
	doubted := map[string][]int{}
	for line, v := range d.verdicts {
		doubted[v.doubt] = append(doubted[v.doubt], line)
	}
	for _, doubt := range []string{doubtfulName, doubtfulSums} {
		warnings = d.tally(warnings, doubted[doubt], doubt)
	}
	return warnings
}

// tally adds one warning for something that happened on some lines.
func (d *Data) tally(warnings []string, lines []int, text string) []string {
	if len(lines) == 0 {
		return warnings
	}
	if len(lines) > 1 {
		text += fmt.Sprintf(" (%d times in all)", len(lines))
	}
	return append(warnings, d.At(slices.Min(lines))+": "+text)
}
