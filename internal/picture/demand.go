package picture

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/geo"
)

// The rule of privacy. A cell of a map, or a bin of a line, is shown only if its
// people are at FewestPlaces different places, or are at least FewestPeople: a row
// of that weight is a block or a village, and no home.
const (
	FewestPlaces = 5
	FewestPeople = 50
)

const (
	smallestCellMetres = 100 // as in the finest census grids
	mostCells          = 40  // across a map; more would be specks
	fewestCells        = 3   // across a map; fewer would show no pattern
)

// A count is the people of one cell or bin.
type count[Place comparable] struct {
	weight truesite.Weight
	places []Place // different ones, and no more than the rule asks for
}

func (c *count[Place]) add(at Place, w truesite.Weight) {
	c.weight += w
	if len(c.places) < FewestPlaces && !slices.Contains(c.places, at) {
		c.places = append(c.places, at)
	}
}

func (c *count[Place]) mayBeShown() bool {
	return len(c.places) >= FewestPlaces || c.weight >= FewestPeople*truesite.Person
}

// mostAreShown reports whether cells or bins are large enough: they hide no more
// than a tenth of the people.
func mostAreShown(shown, hidden truesite.Weight) bool { return hidden <= (shown+hidden)/10 }

// A person is an agent on a map.
type person struct {
	at     point
	weight truesite.Weight
	agent  int
}

// A grid counts people in square cells, and holds only those that may be shown.
type grid struct {
	side          float64
	cells         []cell // from the top left, row by row
	shown, hidden truesite.Weight
}

type cell struct {
	box
	weight truesite.Weight
}

// newGrid returns the finest grid that shows most of the people, on a map that
// also holds the sites. No cell's side is below smallest.
func newGrid(people []person, sites box, smallest float64) grid {
	extent := sites
	for _, p := range people {
		extent = extent.with(p.at)
	}
	for {
		g := finestGrid(people, extent.span(), smallest)
		// Someone far away is not shown, and should not coarsen the map of the rest.
		seen := g.extent().union(sites)
		if g.cells == nil || g.side <= cellSides.atLeast(smallest) || seen.span() >= extent.span()/2 {
			return g
		}
		extent = seen
	}
}

func finestGrid(people []person, span, smallest float64) grid {
	// Where rows are few, small cells would each hold one, and make only speckle.
	across := min(max(2*math.Sqrt(float64(len(people))), mostCells/2), mostCells)
	g := countCells(people, cellSides.atLeast(max(span/across, smallest)))
	for !mostAreShown(g.shown, g.hidden) && cellSides.after(g.side) <= span/fewestCells {
		g = countCells(people, cellSides.after(g.side))
	}
	return g
}

func countCells(people []person, side float64) grid {
	counts := map[point]*count[point]{}
	for _, p := range people {
		index := point{x: math.Floor(p.at.x / side), y: math.Floor(p.at.y / side)}
		c := counts[index]
		if c == nil {
			c = new(count[point])
			counts[index] = c
		}
		c.add(p.at, p.weight)
	}
	byRow := func(a, b point) int { return cmp.Or(cmp.Compare(a.y, b.y), cmp.Compare(a.x, b.x)) }
	g := grid{side: side}
	for _, i := range slices.SortedFunc(maps.Keys(counts), byRow) {
		c := counts[i]
		if !c.mayBeShown() {
			g.hidden += c.weight
			continue
		}
		g.shown += c.weight
		b := box{left: i.x * side, top: i.y * side, right: (i.x + 1) * side, bottom: (i.y + 1) * side}
		g.cells = append(g.cells, cell{box: b, weight: c.weight})
	}
	return g
}

func (g grid) extent() box {
	extent := noBox
	for _, c := range g.cells {
		extent = extent.union(c.box)
	}
	return extent
}

// A Cell is a square of a map with the people in it.
type Cell struct {
	Corners [4]geo.Point // anticlockwise
	Side    float64      // in the unit of the coordinates, or in km on the globe
	Weight  truesite.Weight
}

// Cells returns the cells that the map shows in place of the people, and the
// weight of those who are in none of them.
func (m *Map) Cells() (cells []Cell, hidden truesite.Weight) {
	g := m.grid()
	for _, c := range g.cells {
		cells = append(cells, Cell{
			Corners: [4]geo.Point{
				m.projection.invert(point{x: c.left, y: c.bottom}),
				m.projection.invert(point{x: c.right, y: c.bottom}),
				m.projection.invert(point{x: c.right, y: c.top}),
				m.projection.invert(point{x: c.left, y: c.top}),
			},
			Side:   g.side,
			Weight: c.weight,
		})
	}
	return cells, g.hidden + m.unplaced
}
