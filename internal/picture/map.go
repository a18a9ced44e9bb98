package picture

import (
	"slices"
	"strings"
	"sync"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/geo"
)

// A Map is a scene laid flat, ready to be drawn at several sizes.
type Map struct {
	scene      Scene
	system     geo.System
	projection projection

	sites    []point
	people   []person
	unplaced truesite.Weight // of those who have no coordinates

	grid  func() grid
	lines func() polylines
}

// NewMap returns the map of a scene, or nil unless every site has coordinates.
func NewMap(s Scene) *Map {
	var sites []geo.Point
	for _, site := range s.Sites {
		p, ok := s.coordinates(site.Location)
		if !ok {
			return nil
		}
		sites = append(sites, p)
	}
	// Beside a table of distances there is no system, and the zero one is right.
	system, _ := s.Space.System()
	m := &Map{scene: s, system: system, projection: newProjection(system, sites)}
	for _, p := range sites {
		m.sites = append(m.sites, m.projection.project(p))
	}
	m.locatePeople()
	m.grid = sync.OnceValue(func() grid { return newGrid(m.people, m.siteExtent(), m.smallestCell()) })
	m.lines = sync.OnceValue(m.projectLines)
	return m
}

// coordinates returns a row's own coordinates, or else those of its place.
func (s Scene) coordinates(at dataset.Location) (geo.Point, bool) {
	if at.HasPoint {
		return at.Point, true
	}
	return s.Space.Point(at.Place)
}

func (m *Map) locatePeople() {
	s := m.scene
	m.people = make([]person, 0, s.Len())
	for i := range s.Len() {
		a := s.Agent(i)
		if a.Weight == 0 {
			continue
		}
		// Along a route, her own coordinates are kept only if she is to be listed.
		// Cells must not depend on that.
		a.HasPoint = a.HasPoint && (s.PerAgent || s.Space.Route() == nil)
		if p, ok := s.coordinates(a.Location); ok {
			m.people = append(m.people, person{at: m.projection.project(p), weight: a.Weight, agent: i})
		} else {
			m.unplaced += a.Weight
		}
	}
}

// smallestCell returns the least side of a cell, in the unit of the map.
func (m *Map) smallestCell() float64 {
	const resolution = 0.001 // of lengths in the plane
	if metres := m.system.Metres(); metres > 0 {
		return smallestCellMetres / metres
	}
	return resolution
}

func (m *Map) siteExtent() box {
	extent := noBox
	for _, p := range m.sites {
		extent = extent.with(p)
	}
	return extent
}

// extent returns what the map must hold. It tells nothing of a person who is not shown.
func (m *Map) extent() box {
	extent := m.siteExtent()
	if !m.scene.PerAgent {
		return extent.union(m.grid().extent())
	}
	for _, p := range m.people {
		extent = extent.with(p.at)
	}
	return extent
}

// A view is one drawing of a part of a map.
type view struct {
	canvas
	*Map
	labels layout
	marked []placedMarker
	busy   *density // of the lines that are drawn
	centre point    // the projected point in the middle of the frame
	scale  float64  // pixels to a unit of length
}

// newView fits an extent into a width, with a margin and a height that suits its shape.
func (m *Map) newView(extent box, width, margin, tallest float64) *view {
	// A single point is shown with some cells' worth of its surroundings.
	least := max(fewestCells*m.smallestCell(), extent.span()/100)
	if extent.span() == 0 {
		least = max(least, 1)
	}
	w, h := max(extent.width(), least), max(extent.height(), least)
	scale := min((width-2*margin)/w, (tallest-2*margin)/h)
	height := float64(int(max(h*scale+2*margin, tallest/2)))
	frame := box{right: width, bottom: height}
	return &view{
		Map:    m,
		labels: layout{frame: frame},
		busy:   newDensity(width, tallest),
		centre: extent.middle(),
		scale:  scale,
	}
}

// at returns where a projected point is drawn.
func (v *view) at(p point) point {
	frame := v.labels.frame
	return point{
		x: frame.right/2 + (p.x-v.centre.x)*v.scale,
		y: frame.bottom/2 + (p.y-v.centre.y)*v.scale,
	}
}

// sitePoints returns where those of some sites are drawn that lie inside the frame.
func (v *view) sitePoints(sites []int) []point {
	var points []point
	for _, site := range sites {
		if v.shows(site) {
			points = append(points, v.at(v.sites[site]))
		}
	}
	return points
}

func (v *view) shows(site int) bool { return v.labels.frame.holds(around(v.at(v.sites[site]), 4, 4)) }

func (m *Map) allSites() []int {
	all := make([]int, len(m.sites))
	for i := range all {
		all[i] = i
	}
	return all
}

func (v *view) background() {
	v.rect(0, 0, v.labels.frame.right, v.labels.frame.bottom, land)
}

