package picture

import (
	"math"
	"slices"
)

// A placedMarker is a marker with its place in a view, which is beside its site
// if the site has no room for it.
type placedMarker struct {
	marker
	origin, at point // of the site, and of the marker
}

// placeMarkers puts each marker on its site. If an earlier one is there, or it would
// hide another site that has a marker, it goes as near as there is room.
func (v *view) placeMarkers(markers []marker) {
	placed := make([]placedMarker, len(markers))
	for i, m := range markers {
		site := v.at(v.sites[m.site])
		placed[i] = placedMarker{marker: m, origin: site, at: site}
	}
	var crowded []int
	for i, m := range placed {
		b := around(m.origin, m.radius(), m.radius())
		hides := func(other placedMarker) bool {
			return other.site != m.site && b.meets(around(other.origin, 3, 3))
		}
		if slices.ContainsFunc(placed, hides) || slices.ContainsFunc(v.labels.taken, b.meets) {
			crowded = append(crowded, i)
			b = around(m.origin, 3, 3)
		}
		v.labels.take(b)
	}
	for _, i := range crowded {
		placed[i].at = v.roomNear(placed[i].origin, placed[i].radius(), outward(placed[i].origin, placed))
	}
	v.marked = placed
}

// outward returns the angle that leads from a point away from the marked sites near
// it, where a label is likely to find room. Without any it is that to the left,
// since labels prefer the right.
func outward(p point, placed []placedMarker) float64 {
	const near = 60 // pixels
	away := point{x: -1}
	for _, m := range placed {
		if p.distance(m.origin) < near {
			away.x += p.x - m.origin.x
			away.y += p.y - m.origin.y
		}
	}
	return math.Atan2(away.y, away.x)
}

// roomNear claims the nearest free square round a point, as close to an angle as
// it can be, and returns its middle. If there is none it returns the point.
func (v *view) roomNear(p point, radius, angle float64) point {
	const directions, ringStep = 16, 4
	for reach := radius + 12; reach < v.labels.frame.span(); reach += ringStep {
		for i := range directions {
			turn := float64((i+1)/2) * 2 * math.Pi / directions
			if i%2 == 0 {
				turn = -turn
			}
			sine, cosine := math.Sincos(angle + turn)
			at := point{x: p.x + reach*cosine, y: p.y + reach*sine}
			if v.labels.claim(around(at, radius, radius)) {
				return at
			}
		}
	}
	return p
}

func (v *view) drawMarkers() {
	for _, m := range v.marked {
		if m.at != m.origin {
			v.line(m.origin.x, m.origin.y, m.at.x, m.at.y, Colour(m.facility), 1.5)
			v.circle(m.origin.x, m.origin.y, 4, ink)
		}
	}
	for _, m := range v.marked {
		v.marker(m.at.x, m.at.y, m.marker)
	}
}

// mostSiteLabels is the most sites that a map tries to name, or to keep clear of labels.
const mostSiteLabels = 150

// avoid keeps labels off the symbols of sites.
func (v *view) avoid(sites []point) {
	if len(sites) > mostSiteLabels {
		return
	}
	for _, p := range sites {
		v.labels.take(around(p, 4, 4))
	}
}

// hasFewFacilities reports whether a label and two markers for each would leave the
// map legible.
func (v *view) hasFewFacilities() bool {
	const room = 70 // pixels of the map's width for each
	return float64(len(v.scene.Chosen)) <= v.labels.frame.width()/room
}

// siteName returns the name of a site. Among a few sites, one without a name gets
// its place in words, by which the text of a report knows it.
func (m *Map) siteName(site int) string {
	const few = 12
	if len(m.sites) <= few {
		return m.scene.Label(site)
	}
	return m.scene.Sites[site].Name
}

// nameMarkers labels each marker with its facility and its site. It returns keys
// for the chosen ones that have no label.
func (v *view) nameMarkers() (unnamed []key) {
	few := v.hasFewFacilities()
	for i, m := range v.marked {
		site := labelLine{text: v.siteName(m.site), style: style{size: 12, colour: ink}}
		facility := labelLine{
			text:  v.scene.Facilities[m.facility],
			style: style{size: 14, colour: Colour(m.facility), bold: true},
		}
		sameSite := func(other placedMarker) bool { return other.site == m.site }
		switch {
		case m.chosen && (!few || !v.label(m.at, m.radius(), 5, facility, site)):
			unnamed = append(unnamed, v.scene.facilityKey(m.marker))
		case !m.chosen && !slices.ContainsFunc(v.marked[:i], sameSite):
			v.label(m.at, m.radius(), 3, site)
		}
	}
	return unnamed
}

