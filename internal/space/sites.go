package space

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/truesite/truesite/internal/network"
)

// Sites measures from any place to a fixed list of sites, in microseconds. It
// serves to try out reports. Any number of goroutines may use it.
type Sites struct {
	space  *Space
	places []Place
	labels *network.Labels // on a network
	from   measurer        // elsewhere
}

// Sites prepares for measuring to sites, and keeps the slice. On a network that
// takes one search for each.
func (s *Space) Sites(ctx context.Context, places []Place) (*Sites, error) {
	err := s.Check(places, nil)
	if err != nil {
		return nil, err
	}
	sites := &Sites{space: s, places: places}
	if s.network == nil {
		sites.from, err = s.measurer(ctx, places, math.MaxInt)
	} else {
		spots := make([]network.Spot, len(places))
		for i, p := range places {
			spots[i] = p.spot()
		}
		sites.labels, err = s.network.Labels(ctx, spots)
	}
	if err != nil {
		return nil, err
	}
	return sites, nil
}

// From sets into[i] to the distance from a place to site i. It reports false if
// no way leads there, or if a table lacks one of the distances.
func (s *Sites) From(p Place, into []Length) bool {
	into = into[:len(s.places)]
	if s.labels != nil {
		s.labels.From(p.spot(), into)
		return len(into) == 0 || into[0] <= network.MaxLength
	}
	s.from(p, into)
	return s.space.table == nil || !slices.Contains(into, missing)
}

// An Edge is a stretch of a line or a network with no junction and no site inside
// it. So the place At(t) is min(FromStart[i] + t, FromEnd[i] + Length − t) from site i.
type Edge struct {
	Length             Length
	FromStart, FromEnd []Length

	network *network.Network // nil on a line
	edge    int32
	start   Length
}

// At returns the place at a distance from the edge's start. It may be called
// after the walk has moved on.
func (e Edge) At(t Length) Place {
	if e.network == nil {
		return AtPosition(e.start + t)
	}
	return fromSpot(e.network.At(e.edge, e.start+t))
}

// Edges returns edges that cover all that the sites can reach on a tree or a
// network, or the stretch from the first site to the last on a line. Other spaces
// have none. The distances of an edge are valid until the next.
func (s *Sites) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		if s.space.kind == Line {
			s.lineEdges(yield)
		}
		if s.labels == nil {
			return
		}
		for stretch := range s.labels.Stretches() {
			e := Edge{
				Length:    stretch.Length,
				FromStart: stretch.FromStart,
				FromEnd:   stretch.FromEnd,
				network:   s.space.network,
				edge:      stretch.Edge,
				start:     stretch.Start,
			}
			if !yield(e) {
				return
			}
		}
	}
}

func (s *Sites) lineEdges(yield func(Edge) bool) {
	var cuts []Length
	for _, p := range s.places {
		cuts = append(cuts, p.Position())
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	if len(cuts) == 1 {
		cuts = append(cuts, cuts[0])
	}
	e := Edge{FromStart: make([]Length, len(s.places)), FromEnd: make([]Length, len(s.places))}
	for i := 1; i < len(cuts); i++ {
		e.start, e.Length = cuts[i-1], cuts[i]-cuts[i-1]
		s.from(AtPosition(cuts[i-1]), e.FromStart)
		s.from(AtPosition(cuts[i]), e.FromEnd)
		if !yield(e) {
			return
		}
	}
}
