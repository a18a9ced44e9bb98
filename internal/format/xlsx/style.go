package xlsx

import (
	"strings"
	"unicode"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/pattern"
)

// A style is what a number format says about the meaning of a number.
type style struct {
	date, clock bool // the parts of a time that it shows
	elapsed     bool // whether its hours go on past 24

	word      string // what it prints beside the number, such as "km"
	thousands int    // how many times it divides the number by 1,000 first

	padded  int // the digits of a code such as 007
	station int // the digits after the plus of a chainage such as 12+345
}

var generalStyle style

func (b *Workbook) style(index uint) *style {
	if index >= uint(len(b.styles)) {
		return &generalStyle
	}
	return &b.styles[index]
}

type styleSheet struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Cells []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

func (s styleSheet) cellStyles() []style {
	custom := map[int]style{}
	for _, f := range s.Formats {
		custom[f.ID] = customStyle(f.Code)
	}
	styles := make([]style, len(s.Cells))
	for i, c := range s.Cells {
		var isCustom bool
		if styles[i], isCustom = custom[c.Format]; !isCustom {
			styles[i] = builtInStyle(c.Format)
		}
	}
	return styles
}

// builtInStyle knows the formats that ECMA-376 numbers in part 1, 18.8.30.
func builtInStyle(id int) style {
	in := func(first, last int) bool { return first <= id && id <= last }
	switch {
	case id == 22, id == 77:
		return style{date: true, clock: true}
	case id == 46, id == 79:
		return style{clock: true, elapsed: true}
	case in(14, 17),
		in(27, 31), id == 36, in(50, 58), // Chinese, Japanese and Korean
		in(71, 74), id == 81: // Thai
		return style{date: true}
	case in(18, 21), in(45, 47),
		in(32, 35), // Chinese, Japanese and Korean
		in(75, 80): // Thai
		return style{clock: true}
	}
	return style{}
}

// formatToken matches one piece of a number format: a literal, a character for
// padding, a colour, locale or condition in brackets, a keyword, or one character.
var formatToken = pattern.New(`(?is)"[^"]*"|[\\_*].|\[[^\]]*\]|general|am/pm|a/p|e[+-]|.`)

var stationFormat = pattern.New(`^[^;]*[0#](?:"\+"|\\?\+)(000?)(?:[^0]|$)`)

var elapsedToken = pattern.New(`^\[(h+|m+|s+)\]$`)

// The letters for the parts of a time. Thai has its own, e and g stand for the
// years and eras of East Asia, and b for the Buddhist year.
const (
	dateLetters  = "dyegbวดป"
	clockLetters = "hsชนท"
)

// customStyle reads the code of a number format, as far as the first ";". The
// sections after that dress up negative numbers, zero and text.
func customStyle(code string) style {
	var s style
	var month, digits bool
	var between bool     // whether a word stands between digits, and so is no unit of the whole
	var beforeDigits int // the length of the literal text before the last digit
	var literal strings.Builder
	for _, token := range formatToken.FindAllString(code, -1) {
		lower := strings.ToLower(token)
		if token == ";" {
			break
		}
		switch {
		case token[0] == '"' || token[0] == '\\':
			literal.WriteString(strings.TrimSuffix(token[1:], `"`))
		case elapsedToken.MatchString(lower):
			s.clock, s.elapsed = true, true
		case lower == "[$-f800]" || lower == "[$-x-sysdate]":
			s.date = true
		case lower == "[$-f400]" || lower == "[$-x-systime]" || lower == "am/pm" || lower == "a/p":
			s.clock = true
		case lower == "general" || token == "0" || token == "#" || token == "?":
			between = between || digits && hasLetter(literal.String()[beforeDigits:])
			digits, beforeDigits, s.thousands = true, literal.Len(), 0
		case token == ",":
			s.thousands++
		case lower == "m":
			month = true
		case token == "." || len([]rune(token)) > 1: // the decimal mark, a colour or padding
		case strings.Contains(dateLetters, lower):
			s.date = true
		case strings.Contains(clockLetters, lower):
			s.clock = true
		default:
			literal.WriteString(token)
		}
	}
	s.date = s.date || month && !s.clock // beside an hour or a second, m is the minute
	if strings.Trim(code, "0") == "" {
		s.padded = len(code)
	}
	if match := stationFormat.FindStringSubmatch(code); match != nil {
		s.station = len(match[1])
	}
	word := format.Trim(literal.String())
	if digits && !between && !s.date && !s.clock && hasLetter(word) {
		s.word = word
	}
	return s
}

func hasLetter(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }
