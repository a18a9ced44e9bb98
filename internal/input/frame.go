package input

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/axis"
)

// A frame is the one scale onto which the positions of all sheets are read.
type frame struct {
	axis.Axis
	first   moment // the sites' first time, whose zone the results are in
	seconds bool   // whether stored numbers stand for times, as in an instance file
	dial    dial
}

// headerUnit returns the unit in the header of the position column.
func (s *sheet) headerUnit() string {
	if s.onGlobe {
		return "km"
	}
	_, unit := splitHeader(s.header[s.cols[rolePosition]])
	return unit
}

// statedUnits returns the units that a sheet names, the largest first.
func (s *sheet) statedUnits() []string {
	if u := s.headerUnit(); u != "" {
		return []string{u}
	}
	return slices.SortedFunc(slices.Values(s.survey.numbers[rolePosition].units), func(a, b string) int {
		return cmp.Compare(units[b].size, units[a].size)
	})
}

// settle chooses the frame. The sites decide, since the answer is given in their terms.
func (l *loader) settle(sites, agents *sheet, declared axis.Kind) (*frame, error) {
	f := &frame{first: sites.survey.first}
	f.Kind = cmp.Or(declared, f.first.kind, axis.Number)
	if f.seconds = declared != "" && f.IsTime(); f.seconds {
		f.Unit = l.unit
		return f, nil
	}
	if err := l.checkOrigin(sites, agents); err != nil {
		return nil, err
	}
	switch {
	case !f.IsTime() && (sites.onGlobe || agents.onGlobe || l.AlongRoute):
		f.Unit = "km"
	case !f.IsTime():
		f.Unit = cmp.Or(slices.Concat([]string{l.unit}, sites.statedUnits(), agents.statedUnits())...)
	case f.first.zoned:
		sign := "+"
		if f.first.zone < 0 {
			sign = "-"
		}
		f.Unit = fmt.Sprintf("UTC%s%05s", sign, axis.Axis{Kind: axis.Clock}.Tick(max(f.first.zone, -f.first.zone)))
	}
	if f.first.dated() && (sites.survey.timed || agents.survey.timed) {
		f.Kind = axis.DateTime
	}
	return f, nil
}

// checkOrigin refuses typed positions beside projected ones, unless the user
// says that they share an origin.
func (l *loader) checkOrigin(sites, agents *sheet) error {
	typed, projected := sites, agents
	if sites.onGlobe {
		typed, projected = agents, sites
	}
	switch {
	case !projected.onGlobe || typed.onGlobe || typed.survey.first.kind == "":
		return nil
	case typed.survey.first.kind != axis.Number:
		return fmt.Errorf("%s has times, but %s has coordinates; give both in one form", typed.name, projected.name)
	case !l.AlongRoute:
		return fmt.Errorf("%s has typed positions, while others are projected onto the route, and the two need not share an origin; "+
			"give coordinates for both, or use --along-route if the typed positions count from the route's start", typed.name)
	}
	return nil
}

// bareUnit returns the unit of the numbers in s that have none, if that is clear.
func (l *loader) bareUnit(s, other *sheet, f *frame) (string, bool) {
	own, others := s.survey.numbers[rolePosition].units, other.statedUnits()
	switch u := cmp.Or(s.headerUnit(), l.unit); {
	case u != "":
		return u, true
	case len(own) == 0:
		return f.Unit, len(others) <= 1
	}
	return own[0], len(own) == 1 && other.headerUnit() == own[0]
}

// checkMidnight refuses clock times whose day seems to start elsewhere than at 0:00.
func (l *loader) checkMidnight(f *frame, agents *sheet) error {
	first, last, cut, yes := f.dial.straddles()
	if !yes || l.DayStarts != "" {
		return nil
	}
	return fmt.Errorf("%s: the times %s and %s lie on both sides of midnight; "+
		"use --day-starts %s if the early ones belong to the night after, or --day-starts 0:00 if all are in one day",
		agents.name, f.Position(last), f.Position(first), axis.Axis{Kind: axis.Clock}.Tick(cut))
}
