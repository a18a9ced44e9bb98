package picture

import (
	"fmt"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
)

// A Frame maps the line onto the width of a picture.
type Frame struct {
	Low, High truesite.Position // drawn at Margin from either edge
	Width     float64

	// Handles gives each person and site a data attribute for a script to find:
	// data-agent with her index, data-site with its place in Instance.Sites, and
	// data-lane with a need. Selected is then drawn even in a histogram.
	Handles  bool
	Selected int
}

// Margin is the room on both sides of a Frame's stretch.
const Margin = 28

// Frame returns the frame that shows the whole scene.
func (s Scene) Frame(width float64) Frame {
	lo, hi := s.Extent()
	return Frame{Low: lo, High: hi, Width: width}
}

// X returns where a position is drawn.
func (f Frame) X(p truesite.Position) float64 {
	share := (float64(p) - float64(f.Low)) / (float64(f.High) - float64(f.Low))
	return min(max(Margin+share*(f.Width-2*Margin), 0), f.Width)
}

// A drawing is a picture of the line, made from the top down.
type drawing struct {
	canvas
	Scene
	frame Frame
	sites []truesite.Site
	y     float64
}

// Line draws the people by need, the zones, the pivots, the sites, the chosen
// ones and the optimum.
func (s Scene) Line(frame Frame, title string) string {
	d := &drawing{Scene: s, frame: frame, sites: s.Instance.Sites(), y: 6}
	d.people()
	for _, step := range s.Steps {
		d.zones(step)
	}
	d.chosen()
	d.candidates()
	d.optimum()
	return d.svg(frame.Width, d.scale(s.Axis, frame, d.y), title)
}

// zones draws a strip of the zones that a step chose from.
func (d *drawing) zones(step truesite.Step) {
	const height = 16
	name := "Zones"
	if step.Facilities != truesite.All {
		name += " for " + d.Needed(step.Facilities)[0]
	}
	d.y += 18
	what := "pivot at " + d.Axis.Position(step.Pivot)
	if step.Voted {
		what = "the vote's winner"
	}
	d.text(4, d.y, small.fit(name, d.frame.Width-small.measure(what)-40)+", and "+what, small)
	d.y += 6
	d.rect(0, d.y, d.frame.Width, height, wash)
	left, right := d.frame.X(step.Zone.Low), d.frame.X(step.Zone.High)
	last := -10.0
	for _, z := range d.stepZones(step) {
		if x := d.frame.X(z.Low); x-last >= 3 {
			d.line(x, d.y, x, d.y+height, "#fff", 1.5)
			last = x
		}
	}
	d.add(`<rect x="%v" y="%v" width="%v" height="%v" fill="%v" stroke="%v"/>`,
		left, d.y+0.5, max(right-left, 1), height-1.0, highlight, amber)
	if !step.Voted {
		d.add(`<path d="M%v %vl-6-11h12z" fill="%v"/>`, d.frame.X(step.Pivot), d.y+height-2, ink)
	}
	d.y += height
}

// stepZones returns the zones of the sites that were free at a step.
func (d *drawing) stepZones(step truesite.Step) []truesite.Zone {
	if step.Facilities == truesite.All {
		return d.Instance.Zones()
	}
	free := slices.Clone(d.sites)
	if first := d.Steps[0].Facilities; first != step.Facilities {
		free[slices.Index(free, d.Placement[first-truesite.OnlyFirst])].Capacity--
	}
	alone, err := truesite.NewInstance(1, free, []truesite.Agent{{Weight: truesite.Person}})
	if err != nil {
		return nil
	}
	return alone.Zones()
}

