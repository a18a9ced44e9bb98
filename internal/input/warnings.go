package input

import (
	"fmt"
	"slices"
)

// A warning is something that the user should know, and how often it happened.
type warning struct {
	place, text string
	times       int
}

func (l *loader) warn(format string, args ...any) {
	w := warning{text: fmt.Sprintf(format, args...)}
	if !slices.Contains(l.warnings, w) { // one file may be read as both agents and sites
		l.warnings = append(l.warnings, w)
	}
}

// tally warns of something that may happen on many rows, once, at its first place.
func (l *loader) tally(place, text string) {
	if i := slices.IndexFunc(l.warnings, func(w warning) bool { return w.text == text }); i >= 0 {
		l.warnings[i].times++
	} else {
		l.warnings = append(l.warnings, warning{place, text, 1})
	}
}

func (l *loader) warningTexts() []string {
	texts := []string{}
	for _, w := range l.warnings {
		switch w.times {
		case 0:
			texts = append(texts, w.text)
		case 1:
			texts = append(texts, w.place+": "+w.text)
		default:
			texts = append(texts, fmt.Sprintf("%s: %s (%d times in all)", w.place, w.text, w.times))
		}
	}
	return texts
}
