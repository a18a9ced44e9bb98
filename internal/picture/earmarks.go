package picture

import (
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/space"
)

// A List is the sites among which one facility's users vote.
type List struct {
	Facility int
	Sites    []int
}

// Lists draws a small map for each list, all to one scale. They share a base of
// lines and sites: an invisible picture that must stand once in the same document.
func (m *Map) Lists(lists []List, width float64) (base Picture, maps []Picture) {
	extent := m.siteExtent()
	newView := func() *view { return m.newView(extent, width, 24, 0.8*width) }
	v := newView()
	v.add(`<defs><g id="base-map">`)
	v.background()
	v.drawLines()
	v.squares(v.sitePoints(m.allSites()), siteSide(len(m.sites), 4.5), white, road)
	v.border()
	v.add(`</g></defs>`)
	base = v.picture(0, 0, "")
	busy := v.busy

	for _, l := range lists {
		v := newView()
		v.busy = busy
		v.add(`<use href="#base-map"/>`)
		v.drawScale()
		sites := v.sitePoints(l.Sites)
		v.squares(sites, siteSide(len(sites), 9), Colour(l.Facility), white)
		v.placeMarkers(m.scene.listMarkers(l))
		v.avoid(sites)
		for _, p := range v.marked {
			name := style{size: 12, colour: ink, bold: p.chosen}
			v.label(p.at, p.radius(), 3, labelLine{text: m.siteName(p.site), style: name})
		}
		v.drawMarkers()
		v.nameSites(l.Sites, 11)
		maps = append(maps, v.picture(width, v.labels.frame.bottom, m.scene.listTitle(l)))
	}
	return base, maps
}

func (s Scene) listTitle(l List) string {
	return "The sites on the list for " + s.Facilities[l.Facility]
}

// listMarkers returns the markers of a list's facility.
func (s Scene) listMarkers(l List) []marker {
	if s.Chosen == nil && s.Sites[l.Sites[0]].Built.Has(l.Facility) {
		return []marker{s.marker(l.Facility, l.Sites[0])}
	}
	return slices.DeleteFunc(s.markers(), func(m marker) bool { return m.facility != l.Facility })
}

// ListOnLine draws a list on a line. Off a line the picture is empty.
func (s Scene) ListOnLine(l List, width float64) Picture {
	if s.Space.Kind() != space.Line {
		return Picture{}
	}
	const y = 22.0
	var c canvas
	frame := s.siteFrame(width)
	at := func(site int) point { return point{x: frame.X(s.position(site)), y: y} }
	var all, listed []point
	for site := range s.Sites {
		all = append(all, at(site))
	}
	for _, site := range l.Sites {
		listed = append(listed, at(site))
	}
	c.line(0, y, width, y, muted, 1)
	c.squares(all, siteSide(len(all), 5), white, muted)
	c.squares(listed, siteSide(len(listed), 9), Colour(l.Facility), white)
	for _, m := range slices.Backward(s.listMarkers(l)) {
		c.marker(at(m.site).x, y, m)
	}
	end := s.nameSitesOnLine(&c, frame, y+10, l.Sites)
	return c.picture(width, c.scale(s.Axis, frame, end), s.listTitle(l))
}

// DrawLists draws the whole map with the lists on it: beside each site stand the
// numbers of the facilities that may go there.
func (m *Map) DrawLists(lists []List, width float64) Picture {
	const surroundings = 3 // times the span of the sites; a resident looks for her street
	extent := m.withLines(m.siteExtent(), surroundings)
	v := m.newView(extent, width, 16+width/30, min(tallestMap, 1.25*width))
	v.background()
	v.drawGraticule()
	v.drawLines()
	sites := v.sitePoints(m.allSites())
	v.squares(sites, siteSide(len(sites), 7), white, ink)
	v.border()
	v.drawScale()
	v.drawNorth()

	var markers []marker
	for _, l := range lists {
		for _, site := range l.Sites {
			markers = append(markers, v.scene.marker(l.Facility, site))
		}
	}
	// Where many sites are on many lists, only what is built is marked.
	const mostMarkers = 40
	if len(markers) > mostMarkers || len(markers) > 2*len(sites) {
		markers = slices.DeleteFunc(markers, func(m marker) bool { return !m.built })
	}
	v.placeMarkers(markers)
	v.avoid(sites)
	named := map[int]bool{}
	for _, p := range v.marked {
		site := p.site
		if !named[site] {
			name := labelLine{text: m.siteName(site), style: style{size: 12, colour: ink}}
			named[site] = v.label(p.at, p.radius(), 3, name)
		}
	}
	v.drawMarkers()
	v.nameSites(m.allSites(), 12)

	y := v.legend(v.labels.frame.bottom+6, width, append(m.scene.listKeys(markers), v.lineKeys()...))
	y = v.paragraph(y+3, width, strings.Join(m.scene.Credits, " "), style{size: 11, colour: muted})
	return v.picture(width, y+2, "A map of the candidate sites")
}

// listKeys names the facilities of some markers, which are in their order.
func (s Scene) listKeys(markers []marker) []key {
	var keys []key
	var built []marker
	for i, m := range markers {
		if i == 0 || markers[i-1].facility != m.facility {
			k := s.facilityKey(m)
			k.text = s.Facilities[m.facility]
			keys = append(keys, k)
		}
		if m.built {
			built = append(built, m)
		}
	}
	return append(keys, s.symbolKeys(built)...)
}
