// Package axis says what the numbers on the line stand for, and writes
// positions and distances in the form in which the user gave them.
package axis

import (
	"fmt"
	"math/big"
	"strings"
	"time"

	"github.com/truesite/truesite"
)

// A Kind is a way to read positions.
type Kind string

// The kinds. All times count in seconds.
const (
	Number   Kind = "number"
	Clock    Kind = "clock"    // from midnight, and perhaps past the next
	Clock12  Kind = "clock12"  // the same, shown with AM and PM
	Date     Kind = "date"     // from the start of 1970
	DateTime Kind = "datetime" // the same, shown with the time of day
	Week     Kind = "week"     // from the start of a Monday, and perhaps past the next
)

// Kinds lists every kind.
var Kinds = []Kind{Number, Clock, Clock12, Date, DateTime, Week}

// Lengths of time, as positions.
const (
	Second = truesite.Unit
	Minute = 60 * Second
	Hour   = 60 * Minute
	Day    = 24 * Hour
)

// An Axis describes the line. The zero Axis has plain numbers.
type Axis struct {
	Kind Kind
	Unit string // of a Number, such as "km"; of a time, its zone, such as "+01:00"

	// Surveyed says that positions are km along a route. People then get them
	// to the metre, since the further digits say nothing of the real world.
	Surveyed bool
}

// IsTime reports whether positions are times, and distances durations.
func (a Axis) IsTime() bool { return a.Kind != "" && a.Kind != Number }

// Position writes a position for people, with its unit.
func (a Axis) Position(p truesite.Position) string { return a.withUnit(a.Tick(p)) }

// Tick is like Position, without the unit.
func (a Axis) Tick(p truesite.Position) string {
	if a.Surveyed {
		return Decimal(Rat(p), 3)
	}
	return a.Exact(p)
}

// Exact writes a position so that it reads back as the same.
func (a Axis) Exact(p truesite.Position) string {
	switch a.Kind {
	case Clock, Clock12:
		return clock(p, a.Kind == Clock12)
	case Date, DateTime:
		date := time.Unix(0, int64(p)).UTC().Format(time.DateOnly)
		if rest := (p%Day + Day) % Day; rest != 0 || a.Kind == DateTime {
			return date + " " + clock(rest, false)
		}
		return date
	case Week:
		const week = 7 * Day
		since := (p%week + week) % week
		weekday := (time.Monday + time.Weekday(since/Day)) % 7
		return weekday.String()[:3] + " " + clock(since%Day, false)
	}
	return p.String()
}

func (a Axis) withUnit(s string) string {
	if a.Unit == "" {
		return s
	}
	return s + " " + a.Unit
}

func clock(p truesite.Position, twelve bool) string {
	if p < 0 {
		return "-" + clock(-p, false)
	}
	hour, suffix := int64(p/Hour), ""
	if twelve && p < Day {
		hour, suffix = (hour+11)%12+1, []string{" AM", " PM"}[hour/12]
	}
	s := fmt.Sprintf("%d:%02d", hour, int64(p%Hour/Minute))
	if seconds := p % Minute; seconds != 0 {
		s += ":" + (100*Second + seconds).String()[1:]
	}
	return s + suffix
}

// Distance writes a distance or a cost for people: a decimal exactly, a
// duration to the second.
func (a Axis) Distance(d *big.Rat) string {
	if a.IsTime() {
		return duration(d)
	}
	if a.Surveyed {
		return a.withUnit(Decimal(d, 3))
	}
	return a.withUnit(Decimal(d, 21))
}

// Readable is like Distance for a figure that may be large. It groups the
// thousands, and beside those it drops more than two decimals.
func (a Axis) Readable(d *big.Rat) string {
	if a.IsTime() || d.Cmp(big.NewRat(1000, 1)) < 0 {
		return a.Distance(d)
	}
	decimals := 0
	if hundredths := new(big.Rat).Mul(d, big.NewRat(100, 1)); hundredths.IsInt() && !a.Surveyed {
		decimals = 2
	}
	return a.withUnit(Grouped(Decimal(d, decimals)))
}

