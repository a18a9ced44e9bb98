package truesite

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/index"
)

// A Position is a point on the line, or a distance along it, exact to nine
// decimals. Like a [time.Duration] it counts small steps, so write 5*Unit for
// the position 5, or use [ParsePosition].
type Position int64

// A Weight is a number of people, exact to six decimals. Write 40*Person for
// the weight 40, or use [ParseWeight].
type Weight int64

// The units and the limits of positions and weights. Within the limits the sum
// of two positions fits in a Position, and any total cost fits in a [Cost].
const (
	Unit        Position = 1_000_000_000
	MaxPosition          = 4_000_000_000 * Unit // the limit on both sides of zero

	Person    Weight = 1_000_000
	MaxWeight        = 4_000_000_000_000 * Person // the limit of all weights together
)

// The index takes a missing weight for one person. This compiles only if it agrees.
var _ = [1]struct{}{}[Person-index.UnitWeight]

const (
	positionDecimals = 9
	weightDecimals   = 6
)

var (
	// ErrRange marks a number that is past the limits.
	ErrRange = errors.New("out of range")

	// ErrRounded marks a number with more decimals than its type keeps. It
	// comes with the nearest value; a half is rounded away from zero.
	ErrRounded = errors.New("rounded")
)

// ParsePosition reads a decimal number such as "12.5" or "-1e3". Its error
// wraps [strconv.ErrSyntax], [ErrRange] or [ErrRounded].
func ParsePosition(s string) (Position, error) {
	n, err := parseFixed(s, positionDecimals, int64(MaxPosition))
	if errors.Is(err, ErrRange) {
		err = fmt.Errorf("%w: a position lies within ±%v", err, MaxPosition)
	}
	return Position(n), err
}

// ParseWeight is like [ParsePosition], for a weight. A negative weight is out
// of range.
func ParseWeight(s string) (Weight, error) {
	n, err := parseFixed(s, weightDecimals, int64(MaxWeight))
	if errors.Is(err, ErrRange) || errors.Is(err, ErrRounded) && s[0] == '-' || n < 0 {
		return 0, fmt.Errorf("%q is %w: a weight lies from 0 to %v", s, ErrRange, MaxWeight)
	}
	return Weight(n), err
}

// String returns the exact decimal, without trailing zeros.
func (p Position) String() string {
	return pointed(strconv.FormatInt(int64(p), 10), positionDecimals)
}

// String returns the exact decimal, without trailing zeros.
func (w Weight) String() string {
	return pointed(strconv.FormatInt(int64(w), 10), weightDecimals)
}

// MarshalJSON writes the exact decimal as a JSON number.
func (p Position) MarshalJSON() ([]byte, error) { return []byte(p.String()), nil }

// MarshalJSON writes the exact decimal as a JSON number.
func (w Weight) MarshalJSON() ([]byte, error) { return []byte(w.String()), nil }

// UnmarshalJSON reads a JSON number, and refuses one that it would have to round.
func (p *Position) UnmarshalJSON(data []byte) error { return unmarshal(p, data, ParsePosition) }

// UnmarshalJSON reads a JSON number, and refuses one that it would have to round.
func (w *Weight) UnmarshalJSON(data []byte) error { return unmarshal(w, data, ParseWeight) }

func unmarshal[T any](into *T, data []byte, parse func(string) (T, error)) error {
	if string(data) == "null" {
		return nil
	}
	v, err := parse(string(data))
	if err == nil {
		*into = v
	}
	return err
}

// parseFixed returns the decimal s times 10^decimals.
func parseFixed(s string, decimals int, limit int64) (int64, error) {
	mantissa, negative := strings.CutPrefix(s, "-")
	if !negative {
		mantissa = strings.TrimPrefix(mantissa, "+")
	}
	var exponent int64
	if i := max(strings.IndexByte(mantissa, 'e'), strings.IndexByte(mantissa, 'E')); i >= 0 {
		var err error
		// An exponent past 32 bits comes back clamped, which is just as far out.
		if exponent, err = strconv.ParseInt(mantissa[i+1:], 10, 32); errors.Is(err, strconv.ErrSyntax) {
			return 0, notANumber(s)
		}
		mantissa = mantissa[:i]
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits := whole + fraction
	if digits == "" || strings.ContainsFunc(digits, func(r rune) bool { return r < '0' || r > '9' }) {
		return 0, notANumber(s)
	}
	digits = strings.TrimLeft(digits, "0")
	if digits == "" {
		return 0, nil
	}

	kept := int64(len(digits)-len(fraction)+decimals) + exponent // digits before the scaled point
	digits = strings.TrimRight(digits, "0")
	var n uint64
	for i := range min(kept, 19) {
		n *= 10
		if i < int64(len(digits)) {
			n += uint64(digits[i] - '0')
		}
	}
	var err error
	if kept < int64(len(digits)) {
		err = fmt.Errorf("%q is %w to %d decimals", s, ErrRounded, decimals)
		if kept >= 0 && digits[kept] >= '5' {
			n++
		}
	}
	switch {
	case kept > 19 || n > uint64(limit):
		return 0, fmt.Errorf("%q is %w", s, ErrRange)
	case negative:
		return -int64(n), err
	}
	return int64(n), err
}

func notANumber(s string) error {
	return fmt.Errorf("%q is not a decimal number: %w", s, strconv.ErrSyntax)
}

// pointed divides the text of an integer by 10^decimals.
func pointed(integer string, decimals int) string {
	digits, negative := strings.CutPrefix(integer, "-")
	if len(digits) <= decimals {
		digits = strings.Repeat("0", decimals+1-len(digits)) + digits
	}
	s := digits[:len(digits)-decimals]
	if fraction := strings.TrimRight(digits[len(s):], "0"); fraction != "" {
		s += "." + fraction
	}
	if negative {
		return "-" + s
	}
	return s
}

// middle returns the last position that is not beyond the midpoint of a and b.
// For a position x, x ≤ middle(a, b) is exactly 2x ≤ a + b.
func middle(a, b Position) Position { return (a + b) >> 1 }