// chosen draws the facilities, down to the line on which the sites stand.
func (d *drawing) chosen() {
	all := stands(d.Placement)
	if most := max(int(d.frame.Width/150), 2); len(all) > most { // one flag for them all
		first, last := all[0].site, all[len(all)-1].site
		text := fmt.Sprintf("%d facilities, from %s to %s", len(d.Placement), d.SiteName(first), d.SiteName(last))
		st := style{size: 15, colour: ink, bold: true, centred: true}
		text = st.fit(text, d.frame.Width-8)
		left, right := d.frame.X(first.Position), d.frame.X(last.Position)
		d.text(spread([]float64{(left + right) / 2}, []float64{st.measure(text)}, d.frame.Width)[0], d.y+30, text, st)
		d.rect(left-4, d.y+38, right-left+8, 6, blue)
		d.y += 54
		return
	}
	room := d.frame.Width/float64(len(all)) - 20
	title, detail := style{size: 15, bold: true, centred: true}, style{size: 13, colour: ink, centred: true}
	var wanted, widths []float64
	var titles, details []string
	for i, s := range all {
		titles, details = append(titles, title.fit(d.names(s.facilities), room)), append(details, detail.fit(d.SiteName(s.site), room))
		wanted = append(wanted, d.frame.X(s.site.Position))
		widths = append(widths, max(title.measure(titles[i]), detail.measure(details[i]), 22*float64(min(len(s.facilities), 3))))
	}
	for i, x := range spread(wanted, widths, d.frame.Width) {
		facilities := all[i].facilities
		title.colour = all[i].colour()
		d.text(x, d.y+30, titles[i], title)
		d.text(x, d.y+47, details[i], detail)
		d.line(x, d.y+66, wanted[i], d.y+96, title.colour, 2)
		facilities = facilities[:min(len(facilities), 3)]
		for j, f := range facilities {
			d.badge(x+float64(2*j+1-len(facilities))*11, d.y+66, f+1, facilityColour(f))
		}
	}
	d.y += 96
}

// candidates draws the sites, and as many of their names as have room.
func (d *drawing) candidates() {
	d.line(0, d.y, d.frame.Width, d.y, ink, 2)
	side := min(max(d.frame.Width/float64(len(d.sites))/2, 1.5), 10)
	var open []int // the sites that are drawn, and not chosen
	last := -10.0
	for i, s := range d.sites {
		x, chosen := d.frame.X(s.Position), slices.Contains(d.Placement, s)
		if x-last < 1 && len(d.sites) > 500 && !chosen {
			continue
		}
		last = x
		if !chosen && s.Name != "" {
			open = append(open, i)
		}
		if d.frame.Handles {
			d.add(`<g data-site="%v"><rect x="%v" y="%v" width="%v" height="28" fill="none" pointer-events="all"/>`,
				i, x-side-2, d.y-14, 2*side+4)
		}
		d.add(`<rect x="%v" y="%v" width="%v" height="10" fill="#fff" stroke="%v" stroke-width="%v"/>`,
			x-side/2, d.y-5, side, ink, min(side/3, 1.5))
		if d.frame.Handles {
			d.add(`</g>`)
		}
	}
	for _, s := range d.Placement { // last, so that no neighbour covers it
		d.add(`<rect x="%v" y="%v" width="%v" height="10" fill="%v" pointer-events="none"/>`,
			d.frame.X(s.Position)-side/2, d.y-5, side, ink)
	}
	names := shelf{width: d.frame.Width, rows: 3}
	for _, i := range open {
		x, name := d.frame.X(d.sites[i].Position), caption.fit(d.sites[i].Name, 150)
		if middle, row, ok := names.put(x, caption.measure(name)); ok {
			d.line(x, d.y+6, x, d.y+11+float64(row)*16, rule, 1)
			d.text(middle, d.y+23+float64(row)*16, name, caption)
		}
	}
	d.y += 12 + float64(names.used)*16
}

func (d *drawing) optimum() {
	d.y += 16
	all := stands(d.Optimum)
	var wanted, widths []float64
	var texts []string
	for _, s := range all {
		x := d.frame.X(s.site.Position)
		d.diamond(x, d.y, s.colour())
		wanted, texts = append(wanted, x), append(texts, "Optimum: "+d.names(s.facilities))
	}
	if len(all) > 2 {
		wanted, texts = []float64{(wanted[0] + wanted[len(all)-1]) / 2}, []string{"Optimum"}
	}
	for i, text := range texts {
		texts[i] = caption.fit(text, d.frame.Width/float64(len(texts))-20)
		widths = append(widths, caption.measure(texts[i]))
	}
	for i, x := range spread(wanted, widths, d.frame.Width) {
		d.text(x, d.y+21, texts[i], caption)
	}
	d.y += 32
}

// scale draws round positions below y, and returns where it ends.
func (c *canvas) scale(a axis.Axis, f Frame, y float64) float64 {
	c.line(0, y, f.Width, y, rule, 1)
	labels := shelf{width: f.Width, rows: 1}
	ticks := a.Ticks(f.Low, f.High, int(f.Width/55))
	for i, p := range slices.Backward(ticks) {
		text, x := a.Tick(p), f.X(p)
		if i == len(ticks)-1 {
			text = caption.fit(a.Position(p), 200)
		}
		if middle, _, ok := labels.put(x, caption.measure(text)); ok {
			c.line(x, y, x, y+5, muted, 1)
			c.text(middle, y+19, text, caption)
		}
	}
	return y + 26
}
