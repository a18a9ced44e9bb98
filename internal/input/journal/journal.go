// Package journal collects what a reading has to tell: its warnings, the account of
// each file, and the credits of the data.
package journal

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
)

// A Journal collects what the user should know of a reading.
type Journal struct {
	warnings []warning
	readings []dataset.Reading
	credits  []string
}

type warning struct {
	text      string
	anonymous string // the same without a person's name or place
}

// Clone returns a journal that can be written without changing j.
func (j *Journal) Clone() *Journal {
	return &Journal{
		warnings: slices.Clone(j.warnings),
		readings: slices.Clone(j.readings),
		credits:  slices.Clone(j.credits),
	}
}

// Warn adds warnings that tell of no person.
func (j *Journal) Warn(texts ...string) {
	for _, text := range texts {
		j.WarnOfPerson(text, text)
	}
}

// Warnf formats a warning that tells of no person.
func (j *Journal) Warnf(message string, args ...any) { j.Warn(fmt.Sprintf(message, args...)) }

// WarnOfPerson adds a warning with its anonymous form.
func (j *Journal) WarnOfPerson(text, anonymous string) {
	w := warning{text: text, anonymous: anonymous}
	if !slices.Contains(j.warnings, w) { // one file may be read as both agents and sites
		j.warnings = append(j.warnings, w)
	}
}

// The formats whose rows are lists of keys, and no tables that people laid out.
const (
	ListFormat = "list" // on the command line
	JSONFormat = "JSON"
)

// Record adds the reading of a file. A list on the command line or in JSON has keys
// with one meaning each, so there is nothing to account for.
func (j *Journal) Record(r dataset.Reading) {
	if r.Format == ListFormat || r.Format == JSONFormat {
		r.Columns = slices.DeleteFunc(r.Columns, func(c dataset.Column) bool { return c.Role != "" })
		if len(r.Columns) == 0 && r.Notes == nil {
			return
		}
	}
	j.readings = append(j.readings, r)
}

// Credit adds what the licence of some data asks for, unless that is nothing.
func (j *Journal) Credit(text string) {
	if text != "" && !slices.Contains(j.credits, text) {
		j.credits = append(j.credits, text)
	}
}

// Finish returns the journal without the folders of the files.
func (j *Journal) Finish(sources []*format.Source) (p dataset.Provenance, warnings []string) {
	bare := withoutFolders(sources)
	warnings = []string{}
	p = dataset.Provenance{Credits: j.credits, AnonymousWarnings: []string{}}
	for _, w := range j.warnings {
		warnings = append(warnings, bare.Replace(w.text))
		p.AnonymousWarnings = append(p.AnonymousWarnings, bare.Replace(w.anonymous))
	}
	for _, r := range j.readings {
		r.Notes = slices.Clone(r.Notes)
		for i, note := range r.Notes {
			r.Notes[i] = sentence(bare.Replace(strings.TrimPrefix(note, r.File+": ")))
		}
		r.File = bare.Replace(r.File)
		p.Readings = append(p.Readings, r)
	}
	return p, warnings
}

// sentence gives a clause a capital and a full stop.
func sentence(clause string) string {
	first, size := utf8.DecodeRuneInString(clause)
	return string(unicode.ToUpper(first)) + strings.TrimSuffix(clause[size:], ".") + "."
}

// withoutFolders shortens the paths of the sources, and of their companions with
// other extensions.
func withoutFolders(sources []*format.Source) *strings.Replacer {
	var stems []string
	for _, s := range sources {
		stems = append(stems, strings.TrimSuffix(s.Name, filepath.Ext(s.Name)))
	}
	// A replacer prefers its first match, and one path may start another.
	slices.SortFunc(stems, func(a, b string) int { return len(b) - len(a) })
	var pairs []string
	for _, stem := range stems {
		if folder, name := filepath.Split(stem); folder != "" {
			pairs = append(pairs, stem, name)
		}
	}
	return strings.NewReplacer(pairs...)
}

// A Tally counts things that may happen on many rows, to tell of each only once.
type Tally []occurrence

type occurrence struct {
	text        string
	line, times int
}

// Add counts one thing on a line.
func (t *Tally) Add(line int, text string) { t.Merge(occurrence{text: text, line: line, times: 1}) }

// Merge adds the occurrences of later rows.
func (t *Tally) Merge(later ...occurrence) {
	for _, o := range later {
		i := slices.IndexFunc(*t, func(seen occurrence) bool { return seen.text == o.text })
		if i < 0 {
			*t = append(*t, o)
			continue
		}
		seen := &(*t)[i]
		seen.line, seen.times = min(seen.line, o.line), seen.times+o.times
	}
}

// Report warns of each thing at its first row.
func (t Tally) Report(rows *format.Table, j *Journal) {
	slices.SortFunc(t, func(a, b occurrence) int {
		return cmp.Or(a.line-b.line, cmp.Compare(a.text, b.text))
	})
	for _, o := range t {
		j.Warnf("%s: %s%s", rows.At(o.line), o.text, TimesInAll(o.times))
	}
}

// TimesInAll ends a warning about the first of several rows.
func TimesInAll(times int) string {
	if times == 1 {
		return ""
	}
	return fmt.Sprintf(" (%d times in all)", times)
}

// Counted writes a number with its noun, as in "1 line" and "2 lines".
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return axis.Grouped(strconv.Itoa(n)) + " " + noun + "s"
}
