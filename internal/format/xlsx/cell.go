package xlsx

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/pattern"
)

// escapes matches the way in which a string holds what XML cannot, as in _x000D_.
var escapes = pattern.New(`(_x[0-9A-Fa-f]{4}_)+`)

// cellText returns a stored string as its author wrote it.
func cellText(stored string) string {
	if !strings.Contains(stored, "_x") {
		return format.Trim(stored)
	}
	return format.Trim(escapes.ReplaceAllStringFunc(stored, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x000D_"):] {
			unit, _ := strconv.ParseUint(run[len("_x"):len("_x000D")], 16, 16)
			if unit < ' ' && unit != '\r' && unit != '\n' && unit != '\t' {
				unit = ' '
			}
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	}))
}

func (b *Workbook) value(c cellElement) (format.Cell, error) {
	text := c.value
	// A result of empty text is stored as a string. Anything else that is empty is no result.
	isEmptyText := c.kind == "str" && (c.hasValue || strings.Contains(c.formula, `""`))
	switch {
	case text == "" && c.hasFormula && !isEmptyText:
		return uncalculated(c.formula), nil
	case text == "":
	case c.kind == "s":
		i, err := strconv.Atoi(text)
		if err != nil || i < 0 || i >= len(b.strings) {
			return format.Cell{}, format.Damaged("cell "+c.reference,
				errors.New("its text is missing"))
		}
		text = b.strings[i]
	case c.kind == "b":
		text = strings.ToUpper(strconv.FormatBool(flag(text).isSet()))
	case c.kind == "d":
		text = b.isoTime(text, b.style(c.style))
	case c.kind == "" || c.kind == "n":
		n, err := strconv.ParseFloat(text, 64)
		if err == nil && !math.IsNaN(n) && !math.IsInf(n, 0) {
			return b.number(n, b.style(c.style)), nil
		}
	default:
		text = cellText(text)
	}
	if len(text) > format.MaxCell {
		return format.Cell{}, format.ErrLongCell
	}
	return format.Cell{Text: text, Faulty: c.kind == "e" && text != ""}, nil
}

func uncalculated(formula string) format.Cell {
	const shown = 30 // characters, so that a message does not cut off the cure
	text := fmt.Sprintf("=%.*s (never calculated: open the workbook and save it)", shown, formula)
	return format.Cell{Text: text, Faulty: true}
}

// numberText keeps 15 digits, as a spreadsheet does. The rest is noise from binary fractions.
func numberText(n float64) string { return strconv.FormatFloat(n, 'g', 15, 64) }

// plainNumber returns a number that is no time, with those of its looks that have a meaning.
func (s *style) plainNumber(n float64) format.Cell {
	text := numberText(n)
	whole, _, _ := strings.Cut(text, ".")
	if n < 0 || strings.Contains(text, "e") {
		return format.Cell{Text: text, Typed: true}
	}
	zeros := strings.Repeat("0", max(s.padded-len(whole), s.station+1-len(whole), 0))
	text = zeros + text
	if s.station == 0 {
		return format.Cell{Text: text, Typed: true}
	}
	plus := len(zeros) + len(whole) - s.station
	return format.Cell{Text: text[:plus] + "+" + text[plus:]}
}

const (
	millisecondsPerHour = 60 * 60 * 1000
	millisecondsPerDay  = 24 * millisecondsPerHour

	lastDay = 2_958_465 // 31 December 9999, the last date that a spreadsheet shows

	// A time on one of the first days is a time of day, perhaps past 24:00 as in a timetable.
	clockDays = 4
)

// epoch returns day 0. In the system of 1900 it holds from March of that year,
// since spreadsheets count a 29 February that never was.
func (b *Workbook) epoch() time.Time {
	if b.from1904 {
		return time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
}

// number returns a stored number, as a time if that is how it is shown.
func (b *Workbook) number(days float64, s *style) format.Cell {
	if !s.date && !s.clock || math.Abs(days) >= lastDay+1 || days < 0 && s.date {
		return s.plainNumber(days)
	}
	ms := int64(math.Round(math.Abs(days) * millisecondsPerDay))
	t := time.UnixMilli(b.epoch().UnixMilli() + ms).UTC()
	clock := fmt.Sprintf("%02d:%s", ms/millisecondsPerHour, t.Format("04:05.999"))
	switch {
	case days < 0:
		return format.Cell{Text: "-" + clock}
	case s.elapsed || days < clockDays:
		return format.Cell{Text: clock}
	case !s.clock && ms%millisecondsPerDay == 0:
		return format.Cell{Text: t.Format(time.DateOnly)}
	}
	return format.Cell{Text: t.Format("2006-01-02 15:04:05.999")}
}

// isoTime reads a cell that is stored in ISO 8601, as the number would be read.
// Writers put a bare time of day on day 0, or on the day after it.
func (b *Workbook) isoTime(text string, s *style) string {
	local := strings.TrimSuffix(text, "Z") // a spreadsheet has no zones
	if t, err := time.Parse("15:04:05", strings.TrimPrefix(local, "T")); err == nil {
		return t.Format("15:04:05.999")
	}
	if span, found := strings.CutPrefix(text, "PT"); found {
		if d, err := time.ParseDuration(strings.ToLower(span)); err == nil {
			return b.number(d.Hours()/24, &style{clock: true, elapsed: true}).Text
		}
	}
	for _, layout := range []string{"2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly} {
		t, err := time.Parse(layout, local)
		if err != nil {
			continue
		}
		days := float64(t.UnixMilli()-b.epoch().UnixMilli()) / millisecondsPerDay
		if !b.from1904 && 1 <= days && days < 2 && !s.elapsed {
			days--
		}
		if days < 0 {
			break
		}
		return b.number(days, &style{date: true, clock: s.clock, elapsed: s.elapsed}).Text
	}
	return text
}
