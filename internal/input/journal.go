package input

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

// A journal collects what the user should know of a reading.
type journal struct {
	warnings []warning
	readings []dataset.Reading
	credits  []string
}

type warning struct {
	text      string
	anonymous string // the same without a person's name or place
}

// clone returns a journal that can be written without changing j.
func (j *journal) clone() *journal {
	return &journal{
		warnings: slices.Clone(j.warnings),
		readings: slices.Clone(j.readings),
		credits:  slices.Clone(j.credits),
	}
}

// warn adds warnings that tell of no person.
func (j *journal) warn(texts ...string) {
	for _, text := range texts {
		j.warnOfPerson(text, text)
	}
}

func (j *journal) warnf(message string, args ...any) { j.warn(fmt.Sprintf(message, args...)) }

// warnOfPerson adds a warning with its anonymous form.
func (j *journal) warnOfPerson(text, anonymous string) {
	w := warning{text: text, anonymous: anonymous}
	if !slices.Contains(j.warnings, w) { // one file may be read as both agents and sites
		j.warnings = append(j.warnings, w)
	}
}

// record adds the reading of a file. A list on the command line or in JSON has keys
// with one meaning each, so there is nothing to account for.
func (j *journal) record(r dataset.Reading) {
	if r.Format == listFormat || r.Format == jsonFormat {
		r.Columns = slices.DeleteFunc(r.Columns, func(c dataset.Column) bool { return c.Role != "" })
		if len(r.Columns) == 0 && r.Notes == nil {
			return
		}
	}
	j.readings = append(j.readings, r)
}

func (j *journal) credit(text string) {
	if text != "" && !slices.Contains(j.credits, text) {
		j.credits = append(j.credits, text)
	}
}

// finish returns the journal without the folders of the files.
func (j *journal) finish(sources []*format.Source) (p dataset.Provenance, warnings []string) {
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

// A tally counts things that may happen on many rows, to tell of each only once.
type tally []occurrence

type occurrence struct {
	text        string
	line, times int
}

func (t *tally) add(line int, text string) { t.merge(occurrence{text: text, line: line, times: 1}) }

// merge adds the occurrences of later rows.
func (t *tally) merge(later ...occurrence) {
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

// report warns of each thing at its first row.
func (t tally) report(rows *format.Table, j *journal) {
	slices.SortFunc(t, func(a, b occurrence) int {
		return cmp.Or(a.line-b.line, cmp.Compare(a.text, b.text))
	})
	for _, o := range t {
		j.warnf("%s: %s%s", rows.At(o.line), o.text, timesInAll(o.times))
	}
}

func timesInAll(times int) string {
	if times == 1 {
		return ""
	}
	return fmt.Sprintf(" (%d times in all)", times)
}

// counted writes a number with its noun, as in "1 line" and "2 lines".
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return axis.Grouped(strconv.Itoa(n)) + " " + noun + "s"
}
