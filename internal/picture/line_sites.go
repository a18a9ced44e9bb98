package picture

import (
	"cmp"
	"slices"
)

// bySite sorts markers from left to right.
func bySite(markers []marker) []marker {
	slices.SortStableFunc(markers, func(a, b marker) int { return cmp.Compare(a.site, b.site) })
	return markers
}

// chosen draws the facilities, each with a stem down to the line of the sites.
func (d *lineDrawing) chosen() {
	const roomForName = 110 // pixels
	var markers []marker
	for f, site := range d.Chosen {
		markers = append(markers, d.Scene.marker(f, site))
	}
	room := d.frame.Width/float64(len(markers)) - 10
	if room < roomForName {
		d.y = d.markerRow(markers, d.y+24, d.y+56)
		for _, m := range markers[:min(len(markers), mostKeys)] {
			d.keys = append(d.keys, d.facilityKey(m))
		}
		return
	}
	title := style{size: 15, bold: true, anchor: "middle"}
	detail := style{size: 13, colour: ink, anchor: "middle"}
	var wanted, widths []float64
	var titles, details []string
	for i, m := range bySite(markers) {
		titles = append(titles, title.fit(d.Facilities[m.facility], room))
		details = append(details, detail.fit(d.Label(m.site), room))
		wanted = append(wanted, d.frame.X(d.position(m.site)))
		widths = append(widths, max(title.measure(titles[i]), detail.measure(details[i]), 2*m.radius()))
	}
	for i, x := range spread(wanted, widths, d.frame.Width) {
		title.colour = Colour(markers[i].facility)
		d.text(x, d.y+30, titles[i], title)
		d.text(x, d.y+47, details[i], detail)
		d.line(x, d.y+66, wanted[i], d.y+96, title.colour, 2)
		d.canvas.marker(x, d.y+66, markers[i])
	}
	d.y += 96
}

// mostKeys is the most facilities that a legend lists. Only the paper's model has
// more, and they are then all alike.
const mostKeys = 64

// markerRow draws markers side by side at a height, with stems to their sites at
// another, and returns the latter. If they do not fit, it draws only the stems.
func (d *lineDrawing) markerRow(markers []marker, y, sitesY float64) float64 {
	markers = bySite(slices.Clone(markers))
	var wanted, widths []float64
	for _, m := range markers {
		wanted = append(wanted, d.frame.X(d.position(m.site)))
		widths = append(widths, 2*m.radius()-4)
	}
	if float64(len(markers))*(widths[0]+8) > d.frame.Width {
		for _, x := range slices.Compact(wanted) {
			d.line(x, y, x, sitesY, slate, 1)
			if markers[0].optimal {
				d.diamond(x, y, 5, slate)
			} else {
				d.circle(x, y, 5, slate)
			}
		}
		return sitesY
	}
	for i, x := range spread(wanted, widths, d.frame.Width) {
		d.line(x, y, wanted[i], sitesY, Colour(markers[i].facility), 1.2)
		d.canvas.marker(x, y, markers[i])
	}
	return sitesY
}

// candidates draws the sites, and as many of their names as have room.
func (d *lineDrawing) candidates() {
	const mostOverlapping = 500 // of more sites, only one to the pixel is drawn
	d.line(0, d.y, d.frame.Width, d.y, ink, 2)
	side := min(max(d.frame.Width/float64(len(d.Sites))/2, 1.5), 10)
	var open []int // the sites that are drawn, and not chosen
	last := -10.0
	for i := range d.Sites {
		x := d.frame.X(d.position(i))
		if x-last < 1 && len(d.Sites) > mostOverlapping {
			continue
		}
		last = x
		if !slices.Contains(d.Chosen, i) {
			open = append(open, i)
		}
		if d.frame.Handles {
			d.add(`<g data-site="%v">`+
				`<rect x="%v" y="%v" width="%v" height="28" fill="none" pointer-events="all"/>`,
				i, x-side-2, d.y-14, 2*side+4)
		}
		d.add(`<rect x="%v" y="%v" width="%v" height="10" fill="#fff" stroke="%v" stroke-width="%v"/>`,
			x-side/2, d.y-5, side, ink, min(side/3, 1.5))
		if d.frame.Handles {
			d.add(`</g>`)
		}
	}
	for _, site := range d.Chosen { // last, so that no neighbour covers it
		d.add(`<rect x="%v" y="%v" width="%v" height="10" fill="%v" pointer-events="none"/>`,
			d.frame.X(d.position(site))-side/2, d.y-5, side, ink)
	}
	d.y = d.nameSitesOnLine(&d.canvas, d.frame, d.y, open)
}

// nameSitesOnLine writes names below a line at y, and returns where they end.
func (s Scene) nameSitesOnLine(c *canvas, frame Frame, y float64, sites []int) float64 {
	const rows, rowHeight, longest = 3, 16, 150
	names := newLabelRows(frame.Width, rows)
	for _, site := range sites {
		x, name := frame.X(s.position(site)), caption.fit(s.Sites[site].Name, longest)
		if name == "" {
			continue
		}
		if middle, row, ok := names.put(x, caption.measure(name)); ok {
			c.line(x, y+6, x, y+11+float64(row)*rowHeight, hairline, 1)
			c.text(middle, y+23+float64(row)*rowHeight, name, caption)
		}
	}
	return y + 12 + float64(names.used)*rowHeight
}

// optimum draws the optimum's sites, each with a stem down to the scale.
func (d *lineDrawing) optimum() {
	var markers []marker
	for f, site := range d.Optimum {
		markers = append(markers, marker{facility: f, site: site, optimal: true})
	}
	d.y = d.markerRow(markers, d.y+18, d.y+42)
}
