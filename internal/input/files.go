package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/jsondoc"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/value"
)

// files is the first stage of a reading: sheets whose columns have roles, and the
// space, unless that is a line whose unit the cells have yet to settle.
type files struct {
	opener
	instance      *instanceFile // never nil
	sites, agents *sheet        // either may be nil, if it is not wanted

	space     *space.Space
	spaceName string // of the file that it comes from
	maxOffset *space.Length
}

// errHasAgents says that there are agents where none were asked for.
var errHasAgents = errors.New("there are agents")

// openFiles opens the agents as a kind of table, or for the zero kind expects none.
func openFiles(ctx context.Context, o Options, agents tableKind, withSites bool) (*files, error) {
	s, err := newSettings(o)
	if err != nil {
		return nil, err
	}
	f := &files{opener: opener{settings: s, journal: new(journal)}, instance: new(instanceFile)}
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
func (f *files) sheets() []*sheet {
	return slices.DeleteFunc([]*sheet{f.agents, f.sites}, func(s *sheet) bool { return s == nil })
}

func (f *files) openAgents(ctx context.Context, kind tableKind) error {
	if f.Agents == nil && kind.roles == nil {
		return nil
	}
	if f.Agents == nil {
		return errors.New("no agents were given; name a file of people")
	}
	if f.Distances != nil {
		kind = kind.byName()
	}
	n, err := newNaming(kind, f.Columns)
	if err != nil && kind.roles != nil {
		return err
	}
	r := request{source: f.Agents, naming: n, sheet: f.Sheet, layer: f.Layer}
	file, err := f.file(ctx, r)
	if err != nil {
		return err
	}
	if file.JSON == nil || file.JSON.IsArray() {
		if kind.roles == nil {
			return errHasAgents
		}
		f.agents, err = f.places(ctx, file, r)
		return err
	}
	instance, err := parseInstance(*file.JSON)
	if err != nil {
		return err
	}
	f.adopt(instance)
	list := instance.agents.List()
	_, hasAgents := list.Next()
	switch {
	case kind.roles == nil && hasAgents:
		return errHasAgents
	case kind.roles == nil:
		return nil
	case !instance.agents.IsArray():
		return file.JSON.Errorf(`there is no list of agents; add one, as in "agents": [1.5, 4]`)
	}
	f.agents, err = f.entries(instance.agents, r)
	return err
}

// adopt takes what an instance file says of the whole problem.
func (f *files) adopt(instance *instanceFile) {
	f.instance = instance
	f.values.Unit = cmp.Or(instance.unit, f.values.Unit)
	f.journal.credit(instance.credit)
}

// entries returns the sheet of a list in an instance file.
func (f *files) entries(list jsondoc.Node, r request) (*sheet, error) {
	s, err := f.sheetOf(entryTable(list, r.naming.kind, f.bareRole()), jsonFormat, r, nil)
	if s != nil {
		s.entries = list
	}
	return s, err
}

// bareRole returns what a site or an agent is that stands as a single value in a list.
func (f *files) bareRole() role {
	switch {
	case f.Network != nil || f.instance.edges != nil:
		return roleNode
	case f.isTable():
		return roleName
	}
	return rolePosition
}

// isTable reports whether the distances are given, by a file or by the agents themselves.
func (f *files) isTable() bool {
	return f.Distances != nil || f.agents != nil && f.agents.hasOwnDistances()
}

func (s *sheet) hasOwnDistances() bool {
	return s.entries.IsArray() && slices.Contains(s.header, "distances")
}

func (f *files) openSites(ctx context.Context) error {
	kind := siteTable
	if f.isTable() || f.agents == nil && f.Route == nil {
		kind = kind.byName()
	}
	n, err := newNaming(kind, f.SiteColumns)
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
			f.sites, err = f.sheetOf(rows, listFormat, r, nil)
		}
		return err
	case f.instance.sites.IsArray():
		f.sites, err = f.entries(f.instance.sites, r)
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
	instance, err := parseInstance(*file.JSON)
	if err != nil {
		return err
	}
	if !instance.sites.IsArray() {
		return file.JSON.Errorf(`there is no list of sites; add one, as in "sites": [0, 5]`)
	}
	// Beside a table of people, a file that only lists positions gives only those.
	isGeneral := instance.edges != nil || instance.built != nil || instance.cost != ""
	if f.Agents == nil || isGeneral && f.instance.agents.IsAbsent() {
		f.adopt(instance)
	}
	f.sites, err = f.entries(instance.sites, r)
	return err
}

