package value

import (
	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
)

// A plain is a decimal without grouping or exponent, such as "-12.5". Nearly
// all numbers are plain, and are read without allocating.
type plain struct {
	digits   int64 // all of them, as one integer
	whole    uint8 // how many stand before the mark
	decimals uint8
	mark     byte // '.', ',' or 0
	negative bool
	padded   bool // whether the first digit is 0
}

// maxPlainDigits is as many digits as always fit in an int64.
const maxPlainDigits = 18

var powersOfTen = [maxPlainDigits + 1]int64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9,
	1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}

// scan reads the plain decimal at the start of s. It returns the number of
// bytes that it took, which is 0 if there is none.
func (p *plain) scan(s string) int {
	start := 0
	if p.negative = s != "" && s[0] == '-'; p.negative {
		start = 1
	}
	var n int64
	i := start
	for ; i < len(s) && s[i]-'0' < 10; i++ {
		n = n*10 + int64(s[i]-'0')
	}
	whole, decimals := i-start, 0
	p.mark = 0
	if i+1 < len(s) && (s[i] == '.' || s[i] == ',') && isDigit(s[i+1]) {
		p.mark = s[i]
		for i++; i < len(s) && s[i]-'0' < 10; i++ {
			n = n*10 + int64(s[i]-'0')
			decimals++
		}
	}
	if whole == 0 || whole+decimals > maxPlainDigits {
		return 0
	}
	p.digits, p.whole, p.decimals, p.padded = n, uint8(whole), uint8(decimals), s[start] == '0'
	return i
}

// scanAll reports whether s is a plain decimal and no more.
func (p *plain) scanAll(s string) bool { return s != "" && p.scan(s) == len(s) }

// markFacts returns what the decimal shows of its column's decimal mark.
func (p *plain) markFacts() facts {
	grouped := p.decimals == 3 && p.whole <= 3 && !p.padded
	switch {
	case p.mark == 0:
		return 0
	case p.mark == '.' && grouped:
		return unclearPoint
	case p.mark == '.':
		return decimalPoint
	case grouped:
		return unclearComma
	}
	return decimalComma
}

// fixed returns the decimal times 10^decimals. It fails if that needs rounding,
// or has more digits than are sure to be within the limits.
func (p *plain) fixed(decimals uint8) (int64, bool) {
	if p.decimals > decimals || p.whole+decimals > maxPlainDigits {
		return 0, false
	}
	n := p.digits * powersOfTen[decimals-p.decimals]
	if p.negative {
		return -n, true
	}
	return n, true
}

// float returns the nearest float. It fails if one division cannot give that,
// since the digits are not exact in a float themselves.
func (p *plain) float() (float64, bool) {
	v := float64(p.digits) / float64(powersOfTen[p.decimals])
	if p.negative {
		v = -v
	}
	return v, p.digits < 1<<53
}

// timeFacts returns whether a plain number could be a time of day or a date.
func (p *plain) timeFacts(u unit, typed bool) facts {
	if p.isPackedDate() && u == noUnit {
		if isCalendarDay(p.unpackDate()) {
			return notClock | packedDate
		}
		return notClock
	}
	clock, ok := p.clock()
	minutes := clock % axis.Hour / axis.Minute
	f := notDate
	switch {
	case !ok || u != noUnit && u != hour || p.decimals == 1 && !typed:
		return f | notClock
	case p.mark == 0 && p.whole <= 2: // a whole hour
		return f
	case p.mark == 0 && p.padded:
		return f | packedClock | paddedClock
	case p.mark == 0 && (minutes%5 != 0 || clock < 5*axis.Hour):
		return f | packedClock | oddPacked
	case p.mark == 0:
		return f | packedClock
	case p.decimals == 1:
		f |= typedClock
	}
	switch minutes {
	case 0:
		return f | dottedClock
	case 25, 50:
		return f | dottedClock | roundQuarter
	}
	return f | dottedClock | oddMinutes
}

// clock reads 9, 9.30, 930 or 0930 as a time of day.
func (p *plain) clock() (truesite.Position, bool) {
	if p.negative || p.decimals > 2 || p.whole > 4 || p.mark != 0 && p.whole > 2 {
		return 0, false
	}
	packed := p.digits
	if p.whole <= 2 {
		packed *= powersOfTen[2-p.decimals]
	}
	clock := hoursAndMinutes(int(packed/100), int(packed%100))
	return clock, packed%100 < 60 && clock <= axis.Day
}