func (v *view) border() {
	v.outlinedRect(0.5, 0.5, v.labels.frame.right-1, v.labels.frame.bottom-1, "none", hairline)
}

// tallestMap leaves room for a heading and a legend on a printed page.
const tallestMap = 580

// Draw draws the whole map, with its legend and the credit for its data.
func (m *Map) Draw(width float64) Picture {
	const slightly = 1.25 // so that no road is cut off just short of its end
	v := m.newView(m.withLines(m.extent(), slightly), width, 12+width/35, min(tallestMap, 1.25*width))
	demandKeys, unnamed := v.layers()

	markers := m.scene.markers()
	y := v.labels.frame.bottom + 6
	y = v.legend(y, width, slices.Concat(m.scene.symbolKeys(markers), v.lineKeys()))
	y = v.legend(y, width, demandKeys)
	y = v.legendColumns(y, width, unnamed)
	notes := slices.Concat(v.notes(), m.scene.Credits)
	y = v.paragraph(y+3, width, strings.Join(notes, " "), style{size: 11, colour: muted})
	return v.picture(width, y+2, "A map of the people and the sites")
}

// CloseUp draws the surroundings of the facilities, if they are too close together
// to be told apart on the whole map. Otherwise the picture is empty.
func (m *Map) CloseUp(width float64) Picture {
	const (
		crowded   = 25 // the map's span, over the distance at which symbols collide
		leastZoom = 2
	)
	whole, extent := m.extent().span(), noBox
	collide := false
	markers := m.scene.markers()
	for i, a := range markers {
		extent = extent.with(m.sites[a.site])
		for _, b := range markers[:i] {
			apart := m.sites[a.site].distance(m.sites[b.site])
			collide = collide || apart > 0 && apart < whole/crowded
		}
	}
	if !collide || extent.span() > whole/leastZoom || whole < leastZoom*fewestCells*m.smallestCell() {
		return Picture{}
	}
	const margin = 70 // has room for labels
	v := m.newView(extent, width, margin, min(280+10*float64(len(markers)), tallestMap))
	v.background()
	v.drawLines()
	v.overlay()
	return v.picture(width, v.labels.frame.bottom, "A closer map of the chosen sites")
}

// layers draws all that is inside the frame. It returns the legend of the people,
// and keys for the facilities whose labels found no room.
func (v *view) layers() (demand, unnamed []key) {
	v.background()
	if !v.scene.PerAgent {
		demand = v.drawCells()
	}
	v.drawGraticule()
	v.drawLines()
	if v.scene.PerAgent {
		demand = v.drawPeople()
	}
	unnamed = v.overlay()
	if v.scene.PerAgent {
		v.namePeople()
	}
	return demand, unnamed
}

// overlay draws the sites, the facilities, the labels, the scale and north.
func (v *view) overlay() (unnamed []key) {
	sites := v.sitePoints(v.allSites())
	v.squares(sites, siteSide(len(sites), 7), white, ink)
	v.border()
	v.drawScale()
	v.drawNorth()
	v.placeMarkers(v.thinned(v.scene.markers()))
	v.avoid(sites)
	unnamed = v.nameMarkers()
	v.drawMarkers()
	v.nameSites(v.allSites(), 12)
	return unnamed
}

// thinned returns the markers that get a number. Among many facilities, it draws the
// optimum's sites as small diamonds instead.
func (v *view) thinned(markers []marker) []marker {
	if v.hasFewFacilities() {
		return markers
	}
	markers = markers[:len(v.scene.Chosen)]
	for f, site := range v.scene.Optimum {
		markers[f].optimal = false
		p := v.at(v.sites[site])
		if !markers[f].built {
			v.diamond(p.x, p.y, 7, slate)
		}
	}
	return markers
}

// siteSide returns the size of the symbol of a site, which shrinks in a crowd.
func siteSide(sites int, largest float64) float64 {
	switch {
	case sites > 1000:
		return largest * 0.45
	case sites > 150:
		return largest * 0.7
	}
	return largest
}

// notes says what a reader could not tell from the map.
func (v *view) notes() []string {
	var notes []string
	if g := v.grid(); !v.scene.PerAgent && g.hidden > 0 {
		notes = append(notes, hiddenNote(g.shown, g.hidden))
	}
	if v.unplaced > 0 {
		notes = append(notes, "Not shown, for lack of coordinates: "+People(v.unplaced)+" of the people.")
	}
	if v.isWorldwide() {
		notes = append(notes, "Azimuthal equidistant projection: "+
			"the scale holds from the middle of the sites.")
	}
	return notes
}

func hiddenNote(shown, hidden truesite.Weight) string {
	if shown == 0 {
		return "The people are too few to be shown without giving their places away; " +
			"--per-agent shows them."
	}
	return "Not shown, since a home might be singled out: " + People(hidden) + " of the " +
		People(shown+hidden) + " people."
}
