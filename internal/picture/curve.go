package picture

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
)

// A Curve is an agent's true cost as a function of her report.
type Curve struct {
	Frame
	Axis   axis.Axis
	Points []CurvePoint // from left to right
	Truth  int          // the index of her true position

	// Honest is her cost when she tells the truth. It may be nil if the points are
	// for her true needs, since it is then that of Points[Truth].
	Honest *big.Rat
}

// A CurvePoint is a report with what it truly costs her.
type CurvePoint struct {
	Report truesite.Position
	Cost   *big.Rat
}

const curveBase = 200 // the height of the scale of positions

func (c Curve) honest() *big.Rat {
	if c.Honest != nil {
		return c.Honest
	}
	return c.Points[c.Truth].Cost
}

// Y returns the scale of the costs. It spans only those that occur, so that a
// small gain shows.
func (c Curve) Y() func(cost *big.Rat) float64 {
	const top, bottom = 50, curveBase - 36
	lo, _ := c.honest().Float64()
	hi := lo
	for _, p := range c.Points {
		cost, _ := p.Cost.Float64()
		lo, hi = min(lo, cost), max(hi, cost)
	}
	return func(cost *big.Rat) float64 {
		if v, _ := cost.Float64(); lo < hi {
			return bottom - (bottom-top)*(v-lo)/(hi-lo)
		}
		return (top + bottom) / 2
	}
}

// SVG draws the curve, with a marker that has the attribute data-report.
func (c Curve) SVG() string {
	var out canvas
	truth, y := c.Points[c.Truth], c.Y()
	honest := y(c.honest())
	out.rect(0, honest, c.Width, curveBase-honest, highlight)
	out.text(6, curveBase-7, "Down here, a lie would pay", style{size: 12, colour: amber})
	out.dashedLine(0, honest, c.Width, honest, amber)
	out.text(6, 15, small.fit("True distance. When honest: "+c.Axis.Rounded(c.honest()), c.Width-8), small)

	var path strings.Builder
	fmt.Fprintf(&path, "M0 %.1f", y(c.Points[0].Cost))
	for i, p := range c.Points[1:] {
		if before := c.Points[i]; before.Cost.Cmp(p.Cost) != 0 {
			fmt.Fprintf(&path, "H%.1fV%.1f", (c.X(before.Report)+c.X(p.Report))/2, y(p.Cost))
		}
	}
	out.add(`<path d="%vH%v" fill="none" stroke="%v" stroke-width="3" stroke-linejoin="round"/>`,
		path.String(), c.Width, blue)

	x := c.X(truth.Report)
	out.dashedLine(x, 38, x, curveBase-22, muted)
	out.text(min(max(x, 40), c.Width-40), 33, "true position", caption)
	height := out.scale(c.Axis, c.Frame, curveBase)
	out.add(`<g data-report="" transform="translate(%v %v)">`+
		`<circle r="9" fill="%v" stroke="#fff" stroke-width="2"/></g>`, x, y(truth.Cost), ink)
	return out.picture(c.Width, height, "The true distance for every report").SVG()
}
