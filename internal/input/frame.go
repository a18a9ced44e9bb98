package input

import (
	"cmp"
	"fmt"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/value"
)

// positions returns the evidence of a sheet's positions, or nil if it has none.
func (s *sheet) positions() *value.Column {
	if s == nil || s.form != byPosition {
		return nil
	}
	return s.evidence.roles[rolePosition]
}

// settleFrame chooses the one scale for the positions of both sheets, on a line.
func (f *files) settleFrame() (*value.Frame, error) {
	if f.hasPoints() || f.AlongRoute {
		return value.NewFrameIn(tableUnit(f.space.Unit()), f.values), f.checkOrigin()
	}
	sites := cmp.Or(f.sites, f.agents)
	frame, err := value.NewFrame(f.values, f.instance.kind, sites.positions(), f.agents.positions())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.sheets()[0].name, err)
	}
	return frame, nil
}

// checkOrigin refuses typed positions beside projected ones, unless the user
// says that they share an origin.
func (f *files) checkOrigin() error {
	for _, s := range f.sheets() {
		switch typed := s.positions(); {
		case typed.HasTimes():
			return fmt.Errorf("%s has times, but the other places lie along %s; give both in one form",
				s.name, f.spaceName)
		case !typed.HasNumbers() && typed != nil && !s.evidence.complete:
			return value.ErrUnsettled // so far it names only sites
		case typed.HasNumbers() && !f.AlongRoute && f.Route != nil:
			return fmt.Errorf("%s has typed positions, while others are projected onto the route, "+
				"and the two need not share an origin; give coordinates for both, "+
				"or use --along-route if the typed positions count from the route's start", s.name)
		}
	}
	return nil
}

// placeReader returns the reader of a sheet's places. The other sheet, which may be
// nil, tells the unit of its bare numbers.
func (a *assembly) placeReader(s, other *sheet) *placeReader {
	p := &placeReader{sheet: s, space: a.space, spaceName: a.spaceName}
	switch {
	case s.form.hasPoint():
		p.points = newPointReader(s, a.space, a.maxOffset)
	case s.isDrawn():
		p.drawnAt = s.drawnAt()
	case s.form == byPosition:
		beside := other.positions()
		if other != nil && other.form.hasPoint() {
			beside = value.NewColumn(value.Position, "("+a.frame.Unit+")")
		}
		p.positions, p.cyclic = a.frame.Positions(s.positions(), beside), a.frame.IsCyclic()
		unit := a.frame.Unit
		if units := s.positions().Units(); len(units) == 1 {
			unit = units[0]
		}
		s.describe(rolePosition, unit, p.positions.Describe())
	}
	return p
}

// axis says how to word the positions and the distances.
func (a *assembly) axis() axis.Axis {
	if a.frame != nil {
		line := a.frame.Axis
		line.Surveyed = a.space.Route() != nil && line.Unit == "km" || a.hasPoints()
		return line
	}
	_, hasSystem := a.space.System()
	return axis.Axis{Kind: axis.Number, Unit: a.space.Unit(), Surveyed: hasSystem && !a.space.Named()}
}

// checkMidnight refuses clock times whose day seems to start elsewhere than at 0:00.
func (a *assembly) checkMidnight(times ...*value.TimesInUse) error {
	if a.frame == nil || !a.frame.IsCyclic() {
		return nil
	}
	all := new(value.TimesInUse)
	for _, t := range times {
		if t != nil {
			all.Merge(t)
		}
	}
	if err := a.frame.CheckMidnight(all); err != nil {
		return fmt.Errorf("%s: %w", a.sheets()[0].name, err)
	}
	return nil
}

// anchor reads the anchor of a line as one more position, or the name of a site.
func (a *assembly) anchor(sites siteIndex) (*truesite.Position, error) {
	c := cmp.Or(format.Cell{Text: format.Trim(a.Anchor)}, a.instance.anchor)
	if c.Text == "" || a.frame == nil {
		return nil, nil
	}
	x, err := a.frame.Read(value.Cell{Text: c.Text, Typed: c.Typed})
	if err != nil {
		var place space.Place
		if place, err = sites.find(c.Text, err); err != nil {
			return nil, fmt.Errorf("anchor %s %w", format.Quote(c.Text), err)
		}
		x = place.Position()
	}
	return &x, nil
}

// checkScale warns if only one sheet has a unit, and the other's numbers, which run
// from first to last, seem to be in a different one.
func (a *assembly) checkScale(first, last, firstSite, lastSite truesite.Position) {
	statesUnit := func(s *sheet) bool { return s.form.hasPoint() || s.positions().Units() != nil }
	if a.values.Unit != "" || statesUnit(a.sites) == statesUnit(a.agents) {
		return
	}
	const hundredfold = 100
	agents, sites := max(-first, last), max(-firstSite, lastSite)
	if max(agents, sites)/hundredfold > min(agents, sites) && min(agents, sites) > 0 {
		a.journal.warnf("only one of %s and %s states a unit, and their positions differ a hundredfold; "+
			"if the other has another unit, give it with --unit", a.agents.name, a.sites.name)
	}
}