// nameSites labels those of some sites that have no marker, where there
// is room. Of sites that almost meet it names none, since the names would mislead.
func (v *view) nameSites(sites []int, size float64) {
	sites = slices.DeleteFunc(slices.Clone(sites), func(site int) bool { return !v.shows(site) })
	if len(sites) > mostSiteLabels {
		return
	}
	const apart = 8 // pixels
	for _, site := range sites {
		p, name := v.at(v.sites[site]), v.siteName(site)
		marked := func(m placedMarker) bool { return m.site == site || m.at.distance(p) < m.radius() }
		near := func(other int) bool { return other != site && v.at(v.sites[other]).distance(p) < apart }
		if !slices.ContainsFunc(v.marked, marked) && !slices.ContainsFunc(sites, near) {
			v.label(p, 4, 1, labelLine{text: name, style: style{size: size, colour: slate}})
		}
	}
}

// A labelLine is one line of a label.
type labelLine struct {
	text string
	style
}

// labelSides lists the places round a symbol, in the order that map makers prefer.
var labelSides = []point{
	{x: 1}, {x: -1}, {y: -1}, {y: 1}, {x: 1, y: -1}, {x: 1, y: 1}, {x: -1, y: -1}, {x: -1, y: 1},
}

// label sets a text in the nearest free place round a symbol. It tries so many
// rings, and past the first it draws a line back. It leaves out empty lines, and
// reports whether it found room.
func (v *view) label(p point, radius float64, rings int, lines ...labelLine) bool {
	const ringStep, longestEms, leading = 14, 15, 1.15
	lines = slices.DeleteFunc(lines, func(l labelLine) bool { return l.text == "" })
	if len(lines) == 0 {
		return true
	}
	var w, h float64
	for i, l := range lines {
		lines[i].text = l.fit(l.text, min(v.labels.frame.width()/2, longestEms*l.size))
		w = max(w, l.measure(lines[i].text))
		h += leading * l.size
	}
	for ring := range rings {
		b, side, ok := v.clearestSide(p, radius+2+float64(ring)*ringStep, w, h)
		if !ok {
			continue
		}
		v.labels.take(b)
		if ring > 0 {
			v.leader(p, b.nearest(p), lines[0].colour)
		}
		// The text is set from the end near the symbol, since its width is an estimate.
		x, y := b.middle().x-side.x*w/2, b.top+1
		for _, l := range lines {
			l.halo, l.anchor = true, [...]string{"end", "middle", ""}[int(side.x)+1]
			v.text(x, y+0.9*l.size, l.text, l.style)
			y += leading * l.size
		}
		return true
	}
	return false
}

// clearestSide finds the free place at a reach from a point, for a label of a size,
// that the fewest lines cross and that seems to name no other marker.
func (v *view) clearestSide(p point, reach, w, h float64) (best box, side point, ok bool) {
	const misleading = 40 // the cost of lying next to another marker, in cells that lines cross
	least := math.MaxInt
	for rank, s := range labelSides {
		middle := point{x: p.x + s.x*(reach+w/2), y: p.y + s.y*(reach+h/2)}
		if s.x != 0 {
			middle.y = p.y + s.y*(reach/3+h/2) // still close enough to belong to the symbol
		}
		b := around(middle, w/2+1, h/2+1)
		if !v.labels.free(b) || v.crossesMarker(p, b.nearest(p)) {
			continue
		}
		cost := v.busy.in(b) + rank
		for _, m := range v.marked {
			if m.at != p && m.at.distance(b.nearest(m.at)) < m.radius()+6 {
				cost += misleading
			}
		}
		if cost < least {
			best, side, least = b, s, cost
		}
	}
	return best, side, least < math.MaxInt
}

// crossesMarker reports whether a segment from one symbol runs under another marker.
func (v *view) crossesMarker(from, to point) bool {
	return slices.ContainsFunc(v.marked, func(m placedMarker) bool {
		half := 0.7 * m.radius() // of the square inside its circle
		_, _, crosses := clip(from, to, around(m.at, half, half))
		return crosses && m.at != from
	})
}

// leader draws a line from a symbol to its label, and keeps later labels off it.
func (v *view) leader(from, to point, colour string) {
	const step = 6 // pixels; less than the height of any label
	v.line(from.x, from.y, to.x, to.y, colour, 0.8)
	for along := 0.0; along < from.distance(to); along += step {
		v.labels.take(around(from.toward(to, along/from.distance(to)), 1, 1))
	}
}
