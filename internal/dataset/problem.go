package dataset

import (
	"context"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/space"
)

// A Setting is all of a problem that is fixed before anyone reports.
type Setting struct {
	Space      *space.Space
	Facilities []string
	Sites      []Site // those that have room, in site order
	CostModel  general.CostModel
}

// A Problem is plain data in the general model. It can be edited and built again.
type Problem struct {
	Setting
	Agents []Agent
}

// A Location is where a row lies.
type Location struct {
	Place space.Place

	// Point is the row's own coordinates, if it has any. Offset is how far they are
	// from Place, where the row joins a route or a network. Beside a table of
	// distances, it is a longitude and a latitude that serve only for drawing.
	Point    geo.Point
	Offset   space.Length
	HasPoint bool
	LeftOut  bool // whether Offset is beyond --max-offset
}

// A Site is a place where facilities may stand.
type Site struct {
	Name string
	Location
	Capacity int
	For      general.Set // the facilities that it suits; the empty set stands for all
	Built    general.Set // those that stand there already
}

// An Agent is a person, or several who report together.
type Agent struct {
	Name string
	Location
	Weight    truesite.Weight    // 0 if she is left out
	Needs     general.Set        // the empty set stands for all
	Strengths []general.Strength // nil, or one for each facility
}

// Names returns the names of a set of facilities, or all for the empty set.
func (s *Setting) Names(set general.Set) []string {
	if set == 0 {
		return s.Facilities
	}
	var names []string
	for f := range set.All() {
		names = append(names, s.Facilities[f])
	}
	return names
}

// BuiltAt returns the site on which a facility stands already, or -1.
func (s *Setting) BuiltAt(facility int) int {
	return slices.IndexFunc(s.Sites, func(site Site) bool { return site.Built.Has(facility) })
}

// SitePlaces returns the place of each site.
func (s *Setting) SitePlaces() []space.Place {
	places := make([]space.Place, len(s.Sites))
	for i, site := range s.Sites {
		places[i] = site.Place
	}
	return places
}

// Sort puts the sites into site order, in a new slice. Call it after an edit of
// their names or places. It returns the former index of each.
func (s *Setting) Sort(ctx context.Context) ([]int, error) {
	keys := make([]space.Site, len(s.Sites))
	for i, site := range s.Sites {
		keys[i] = space.Site{Name: site.Name, Place: site.Place}
	}
	order, err := s.Space.Order(ctx, keys)
	if err != nil {
		return nil, err
	}
	sorted := make([]Site, len(order))
	for i, from := range order {
		sorted[i] = s.Sites[from]
	}
	s.Sites = sorted
	return order, nil
}
