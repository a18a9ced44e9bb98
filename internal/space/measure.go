package space

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/truesite/truesite/internal/network"
)

// A Site is what site order depends on.
type Site struct {
	Name  string
	Place Place
}

// Order returns the indexes of sites in site order, which breaks every tie. On a
// line that is by position, then by name. In a table it is by name. Elsewhere it
// is by distance from the site whose name comes first, then by name.
//
// Its error is the context's, or an *UnreachableError.
func (s *Space) Order(ctx context.Context, sites []Site) ([]int, error) {
	order := make([]int, len(sites))
	places := make([]Place, len(sites))
	for i, site := range sites {
		order[i] = i
		places[i] = site.Place
	}
	if s.kind == Line { // which may have a million sites, so one sort must do
		slices.SortFunc(order, func(i, j int) int {
			if c := cmp.Compare(places[i].Position(), places[j].Position()); c != 0 {
				return c
			}
			return cmp.Or(cmp.Compare(sites[i].Name, sites[j].Name), i-j)
		})
		return order, nil
	}
	slices.SortStableFunc(order, func(i, j int) int {
		if c := cmp.Compare(sites[i].Name, sites[j].Name); c != 0 {
			return c
		}
		return s.compare(places[i], places[j])
	})
	if s.kind == Table || len(sites) == 0 {
		return order, nil
	}

	key := make([]Length, len(sites))
	measure, err := s.Measure(ctx, places, places, nil)
	if err != nil {
		return nil, err
	}
	if err := measure(ctx, order[0], key); err != nil {
		return nil, err
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(key[i], key[j]) })
	return order, nil
}

// compare orders the places of sites that share a name, whatever the order of
// the rows of any file.
func (s *Space) compare(p, q Place) int {
	if s.Named() {
		return cmp.Compare(s.Describe(p), s.Describe(q))
	}
	a, _ := s.Point(p)
	b, _ := s.Point(q)
	return a.Compare(b)
}

// A MeasureFunc sets into[i] to the distance from a site to place i. Several
// goroutines may call it at once.
type MeasureFunc = func(ctx context.Context, site int, into []Length) error

// Measure prepares for measuring from sites to places. It keeps both slices.
// Progress, if not nil, is told from any goroutine how many sites are done. In a
// table there are no distances between sites, and those come out as 0.
//
// Its error is the context's, an *UnreachableError or a *MissingError.
func (s *Space) Measure(
	ctx context.Context, sites, places []Place, progress network.Progress,
) (MeasureFunc, error) {
	if err := s.Check(sites, places); err != nil {
		return nil, err
	}
	from, err := s.measurer(ctx, places, len(sites))
	if err != nil {
		return nil, err
	}
	var done atomic.Int64
	return func(ctx context.Context, site int, into []Length) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		from(sites[site], into[:len(places)])
		if progress != nil {
			progress(min(done.Add(1), int64(len(sites))), int64(len(sites)))
		}
		return nil
	}, nil
}

// A measurer finds the distances from one place to those that it was made for.
type measurer func(from Place, into []Length)

// measurer returns a measurer that suits a number of calls.
func (s *Space) measurer(ctx context.Context, places []Place, calls int) (measurer, error) {
	switch s.kind {
	case Line:
		return func(from Place, into []Length) {
			for i, p := range places {
				into[i] = Length(max(p.a-from.a, from.a-p.a))
			}
		}, nil
	case Table:
		return func(from Place, into []Length) {
			for i, p := range places {
				into[i] = s.table.between(from, p)
			}
		}, nil
	case Tree, Network:
		targets := s.network.Targets(len(places), func(i int) network.Spot { return places[i].spot() })
		return func(from Place, into []Length) { targets.From(from.spot(), into) }, nil
	default:
		return surfaceMeasurer(ctx, s.system.Surface(), places, calls)
	}
}

// Check returns an *UnreachableError or a *MissingError, unless there is a
// distance from every site to every place, and on a network to every other site.
func (s *Space) Check(sites, places []Place) error {
	if s.table != nil {
		return s.table.check(sites, places)
	}
	if !s.Named() || s.network.Summary().Parts == 1 || len(sites) == 0 {
		return nil
	}
	// Blame the sites that are apart from most of the others.
	part := func(p Place) int { return s.network.Part(p.spot()) }
	count := map[int]int{}
	main := sites[0]
	for _, p := range sites {
		count[part(p)]++
		if count[part(p)] > count[part(main)] {
			main = p
		}
	}
	e := UnreachableError{Main: s.Describe(main)}
	apart := func(all []Place) (indexes []int) {
		for i, p := range all {
			if part(p) == part(main) {
				continue
			}
			indexes = append(indexes, i)
			if e.Node == "" {
				e.Node = s.Describe(p)
			}
		}
		return indexes
	}
	e.Sites = apart(sites)
	if e.Sites == nil {
		e.Places = apart(places)
	}
	if e.Sites == nil && e.Places == nil {
		return nil
	}
	return &e
}

// An UnreachableError says that some sites, or else some places, lie in another
// part of a table of edges than the sites do.
type UnreachableError struct {
	Sites, Places []int  // their indexes; one of the two is nil
	Node          string // where the first of them is
	Main          string // where one of the other sites is
}

func (e *UnreachableError) Error() string {
	if e.Sites != nil {
		return fmt.Sprintf("no way leads from the site on node %q to the one on node %q; "+
			"add the edge that is missing, or leave one of them out", e.Node, e.Main)
	}
	return fmt.Sprintf("no site can be reached from node %q; "+
		"add the edge that is missing, or correct the node", e.Node)
}
