package value

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/format"
)

// A unit measures length or time. It is an index into units.
type unit uint8

// The units of length, and then those of time, each from the smallest.
const (
	noUnit unit = iota
	millimetre
	centimetre
	foot
	yard
	metre
	chain
	kilometre
	mile
	nauticalMile
	second
	minute
	hour
	day
	unitCount
)

var units = [unitCount]struct {
	symbol string
	size   uint64 // in tenths of a millimetre, in which every length here is whole, or in seconds
	words  string // each also stands with an s at its end
}{
	millimetre:   {"mm", 10, "millimetre millimeter"},
	centimetre:   {"cm", 100, "centimetre centimeter"},
	foot:         {"ft", 3_048, "foot feet"},
	yard:         {"yd", 9_144, "yard yds"},
	metre:        {"m", 10_000, "metre meter mètre metro metri м"},
	chain:        {"ch", 201_168, "chain"},
	kilometre:    {"km", 10_000_000, "kilometre kilometer kms kilomètre kilómetro chilometri км"},
	mile:         {"mi", 16_093_440, "mile milepost mp meile meilen milla"},
	nauticalMile: {"nmi", 18_520_000, "nm"},
	second:       {"s", 1, "second sec seconde sekunde sekunden segundo"},
	minute:       {"min", 60, "minute mins minuten minuto minuti мин"},
	hour:         {"h", 3_600, "hour hr hrs heure stunde stunden std hora"},
	day:          {"d", 86_400, "day jour tage día"},
}

var unitsByWord = func() map[string]unit {
	byWord := map[string]unit{}
	for u := noUnit + 1; u < unitCount; u++ {
		byWord[units[u].symbol] = u
		for word := range strings.FieldsSeq(units[u].words) {
			byWord[word], byWord[word+"s"] = u, u
		}
	}
	return byWord
}()

// lookupUnit returns a unit however it is spelt, or noUnit.
func lookupUnit(word string) unit {
	switch word { // the usual ones, without hashing
	case "":
		return noUnit
	case "km":
		return kilometre
	case "m":
		return metre
	case "mi":
		return mile
	case "min":
		return minute
	}
	return unitsByWord[strings.ToLower(strings.TrimSuffix(word, "."))]
}

func (u unit) String() string { return units[u].symbol }

func (u unit) isDuration() bool { return u >= second }

// UnitSymbol returns the symbol of a unit however it is spelt, or "".
func UnitSymbol(word string) string { return lookupUnit(word).String() }

// IsDuration reports whether a unit measures time.
func IsDuration(unit string) bool { return lookupUnit(unit).isDuration() }

var errPositionRange = fmt.Errorf("is past the limit of ±%v; use a larger unit", truesite.MaxPosition)

// Convert returns p in another unit, and whether that was exact. A half is
// rounded away from zero. A unit that is not known converts only to itself.
func Convert(p truesite.Position, from, to string) (_ truesite.Position, exact bool, _ error) {
	if from == to {
		return p, true, nil
	}
	a, b := lookupUnit(from), lookupUnit(to)
	if !convertible(a, b) {
		return 0, false, fmt.Errorf("is in %s, which cannot be converted to %s; "+
			"give all positions in one unit", format.Quote(from), format.Quote(to))
	}
	return rescale(p, a, b)
}

func convertible(a, b unit) bool {
	return a != noUnit && b != noUnit && a.isDuration() == b.isDuration()
}

// rescale converts between two convertible units.
func rescale(p truesite.Position, from, to unit) (_ truesite.Position, exact bool, _ error) {
	divisor := units[to].size
	high, low := bits.Mul64(uint64(max(p, -p)), units[from].size)
	if high >= divisor {
		return 0, false, errPositionRange
	}
	n, rest := bits.Div64(high, low, divisor)
	if 2*rest >= divisor && n <= uint64(truesite.MaxPosition) {
		n++
	}
	switch {
	case n > uint64(truesite.MaxPosition):
		return 0, false, errPositionRange
	case p < 0:
		return -truesite.Position(n), rest == 0, nil
	}
	return truesite.Position(n), rest == 0, nil
}

// ParseLength reads a length of 0 or more from a flag, such as "2.5" or
// "300 m". It is in the given unit unless it says otherwise.
func ParseLength(text, unit string) (truesite.Position, bool) {
	q, ok := parseQuantity(Cell{Text: format.Trim(text)})
	x, err := truesite.ParsePosition(q.numeral)
	if err == nil && q.unit != "" {
		x, _, err = Convert(x, q.unit, unit)
	}
	return x, ok && err == nil && x >= 0
}
