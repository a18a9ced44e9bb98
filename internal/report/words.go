package report

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/input"
)

// This file has the phrases that several results share.

// A Section is a short titled passage.
type Section struct {
	Title string `json:"title"`
	Text  string `json:"text"`
}

// measure names an objective in plain words.
func measure(o truesite.Objective) string {
	if o == truesite.Max {
		return "worst distance"
	}
	return "total distance"
}

// where names a site with its position.
func where(d *input.Dataset, s truesite.Site) string {
	if s.Name == "" {
		return d.Axis.Position(s.Position)
	}
	return fmt.Sprintf("%s (%s)", s.Name, d.Axis.Position(s.Position))
}

// Placed says where the facilities of a placement stand.
func Placed(d *input.Dataset, p truesite.Placement) string {
	switch {
	case len(p) > 1 && !slices.ContainsFunc(p, func(s truesite.Site) bool { return s != p[0] }):
		return list(d.Facilities) + " at " + where(d, p[0])
	case len(p) > 4:
		return fmt.Sprintf("%d facilities from %s to %s", len(p), where(d, p[0]), where(d, p[len(p)-1]))
	}
	var parts []string
	for f, s := range p {
		parts = append(parts, d.Facilities[f]+" at "+where(d, s))
	}
	return list(parts)
}

// siteNames lists only the sites of a placement.
func siteNames(d *input.Dataset, p truesite.Placement) string {
	if len(p) > 4 {
		return d.SiteName(p[0]) + " to " + d.SiteName(p[len(p)-1])
	}
	var names []string
	for _, s := range p {
		names = append(names, d.SiteName(s))
	}
	return strings.Join(names, ", ")
}

// list joins items as a sentence does.
func list(items []string) string {
	switch n := len(items); {
	case n > 6:
		return fmt.Sprintf("%s and %d more", strings.Join(items[:3], ", "), n-3)
	case n > 1:
		return strings.Join(items[:n-1], ", ") + " and " + items[n-1]
	}
	return strings.Join(items, "")
}

func percent(share *big.Rat) string {
	p := new(big.Rat).Mul(share, big.NewRat(100, 1))
	if p.Cmp(big.NewRat(1, 1)) >= 0 {
		return axis.Decimal(p, 1) + "%"
	}
	decimals := 2
	for p.Sign() > 0 && axis.Decimal(p, decimals-1) == "0" {
		decimals++
	}
	return axis.Decimal(p, decimals) + "%"
}

// gap writes how far a finite ratio is above 1.
func gap(r truesite.Ratio) string {
	over := r.Rat()
	return percent(over.Sub(over, big.NewRat(1, 1)))
}

// Fraction writes a ratio exactly, with its rough size if that helps.
func Fraction(r truesite.Ratio) string {
	if r.IsInf() || r.Rat().IsInt() {
		return r.String()
	}
	return fmt.Sprintf("%v (about %s)", r, rough(r))
}

// rough writes a ratio to four decimals.
func rough(r truesite.Ratio) string {
	if r.IsInf() {
		return r.String()
	}
	return axis.Decimal(r.Rat(), 4)
}

// atMost writes a finite guarantee, rounded up so that it stays true.
func atMost(r truesite.Ratio) string {
	hundredths := new(big.Int).Mul(r.Rat().Num(), big.NewInt(-100))
	hundredths.Div(hundredths, r.Rat().Denom())
	return axis.Decimal(new(big.Rat).SetFrac(hundredths, big.NewInt(-100)), 2)
}

func isOne(r truesite.Ratio) bool { return r.String() == "1" }

// zoneText says where a zone lies.
func zoneText(a axis.Axis, z truesite.Zone) string {
	switch open, endless := z.Low < -truesite.MaxPosition, z.High > truesite.MaxPosition; {
	case open && endless:
		return "the only zone"
	case open:
		return "the zone up to " + a.Position(z.High)
	case endless:
		return "the zone beyond " + a.Position(z.Low)
	}
	return fmt.Sprintf("the zone from %s to %s", a.Tick(z.Low), a.Position(z.High))
}

// Count writes a number with its noun.
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return axis.Grouped(fmt.Sprint(n)) + " " + noun
}

// agentName returns the name of agent i, or else her place in the input.
func agentName(d *input.Dataset, i int) string {
	if name := d.Row(i).Name; name != "" {
		return name
	}
	return fmt.Sprintf("Agent %d", i+1)
}
