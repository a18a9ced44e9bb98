package space

import (
	"fmt"
	"iter"
	"math"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/network"
	"github.com/truesite/truesite/internal/route"
)

// A Place is a point of one space, and has a meaning only there. Equal places
// are the same point, so a Place can be the key of a map.
type Place struct {
	// On a line, a is the position. On the globe and the plane, a and b are the
	// bits of X and Y. On a network they hold a spot. In a table, a is the row,
	// or the column if b is 1.
	a, b int64
}

func fromPoint(p geo.Point) Place {
	return Place{a: int64(math.Float64bits(p.X)), b: int64(math.Float64bits(p.Y))}
}

func (p Place) point() geo.Point {
	return geo.Point{X: math.Float64frombits(uint64(p.a)), Y: math.Float64frombits(uint64(p.b))}
}

func fromSpot(s network.Spot) Place {
	return Place{a: int64(s.Along), b: int64(s.Edge)<<32 | int64(uint32(s.Vertex))}
}

func (p Place) spot() network.Spot {
	return network.Spot{Along: Length(p.a), Edge: int32(p.b >> 32), Vertex: int32(p.b)}
}

func (p Place) isColumn() bool { return p.b == 1 }

// AtPosition returns the place of a position on a line.
func AtPosition(x truesite.Position) Place { return Place{a: int64(x)} }

// Position returns the position of a place on a line.
func (p Place) Position() truesite.Position { return truesite.Position(p.a) }

// Locate returns the place of a point, and its offset: how far the point is from
// the route or the network that it joins. It reports false if the space has no
// coordinates, or if p is off the globe or past [geo.MaxCoordinate].
func (s *Space) Locate(p geo.Point) (place Place, offset Length, ok bool) {
	switch {
	case !s.system.Surface().Contains(p):
	case s.IsSurface():
		return fromPoint(p), 0, true
	case s.route != nil:
		along, offset := s.route.Project(route.FromGeo(p))
		return AtPosition(s.round(along)), s.round(offset), true
	case s.network != nil:
		spot, offset, ok := s.network.Snap(p)
		return fromSpot(spot), offset, ok
	}
	return Place{}, 0, false
}

// LocateAll is [Space.Locate] for many points, and on a route it is faster. It
// returns the index of the first point that has no place, or len(points). The
// places and the offsets before that are set.
func (s *Space) LocateAll(points []geo.Point, places []Place, offsets []Length) int {
	if s.route == nil {
		for i, p := range points {
			var ok bool
			if places[i], offsets[i], ok = s.Locate(p); !ok {
				return i
			}
		}
		return len(points)
	}
	n := 0
	for n < len(points) && s.system.Surface().Contains(points[n]) {
		n++
	}
	s.route.ProjectAll(points[:n], func(i int, along, offset float64) {
		places[i], offsets[i] = AtPosition(s.round(along)), s.round(offset)
	})
	return n
}

// Point returns the coordinates of a place, if the space has any. On a route or
// a network that is the point where it joined.
func (s *Space) Point(p Place) (geo.Point, bool) {
	switch {
	case s.IsSurface():
		return p.point(), true
	case s.route != nil:
		return s.route.At(float64(p.a) / float64(truesite.Unit)).Geo(), true
	case s.network != nil:
		return s.network.Point(p.spot())
	}
	return geo.Point{}, false
}

// Named reports whether places have names: the nodes of a table of edges, or the
// rows of a table of distances.
func (s *Space) Named() bool { return s.table != nil || s.network != nil && s.network.Named() }

// Find returns the place of a node, or of a row of a table. It does not keep the name.
func (s *Space) Find(name string) (Place, bool) {
	switch {
	case s.network != nil:
		spot, ok := s.network.Node(name)
		return fromSpot(spot), ok
	case s.table != nil:
		row, ok := s.table.rows.numbers[name]
		return Place{a: int64(row)}, ok
	}
	return Place{}, false
}

// FindSite is like Find for the place of a site, which in a table is a column.
func (s *Space) FindSite(name string) (Place, bool) {
	if s.table == nil {
		return s.Find(name)
	}
	column, ok := s.table.sites.numbers[name]
	return Place{a: int64(column), b: 1}, ok
}

// Name returns the name of a node, or of a table's row or column. It reports
// false for any other place, such as one between two nodes.
func (s *Space) Name(p Place) (string, bool) {
	switch {
	case s.table != nil && p.isColumn():
		return s.table.sites.names[p.a], true
	case s.table != nil:
		return s.table.rows.names[p.a], true
	case s.Named():
		node, toward, _ := s.network.Between(p.spot())
		return node, toward == ""
	}
	return "", false
}

// Numbered returns how many places have a number: the nodes of a network, or the
// rows of a table. With [Space.Number], a slice can stand in for a map of places.
func (s *Space) Numbered() int {
	switch {
	case s.network != nil:
		return s.network.Vertices()
	case s.table != nil:
		return len(s.table.rows.names)
	}
	return 0
}

// Number returns the number of a node or a row, from 0, or −1 for any other place.
func (s *Space) Number(p Place) int {
	switch {
	case s.network != nil:
		return int(p.spot().Vertex)
	case s.table != nil && !p.isColumn():
		return int(p.a)
	}
	return -1
}

// Between says where a place lies in a table of edges: at a distance from one
// node, on the edge to another. On a node itself, toward is empty.
func (s *Space) Between(p Place) (node, toward string, distance Length) {
	if s.network == nil {
		return "", "", 0
	}
	return s.network.Between(p.spot())
}

// Names returns every node, or every row of a table, in the order given.
func (s *Space) Names() iter.Seq2[string, Place] {
	return func(yield func(string, Place) bool) {
		if s.network != nil {
			for name, spot := range s.network.Nodes() {
				if !yield(name, fromSpot(spot)) {
					return
				}
			}
		}
		if s.table != nil {
			for row, name := range s.table.rows.names {
				if !yield(name, Place{a: int64(row)}) {
					return
				}
			}
		}
	}
}

// A Link is a row of a table of edges, or a segment of a map, after tidying.
type Link struct {
	From, To Place
	Length   Length
}

// Links returns the links of a network.
func (s *Space) Links() iter.Seq[Link] {
	return func(yield func(Link) bool) {
		if s.network == nil {
			return
		}
		for ends, length := range s.network.Links() {
			if !yield(Link{From: fromSpot(ends[0]), To: fromSpot(ends[1]), Length: length}) {
				return
			}
		}
	}
}

// Describe words a place for a reader.
func (s *Space) Describe(p Place) string {
	if s.kind == Line {
		return p.Position().String()
	}
	if name, ok := s.Name(p); ok {
		return name
	}
	if node, toward, distance := s.Between(p); toward != "" {
		return fmt.Sprintf("%v from %s toward %s", distance, node, toward)
	}
	point, _ := s.Point(p)
	return s.system.Describe(point)
}
