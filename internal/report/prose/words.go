package prose

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
)

// Measure names an objective in plain words.
func Measure(o truesite.Objective) string {
	if o == truesite.Max {
		return "worst distance"
	}
	return "total distance"
}

// List joins items as a sentence does. Of more than six it names three.
func List(items []string) string {
	switch n := len(items); {
	case n > 6:
		return fmt.Sprintf("%s and %d more", strings.Join(items[:3], ", "), n-3)
	case n > 1:
		return strings.Join(items[:n-1], ", ") + " and " + items[n-1]
	}
	return strings.Join(items, "")
}

// Count writes a number with its noun.
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return axis.Grouped(fmt.Sprint(n)) + " " + noun
}

// People writes a weight with its noun.
func People(w truesite.Weight) string {
	if w == truesite.Person {
		return "1 person"
	}
	return axis.Grouped(w.String()) + " people"
}

// Percent writes a share to a tenth of a percent. It takes more digits where a
// part would otherwise look like nothing, or like the whole.
func Percent(share *big.Rat) string {
	one, hundred := big.NewRat(1, 1), big.NewRat(100, 1)
	p := new(big.Rat).Mul(share, hundred)
	decimals := 1
	if p.Cmp(one) < 0 {
		decimals = 2
		for p.Sign() > 0 && axis.Decimal(p, decimals-1) == "0" {
			decimals++
		}
	}
	for p.Cmp(hundred) < 0 && axis.Decimal(p, decimals) == "100" {
		decimals++
	}
	return axis.Decimal(p, decimals) + "%"
}

// Gap writes how far a finite ratio is above 1.
func Gap(r truesite.Ratio) string {
	over := r.Rat()
	return Percent(over.Sub(over, big.NewRat(1, 1)))
}

// Fraction writes a ratio exactly, with its rough size if that helps.
func Fraction(r truesite.Ratio) string {
	if r.IsInf() || r.Rat().IsInt() {
		return r.String()
	}
	return fmt.Sprintf("%v (about %s)", r, Rough(r))
}

// Rough writes a ratio to four decimals.
func Rough(r truesite.Ratio) string {
	if r.IsInf() {
		return r.String()
	}
	return axis.Decimal(r.Rat(), 4)
}

// AtMost writes a finite guarantee, rounded up so that it stays true.
func AtMost(r truesite.Ratio) string {
	// Div rounds down, so it rounds the negative up.
	hundredths := new(big.Int).Mul(r.Rat().Num(), big.NewInt(-100))
	hundredths.Div(hundredths, r.Rat().Denom())
	return axis.Decimal(new(big.Rat).SetFrac(hundredths, big.NewInt(-100)), 2)
}

// IsOne reports whether a ratio is exactly 1.
func IsOne(r truesite.Ratio) bool { return r.String() == "1" }

var plainWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// CommandLine writes the arguments of a truesite command for a POSIX shell.
func CommandLine(args ...string) string {
	words := []string{"truesite"}
	for _, arg := range args {
		if !plainWord.MatchString(arg) {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}
