package picture

import (
	"math"
	"slices"
)

// A placedMarker is a marker with its place in a view, which is beside its site
// if the site has no room for it.
type placedMarker struct {
	marker
	site, at point
}

// placeMarkers puts each marker on its site, or if it would hide another site
// that has one, as near as there is room.
func (v *view) placeMarkers(markers []marker) []placedMarker {
	placed := make([]placedMarker, len(markers))
	for i, m := range markers {
		site := v.at(v.sites[m.site])
		placed[i] = placedMarker{marker: m, site: site, at: site}
	}
	var crowded []int
	for i, m := range placed {
		b := around(m.site, m.radius(), m.radius())
		hides := func(other placedMarker) bool { return other != m && b.meets(around(other.site, 3, 3)) }
		if slices.ContainsFunc(placed, hides) || slices.ContainsFunc(v.labels.taken, b.meets) {
			crowded = append(crowded, i)
			b = around(m.site, 3, 3)
		}
		v.labels.take(b)
	}
	for _, i := range crowded {
		placed[i].at = v.roomNear(placed[i].site, placed[i].radius())
	}
	return placed
}

// roomNear claims the nearest free square round a point, and returns its middle.
// If there is none it returns the point.
func (v *view) roomNear(p point, radius float64) point {
	const directions, ringStep = 16, 6
	for reach := radius + 10; reach < v.labels.frame.span(); reach += ringStep {
		for i := range directions {
			sine, cosine := math.Sincos(2 * math.Pi * float64(i) / directions)
			at := point{x: p.x + reach*sine, y: p.y - reach*cosine}
			if v.labels.claim(around(at, radius, radius)) {
				return at
			}
		}
	}
	return p
}

func (v *view) drawMarkers(placed []placedMarker) {
	for _, m := range placed {
		if m.at != m.site {
			v.line(m.site.x, m.site.y, m.at.x, m.at.y, Colour(m.facility), 1.5)
			v.circle(m.site.x, m.site.y, 4, ink)
		}
	}
	for _, m := range placed {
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

// nameMarkers labels each marker with its facility and its site. It returns keys
// for the chosen ones that have no label.
func (v *view) nameMarkers(placed []placedMarker) (unnamed []key) {
	const roomPerLabel = 70 // pixels of the map's width; more labels would bury it
	few := float64(len(v.scene.Chosen)) <= v.labels.frame.width()/roomPerLabel
	for _, m := range placed {
		site := labelLine{text: v.scene.Label(m.marker.site), style: style{size: 12, colour: ink}}
		facility := labelLine{
			text:  v.scene.Facilities[m.facility],
			style: style{size: 14, colour: Colour(m.facility), bold: true},
		}
		sameSite := func(other placedMarker) bool { return other.chosen && other.marker.site == m.marker.site }
		switch {
		case m.chosen && (!few || !v.label(m.at, m.radius(), 5, facility, site)):
			unnamed = append(unnamed, v.scene.facilityKey(m.marker))
		case !m.chosen && few && !slices.ContainsFunc(placed, sameSite):
			v.label(m.at, m.radius(), 3, site)
		}
	}
	return unnamed
}

// nameSites labels those of some sites that have a name and no marker, where there
// is room. Of sites that almost meet it names none, since the names would mislead.
func (v *view) nameSites(sites []int, placed []placedMarker, size float64) {
	sites = slices.DeleteFunc(slices.Clone(sites), func(site int) bool { return !v.shows(site) })
	if len(sites) > mostSiteLabels {
		return
	}
	const apart = 8 // pixels
	for _, site := range sites {
		p, name := v.at(v.sites[site]), v.scene.Sites[site].Name
		marked := func(m placedMarker) bool { return m.marker.site == site || m.at.distance(p) < m.radius() }
		near := func(other int) bool { return other != site && v.at(v.sites[other]).distance(p) < apart }
		if name != "" && !slices.ContainsFunc(placed, marked) && !slices.ContainsFunc(sites, near) {
			v.label(p, 4, 1, labelLine{text: name, style: style{size: size, colour: muted}})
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
// rings, and past the first it draws a line back. It reports whether it found room.
func (v *view) label(p point, radius float64, rings int, lines ...labelLine) bool {
	const ringStep, longestEms, leading = 14, 15, 1.15
	var w, h float64
	for i, l := range lines {
		lines[i].text = l.fit(l.text, min(v.labels.frame.width()/2, longestEms*l.size))
		w = max(w, l.measure(lines[i].text))
		h += leading * l.size
	}
	for ring := range rings {
		reach := radius + 2 + float64(ring)*ringStep
		for _, side := range labelSides {
			middle := point{x: p.x + side.x*(reach+w/2), y: p.y + side.y*(reach+h/2)}
			b := around(middle, w/2+1, h/2+1)
			if !v.labels.claim(b) {
				continue
			}
			if ring > 0 {
				v.leader(p, b.nearest(p), lines[0].colour)
			}
			// The text leans to the symbol, since its width is only an estimate.
			x, y := middle.x-side.x*w/2, b.top+1
			for _, l := range lines {
				l.halo, l.anchor = true, [...]string{"end", "middle", ""}[int(side.x)+1]
				v.text(x, y+0.9*l.size, l.text, l.style)
				y += leading * l.size
			}
			return true
		}
	}
	return false
}

// leader draws a line from a symbol to its label, and keeps later labels off it.
func (v *view) leader(from, to point, colour string) {
	const step = 6 // pixels; less than the height of any label
	v.line(from.x, from.y, to.x, to.y, colour, 0.8)
	for along := 0.0; along < from.distance(to); along += step {
		v.labels.take(around(from.toward(to, along/from.distance(to)), 1, 1))
	}
}