// Rounded is like Distance, but keeps only about four significant digits.
func (a Axis) Rounded(d *big.Rat) string {
	if a.IsTime() {
		return duration(d)
	}
	if small := d.Cmp(big.NewRat(1, 1)) < 0; small && a.Surveyed {
		return a.Distance(d)
	}
	return a.withUnit(Grouped(Short(d)))
}

func duration(seconds *big.Rat) string {
	if seconds.Cmp(big.NewRat(60, 1)) < 0 {
		return Short(seconds) + " s"
	}
	rest, _ := new(big.Int).SetString(seconds.FloatString(0), 10)
	var parts []string
	for _, unit := range []struct {
		name    string
		seconds int64
	}{{"d", 86400}, {"h", 3600}, {"min", 60}, {"s", 1}} {
		if n, _ := new(big.Int).QuoRem(rest, big.NewInt(unit.seconds), rest); n.Sign() > 0 {
			parts = append(parts, n.String()+" "+unit.name)
		}
	}
	return strings.Join(parts, " ")
}

// Rat returns a position as a fraction.
func Rat(p truesite.Position) *big.Rat { return big.NewRat(int64(p), int64(truesite.Unit)) }

// ExpectedCost returns an agent's mean cost under the chances of a lottery.
func ExpectedCost(a truesite.Agent, chances []truesite.Chance) *big.Rat {
	sum := new(big.Rat)
	for _, c := range chances {
		cost := Rat(a.Cost(c.Placement))
		sum.Add(sum, cost.Mul(cost, c.Probability))
	}
	return sum
}

// Float returns a position as a float, for drawing and for the globe.
func Float(p truesite.Position) float64 { return float64(p) / float64(truesite.Unit) }

// Grouped puts commas between the thousands of a count.
func Grouped(decimal string) string {
	whole, _, _ := strings.Cut(decimal, ".")
	sign := len(whole) - len(strings.TrimPrefix(whole, "-"))
	for i := len(whole) - 3; i > sign; i -= 3 {
		decimal = decimal[:i] + "," + decimal[i:]
	}
	return decimal
}

// Decimal rounds r to at most the given number of decimals.
func Decimal(r *big.Rat, decimals int) string {
	s := r.FloatString(decimals)
	if decimals > 0 {
		s = strings.TrimSuffix(strings.TrimRight(s, "0"), ".")
	}
	if s == "-0" {
		return "0"
	}
	return s
}

// Short rounds r to four significant digits, but keeps at least one decimal.
func Short(r *big.Rat) string {
	decimals := 1
	for size := new(big.Rat).Abs(r); size.Sign() > 0 && size.Cmp(big.NewRat(100, 1)) < 0; decimals++ {
		size.Mul(size, big.NewRat(10, 1))
	}
	return Decimal(r, decimals)
}

// Ticks returns at most n round positions from lo to hi.
func (a Axis) Ticks(lo, hi truesite.Position, n int) []truesite.Position {
	var steps []truesite.Position
	base := truesite.Position(1)
	if a.IsTime() {
		base = 10 * Day
		if a.Kind != Date {
			steps = []truesite.Position{Second, 10 * Second, Minute, 5 * Minute,
				15 * Minute, 30 * Minute, Hour, 2 * Hour, 3 * Hour, 6 * Hour, 12 * Hour}
		}
		steps = append(steps, Day, 2*Day, 7*Day)
	}
	for ; ; base *= 10 {
		steps = append(steps, base, 2*base, 5*base)
		if base > truesite.MaxPosition/10 {
			break
		}
	}
	for _, step := range steps {
		if (hi-lo)/step >= truesite.Position(n) {
			continue
		}
		var ticks []truesite.Position
		for i := lo / step; i <= hi/step; i++ {
			if lo <= i*step && i*step <= hi {
				ticks = append(ticks, i*step)
			}
		}
		return ticks
	}
	return nil
}
