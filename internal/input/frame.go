package input

import (
	"cmp"
	"fmt"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/parse"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/value"
)

// settleFrame chooses the one scale for the positions of both sheets, on a line.
func (f *files) settleFrame() (*value.Frame, error) {
	if f.hasPoints() || f.AlongRoute {
		return value.NewFrameIn(sheet.TableUnit(f.space.Unit()), f.values), f.checkOrigin()
	}
	sites := cmp.Or(f.sites, f.agents)
	frame, err := value.NewFrame(f.values, f.instance.Kind, sites.Positions(), f.agents.Positions())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.sheets()[0].Name, err)
	}
	return frame, nil
}

// checkOrigin refuses typed positions beside projected ones, unless the user
// says that they share an origin.
func (f *files) checkOrigin() error {
	for _, s := range f.sheets() {
		switch typed := s.Positions(); {
		case typed.HasTimes():
			return fmt.Errorf("%s has times, but the other places lie along "+
				"%s; give both in one form",
				s.Name, f.spaceName)
		case !typed.HasNumbers() && typed != nil && !s.Evidence.Complete:
			return value.ErrUnsettled // so far it names only sites
		case typed.HasNumbers() && !f.AlongRoute && f.Route != nil:
			return fmt.Errorf("%s has typed positions, while others are projected onto the route, "+
				"and the two need not share an origin; give coordinates for both, "+
				"or use --along-route if the typed positions count from the route's start", s.Name)
		}
	}
	return nil
}

// placeReader returns the reader of a sheet's places, beside another sheet or nil.
func (a *assembly) placeReader(s, other *sheet.Sheet) *parse.PlaceReader {
	return parse.NewPlaceReader(s, other, parse.Surroundings{
		Space:     a.space,
		SpaceName: a.spaceName,
		Frame:     a.frame,
		MaxOffset: a.maxOffset,
	})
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
		return fmt.Errorf("%s: %w", a.sheets()[0].Name, err)
	}
	return nil
}

// anchor reads the anchor of a line as one more position, or the name of a site.
func (a *assembly) anchor(sites parse.SiteIndex) (*truesite.Position, error) {
	c := cmp.Or(format.Cell{Text: format.Trim(a.Anchor)}, a.instance.Anchor)
	if c.Text == "" || a.frame == nil {
		return nil, nil
	}
	x, err := a.frame.Read(value.Cell{Text: c.Text, Typed: c.Typed})
	if err != nil {
		var place space.Place
		if place, err = sites.Find(c.Text, err); err != nil {
			return nil, fmt.Errorf("anchor %s %w", format.Quote(c.Text), err)
		}
		x = place.Position()
	}
	return &x, nil
}

// checkScale warns if only one sheet has a unit, and the other's numbers, which run
// from first to last, seem to be in a different one.
func (a *assembly) checkScale(first, last, firstSite, lastSite truesite.Position) {
	statesUnit := func(s *sheet.Sheet) bool {
		return s.Form.HasPoint() || s.Positions().Units() != nil
	}
	if a.values.Unit != "" || statesUnit(a.sites) == statesUnit(a.agents) {
		return
	}
	const hundredfold = 100
	agents, sites := max(-first, last), max(-firstSite, lastSite)
	if max(agents, sites)/hundredfold > min(agents, sites) && min(agents, sites) > 0 {
		a.journal.Warnf("only one of %s and %s states a unit, "+
			"and their positions differ a hundredfold; if the other has another unit, "+
			"give it with --unit", a.agents.Name, a.sites.Name)
	}
}
