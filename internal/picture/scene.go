package picture

import (
	"slices"
	"strconv"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
)

// A Scene is what a picture shows: a dataset, and what was decided on it, if
// anything has been.
type Scene struct {
	*dataset.Dataset

	Chosen, Optimum decision.Placement
	Proved          bool // whether Optimum is more than the best that was found
	Steps           []truesite.Step

	// PerAgent draws each person where she is. Otherwise people are shown only
	// in aggregate.
	PerAgent bool
}

// NewScene returns the scene of a result.
func NewScene(r *decision.Result, perAgent bool) Scene {
	return Scene{
		Dataset:  r.Data,
		Chosen:   r.Chosen.Sites,
		Optimum:  r.Optimum.Sites,
		Proved:   r.Optimum.Proved,
		Steps:    r.Steps,
		PerAgent: perAgent,
	}
}

func optimumName(proved bool) string {
	if proved {
		return "Optimum"
	}
	return "Best found"
}

// A marker is the symbol of a facility at a site.
type marker struct {
	facility, site int
	chosen         bool // a disc, or a square if the facility is built
	built          bool
	optimal        bool // a diamond, round the disc if there is one
}

// marker returns the marker of a facility that is put on a site.
func (s Scene) marker(facility, site int) marker {
	built := s.Sites[site].Built.Has(facility)
	return marker{facility: facility, site: site, chosen: true, built: built}
}

// markers returns those of the decision, and then the optimum's that stand elsewhere.
func (s Scene) markers() []marker {
	var all []marker
	for f, site := range s.Chosen {
		all = append(all, s.marker(f, site))
	}
	for f, site := range s.Optimum {
		if site != s.Chosen[f] {
			all = append(all, marker{facility: f, site: site, optimal: true})
		} else if !all[f].built {
			all[f].optimal = true
		}
	}
	return all
}

// radius returns how far the symbol reaches from its middle.
func (m marker) radius() float64 {
	switch {
	case m.chosen && m.optimal:
		return 17
	case m.optimal:
		return 13
	}
	return 11
}

func (c *canvas) marker(x, y float64, m marker) {
	colour := Colour(m.facility)
	number := style{size: 12, colour: white, bold: true, anchor: "middle"}
	if m.optimal {
		c.diamond(x, y, m.radius()-1, colour)
	}
	switch {
	case m.built:
		c.builtSquare(x, y, 10, colour)
	case m.chosen:
		c.circle(x, y, 10, colour)
	default:
		number.size, number.colour = 11, colour
	}
	c.text(x, y+0.35*number.size, strconv.Itoa(m.facility+1), number)
}

func (c *canvas) diamond(x, y, r float64, colour string) {
	c.add(`<path d="M%v %vl%v %v %v %v %v %vz" fill="#fff" stroke="%v" stroke-width="1.6"/>`,
		x, y-r, r, r, -r, r, -r, -r, colour)
}

func (c *canvas) builtSquare(x, y, r float64, colour string) {
	c.add(`<rect x="%v" y="%v" width="%v" height="%v" rx="3" fill="%v" stroke="#fff"/>`,
		x-r, y-r, 2*r, 2*r, colour)
}

// squares draws the symbols of many sites as one element. Of those that would
// hide each other, it draws one.
func (c *canvas) squares(at []point, side float64, fill, outline string) {
	var p path
	drawn := map[[2]int]bool{}
	for _, q := range at {
		spot := [2]int{int(q.x / side), int(q.y / side)}
		if !drawn[spot] {
			drawn[spot] = true
			p.square(q, side)
		}
	}
	c.path(&p, fill, outline, min(side/5, 1.2))
}

// symbolKeys explains the symbols of the markers.
func (s Scene) symbolKeys(markers []marker) []key {
	var keys []key
	if slices.ContainsFunc(markers, func(m marker) bool { return m.chosen && !m.built }) {
		keys = append(keys, key{text: "Chosen site", draw: func(c *canvas, x, y float64) {
			c.circle(x, y, 7.5, slate)
		}})
	}
	if slices.ContainsFunc(markers, func(m marker) bool { return m.built }) {
		keys = append(keys, key{text: "Built already", draw: func(c *canvas, x, y float64) {
			c.builtSquare(x, y, 7, slate)
		}})
	}
	if slices.ContainsFunc(markers, func(m marker) bool { return m.optimal }) {
		keys = append(keys, key{text: optimumName(s.Proved), draw: func(c *canvas, x, y float64) {
			c.diamond(x, y, 7, slate)
		}})
	}
	return append(keys, swatch("Candidate site", 7, white, ink))
}

// facilityKey says which facility a marker stands for, and where it is.
func (s Scene) facilityKey(m marker) key {
	m.optimal = false
	return key{
		text: s.Facilities[m.facility] + ": " + s.Label(m.site),
		draw: func(c *canvas, x, y float64) { c.marker(x, y, m) },
	}
}
