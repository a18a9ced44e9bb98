package picture

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/route"
)

// A chart is a map of the route, in an equirectangular projection about its middle.
type chart struct {
	canvas
	Scene
	labels        layout
	centre        route.Point
	x0, y0, scale float64 // scale is in pixels to a degree of latitude
	width, height float64
}

const kmPerDegree = 111.195

func (m *chart) at(p route.Point) (x, y float64) {
	east := math.Remainder(p.Lon-m.centre.Lon, 360) * math.Cos(m.centre.Lat*math.Pi/180)
	return m.x0 + east*m.scale, m.y0 - (p.Lat-m.centre.Lat)*m.scale
}

// Map draws the route with its people and sites. The scene must have a route.
func (s Scene) Map(width float64) string {
	m := &chart{Scene: s, centre: s.Route.At(s.Route.Length() / 2), scale: 1, width: width}
	path := s.Route.Points()
	m.fit(path)
	m.add(`<rect x="0.5" y="0.5" width="%v" height="%v" fill="#f8fafb" stroke="%v"/>`, width-1, m.height-1, rule)
	m.people()
	m.path(path)
	m.legend()
	m.sites()
	return m.svg(width, m.height, "A map of the route, with the people and the chosen sites")
}

// fit chooses the scale, and a height that suits the shape of the route.
func (m *chart) fit(path []route.Point) {
	const pad, tallest = 50, 500
	bounds := box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for _, site := range slices.Concat(m.Placement, m.Optimum) {
		path = append(path, m.Point(site))
	}
	for _, p := range path {
		x, y := m.at(p)
		bounds = box{min(bounds.left, x), min(bounds.top, y), max(bounds.right, x), max(bounds.bottom, y)}
	}
	m.scale = min((m.width-2*pad)/(bounds.right-bounds.left), (tallest-2*pad)/(bounds.bottom-bounds.top))
	m.height = (bounds.bottom-bounds.top)*m.scale + 2*pad + 24
	m.x0 = m.width/2 - (bounds.left+bounds.right)/2*m.scale
	m.y0 = pad - bounds.top*m.scale
}

// people draws the weight along the route in stretches, not at anyone's home.
func (m *chart) people() {
	const n = 60
	everyone := Lane{Group: m.Instance.Group()}
	bins := everyone.Bins(0, truesite.Position(m.Route.Length()*float64(truesite.Unit))+truesite.Unit/1000, n)
	for i, w := range bins {
		if w > 0 {
			x, y := m.at(m.Route.At(m.Route.Length() * (float64(i) + 0.5) / n))
			m.add(`<circle cx="%v" cy="%v" r="%v" fill="%v" fill-opacity="0.22"/>`, x, y,
				3+min(m.width/50, 18)*math.Sqrt(float64(w)/float64(slices.Max(bins))), green)
		}
	}
}

func (m *chart) path(path []route.Point) {
	var points strings.Builder
	lastX, lastY := math.Inf(1), 0.0
	for i, p := range path {
		if x, y := m.at(p); math.Hypot(x-lastX, y-lastY) > 1 || i == len(path)-1 {
			fmt.Fprintf(&points, "%.1f,%.1f ", x, y)
			lastX, lastY = x, y
		}
	}
	m.add(`<polyline points="%v" fill="none" stroke="%v" stroke-width="2.5" stroke-linejoin="round"/>`, points.String(), muted)
	for i := range 200 { // keep labels off the route
		x, y := m.at(m.Route.At(m.Route.Length() * float64(i) / 199))
		m.labels.taken = append(m.labels.taken, box{x - 2, y - 2, x + 2, y + 2})
	}
}

// legend draws a scale bar, and says what the circles are.
func (m *chart) legend() {
	y := m.height - 14
	most := truesite.Position(m.width / 4 / m.scale * kmPerDegree * float64(truesite.Unit))
	if ticks := (axis.Axis{}).Ticks(0, most, 3); len(ticks) > 1 {
		km := ticks[len(ticks)-1]
		length := axis.Float(km) / kmPerDegree * m.scale
		m.line(14, y-4, 14+length, y-4, ink, 2)
		m.text(20+length, y, km.String()+" km", small)
	}
	m.add(`<circle cx="%v" cy="%v" r="7" fill="%v" fill-opacity="0.22"/>`, m.width-140, y-4, green)
	m.text(m.width-128, y, "People. North is up.", small)
	m.labels.taken = append(m.labels.taken, box{0, y - 16, m.width, m.height})
}

func (m *chart) sites() {
	all := m.Instance.Sites()
	if len(all) > 2000 {
		all = nil
	}
	for _, site := range all {
		x, y := m.at(m.Point(site))
		side := min(max(600/float64(len(all)), 2), 7)
		m.add(`<rect x="%v" y="%v" width="%v" height="%v" fill="#fff" stroke="%v"/>`, x-side/2, y-side/2, side, side, ink)
	}
	for _, s := range stands(m.Optimum) {
		x, y := m.at(m.Point(s.site))
		m.diamond(x, y, s.colour())
	}
	chosen := stands(m.Placement)
	for _, s := range chosen {
		x, y := m.at(m.Point(s.site))
		m.add(`<circle cx="%v" cy="%v" r="6.5" fill="%v" stroke="#fff" stroke-width="1.5"/>`, x, y, s.colour())
		m.labels.taken = append(m.labels.taken, box{x - 7, y - 7, x + 7, y + 7})
	}
	for _, s := range chosen {
		m.label(m.Point(s.site), m.names(s.facilities)+": "+m.SiteName(s.site),
			style{size: 14, colour: s.colour(), bold: true, centred: true}, 6)
	}
	m.label(m.Route.At(0), "km 0", caption, 1)
	var named layout // of sites that almost meet only one is named, or the names would mislead
	for i, site := range slices.Concat(m.Placement, all) {
		if x, y := m.at(m.Point(site)); site.Name != "" && named.claim(box{x - 6, y - 6, x + 6, y + 6}) && i >= len(m.Placement) {
			m.label(m.Point(site), site.Name, caption, 1)
		}
	}
}

// label sets a text in the nearest free place round a point, trying so many rings.
func (m *chart) label(p route.Point, text string, st style, rings int) {
	x, y := m.at(p)
	text = st.fit(text, min(m.width-20, 20*st.size))
	w, h := st.measure(text)/2+3, st.size/2+2
	for ring := range rings {
		reach := float64(8 + 6*min(rings-1, 1) + 16*ring)
		for _, way := range [][2]float64{{0, -1}, {0, 1}, {1, -1}, {-1, 1}, {-1, -1}, {1, 1}, {1, 0}, {-1, 0}} {
			cx, cy := x+way[0]*(w+reach*0.7), y+way[1]*(h+reach)
			b := box{cx - w, cy - h, cx + w, cy + h}
			if b.left < 0 || b.top < 0 || b.right > m.width || !m.labels.claim(b) {
				continue
			}
			if rings > 1 {
				m.line(x, y, cx-way[0]*w, cy-way[1]*h, st.colour, 1)
			}
			m.text(cx, cy+st.size*0.35, text, st)
			return
		}
	}
}
