package dataset

import (
	"context"
	"fmt"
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

// Check returns an error unless the facilities fit the sites and the limits of the
// general model. It measures nothing.
func (s *Setting) Check() error {
	p := s.model()
	p.Space.Places = len(s.Sites)
	return p.Check()
}

// Earmark returns each facility's list of sites under the rule majority.
func (s *Setting) Earmark(ctx context.Context) (general.Earmarks, error) {
	p := s.model()
	if err := s.measure(ctx, &p, s.SitePlaces(), nil); err != nil {
		return general.Earmarks{}, err
	}
	return general.Earmark(ctx, p)
}

// model returns the general problem without agents and distances. Site i is place i.
func (s *Setting) model() general.Problem {
	p := general.Problem{Facilities: s.Facilities, Cost: s.CostModel}
	for i, site := range s.Sites {
		p.Sites = append(p.Sites, general.Site{
			Name:     site.Name,
			Place:    i,
			Capacity: site.Capacity,
			For:      site.For,
			Built:    site.Built,
		})
	}
	switch s.Space.Kind() {
	case space.Line, space.Tree:
		p.Space.Geometry = general.Tree
	case space.Table:
		p.Space.Geometry = general.Table
	default:
		p.Space.Geometry = general.Metric
	}
	return p
}

// A Progress is told, from any goroutine, from how many sites the distances
// are known. It may be nil.
type Progress = func(done, total int64)

// measure gives p the distances from the sites to places.
func (s *Setting) measure(
	ctx context.Context, p *general.Problem, places []space.Place, progress Progress,
) (err error) {
	p.Space.Places = len(places)
	if len(places)*len(s.Sites) > general.MaxDistances {
		return fmt.Errorf("%d places and %d sites are %w: the limit is %d distances between them; "+
			"keep fewer sites, or merge people who are near each other with a weight column",
			len(places), len(s.Sites), truesite.ErrRange, general.MaxDistances)
	}
	p.Space.Measure, err = s.Space.Measure(ctx, places[:len(s.Sites)], places, progress)
	return err
}

// instance measures the distances from the sites to n agents.
func (s *Setting) instance(
	ctx context.Context, n int, agent func(int) Agent, progress Progress,
) (*general.Instance, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	places, placeOf, err := s.numberPlaces(ctx, n, agent)
	if err != nil {
		return nil, err
	}
	p := s.model()
	if err := s.measure(ctx, &p, places, progress); err != nil {
		return nil, err
	}
	p.Agents = func(yield func(general.Agent) bool) {
		for i := range n {
			a := agent(i)
			more := yield(general.Agent{
				Name:      a.Name,
				Place:     int(placeOf[i]),
				Weight:    a.Weight,
				Needs:     a.Needs,
				Strengths: a.Strengths,
			})
			if !more {
				return
			}
		}
	}
	return general.NewInstance(ctx, p)
}

// numberPlaces lists the places of the sites and then of the agents, and gives each
// agent's index in that list. Agents at one node or position share an entry.
func (s *Setting) numberPlaces(
	ctx context.Context, n int, agent func(int) Agent,
) (places []space.Place, placeOf []int32, _ error) {
	const betweenChecks = 1 << 16 // a few milliseconds of work

	places, placeOf = s.SitePlaces(), make([]int32, n)
	known := map[space.Place]int32{}
	for i := range n {
		if i%betweenChecks == 0 && ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		a := agent(i)
		if index, ok := known[a.Place]; ok {
			placeOf[i] = index
			continue
		}
		placeOf[i] = int32(len(places))
		places = append(places, a.Place)
		if !a.HasPoint { // coordinates seldom repeat, so they are not worth the memory
			known[a.Place] = placeOf[i]
		}
	}
	return places, placeOf, nil
}

// Instance measures the problem. Its sites must be in site order.
func (p *Problem) Instance(ctx context.Context, progress Progress) (*general.Instance, error) {
	return p.instance(ctx, len(p.Agents), func(i int) Agent { return p.Agents[i] }, progress)
}

// General returns the dataset in the general model, with the same indexes of
// facilities, sites and agents. The first call measures it, and the result is kept,
// so calls must not overlap.
func (d *Dataset) General(ctx context.Context, progress Progress) (*general.Instance, error) {
	if d.general != nil {
		return d.general, nil
	}
	var err error
	d.general, err = d.Setting().instance(ctx, d.Len(), d.Agent, progress)
	return d.general, err
}
