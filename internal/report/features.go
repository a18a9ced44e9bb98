package report

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/space"
)

// A featureCollection follows RFC 7946. Its properties are flat, for a GIS.
// Projected coordinates stay as they are, and name their system as GeoJSON did
// before that RFC, which GDAL and QGIS still read.
type featureCollection struct {
	Type        string    `json:"type"`
	CRS         *crs      `json:"crs,omitempty"`
	System      string    `json:"coordinate_system,omitempty"`
	Attribution string    `json:"attribution,omitempty"`
	Features    []feature `json:"features"`

	// HiddenWeight counts the people who are in no cell of demand.
	HiddenWeight truesite.Weight `json:"hidden_weight,omitempty"`

	space *space.Space
}

type crs struct {
	Type       string     `json:"type"`
	Properties properties `json:"properties"`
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

var errNoCoordinates = errors.New("GeoJSON needs places with coordinates; " +
	"give lat and lon, or a line with --route, or choose another --format")

// newFeatures starts a map, with its route if it has one. A network is left out,
// as whoever has the result has that layer already.
func newFeatures(s *space.Space, credits []string) *featureCollection {
	c := &featureCollection{Type: "FeatureCollection", Attribution: strings.Join(credits, " "), space: s}
	if system, _ := s.System(); system.Planar {
		c.System = system.String()
		if authority, number, ok := strings.Cut(system.Code, ":"); ok {
			urn := "urn:ogc:def:crs:" + authority + "::" + number
			c.CRS = &crs{Type: "name", Properties: properties{"name": urn}}
		}
	}
	if s.Route() != nil {
		c.add(cutAtAntimeridian(Coordinates(s)), properties{"kind": "route"})
	}
	return c
}

// Coordinates returns the vertices of a space's route, if it has one, as GeoJSON has them.
func Coordinates(s *space.Space) [][2]float64 {
	if s.Route() == nil {
		return nil
	}
	var all [][2]float64
	for line := range s.Lines() {
		for _, p := range line {
			all = append(all, coordinates(s, p))
		}
	}
	return all
}

func cutAtAntimeridian(line [][2]float64) geometry {
	var parts [][][2]float64
	part := line[:1:1]
	for i, to := range line[1:] {
		from := line[i]
		if math.Abs(to[0]-from[0]) > 180 {
			edge, lat := math.Copysign(180, from[0]), from[1]
			if east := to[0] + 2*edge - from[0]; east != 0 {
				lat += (to[1] - from[1]) * (edge - from[0]) / east
			}
			parts = append(parts, append(part, [2]float64{edge, lat}))
			part = [][2]float64{{-edge, lat}}
		}
		part = append(part, to)
	}
	if parts == nil {
		return geometry{Type: "LineString", Coordinates: part}
	}
	return geometry{Type: "MultiLineString", Coordinates: append(parts, part)}
}

func (c *featureCollection) add(g geometry, props properties) {
	c.Features = append(c.Features, feature{Type: "Feature", Geometry: g, Properties: props})
}

// point adds a row at its own coordinates, or else at those of its place. It
// reports false if there are neither.
func (c *featureCollection) point(at dataset.Location, props properties) bool {
	p, ok := pointOf(c.space, at)
	if !ok {
		return false
	}
	if c.space.Kind() == space.Line {
		props["position"] = at.Place.Position()
	}
	c.add(geometry{Type: "Point", Coordinates: coordinates(c.space, p)}, props)
	return true
}

// row is like point for a person, and says how far she is from the route or network.
func (c *featureCollection) row(at dataset.Location, props properties) bool {
	if c.space.Route() != nil || c.space.Network() != nil {
		props["offset"], props["left_out"] = at.Offset, at.LeftOut
	}
	return c.point(at, props)
}

func (c *featureCollection) write(w io.Writer) error { return json.NewEncoder(w).Encode(c) }
