// Package misreport audits a rule on a dataset. For that it lists the places that a
// person could report. Under a vote a place matters only by how it ranks the sites, and that
// changes only where two sites are equally near.
package misreport

import (
	"context"
	"math"

	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/space"
)

// Places returns the places to try, each labelled with a [dataset.Location]. The
// sites are in site order.
//
// On a line, a tree or a network the list is complete. On the globe and the plane
// it is a search, since distances are rounded there. For a table it is nil: any row
// is a real report, and the audit makes those up itself.
func Places(s *space.Space, sites []space.Place) audit.Places {
	if s.Kind() == space.Table {
		return nil
	}
	return func(ctx context.Context, yield func(audit.Place) bool) (bool, error) {
		measured, err := s.Sites(ctx, sites)
		if err != nil {
			return false, err
		}
		l := &lister{
			ctx:       ctx,
			space:     s,
			places:    sites,
			sites:     measured,
			yield:     yield,
			distances: make([]space.Length, len(sites)),
		}
		if s.Kind() == space.Globe || s.Kind() == space.Plane {
			l.surface()
			return false, ctx.Err()
		}
		complete := l.edges()
		return complete && !l.stopped, ctx.Err()
	}
}

// A lister yields the places of one space.
type lister struct {
	ctx       context.Context
	space     *space.Space
	places    []space.Place // of the sites
	sites     *space.Sites
	yield     func(audit.Place) bool
	distances []space.Length // reused for every place
	stopped   bool
}

// add yields a place that a report can name as it is.
func (l *lister) add(p space.Place) { l.offer(dataset.Location{Place: p}, false) }

// addPoint yields the place that reporting some coordinates leads to, and returns it.
func (l *lister) addPoint(point geo.Point) (space.Place, bool) {
	p, _, ok := l.space.Locate(point)
	if ok {
		l.offer(dataset.Location{Place: p, Point: point, HasPoint: true}, false)
	}
	return p, ok
}

// offer measures a place and yields it, if the sites can be reached from there.
func (l *lister) offer(at dataset.Location, hypothetical bool) {
	if l.stopped || !l.sites.From(at.Place, l.distances) {
		return
	}
	place := audit.Place{Distances: l.distances, Label: at, Hypothetical: hypothetical}
	l.stopped = !l.yield(place) || l.ctx.Err() != nil
}

// typable rounds coordinates to what a person can type: six decimals of a degree,
// or three of a planar unit.
func (l *lister) typable(p geo.Point) geo.Point {
	scale := 1e6
	if system, _ := l.space.System(); system.Planar {
		scale = 1e3
	}
	return geo.Point{X: math.Round(p.X*scale) / scale, Y: math.Round(p.Y*scale) / scale}
}
