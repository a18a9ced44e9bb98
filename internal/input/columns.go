package input

import (
	"cmp"
	"context"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/instancefile"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/value"
)

// chooseColumns finds the columns of needs, and checks what is left.
func (f *files) chooseColumns(context.Context) error {
	if count, _ := f.givenFacilities(); count == 0 && f.agents != nil {
		f.facilityCount = f.agents.NumberedFacilities()
	}
	count, facilities := f.givenFacilities()
	if s := f.agents; s != nil && s.Naming.Kind.Has(sheet.Needs) {
		if facilities == nil && s.Has(sheet.Needs) {
			facilities = s.SampleFacilities(count)
		} else if facilities == nil {
			facilities = value.DefaultNames(cmp.Or(count, 2))
		}
		if err := s.FindNeeds(sheet.Needs, facilities); err != nil {
			return err
		}
		if s.Needs.IsQuestion {
			facilities = s.Needs.Labels()
		}
	}
	if f.agents == nil && facilities == nil && count > 0 {
		facilities = value.DefaultNames(count)
	}
	if f.sites != nil {
		if f.sharesPlaces() {
			facilities = nil // the ticks are the people's
		}
		if err := f.sites.FindNeeds(sheet.For, facilities); err != nil {
			return err
		}
	}
	// The ticks of sites are most often about other things, unless nothing else could
	// name the facilities.
	if f.agents != nil || facilities == nil {
		if err := f.sheets()[0].CheckTicks(); err != nil {
			return err
		}
	}
	if f.agents != nil {
		if err := f.agents.CheckMissedNeeds(facilities); err != nil {
			return err
		}
	}
	for _, s := range f.sheets() {
		if s == f.agents && haveSameBytes(f.Agents, f.Distances) {
			continue // its other columns are the distances
		}
		if err := s.CheckUnused(f.journal); err != nil {
			return err
		}
	}
	return nil
}

// givenFacilities returns those of the flag, or else of the instance file. The
// count is 0 and the names are nil where neither says.
func (f *files) givenFacilities() (count int, names []string) {
	count, names = f.facilityCount, f.facilityNames
	if count == 0 || names == nil && count == f.instance.Count {
		return f.instance.Count, f.instance.Facilities
	}
	return count, names
}

// sampleRows returns how many rows of agents to observe at first.
func (f *files) sampleRows() int {
	const few = 100 // a file that names its facilities has little else to settle
	if f.instance.Facilities != nil {
		return few
	}
	return sheet.SampleRows
}

// sharesPlaces reports whether the sites are the very rows and columns of the agents.
func (f *files) sharesPlaces() bool {
	if f.agents == nil || f.agents.Entries.IsArray() || f.isTable() {
		return false
	}
	isSameColumn := f.agents.Column[f.agents.PlaceRole()] == f.sites.Column[f.sites.PlaceRole()]
	isSameTable := f.Sheet == f.SiteSheet && f.Layer == f.SiteLayer
	return isSameColumn && isSameTable && haveSameBytes(f.Agents, f.Sites)
}

// haveSameBytes reports whether two sources, which may be nil, are one file.
func haveSameBytes(a, b *format.Source) bool {
	if a == nil || b == nil || a.Size() != b.Size() {
		return false
	}
	first, errFirst := a.Fingerprint()
	second, errSecond := b.Fingerprint()
	return errFirst == nil && errSecond == nil && first.SHA256 == second.SHA256
}

// selectRows separates the rows of data from all others, and reads a table of
// distances, which goes by their names.
func (f *files) selectRows(ctx context.Context) (err error) {
	var siteNames sheet.NameSet
	if s := f.sites; s != nil {
		isPlace := f.placeTest(s, sheet.NameSet{})
		if err := s.SelectData(ctx, s.Column[s.PlaceRole()], isPlace); err != nil {
			return err
		}
		names, err := s.Distinct(ctx, sheet.Name)
		if err != nil {
			return err
		}
		siteNames = sheet.NewNameSet(names)
	}
	s := f.agents
	if s == nil {
		if f.sites.Form == sheet.ByName {
			f.space, err = tableOfSites(siteNames)
		}
		return err
	}
	if s.HasOwnDistances() && f.Distances == nil {
		f.spaceName = s.Name
		if f.space, err = instancefile.OwnDistances(s, siteNames, f.values.Unit); err != nil {
			return err
		}
	}
	err = s.SelectData(ctx, s.Column[s.PlaceRole()], f.placeTest(s, siteNames))
	if err != nil || f.Distances == nil {
		return err
	}
	people, err := s.Distinct(ctx, sheet.Name)
	if err != nil {
		return err
	}
	f.spaceName = f.Distances.Name
	f.space, err = f.distances(ctx, sheet.NewNameSet(people), siteNames)
	return err
}

// placeTest returns the test for a text that is no value, but may be a sheet's place.
func (f *files) placeTest(s *sheet.Sheet, sites sheet.NameSet) func(string) bool {
	isSite := sites.Has
	switch s.Form {
	case sheet.ByName:
		return func(string) bool { return true }
	case sheet.ByNode:
		return func(text string) bool {
			_, isNode := f.space.Find(sheet.NodeName(text))
			return isNode || isSite(text)
		}
	}
	return isSite
}

// tableOfSites returns a table with sites and no people, which is enough to earmark them.
func tableOfSites(sites sheet.NameSet) (*space.Space, error) {
	var b space.TableBuilder
	for name := range sites.Names {
		if err := b.AddMissing("", name); err != nil {
			return nil, err
		}
	}
	return b.Build(""), nil
}
