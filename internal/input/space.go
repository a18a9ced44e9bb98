package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/route"
	"github.com/truesite/truesite/internal/space"
)

// openNetwork reads the network of the flag, or else the network or the route of
// the instance file.
func (f *files) openNetwork(ctx context.Context) (err error) {
	file := cmp.Or(f.Agents, f.Sites)
	isGiven := f.Route != nil || f.Network != nil || f.Distances != nil
	if isGiven && f.instance.edges != nil {
		f.journal.warnf("%s: its network was not used, as a flag says how to measure", f.instance.edges.Name)
	}
	switch {
	case f.Network != nil:
		f.spaceName = f.Network.Name
		f.space, err = f.network(ctx)
	case isGiven:
	case f.instance.edges != nil:
		f.spaceName = "the network"
		f.space, err = f.edges(ctx, f.instance.edges, jsonFormat, naming{kind: edgeTable}, f.instance)
	case f.instance.route != nil:
		line, err := route.Chain([][]route.Point{f.instance.route}, 0)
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
		case s.hasOwnDistances() && f.Distances == nil:
			s.take(roleNode, slices.Index(s.header, "distances"))
			err = s.setForm(byNode)
			s.uses[s.cols[roleNode]].role = "distances"
		case f.isTable():
			err = s.chooseInTable()
		case f.space.Kind() == space.Line:
			system, _ := f.space.System()
			err = s.setForm(s.formOnRoute(system.Planar))
		default:
			err = s.chooseOnNetwork(f.space, s == f.agents)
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
		return chooseFreely(f.agents, f.agents)
	case f.agents != nil:
		return chooseFreely(s, f.agents)
	case !slices.ContainsFunc(placeRoles, s.has):
		return s.chooseInTable()
	}
	return chooseFreely(f.sites, f.sites)
}

// hasPoints reports whether some rows have coordinates.
func (f *files) hasPoints() bool {
	return slices.ContainsFunc(f.sheets(), func(s *sheet) bool { return s.form.hasPoint() })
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
		f.journal.warnf("%s was not used, as no row has coordinates; "+
			"use --along-route if the positions are km from its start", f.Route.Name)
		f.space = nil
	}
	return f.settleMaxOffset()
}

func (f *files) settleSystem() (geo.System, error) {
	var stated []statedSystem
	planar := slices.ContainsFunc(f.sheets(), func(s *sheet) bool { return s.form == byXY })
	if f.space != nil {
		system, _ := f.space.System()
		stated, planar = append(stated, statedSystem{file: f.spaceName, system: system}), system.Planar
	}
	for _, s := range f.sheets() {
		if !s.form.hasPoint() {
			continue
		}
		var err error
		if s.coordinates, err = s.findCoordinates(f.values.Unit, planar); err != nil {
			return geo.System{}, err
		}
		stated = append(stated, statedSystem{file: s.name, system: s.coordinates.System, sheet: s})
	}
	system, err := commonSystem(stated)
	if s := f.sheets()[0]; err == nil && f.space == nil && s.form == byXY && system.Same(geo.System{Planar: true}) &&
		system.Unit == "" && system.Name == "" {
		s.warnOfDegrees(f.journal)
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
		return errors.New("--max-offset needs rows with coordinates, and these are at nodes; leave it out")
	default:
		system, _ := f.space.System()
		unit = system.LengthUnit()
	}
	limit, err := parseLength("--max-offset", f.MaxOffset, unit)
	f.maxOffset = &limit
	return err
}
