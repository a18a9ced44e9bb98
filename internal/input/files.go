package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/format/jsondoc"
	"github.com/truesite/truesite/internal/input/instancefile"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/space"
)

// files is the first stage of a reading: sheets whose columns have roles, and the
// space, unless that is a line whose unit the cells have yet to settle.
type files struct {
	opener
	instance      *instancefile.File // never nil
	sites, agents *sheet.Sheet       // either may be nil, if it is not wanted

	space     *space.Space
	spaceName string // of the file that it comes from
	maxOffset *space.Length
}

// errHasAgents says that there are agents where none were asked for.
var errHasAgents = errors.New("there are agents")

// openFiles opens the agents as a kind of table, or for the zero kind expects none.
func openFiles(ctx context.Context, o Options, agents sheet.Kind, withSites bool) (*files, error) {
	s, err := newSettings(o)
	if err != nil {
		return nil, err
	}
	f := &files{
		opener:   opener{settings: s, journal: new(journal.Journal)},
		instance: new(instancefile.File),
	}
	if o.Route != nil {
		f.spaceName = o.Route.Name
		if f.space, err = f.route(ctx); err != nil {
			return nil, err
		}
	}
	if err := f.openAgents(ctx, agents); err != nil {
		return nil, err
	}
	if withSites {
		if err := f.openSites(ctx); err != nil {
			return nil, err
		}
	}
	for _, step := range []func(context.Context) error{
		f.openNetwork, f.chooseForms, f.chooseColumns, f.selectRows, f.settleSpace,
	} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// sheets returns those that there are, the agents' first.
func (f *files) sheets() []*sheet.Sheet {
	return slices.DeleteFunc([]*sheet.Sheet{f.agents, f.sites}, func(s *sheet.Sheet) bool {
		return s == nil
	})
}

func (f *files) openAgents(ctx context.Context, kind sheet.Kind) error {
	if f.Agents == nil && kind.Roles == nil {
		return nil
	}
	if f.Agents == nil {
		return errors.New("no agents were given; name a file of people")
	}
	if f.Distances != nil {
		kind = kind.WithoutPlaces()
	}
	n, err := sheet.NewNaming(kind, f.Columns)
	if err != nil && kind.Roles != nil {
		return err
	}
	r := request{source: f.Agents, naming: n, sheet: f.Sheet, layer: f.Layer}
	file, err := f.file(ctx, r)
	if err != nil {
		return err
	}
	if file.JSON == nil || file.JSON.IsArray() {
		if kind.Roles == nil {
			return errHasAgents
		}
		f.agents, err = f.places(ctx, file, r)
		return err
	}
	instance, err := instancefile.Parse(*file.JSON)
	if err != nil {
		return err
	}
	f.adopt(instance)
	list := instance.Agents.List()
	_, hasAgents := list.Next()
	switch {
	case kind.Roles == nil && hasAgents:
		return errHasAgents
	case kind.Roles == nil:
		return nil
	case !instance.Agents.IsArray():
		return file.JSON.Errorf(`there is no list of agents; add one, as in "agents": [1.5, 4]`)
	}
	f.agents, err = f.entries(instance.Agents, r)
	return err
}

// adopt takes what an instance file says of the whole problem.
func (f *files) adopt(instance *instancefile.File) {
	f.instance = instance
	f.values.Unit = cmp.Or(instance.Unit, f.values.Unit)
	f.journal.Credit(instance.Credit)
}

// entries returns the sheet of a list in an instance file.
func (f *files) entries(list jsondoc.Node, r request) (*sheet.Sheet, error) {
	rows := instancefile.EntryTable(list, r.naming.Kind, f.bareRole())
	s, err := f.sheetOf(rows, journal.JSONFormat, r, nil)
	if s != nil {
		s.Entries = list
	}
	return s, err
}

// bareRole returns what a site or an agent is that stands as a single value in a list.
func (f *files) bareRole() sheet.Role {
	switch {
	case f.Network != nil || f.instance.Edges != nil:
		return sheet.Node
	case f.isTable():
		return sheet.Name
	}
	return sheet.Position
}

// isTable reports whether the distances are given, by a file or by the agents themselves.
func (f *files) isTable() bool {
	return f.Distances != nil || f.agents != nil && f.agents.HasOwnDistances()
}

func (f *files) openSites(ctx context.Context) error {
	kind := sheet.SiteTable
	if f.isTable() || f.agents == nil && f.Route == nil {
		kind = kind.WithoutPlaces()
	}
	n, err := sheet.NewNaming(kind, f.SiteColumns)
	if err != nil {
		return err
	}
	r := request{source: f.Sites, naming: n, sheet: f.SiteSheet, layer: f.SiteLayer}
	switch {
	case f.Sites != nil:
		return f.openSiteFile(ctx, r)
	case f.SiteList != "":
		rows, err := listTable("--sites", f.SiteList, f.bareRole())
		if err == nil {
			f.sites, err = f.sheetOf(rows, journal.ListFormat, r, nil)
		}
		return err
	case f.instance.Sites.IsArray():
		f.sites, err = f.entries(f.instance.Sites, r)
		return err
	case f.Agents == nil:
		return errors.New("no sites were given; give a file or a list such as 0,5,12 with --sites")
	}
	return fmt.Errorf("%s has no sites with it; give a file or a list such as 0,5,12 with --sites",
		f.Agents.Name)
}

func (f *files) openSiteFile(ctx context.Context, r request) error {
	file, err := f.file(ctx, r)
	if err != nil {
		return err
	}
	if file.JSON == nil || file.JSON.IsArray() {
		f.sites, err = f.places(ctx, file, r)
		return err
	}
	instance, err := instancefile.Parse(*file.JSON)
	if err != nil {
		return err
	}
	if !instance.Sites.IsArray() {
		return file.JSON.Errorf(`there is no list of sites; add one, as in "sites": [0, 5]`)
	}
	// Beside a table of people, a file that only lists positions gives only those.
	isGeneral := instance.Edges != nil || instance.Built != nil || instance.Cost != ""
	if f.Agents == nil || isGeneral && f.instance.Agents.IsAbsent() {
		f.adopt(instance)
	}
	f.sites, err = f.entries(instance.Sites, r)
	return err
}
