package sheet

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/table"
	"github.com/truesite/truesite/internal/value"
)

// hasOption reports whether some question has an option of that name.
func (s needFinder) hasOption(name string) bool {
	return slices.ContainsFunc(s.Columns, func(c table.Column) bool {
		return c.Option != "" && value.NameKey(c.Option) == value.NameKey(name)
	})
}

// option returns a column as one option of its group.
func (s needFinder) option(column int) TickColumn {
	return TickColumn{Column: column, Label: s.Columns[column].Option}
}

// isTickedOption reports whether a column has the ticks for one option of a question.
func (s needFinder) isTickedOption(column int) bool {
	return s.Columns[column].Group != "" && s.holdsTicks(s.option(column))
}

// group returns the columns that share a question as their heading. In the header
// the question may follow the path of its section, as in use/needs.
func (s needFinder) group(question string) []TickColumn {
	var options []TickColumn
	for i, c := range s.Columns {
		lastStep := c.Group[strings.LastIndexByte(c.Group, '/')+1:]
		if c.Group != "" && matches([]string{c.Group, lastStep}, question) != nil {
			options = append(options, s.option(i))
		}
	}
	return options
}

// optionsOf returns the columns over which a question is spread, or nil unless
// there are several, and no other column has the question's name.
func (s needFinder) optionsOf(question string) []TickColumn {
	options := s.group(question)
	if options == nil && findColumns(s.Columns, question) == nil {
		options = s.optionsByPrefix(question)
	}
	if len(options) < 2 || len(matches(s.Header, question)) == 1 && !s.isOption(options, question) {
		return nil
	}
	return options
}

// isOption reports whether the column of a name is itself among the options.
func (s needFinder) isOption(options []TickColumn, name string) bool {
	column := matches(s.Header, name)[0]
	return slices.ContainsFunc(options, func(o TickColumn) bool { return o.Column == column })
}

// optionsByPrefix returns the columns such as Q2_1 or needs.Clinic.
func (s needFinder) optionsByPrefix(prefix string) []TickColumn {
	var options []TickColumn
	for i, c := range s.Columns {
		for _, part := range c.Parts {
			if len(part) <= len(prefix) || !strings.EqualFold(part[:len(prefix)], prefix) {
				continue
			}
			rest := part[len(prefix):]
			label := strings.Trim(rest, " _-./:#[]()")
			isApart := !strings.HasPrefix(rest, label) ||
				IsCount(label) && unicode.IsLetter(rune(prefix[len(prefix)-1])) // need1, but not Q21
			if label != "" && isApart {
				options = append(options, TickColumn{Column: i, Label: cmp.Or(c.Option, label)})
				break
			}
		}
	}
	return options
}

// optionsOfNeeds returns the options of a question that is called like the needs,
// or like the column that holds them.
func (s needFinder) optionsOfNeeds() []TickColumn {
	questions := []string{"needs", "need", "facilities", "facility"}
	if s.Has(Needs) {
		questions = []string{s.Header[s.Column[Needs]]}
	}
	for _, question := range questions {
		options := s.group(question)
		if options == nil && question != "" {
			options = s.optionsByPrefix(question)
		}
		options = slices.DeleteFunc(options, func(o TickColumn) bool {
			return !s.isFree(o.Column) || !s.holdsTicks(o) && !IsCount(o.Label) && !isStray(o.Label)
		})
		if len(options) > 1 {
			return options
		}
	}
	return nil
}

// echoedOptions returns the columns whose cells repeat their header, which is how
// forms tick an option whose question has been cut off, or nil unless there are several.
func (s needFinder) echoedOptions() []TickColumn {
	var options []TickColumn
	for i, c := range s.Columns {
		isEcho := func(text string) bool { return format.Fold(text) == format.Fold(c.Name) }
		if s.isFree(i) && c.Group == "" && s.mostly(i, isEcho) {
			options = append(options, TickColumn{Column: i, Label: c.Name})
		}
	}
	if len(options) < 2 {
		return nil
	}
	return options
}

// takeOptions reads each option as ticks, or else as names, as under "need 1".
func (s needFinder) takeOptions(options []TickColumn, named bool) {
	holdNames := slices.ContainsFunc(options, func(o TickColumn) bool {
		return !s.holdsTicks(o) && !isStray(o.Label) && (named || IsCount(o.Label))
	})
	for _, o := range options {
		switch {
		case !s.isFree(o.Column):
			s.Needs.IsQuestion = s.Needs.IsQuestion || !holdNames
		case holdNames:
			s.Needs.Lists = append(s.Needs.Lists, o.Column)
			s.uses[o.Column] = use{role: s.Needs.Role.String()}
		default:
			s.takeTick(o.Column, o.Label)
			s.Needs.IsQuestion = true
		}
	}
}
