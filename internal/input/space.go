package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/input/journal"

	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/route"
	"github.com/truesite/truesite/internal/space"
)

// openNetwork reads the network of the flag, or else the network or the route of
// the instance file.
func (f *files) openNetwork(ctx context.Context) (err error) {
	file := cmp.Or(f.Agents, f.Sites)
	isGiven := f.Route != nil || f.Network != nil || f.Distances != nil
	if isGiven && f.instance.Edges != nil {
		f.journal.Warnf("%s: its network was not used, as a flag says how to measure",
			f.instance.Edges.Name)
	}
	switch {
	case f.Network != nil:
		f.spaceName = f.Network.Name
		f.space, err = f.network(ctx)
	case isGiven:
	case f.instance.Edges != nil:
		f.spaceName = "the network"
		f.space, err = f.edges(ctx, f.instance.Edges, journal.JSONFormat,
			sheet.Naming{Kind: sheet.EdgeTable}, f.instance)
	case f.instance.Route != nil:
		line, err := route.Chain([][]route.Point{f.instance.Route}, 0)
		if err != nil {
			return fmt.Errorf("%s: %w", file.Name, err)
		}
		f.space, f.spaceName = space.NewRoute(line), "the route"
	}
	return err
}

// chooseForms settles how each sheet gives its places.
func (f *files) chooseForms(context.Context) error {
	if f.space == nil && !f.isTable() {
		return f.chooseFormsFreely()
	}
	for _, s := range f.sheets() {
		var err error
		switch {
		case s.HasOwnDistances() && f.Distances == nil:
			err = s.ChooseOwnDistances()
		case f.isTable():
			err = s.ChooseInTable()
		case f.space.Kind() == space.Line:
			system, _ := f.space.System()
			err = s.SetForm(s.FormOnRoute(system.Planar))
		default:
			err = s.ChooseOnNetwork(f.space, s == f.agents)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *files) chooseFormsFreely() error {
	switch s := f.sites; {
	case s == nil:
		return sheet.ChooseFreely(f.agents, f.agents)
	case f.agents != nil:
		return sheet.ChooseFreely(s, f.agents)
	case !slices.ContainsFunc(sheet.PlaceRoles, s.Has):
		return s.ChooseInTable()
	}
	return sheet.ChooseFreely(f.sites, f.sites)
}

// hasPoints reports whether some rows have coordinates.
func (f *files) hasPoints() bool {
	return slices.ContainsFunc(f.sheets(), func(s *sheet.Sheet) bool { return s.Form.HasPoint() })
}

// settleSpace checks that all coordinates are in one system, which is the space if
// no file gives another.
func (f *files) settleSpace(context.Context) error {
	if f.hasPoints() {
		system, err := f.settleSystem()
		if err != nil {
			return err
		}
		if f.space == nil {
			f.space = space.NewSurface(system)
		}
	}
	if f.Route != nil && !f.hasPoints() && !f.AlongRoute {
		f.journal.Warnf("%s was not used, as no row has coordinates; "+
			"use --along-route if the positions are km from its start", f.Route.Name)
		f.space = nil
	}
	return f.settleMaxOffset()
}

func (f *files) settleSystem() (geo.System, error) {
	var stated []sheet.StatedSystem
	planar := slices.ContainsFunc(f.sheets(), func(s *sheet.Sheet) bool {
		return s.Form == sheet.ByXY
	})
	if f.space != nil {
		system, _ := f.space.System()
		stated = append(stated, sheet.StatedSystem{File: f.spaceName, System: system})
		planar = system.Planar
	}
	for _, s := range f.sheets() {
		if !s.Form.HasPoint() {
			continue
		}
		var err error
		if s.Coordinates, err = s.FindCoordinates(f.values.Unit, planar); err != nil {
			return geo.System{}, err
		}
		stated = append(stated, sheet.StatedSystem{File: s.Name, System: s.Coordinates.System,
			Sheet: s})
	}
	system, err := sheet.CommonSystem(stated)
	isBarePlane := err == nil && f.space == nil && system == geo.System{Planar: true}
	if s := f.sheets()[0]; isBarePlane && s.Form == sheet.ByXY {
		s.WarnOfDegrees(f.journal)
	}
	return system, err
}

func (f *files) settleMaxOffset() error {
	if f.MaxOffset == "" {
		return nil
	}
	unit := "km"
	switch {
	case f.Route != nil && f.space == nil:
	case f.space == nil || f.space.Route() == nil && f.space.Network() == nil:
		return errors.New("--max-offset needs a route or a network to measure from; " +
			"give one with --route or --network")
	case f.space.Network() != nil && !f.hasPoints():
		return errors.New("--max-offset needs rows with coordinates, " +
			"and these are at nodes; leave it out")
	default:
		system, _ := f.space.System()
		unit = system.LengthUnit()
	}
	limit, err := parseLength("--max-offset", f.MaxOffset, unit)
	f.maxOffset = &limit
	return err
}
