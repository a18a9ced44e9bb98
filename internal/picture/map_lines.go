package picture

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/color"
	"image/png"
	"iter"
	"math"

	"github.com/truesite/truesite/internal/geo"
)

// polylines holds many lines in one array.
type polylines struct {
	points []point
	ends   []int
}

func (l *polylines) add(pr projection, line []geo.Point) {
	l.points = pr.appendLine(l.points, line)
	l.ends = append(l.ends, len(l.points))
}

func (m *Map) projectLines() polylines {
	// Counting first is quicker than growing an array of millions.
	points, lines := 0, 0
	for line := range m.scene.Space.Lines() {
		points += len(line)
		lines++
	}
	all := polylines{points: make([]point, 0, points), ends: make([]int, 0, lines)}
	for line := range m.scene.Space.Lines() {
		all.add(m.projection, line)
	}
	return all
}

// withLines widens an extent to hold the whole route or network, unless that would
// make it more than so many times as large.
func (m *Map) withLines(extent box, times float64) box {
	whole := extent
	for _, p := range m.lines().points {
		if !whole.holds(around(p, 0, 0)) {
			whole = whole.with(p)
		}
	}
	if whole.span() > times*extent.span() {
		return extent
	}
	return whole
}

// segments yields what the frame shows of some lines, in pixels. It passes over
// each vertex that is within a pixel of the one before.
func (v *view) segments(lines polylines) iter.Seq2[point, point] {
	return func(yield func(from, to point) bool) {
		start := 0
		for _, end := range lines.ends {
			from := v.at(lines.points[start])
			for i := start + 1; i < end; i++ {
				to := v.at(lines.points[i])
				if from.distance(to) < 1 && i < end-1 {
					continue
				}
				// A line that passes the far side of the globe jumps across the projection.
				step := lines.points[i-1].distance(lines.points[i])
				jumps := !v.projection.planar && step > geo.EarthRadius/4
				a, b, visible := clip(from, to, v.labels.frame)
				if visible && !jumps && !yield(a, b) {
					return
				}
				from = to
			}
			start = end
		}
	}
}

// clip returns the part of a segment inside a box, by the method of Liang and Barsky.
func clip(a, b point, frame box) (from, to point, ok bool) {
	enter, leave := 0.0, 1.0
	sides := [4]struct{ outward, room float64 }{
		{outward: a.x - b.x, room: a.x - frame.left},
		{outward: b.x - a.x, room: frame.right - a.x},
		{outward: a.y - b.y, room: a.y - frame.top},
		{outward: b.y - a.y, room: frame.bottom - a.y},
	}
	for _, s := range sides {
		switch {
		case s.room < 0 && s.outward >= 0:
			return a, b, false
		case s.room < 0:
			enter = max(enter, s.room/s.outward)
		case s.outward > s.room:
			leave = min(leave, s.room/s.outward)
		}
	}
	return a.toward(b, enter), a.toward(b, leave), enter <= leave
}

// trace returns the path of some lines and its length. It gives up, and reports
// false, once the path has more than limit bytes.
func (v *view) trace(lines polylines, limit int) (p *path, length float64, ok bool) {
	p = new(path)
	for from, to := range v.segments(lines) {
		if steps(from.x) == steps(to.x) && steps(from.y) == steps(to.y) {
			continue
		}
		if p.data == nil || steps(from.x) != p.x || steps(from.y) != p.y {
			p.moveTo(from)
		}
		p.lineTo(to)
		v.busy.add(from, to)
		length += from.distance(to)
		if len(p.data) > limit {
			return nil, 0, false
		}
	}
	return p, length, true
}

// drawLines draws the route or the network, the thinner the more there is of it.
func (v *view) drawLines() {
	area := v.labels.frame.width() * v.labels.frame.height()
	// At a byte to the pixel, an image is the smaller, and shows as much.
	p, length, ok := v.trace(v.lines(), int(area))
	if !ok {
		v.shadeLines()
		return
	}
	const inked = 0.03 // the share of the map that lines may cover before they get thinner
	thickest := min(0.9+v.labels.frame.width()/800, 1.8)
	v.path(p, "none", road, min(max(inked*area/length, 0.5), thickest))
}

// shadeLines draws a network that is too dense for lines as an image, in which a
// pixel is the darker the more length it holds.
func (v *view) shadeLines() {
	w, h := int(v.labels.frame.width()), int(v.labels.frame.height())
	lengths := make([]float64, w*h)
	total, covered := 0.0, 0.0
	for from, to := range v.segments(v.lines()) {
		length := from.distance(to)
		parts := math.Ceil(2 * length)
		for part := 0.5; part < parts; part++ {
			p := from.toward(to, part/parts)
			i := min(int(p.y), h-1)*w + min(int(p.x), w-1)
			if lengths[i] == 0 {
				covered++
			}
			lengths[i] += length / parts
		}
		total += length
	}

	const shades, darkest = 16, 110 // four bits to the pixel; the cells must show through
	palette := make(color.Palette, shades)
	for i := range palette {
		palette[i] = color.NRGBA{R: 0x87, G: 0x97, B: 0xa5, A: uint8(i * darkest / (shades - 1))}
	}
	img := image.NewPaletted(image.Rect(0, 0, w, h), palette)
	usual := total / covered
	for i, length := range lengths {
		img.Pix[i] = uint8(math.Ceil((shades - 1) * length / (length + 2*usual)))
	}
	var file bytes.Buffer
	_ = png.Encode(&file, img) // writing to memory cannot fail
	v.add(`<image width="%v" height="%v" href="data:image/png;base64,%v"/>`,
		w, h, base64.StdEncoding.EncodeToString(file.Bytes()))
}

func (v *view) lineKeys() []key {
	if len(v.lines().ends) == 0 {
		return nil
	}
	name := "Network"
	if v.scene.Space.Route() != nil {
		name = "Route"
	}
	return []key{{text: name, draw: func(c *canvas, x, y float64) { c.line(x-8, y, x+8, y, road, 1.8) }}}
}
