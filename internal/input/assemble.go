package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/bridge"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/instancefile"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/input/parse"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/value"
)

// An assembly is the second stage of a reading: one pass over the rows. It changes
// nothing of the first stage, so it can be started again.
type assembly struct {
	*files
	journal *journal.Journal
	space   *space.Space
	frame   *value.Frame // nil unless the space is a line

	data      *dataset.Dataset
	siteList  *siteList
	siteLines []int // of data.Sites
	siteRows  *parse.SiteRows
}

func (f *files) newAssembly() (a *assembly, err error) {
	a = &assembly{files: f, journal: f.journal.Clone(), space: f.space}
	if f.space != nil && f.space.Kind() != space.Line {
		return a, nil
	}
	if a.frame, err = f.settleFrame(); err == nil && a.space == nil {
		a.space = space.NewLine(a.frame.Unit)
	}
	return a, err
}

// assemble reads the rows of both sheets. Unless a reason is known why they lie
// outside the paper's model, it may stop with one.
func (f *files) assemble(ctx context.Context, outside parse.OutsideError) (*dataset.Dataset, error) {
	a, err := f.newAssembly()
	if err != nil {
		return nil, err
	}
	needs, err := a.settleFacilities()
	if err != nil {
		return nil, err
	}
	d := a.data
	if err = a.readSites(ctx); err == nil {
		d.Outside = cmp.Or(d.Setting().Outside(), string(outside))
		err = a.checkSites()
	}
	mayGrow := needs != nil && needs.IsOpen() && !f.agents.Evidence.Complete
	if err != nil && mayGrow && ctx.Err() == nil {
		return nil, value.ErrUnsettled // a later row may name the facility that is missing
	}
	if err != nil {
		return nil, err
	}
	if f.agents != nil {
		if err := a.readAgents(ctx, needs); err != nil {
			return nil, err
		}
	}
	if d.Anchor, err = a.anchor(a.siteRows.Index); err != nil {
		return nil, err
	}
	d.Provenance, d.Warnings = a.journal.Finish(f.sources())
	return d, nil
}

// settleFacilities starts the dataset, and returns the reader of the agents' needs
// if they have any.
func (a *assembly) settleFacilities() (*parse.NeedsReader, error) {
	cost, _ := instancefile.ParseCost(cmp.Or(a.Cost, a.instance.Cost))
	a.data = &dataset.Dataset{
		Space:       a.space,
		CostModel:   cost,
		Axis:        a.axis(),
		Description: a.instance.Description,
		SiteHeaders: a.sites.Header,
		MaxOffset:   a.maxOffset,
	}
	count, names := a.givenFacilities()
	if a.agents == nil && names == nil {
		names = a.facilitiesOfSites(count)
	}
	if a.agents == nil || !a.agents.Needs.Any() {
		if a.data.Facilities = names; names == nil {
			a.data.Facilities = value.DefaultNames(cmp.Or(count, 2))
		}
		return nil, nil
	}
	needs, err := parse.NewNeedsReader(a.agents, count, names, a.journal)
	if err != nil {
		return nil, err
	}
	a.data.Facilities, a.data.FacilitiesFromNeeds = needs.Facilities, needs.Inferred
	return needs, nil
}

// facilitiesOfSites returns those that the sites are for or have on them, where
// there are no agents to name any. It returns nil if they are no likely list.
func (a *assembly) facilitiesOfSites(count int) []string {
	var named value.NeedsColumn
	_ = named.Merge(&a.sites.Evidence.Needs) // which was within the limit
	buildings, _ := parseBuilt(a.Built)      // an error is met again
	for _, b := range append(buildings, a.instance.Built...) {
		_ = named.Observe(b.Facility, 0)
	}
	reader, err := named.Settle(count, nil)
	if err != nil || slices.Equal(reader.Facilities, value.DefaultNames(len(reader.Facilities))) {
		return nil
	}
	a.journal.Warnf("%s: the facilities are taken to be %s; the lists hold only if there are "+
		"no others, and in that order, so name them with --facilities",
		a.sites.Name, format.QuoteAll(reader.Facilities))
	return reader.Facilities
}

// readSites gives the dataset its sites, in site order.
func (a *assembly) readSites(ctx context.Context) (err error) {
	s, d := a.sites, a.data
	places := a.placeReader(s, a.agents)
	a.siteRows, err = parse.Sites(ctx, places, d.Facilities, a.Limits.Sites, a.journal)
	if err != nil {
		return err
	}
	d.SitesLeftOut = a.siteRows.LeftOut
	a.siteList = &siteList{
		sheet:      s,
		rows:       a.siteRows.Rows,
		facilities: d.Facilities,
		label:      d.LabelOf,
	}
	if err := a.build(); err != nil {
		return err
	}
	a.journal.Record(s.Account(len(a.siteRows.Rows), a.journal))
	return a.orderSites(ctx)
}

