package picture

import (
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
)

// A Frame maps the line onto the width of a picture.
type Frame struct {
	Low, High truesite.Position // drawn at Margin from either edge
	Width     float64

	// Handles gives each person and site a data attribute for a script to find:
	// data-agent with her index, data-site with its index in the dataset, and
	// data-lane with a set of needs as a number, or "any". The agent Selected is
	// then drawn even in a histogram.
	Handles  bool
	Selected int
}

// Margin is the room on both sides of a Frame's stretch.
const Margin = 28

// LineFrame returns the frame that holds every agent and site of a dataset on a line.
func LineFrame(d *dataset.Dataset, width float64) Frame {
	f := Scene{Dataset: d}.siteSpan(width)
	for i := range d.Len() {
		if a := d.Agent(i); a.Weight > 0 {
			f = f.with(a.Place.Position())
		}
	}
	return f.widened()
}

func (s Scene) position(site int) truesite.Position { return s.Sites[site].Place.Position() }

func (s Scene) siteSpan(width float64) Frame {
	return Frame{Low: s.position(0), High: s.position(len(s.Sites) - 1), Width: width}
}

func (s Scene) siteFrame(width float64) Frame { return s.siteSpan(width).widened() }

func (f Frame) with(p truesite.Position) Frame {
	f.Low, f.High = min(f.Low, p), max(f.High, p)
	return f
}

// widened gives a frame some length, if it has none.
func (f Frame) widened() Frame {
	if f.Low == f.High {
		return f.with(f.Low - truesite.Unit).with(f.High + truesite.Unit)
	}
	return f
}

// X returns where a position is drawn.
func (f Frame) X(p truesite.Position) float64 {
	share := float64(p-f.Low) / float64(f.High-f.Low)
	return min(max(Margin+share*(f.Width-2*Margin), 0), f.Width)
}

// Line draws a result on a line in a frame, with each person where she is.
func Line(r *decision.Result, frame Frame, title string) string {
	d := &lineDrawing{Scene: NewScene(r, true), frame: frame}
	d.people(d.lanes())
	return d.finish(title).SVG()
}

// DrawLine draws a scene on a line: the people by need, the stretch that decided,
// the sites, the chosen ones and the optimum.
func (s Scene) DrawLine(width float64) Picture {
	d := &lineDrawing{Scene: s, frame: LineFrame(s.Dataset, width)}
	if s.PerAgent {
		d.people(d.lanes())
	} else {
		d.binnedPeople(d.lanes())
	}
	return d.finish("The people and the sites along the line")
}

// A lineDrawing is a picture of the line, made from the top down.
type lineDrawing struct {
	canvas
	Scene
	frame Frame
	y     float64
	keys  []key  // of the chosen sites that have no label
	note  string // on the people who are not shown
}

func (d *lineDrawing) finish(title string) Picture {
	width := d.frame.Width
	for _, step := range d.Steps {
		d.zones(step)
	}
	d.chosen()
	d.candidates()
	d.optimum()
	d.y = d.scale(d.Axis, d.frame, d.y)
	markers := d.markers()
	markers[0].optimal = true // on a line, the optimum always has its row
	d.y = d.legend(d.y+2, width, d.symbolKeys(markers))
	d.y = d.legendColumns(d.y, width, d.keys)
	d.y = d.paragraph(d.y+2, width, d.note, style{size: 11, colour: muted})
	return d.picture(width, d.y, title)
}

// zones draws a strip of the zones that a step chose from.
func (d *lineDrawing) zones(step truesite.Step) {
	const height = 14
	name := "The stretch that decided"
	if step.Facilities != truesite.All {
		name += " on " + d.Needed(step.Facilities)[0]
	}
	showPivot := d.PerAgent && !step.Voted
	detail := ""
	if showPivot {
		detail = small.fit(", at "+d.Axis.Position(step.Pivot), d.frame.Width/2)
	}
	d.y += 18
	d.text(4, d.y, small.fit(name, d.frame.Width-small.measure(detail)-8)+detail, small)
	d.y += 6
	d.rect(0, d.y, d.frame.Width, height, wash)
	last := -10.0
	for _, z := range d.stepZones(step) {
		if x := d.frame.X(z.Low); x-last >= 3 {
			d.line(x, d.y, x, d.y+height, white, 1.5)
			last = x
		}
	}
	left, right := d.frame.X(step.Zone.Low), d.frame.X(step.Zone.High)
	d.outlinedRect(left, d.y+0.5, max(right-left, 1), height-1, highlight, amber)
	if showPivot {
		d.add(`<path d="M%v %vl-6-10h12z" fill="%v"/>`, d.frame.X(step.Pivot), d.y+height-2, ink)
	}
	d.y += height
}

// stepZones returns the zones of the sites that were free at a step.
func (d *lineDrawing) stepZones(step truesite.Step) []truesite.Zone {
	if step.Facilities == truesite.All {
		return d.Instance.Zones()
	}
	free := d.Setting().LineSites()
	if first := d.Steps[0].Facilities; first != step.Facilities {
		free[d.Chosen[first-truesite.OnlyFirst]].Capacity--
	}
	alone, err := truesite.NewInstance(1, free, []truesite.Agent{{Weight: truesite.Person}})
	if err != nil {
		return nil
	}
	return alone.Zones()
}

// scale draws round positions below y, and returns where it ends.
func (c *canvas) scale(a axis.Axis, f Frame, y float64) float64 {
	const roomPerTick, longest = 55, 200 // pixels
	c.line(0, y, f.Width, y, hairline, 1)
	labels := newLabelRows(f.Width, 1)
	ticks := a.Ticks(f.Low, f.High, int(f.Width/roomPerTick))
	for i, p := range slices.Backward(ticks) {
		text, x := a.Tick(p), f.X(p)
		if i == len(ticks)-1 {
			text = caption.fit(a.Position(p), longest)
		}
		if middle, _, ok := labels.put(x, caption.measure(text)); ok {
			c.line(x, y, x, y+5, muted, 1)
			c.text(middle, y+19, text, caption)
		}
	}
	return y + 26
}
