package input

import (
	"errors"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/axis"
)

// A survey is what a first look at a sheet tells about its styles. They are
// settled for whole columns before any value is read.
type survey struct {
	complete bool // whether it saw every row
	numbers  [roleCount]numberStyle
	first    moment    // the first time; its kind is Number if a number came first
	order    dateOrder // proved by the first date that can be read only one way
	timed    bool      // whether a date came with a time of day
	needs    []needCell
}

type numberStyle struct {
	mark  byte     // proved by the first numeral that can be read only one way
	point bool     // whether a numeral like 1.234 was seen
	units []string // those written in the cells
}

// errSurprise says that a row needs a fact that only a complete survey can give.
var errSurprise = errors.New("the first rows did not show all of the file's styles")

// look surveys the first rows of the sheet, or all of them if limit is 0.
func (s *sheet) look(limit int) error {
	s.survey = survey{}
	needs := map[string]int{}
	for c, n := s.rows(), 0; limit == 0 || n < limit; n++ {
		r, ok, err := s.nextRow(c)
		if !ok {
			s.survey.complete = true
			return err
		}
		if s.isFurniture(r) {
			continue
		}
		for _, role := range []role{rolePosition, roleWeight, roleCapacity} {
			if c := r.cell(s.cols[role]); c.text != "" {
				s.survey.note(role, c)
			}
		}
		if text := r.cell(s.cols[roleNeeds]).text; text != "" {
			i, seen := needs[text]
			if !seen {
				if i = len(needs); i == maxNeedCells {
					return s.errorf(r.line, "the needs column is past the limit of %d different entries; "+
						"if %s is not the needs, use %s needs=", maxNeedCells, quote(s.header[s.cols[roleNeeds]]), s.naming.flag)
				}
				text = strings.Clone(text)
				needs[text], s.survey.needs = i, append(s.survey.needs, needCell{text: text, line: r.line})
			}
			s.survey.needs[i].rows++
		}
	}
	return nil
}

func (v *survey) note(r role, c cell) {
	if q, ok := parseQuantity(c); ok && (q.unit == "" || r != rolePosition || unitSymbol(q.unit) != "") {
		style := &v.numbers[r]
		if style.mark == 0 {
			style.mark = q.proves()
			style.point = style.point || q.styled() && !strings.Contains(q.numeral, ",")
		}
		if u := unitSymbol(q.unit); u != "" && !slices.Contains(style.units, u) {
			style.units = append(style.units, u)
		}
		if r == rolePosition && v.first.kind == "" {
			v.first.kind = axis.Number
		}
	} else if m, ok := parseMoment(c.text); ok && r == rolePosition {
		if v.first.kind == "" {
			v.first = m
		}
		if v.order == "" && m.order != spelledOut {
			v.order = m.order
		}
		v.timed = v.timed || m.kind == axis.DateTime
	}
}

// decimalMark settles the number style of a column, or returns 0. What its own
// numerals prove comes first, so that one --decimal serves two unlike files. Then
// comes the flag, and then what the other columns prove.
func (l *loader) decimalMark(s *sheet, r role) byte {
	styles := s.survey.numbers
	switch {
	case s.rowWord == "item" && s.separator == ',': // a list on the command line
		return '.'
	case styles[r].mark != 0:
		return styles[r].mark
	case l.mark != 0:
		return l.mark
	}
	for _, other := range styles {
		if other.mark != 0 {
			return other.mark
		}
	}
	// Those who write decimal commas separate their columns with something else.
	if s.separator != ';' && s.separator != '\t' && !s.workbook &&
		slices.ContainsFunc(styles[:], func(n numberStyle) bool { return n.point }) {
		return '.'
	}
	return 0
}