// build places the facilities that stand already. The flag comes before the
// instance file.
func (a *assembly) build() error {
	buildings, err := parseBuilt(a.Built)
	if err != nil {
		return err
	}
	var moved []string
	for _, b := range buildings {
		moved = append(moved, b.Facility)
	}
	for _, b := range a.instance.Built {
		if sheet.IndexOfName(moved, b.Facility) < 0 {
			buildings = append(buildings, b)
		}
	}
	if err := a.siteList.buildFromColumn(a.journal); err != nil {
		return err
	}
	return a.siteList.build(buildings)
}

func (a *assembly) orderSites(ctx context.Context) error {
	sites, lines := a.siteList.open()
	setting := dataset.Setting{Space: a.space, Sites: sites}
	if a.space.Kind() != space.Line && len(sites) > general.MaxSites {
		return fmt.Errorf("%s: %d sites are past the limit of %d off a line; "+
			"keep those that are real candidates", a.sites.Name, len(sites), general.MaxSites)
	}
	order, err := setting.Sort(ctx)
	if err != nil {
		return a.siteList.explain(err, lines)
	}
	a.data.Sites, a.siteLines = setting.Sites, make([]int, len(order))
	for i, from := range order {
		a.siteLines[i] = lines[from]
	}
	return nil
}

// checkSites refuses sites that cannot hold the facilities, before any agent is read.
func (a *assembly) checkSites() error {
	d := a.data
	if d.Outside != "" {
		if err := d.Setting().Check(); err != nil {
			return a.siteList.explain(err, a.siteLines)
		}
		return nil
	}
	room := 0
	for _, s := range d.Sites {
		room += s.Capacity
	}
	if room >= len(d.Facilities) {
		return nil
	}
	_, err := truesite.NewInstance(len(d.Facilities), d.Setting().LineSites(), nil) // for its words
	return fmt.Errorf("%s: %w", a.sites.Name, err)
}

// readAgents gives the dataset its agents.
func (a *assembly) readAgents(ctx context.Context, needs *parse.NeedsReader) error {
	s, d := a.agents, a.data
	o := parse.AgentOptions{
		Places:      a.placeReader(s, a.sites),
		Needs:       needs,
		Facilities:  len(d.Facilities),
		Limit:       a.Limits.Agents,
		InPaper:     d.Outside == "",
		KeepsPoints: !d.OnSurface() && (a.KeepRows || d.Outside != ""),
	}
	o.Places.KnowSites(a.siteRows)
	list, err := parse.Agents(ctx, o, a.journal)
	if err != nil {
		return err
	}
	if err := a.checkMidnight(a.siteRows.Times, list.Times); err != nil {
		return err
	}
	d.Agents, d.Headers, d.LeftOut, d.Demand = list.Agents, s.Header, list.LeftOut, list.Demand
	d.Influences = a.influences(list)
	if !o.InPaper {
		return a.checkReach()
	}
	instance, err := bridge.FromBlocks(len(d.Facilities), d.Setting().LineSites(), list.Lines)
	if err != nil {
		return fmt.Errorf("%s: %w", a.sites.Name, err)
	}
	d.Instance, _ = instance.(*truesite.Instance)
	first, last := d.Instance.Group().Span()
	a.checkScale(first, last, d.Sites[0].Place.Position(), d.Sites[len(d.Sites)-1].Place.Position())
	return nil
}

// checkReach refuses agents with no distance to some site.
func (a *assembly) checkReach() error {
	if net := a.space.Network(); !a.space.Named() || net != nil && net.Summary().Parts == 1 {
		return nil
	}
	places := make([]space.Place, 0, a.data.Agents.Len())
	for _, b := range a.data.Agents.Blocks() {
		places = append(places, b.Places...)
	}
	err := a.space.Check(a.data.Setting().SitePlaces(), places)
	if e, ok := errors.AsType[*space.UnreachableError](err); ok {
		return fmt.Errorf("%s: %w", a.agents.ListRows(e.Places), err)
	}
	if e, ok := errors.AsType[*space.MissingError](err); ok {
		return fmt.Errorf("%s: %w (%s is on %s)", a.spaceName, err,
			format.Quote(e.RowName), a.agents.ListRows([]int{e.Place}))
	}
	return err
}
