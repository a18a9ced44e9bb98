// Package wkb reads geometries in well-known binary, with heights and measures
// marked as ISO 13249 does or as PostGIS does, and with circular arcs.
package wkb

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/geo"
)

// The types of geometry.
const (
	point = iota + 1
	lineString
	polygon
	multiPoint
	multiLineString
	multiPolygon
	collection
	circularString
	compoundCurve
	curvePolygon
	multiCurve
	multiSurface
)

// ISO adds 1000 to a type for heights, and 2000 for measures. PostGIS sets bits.
const (
	isoStep                     = 1000
	hasHeight, hasMeasure       = 1 << 31, 1 << 30
	hasSystem                   = 1 << 29
	floatSize, smallestGeometry = 8, 9 // in bytes
)

// ErrGarbled is the error of bytes that are not a geometry.
var ErrGarbled = errors.New("its geometry is cut off or garbled")

// Read adds a geometry to g. It reports whether arcs were replaced by short lines.
func Read(data []byte, g *layer.Geometry) (arcs bool, err error) {
	r := reader{rest: data}
	r.geometry(g, 0)
	return r.arcs, r.err
}

// A reader returns zeros after its first error.
type reader struct {
	rest      []byte
	err       error
	arcs      bool
	order     binary.ByteOrder // of the current geometry
	pointSize int              // in bytes
}

func (r *reader) fail(err error) {
	if r.err == nil {
		r.rest, r.err = nil, err
	}
}

func (r *reader) take(n int) []byte {
	if len(r.rest) < n {
		r.fail(ErrGarbled)
		return make([]byte, n)
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}

// count reads the length of a list whose items have at least so many bytes.
func (r *reader) count(itemSize int) int {
	n := int64(r.order.Uint32(r.take(4)))
	if n*int64(itemSize) > int64(len(r.rest)) {
		r.fail(ErrGarbled)
		return 0
	}
	return int(n)
}

// header reads the start of a geometry, and returns its plain type.
func (r *reader) header(depth int) uint32 {
	mark := r.take(1)[0]
	if mark > 1 || depth > format.MaxNesting {
		r.fail(ErrGarbled)
	}
	r.order = binary.BigEndian
	if mark == 1 {
		r.order = binary.LittleEndian
	}
	code := r.order.Uint32(r.take(4))
	if code&hasSystem != 0 {
		r.take(4)
	}
	iso := code &^ (hasHeight | hasMeasure | hasSystem)
	extras := iso / isoStep
	if extras > 3 {
		r.fail(ErrGarbled)
	}
	r.pointSize = 2 * floatSize
	if code&hasHeight != 0 || extras&1 != 0 {
		r.pointSize += floatSize
	}
	if code&hasMeasure != 0 || extras&2 != 0 {
		r.pointSize += floatSize
	}
	return iso % isoStep
}

func (r *reader) geometry(g *layer.Geometry, depth int) {
	switch kind := r.header(depth); kind {
	case point:
		if p := r.point(); !math.IsNaN(p.X) || !math.IsNaN(p.Y) { // else it is empty
			g.Points = append(g.Points, p)
		}
	case lineString, circularString, compoundCurve:
		g.AddLine(r.curve(kind, depth))
	case polygon:
		rings := make(layer.Polygon, r.count(4))
		for i := range rings {
			rings[i] = r.points()
		}
		g.AddPolygon(rings)
	case curvePolygon:
		rings := make(layer.Polygon, r.count(smallestGeometry))
		for i := range rings {
			rings[i] = r.curve(r.header(depth+1), depth+1)
		}
		g.AddPolygon(rings)
	case multiPoint, multiLineString, multiPolygon, collection, multiCurve, multiSurface:
		for n := r.count(smallestGeometry); n > 0 && r.err == nil; n-- {
			r.geometry(g, depth+1)
		}
	default:
		r.fail(fmt.Errorf("its geometry has the type %d, which is no point, line or polygon", kind))
	}
}

func (r *reader) curve(kind uint32, depth int) (line []geo.Point) {
	switch kind {
	case lineString:
		return r.points()
	case circularString:
		controls := r.points()
		if len(controls) == 0 {
			return nil
		}
		if len(controls)%2 == 0 {
			r.fail(ErrGarbled)
		}
		r.arcs, line = true, controls[:1:1]
		for ; len(controls) >= 3; controls = controls[2:] {
			line = appendArc(line, controls[0], controls[1], controls[2])
		}
	case compoundCurve:
		for n := r.count(smallestGeometry); n > 0 && r.err == nil; n-- {
			part := r.curve(r.header(depth+1), depth+1)
			if len(line) > 0 && len(part) > 0 && line[len(line)-1] == part[0] {
				part = part[1:]
			}
			line = append(line, part...)
		}
	default:
		r.fail(ErrGarbled)
	}
	return line
}

func (r *reader) points() []geo.Point {
	points := make([]geo.Point, r.count(r.pointSize))
	for i := range points {
		points[i] = r.point()
	}
	return points
}

func (r *reader) point() geo.Point {
	data := r.take(r.pointSize)
	return geo.Point{
		X: math.Float64frombits(r.order.Uint64(data)),
		Y: math.Float64frombits(r.order.Uint64(data[floatSize:])),
	}
}
