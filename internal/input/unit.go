package input

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/truesite/truesite"
)

// A unit measures length or time.
type unit struct {
	size     int64 // in tenths of a millimetre, or in seconds
	duration bool
	words    string
}

var units = map[string]unit{
	"mm":  {10, false, "millimetre millimeter"},
	"cm":  {100, false, "centimetre centimeter"},
	"m":   {10_000, false, "metre meter"},
	"km":  {10_000_000, false, "kilometre kilometer kms"},
	"ft":  {3_048, false, "foot feet"},
	"yd":  {9_144, false, "yard yds"},
	"mi":  {16_093_440, false, "mile milepost mp"},
	"nmi": {18_520_000, false, "nm"},
	"s":   {1, true, "second sec"},
	"min": {60, true, "minute mins"},
	"h":   {3_600, true, "hour hr hrs"},
	"d":   {86_400, true, "day"},
}

var unitSymbols = func() map[string]string {
	symbols := map[string]string{}
	for symbol, u := range units {
		symbols[symbol] = symbol
		for word := range strings.FieldsSeq(u.words) {
			symbols[word], symbols[word+"s"] = symbol, symbol
		}
	}
	return symbols
}()

// unitSymbol returns the symbol of a unit however it is spelt, or "".
func unitSymbol(word string) string {
	return unitSymbols[strings.ToLower(strings.TrimSuffix(word, "."))]
}

// convert returns p in another unit, and whether that was exact.
func convert(p truesite.Position, from, to string) (_ truesite.Position, exact bool, _ error) {
	if from == to {
		return p, true, nil
	}
	a, b := units[from], units[to]
	if a.size == 0 || b.size == 0 || a.duration != b.duration {
		return 0, false, fmt.Errorf("is in %s, which cannot be converted to %s; give all positions in one unit", quote(from), quote(to))
	}
	r := big.NewRat(a.size, b.size)
	r.Mul(r, big.NewRat(int64(p), int64(truesite.Unit)))
	converted, err := truesite.ParsePosition(r.FloatString(9))
	if err != nil {
		return 0, false, errPositionRange
	}
	decimals, finite := r.FloatPrec()
	return converted, finite && decimals <= 9, nil
}
