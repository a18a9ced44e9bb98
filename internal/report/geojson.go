package report

import (
	"encoding/json"
	"io"
	"math"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/route"
)

// A featureCollection follows RFC 7946. Its properties are flat, for a GIS.
type featureCollection struct {
	Type     string    `json:"type"`
	Features []feature `json:"features"`
}

type feature struct {
	Type       string     `json:"type"`
	Geometry   geometry   `json:"geometry"`
	Properties properties `json:"properties"`
}

type geometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"`
}

type properties map[string]any

// coordinate returns longitude and latitude, to about a centimetre.
func coordinate(p route.Point) [2]float64 {
	return [2]float64{math.Round(math.Remainder(p.Lon, 360)*1e7) / 1e7, math.Round(p.Lat*1e7) / 1e7}
}

// Coordinates returns the vertices of a line, which may be nil, as GeoJSON has them.
func Coordinates(line *route.Line) (all [][2]float64) {
	if line != nil {
		for _, p := range line.Points() {
			all = append(all, coordinate(p))
		}
	}
	return all
}

// newFeatures starts a map with its route, cut where it crosses the antimeridian.
func newFeatures(line *route.Line) *featureCollection {
	parts := [][][2]float64{nil}
	var last [2]float64
	for i, c := range Coordinates(line) {
		if edge := math.Copysign(180, last[0]); i > 0 && math.Abs(c[0]-last[0]) > 180 {
			lat := last[1]
			if east := c[0] + 2*edge - last[0]; east != 0 {
				lat += (c[1] - last[1]) * (edge - last[0]) / east
			}
			parts[len(parts)-1] = append(parts[len(parts)-1], [2]float64{edge, lat})
			parts = append(parts, [][2]float64{{-edge, lat}})
		}
		parts[len(parts)-1], last = append(parts[len(parts)-1], c), c
	}
	g := geometry{"MultiLineString", parts}
	if len(parts) == 1 {
		g = geometry{"LineString", parts[0]}
	}
	return &featureCollection{"FeatureCollection", []feature{{"Feature", g, properties{"kind": "route"}}}}
}

func (c *featureCollection) point(p route.Point, props properties) {
	c.Features = append(c.Features, feature{"Feature", geometry{"Point", coordinate(p)}, props})
}

// row adds a point at its own coordinates, or else on the line.
func (c *featureCollection) row(line *route.Line, place input.Place, props properties) {
	if place.Point == nil {
		place.Point = new(line.At(axis.Float(place.Position)))
	}
	props["position"], props["offset"], props["left_out"] = place.Position, place.Offset, place.LeftOut
	c.point(*place.Point, props)
}

func (d *Decision) writeGeoJSON(w io.Writer) error {
	if d.Route == nil {
		return errNoRoute
	}
	c := newFeatures(d.Route)
	for _, s := range d.Instance.Sites() {
		c.point(d.Point(s), properties{"kind": "site", "name": d.SiteName(s), "position": s.Position, "capacity": s.Capacity})
	}
	add := func(kind, mechanism string, p truesite.Placement, cost truesite.Cost) {
		for f, s := range p {
			c.point(d.Point(s), properties{"kind": kind, "name": d.Facilities[f], "site": d.SiteName(s), "position": s.Position,
				"mechanism": mechanism, "objective": d.Rule.Objective.String(), "cost": cost})
		}
	}
	add("optimum", "optimal", d.Optimum, d.OptimumCost)
	add("facility", d.Rule.Name, d.Placement, d.Cost)
	for i := 0; d.PerAgent && i < d.Instance.Len(); i++ {
		a, place := d.agentJSON(i), d.Row(i).Place
		place.Position = a.Position
		c.row(d.Route, place, properties{"kind": "agent", "name": a.Name,
			"needs": strings.Join(a.Needs, "; "), "weight": a.Weight, "cost": a.Cost})
	}
	return json.NewEncoder(w).Encode(c)
}
