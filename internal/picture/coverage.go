package picture

import (
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/decision"
)

// A CoverageChart shows the share of the people within each distance.
type CoverageChart struct {
	Axis            axis.Axis
	Chosen, Optimum decision.Coverage
	Proved          bool // whether Optimum is more than the best that was found

	Within     *truesite.Position // a distance to mark, or nil
	WithinText string             // what to say there
}

// Distances returns round distances from 0 to one that covers everybody: at most
// n, if n is 3 or more.
func (ch CoverageChart) Distances(n int) []truesite.Position {
	farthest := max(ch.Chosen.Farthest, ch.Optimum.Farthest)
	if farthest == 0 {
		farthest = truesite.Unit
	}
	// A mark a little beyond everybody is worth the room. One far beyond is not.
	if ch.Within != nil && *ch.Within/2 <= farthest {
		farthest = max(farthest, *ch.Within)
	}
	var lengths axis.Axis
	if ch.Axis.IsTime() {
		lengths.Kind = axis.Clock
	}
	ticks := lengths.Ticks(0, farthest, n-1)
	if len(ticks) < 2 {
		return []truesite.Position{0, farthest}
	}
	if last := ticks[len(ticks)-1]; last < farthest {
		ticks = append(ticks, last+ticks[1])
	}
	return ticks
}

// The margins and the height of the plot.
const (
	plotLeft   = 40.0
	plotRight  = 14.0
	plotTop    = 48.0
	plotBottom = 240.0
)

// Draw draws the chart. The curves are measured at round distances only, so they
// give no one's own distance away.
func (ch CoverageChart) Draw(width float64) Picture {
	const samples = 60
	distances := ch.Distances(samples)
	end := distances[len(distances)-1]
	marked := ch.Within != nil && *ch.Within <= end
	if marked {
		distances = append(distances, *ch.Within)
		slices.Sort(distances)
	}
	x := func(d truesite.Position) float64 {
		return plotLeft + (width-plotLeft-plotRight)*float64(d)/float64(end)
	}
	y := func(share float64) float64 { return plotBottom - (plotBottom-plotTop)*share }
	at := func(c decision.Coverage, d truesite.Position) point {
		return point{x: x(d), y: y(float64(c.Within(d)) / float64(c.Weight))}
	}
	curve := func(c decision.Coverage) string {
		var points []string
		for _, d := range distances {
			p := at(c, d)
			points = append(points, pixels(p.x)+","+pixels(p.y))
		}
		return strings.Join(points, " ")
	}

	var c canvas
	c.add(`<polygon points="%v %v,%v %v,%v" fill="%v"/>`,
		curve(ch.Chosen), x(end), plotBottom, plotLeft, plotBottom, wash)
	tick := style{size: 12, colour: muted, anchor: "end"}
	for percent := 0; percent <= 100; percent += 25 {
		level := y(float64(percent) / 100)
		c.line(plotLeft, level, x(end), level, hairline, 0.7)
		c.text(plotLeft-6, level+4, strconv.Itoa(percent)+"%", tick)
	}
	c.add(`<polyline points="%v" `+chosenStroke+`/>`, curve(ch.Chosen))
	c.add(`<polyline points="%v" `+optimumStroke+`/>`, curve(ch.Optimum))
	if marked {
		p, st := at(ch.Chosen, *ch.Within), style{size: 12, colour: ink, bold: true, anchor: "middle"}
		text := st.fit(ch.WithinText, width-4)
		middle, _, _ := newLabelRows(width, 1).put(p.x, st.measure(text))
		c.dashedLine(p.x, plotTop-6, p.x, plotBottom, ink)
		c.circle(p.x, p.y, 5, ink)
		c.text(middle, plotTop-10, text, st)
	}
	c.legend(0, width, []key{
		{text: "This decision", draw: strokeSample(chosenStroke)},
		{text: optimumName(ch.Proved), draw: strokeSample(optimumStroke)},
	})
	height := ch.distanceAxis(&c, width, end, x)
	return c.picture(width, height, "The share of the people within each distance")
}

const (
	chosenStroke  = `fill="none" stroke="` + ink + `" stroke-width="2.5" stroke-linejoin="round"`
	optimumStroke = `fill="none" stroke="#d98a1f" stroke-width="2.5" stroke-dasharray="5 3"`
)

func strokeSample(stroke string) func(c *canvas, x, y float64) {
	return func(c *canvas, x, y float64) { c.add(`<path d="M%v %vh18" `+stroke+`/>`, x-10, y) }
}

// distanceAxis draws the scale below the plot, and returns where it ends.
func (ch CoverageChart) distanceAxis(
	c *canvas, width float64, end truesite.Position, x func(truesite.Position) float64,
) float64 {
	c.line(plotLeft, plotBottom, x(end), plotBottom, muted, 1)
	labels := newLabelRows(width, 1)
	for _, d := range ch.Distances(int(width/60) + 2) {
		text := axis.Grouped(d.String())
		if ch.Axis.IsTime() && d > 0 {
			text = ch.Axis.Distance(axis.Rat(d))
		}
		if d > end {
			break
		}
		if middle, _, ok := labels.put(x(d), caption.measure(text)); ok {
			c.line(x(d), plotBottom, x(d), plotBottom+5, muted, 1)
			c.text(middle, plotBottom+19, text, caption)
		}
	}
	name := "Distance to the farthest facility needed"
	if ch.Axis.Unit != "" && !ch.Axis.IsTime() {
		name += " (" + ch.Axis.Unit + ")"
	}
	c.text(width/2, plotBottom+38, caption.fit(name, width), caption)
	return plotBottom + 44
}
