package picture

import (
	"math"
	"strconv"
)

// A point is a place in a plane: that of a projection, or that of a picture.
type point struct{ x, y float64 }

func (p point) distance(q point) float64 {
	dx, dy := p.x-q.x, p.y-q.y
	return math.Sqrt(dx*dx + dy*dy)
}

// toward returns the point at a share of the way to q.
func (p point) toward(q point, share float64) point {
	return point{x: p.x + (q.x-p.x)*share, y: p.y + (q.y-p.y)*share}
}

// A path is the data of an SVG path. It is kept short by relative moves in whole
// steps of a fraction of a pixel.
type path struct {
	data    []byte
	x, y    int  // where the pen is, in steps
	drawing bool // whether further numbers continue a line
}

// stepsPerPixel is fine enough for print.
const stepsPerPixel = 4

func steps(pixels float64) int { return int(math.Round(pixels * stepsPerPixel)) }

func (p *path) moveTo(q point) {
	p.data = append(p.data, 'm')
	p.drawing = false
	p.lineTo(q) // after a move, SVG takes further pairs as lines
}

func (p *path) lineTo(q point) {
	x, y := steps(q.x), steps(q.y)
	p.number(x - p.x)
	p.number(y - p.y)
	p.x, p.y = x, y
}

func (p *path) number(n int) {
	if p.drawing && n >= 0 {
		p.data = append(p.data, ' ')
	}
	p.data = strconv.AppendInt(p.data, int64(n), 10)
	p.drawing = true
}

func (p *path) rectangle(b box) {
	p.moveTo(point{x: b.left, y: b.top})
	w, h := steps(b.right)-p.x, steps(b.bottom)-p.y
	p.data = append(p.data, "h"+strconv.Itoa(w)+"v"+strconv.Itoa(h)+"h"+strconv.Itoa(-w)+"z"...)
}

func (p *path) square(middle point, side float64) { p.rectangle(around(middle, side/2, side/2)) }

func (c *canvas) path(p *path, fill, stroke string, thickness float64) {
	if len(p.data) == 0 {
		return
	}
	c.add(`<path transform="scale(%g)" fill="%v" stroke="%v" stroke-width="%v" `+
		`stroke-linecap="round" stroke-linejoin="round" d="%s"/>`,
		float32(1.0/stepsPerPixel), fill, stroke, thickness*stepsPerPixel, p.data)
}