// chooseColumns finds the columns of needs, and checks what is left.
func (f *files) chooseColumns(context.Context) error {
	count, facilities := f.givenFacilities()
	if s := f.agents; s != nil && s.naming.kind.has(roleNeeds) {
		if facilities == nil && s.has(roleNeeds) {
			facilities = s.sampleFacilities(count)
		} else if facilities == nil {
			facilities = value.DefaultNames(cmp.Or(count, 2))
		}
		if err := s.findNeeds(roleNeeds, facilities); err != nil {
			return err
		}
		if s.needs.isQuestion {
			facilities = s.needs.labels()
		}
	}
	if f.sites != nil {
		if f.sharesPlaces() {
			facilities = nil // the ticks are the people's
		}
		if err := f.sites.findNeeds(roleFor, facilities); err != nil {
			return err
		}
	}
	for _, s := range f.sheets() {
		if err := s.checkUnused(f.journal); err != nil {
			return err
		}
	}
	return nil
}

// givenFacilities returns those of the flag, or else of the instance file. The
// count is 0 and the names are nil where neither says.
func (f *files) givenFacilities() (count int, names []string) {
	count, names = f.facilityCount, f.facilityNames
	if count == 0 || names == nil && count == f.instance.count {
		return f.instance.count, f.instance.facilities
	}
	return count, names
}

// sampleRows returns how many rows of agents to observe at first.
func (f *files) sampleRows() int {
	const few = 100 // a file that names its facilities has little else to settle
	if f.instance.facilities != nil {
		return few
	}
	return sampleRows
}

// sharesPlaces reports whether the sites are the very rows and columns of the agents.
func (f *files) sharesPlaces() bool {
	if f.agents == nil || f.Sites == nil || f.Agents.Size() != f.Sites.Size() || f.agents.entries.IsArray() {
		return false
	}
	isSameColumn := f.agents.cols[f.agents.placeRole()] == f.sites.cols[f.sites.placeRole()]
	if !isSameColumn || f.Sheet != f.SiteSheet || f.Layer != f.SiteLayer || f.isTable() {
		return false
	}
	a, errA := f.Agents.Fingerprint()
	b, errB := f.Sites.Fingerprint()
	return errA == nil && errB == nil && a.SHA256 == b.SHA256
}

// selectRows separates the rows of data from all others, and reads a table of
// distances, which goes by their names.
func (f *files) selectRows(ctx context.Context) (err error) {
	var siteNames nameSet
	if s := f.sites; s != nil {
		if err := s.selectData(ctx, s.cols[s.placeRole()], f.placeTest(s, nameSet{})); err != nil {
			return err
		}
		names, err := s.names(ctx, roleName)
		if err != nil {
			return err
		}
		siteNames = newNameSet(names)
	}
	s := f.agents
	if s == nil {
		if f.sites.form == byName {
			f.space, err = tableOfSites(siteNames)
		}
		return err
	}
	if s.hasOwnDistances() && f.Distances == nil {
		f.spaceName = s.name
		if f.space, err = s.ownDistances(siteNames, f.values.Unit); err != nil {
			return err
		}
	}
	err = s.selectData(ctx, s.cols[s.placeRole()], f.placeTest(s, siteNames))
	if err != nil || f.Distances == nil {
		return err
	}
	people, err := s.names(ctx, roleName)
	if err != nil {
		return err
	}
	f.spaceName = f.Distances.Name
	f.space, err = f.distances(ctx, newNameSet(people), siteNames)
	return err
}

// placeTest returns the test for a text that is no value, but may be a sheet's place.
func (f *files) placeTest(s *sheet, sites nameSet) func(string) bool {
	isSite := func(text string) bool {
		_, ok := sites.folded[format.Fold(text)]
		return ok || sites.names[text]
	}
	switch s.form {
	case byName:
		return func(string) bool { return true }
	case byNode:
		return func(text string) bool {
			_, isNode := f.space.Find(nodeName(text))
			return isNode || isSite(text)
		}
	}
	return isSite
}

// tableOfSites returns a table with sites and no people, which is enough to earmark them.
func tableOfSites(sites nameSet) (*space.Space, error) {
	var b space.TableBuilder
	for name := range sites.names {
		if err := b.AddMissing("", name); err != nil {
			return nil, err
		}
	}
	return b.Build(""), nil
}
