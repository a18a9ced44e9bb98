package picture

import (
	"math"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/geo"
)

// length words a round length of the map.
func (m *Map) length(x float64) string {
	unit := m.system.LengthUnit()
	switch {
	case unit == "km" && x < 1:
		x, unit = x*1000, "m"
	case unit == "m" && x >= 1000:
		x, unit = x/1000, "km"
	}
	return strings.TrimSpace(axis.Grouped(strconv.FormatFloat(x, 'f', -1, 32)) + " " + unit)
}

// drawScale draws a scale bar in the lower left corner.
func (v *view) drawScale() {
	frame := v.labels.frame
	length := roundNumbers.atLeast(frame.width() / 11 / v.scale) // from a tenth to a quarter of the frame
	left, right, y := 10.0, 10+length*v.scale, frame.bottom-9
	st, text := style{size: 11, colour: ink}, v.length(length)
	room := box{left: 1, top: y - 12, right: right + 8 + st.measure(text), bottom: frame.bottom - 1}
	v.add(`<rect x="%v" y="%v" width="%v" height="%v" fill="%v" fill-opacity="0.85"/>`,
		room.left, room.top, room.width(), room.height(), land)
	v.add(`<path d="M%v %vv5H%vv-5" fill="none" stroke="%v" stroke-width="1.2"/>`, left, y-5, right, ink)
	v.text(right+5, y+1, text, st)
	v.labels.take(room)
}

// drawNorth draws an arrow in the upper right corner, or marks a pole that is in
// the frame, round which north is no one direction.
func (v *view) drawNorth() {
	at := point{x: v.labels.frame.right - 20, y: 29}
	letter, degrees := "N", 0.0
	switch {
	case v.projection.planar && v.system.Name == "" && v.system.Code == "":
		letter = "y" // nothing says that bare coordinates have a north
	case !v.projection.planar:
		if v.drawPole("North Pole", 90) || v.drawPole("South Pole", -90) || v.isWorldwide() {
			return
		}
		const nudge = 1e-4 // degrees
		middle := v.projection.invert(v.centre)
		ahead := v.projection.project(geo.Point{X: middle.X, Y: middle.Y + nudge})
		degrees = math.Atan2(ahead.x-v.centre.x, v.centre.y-ahead.y) * 180 / math.Pi
	}
	v.add(`<path transform="translate(%v %v) rotate(%v)" d="M0-9l5 17-5-4-5 4z" fill="%v"/>`,
		at.x, at.y, int(math.Round(degrees)), ink)
	v.text(at.x, at.y-13, letter, style{size: 11, colour: ink, bold: true, anchor: "middle", halo: true})
	v.labels.take(around(point{x: at.x, y: at.y - 7}, 10, 19))
}

// drawPole marks a pole, and reports whether it is in the frame.
func (v *view) drawPole(name string, latitude float64) bool {
	p := v.at(v.projection.project(geo.Point{Y: latitude}))
	if !v.labels.frame.holds(around(p, 4, 4)) {
		return false
	}
	v.line(p.x-4, p.y, p.x+4, p.y, muted, 1)
	v.line(p.x, p.y-4, p.x, p.y+4, muted, 1)
	v.label(p, 4, 1, labelLine{text: name, style: style{size: 11, colour: muted}})
	return true
}

// isWorldwide reports whether the frame is so wide that the projection bends
// directions and lengths by more than a few percent.
func (v *view) isWorldwide() bool {
	const wideKm = 6000
	return !v.projection.planar && v.labels.frame.span()/v.scale > wideKm
}

// drawGraticule draws meridians and parallels on a map of the globe that spans
// some degrees, where nothing else may tell the reader where she is.
func (v *view) drawGraticule() {
	const kmPerDegree, mostLines = geo.EarthRadius * math.Pi / 180, 8
	degrees := v.labels.frame.span() / v.scale / kmPerDegree
	if v.projection.planar || degrees < mostLines/2 {
		return
	}
	// Each of these steps divides 90.
	step := func(degrees float64) float64 {
		for _, s := range []float64{1, 2, 5, 10, 15} {
			if degrees/s <= mostLines {
				return s
			}
		}
		return 30
	}
	narrowing := math.Cos(v.projection.invert(v.centre).Y * math.Pi / 180)
	for lat := -90 + step(degrees); lat < 90; lat += step(degrees) {
		var parallel []geo.Point
		for lon := -180.0; lon <= 180; lon++ {
			parallel = append(parallel, geo.Point{X: lon, Y: lat})
		}
		v.drawGridLine(parallel, bearing(lat, "N", "S"))
	}
	for lon := -180.0; lon < 180; lon += step(degrees / narrowing) {
		v.drawGridLine([]geo.Point{{X: lon, Y: -90}, {X: lon}, {X: lon, Y: 90}}, bearing(lon, "E", "W"))
	}
}

// drawGridLine draws a meridian or a parallel, and names it where it enters the frame.
func (v *view) drawGridLine(line []geo.Point, name string) {
	var lines polylines
	lines.add(v.projection, line)
	p, _, _ := v.trace(lines, math.MaxInt)
	v.path(p, "none", road, 0.3)

	st := style{size: 10, colour: muted, anchor: "middle", halo: true}
	frame := v.labels.frame
	w, h := st.measure(name)/2+3, 8.0
	// The corners are kept for the scale bar and the arrow.
	scale := box{top: frame.bottom - 24, right: frame.right/4 + 80, bottom: frame.bottom}
	arrow := box{left: frame.right - 32, right: frame.right, bottom: 44}
	inner := around(frame.middle(), frame.width()/2-w-1, frame.height()/2-h-1)
	for from, to := range v.segments(lines) {
		for _, end := range []point{from, to} {
			onEdge := !frame.holds(around(end, 0.01, 0.01))
			at := inner.nearest(end)
			b := around(at, w, h)
			if onEdge && !b.meets(scale) && !b.meets(arrow) && v.labels.claim(b) {
				v.text(at.x, at.y+3.5, name, st)
				return
			}
		}
	}
}

func bearing(degrees float64, positive, negative string) string {
	text := strconv.Itoa(int(math.Abs(degrees))) + "°"
	switch {
	case degrees == 0 || degrees == -180:
		return text
	case degrees > 0:
		return text + positive
	}
	return text + negative
}
