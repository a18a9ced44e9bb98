// Package geojson reads GeoJSON (RFC 7946), its sequences (RFC 8142, or one
// feature to a line), and the crs member of the specification of 2008.
package geojson

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/crs"
	"github.com/truesite/truesite/internal/format/jsondoc"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/geo"
)

// Recognise tells a map from other JSON.
func Recognise(root jsondoc.Node) bool { return root.Get("type").IsString() }

// Layers returns the one layer of a document, or of a sequence of documents.
func Layers(documents []jsondoc.Node) []layer.Layer {
	read := func(_ context.Context, scan *layer.Scan) error {
		r := reader{scan: scan}
		for _, document := range documents {
			if err := r.object(document); err != nil {
				return err
			}
		}
		if r.malformed > 0 {
			scan.Notef("points and polygons that are malformed were passed over (%d)", r.malformed)
		}
		return nil
	}
	return []layer.Layer{{Kind: layer.Any, RowWord: "line", Read: read}}
}

// An object has the members of any GeoJSON object, which are found in one pass.
type object struct {
	jsondoc.Node
	kind                            string
	crs, id, properties             jsondoc.Node
	features, geometry, coordinates jsondoc.Node
	geometries                      jsondoc.Node
}

func newObject(n jsondoc.Node) object {
	o := object{Node: n}
	for key, value := range n.Members() {
		switch key {
		case "type":
			o.kind = value.String()
		case "crs":
			o.crs = value
		case "id":
			o.id = value
		case "properties":
			o.properties = value
		case "features":
			o.features = value
		case "geometry":
			o.geometry = value
		case "geometries":
			o.geometries = value
		case "coordinates":
			o.coordinates = value
		}
	}
	return o
}

type reader struct {
	scan *layer.Scan

	feature  layer.Feature
	crsName  string // as the file last gave it
	anyPoint bool   // whether a position has been read, which settles the system
	unknown  error  // for coordinates that are not degrees, if the system is unknown

	malformed int // the features that were passed over
}

// object reads a collection of features, a feature or a bare geometry.
func (r *reader) object(n jsondoc.Node) error {
	o := newObject(n)
	if err := r.system(o.crs); err != nil {
		return err
	}
	if o.kind == "FeatureCollection" {
		for feature := range o.features.Elements() {
			if err := r.object(feature); err != nil {
				return err
			}
		}
		return nil
	}
	f := &r.feature
	f.Reset(n.Line)
	shape := o
	if o.kind == "Feature" {
		shape = newObject(o.geometry)
	}
	if err := r.geometry(shape); err != nil {
		return r.excuse(shape.kind, err)
	}
	if !shape.coordinates.IsAbsent() {
		f.Number = shape.coordinates.Line
	}
	f.Type, f.ID = shape.kind, o.id.String()
	if r.scan.WantAttributes {
		for key, value := range o.properties.Members() {
			f.Add(key, value.Cell())
		}
	}
	return r.scan.Yield(f)
}

// excuse passes over a malformed geometry that is no line, where only lines are wanted.
func (r *reader) excuse(kind string, err error) error {
	isPlace := strings.HasSuffix(kind, "Point") || strings.HasSuffix(kind, "Polygon")
	if !isPlace || r.scan.Want != layer.Lines {
		return err
	}
	r.malformed++
	return nil
}

// system takes in a crs member. One file has one system.
func (r *reader) system(member jsondoc.Node) error {
	if member.IsAbsent() {
		return nil
	}
	properties := member.Get("properties")
	name := properties.Get("name").String()
	if code := properties.Get("code"); !code.IsAbsent() {
		name = "EPSG:" + code.String()
	} else if name == "" {
		name = member.String()
	}
	if name == r.crsName || r.unknown != nil {
		return nil
	}
	reference, err := crs.FromName(name)
	if err != nil { // it may still be degrees, as the standard has it
		r.unknown = member.Errorf("%w", err)
		r.scan.Warnf("the coordinate system %s is unknown, "+
			"and was taken for longitude and latitude", format.Quote(name))
	}
	before := r.scan.Reference
	changed := reference.System != before.System || reference.Conversion != before.Conversion
	if changed && r.anyPoint {
		return member.Errorf("the coordinate system changes to %s; export all features in one system",
			format.Quote(name))
	}
	r.scan.Reference, r.crsName = reference, name
	return nil
}

// geometry adds a geometry to the feature.
func (r *reader) geometry(o object) error {
	if err := r.system(o.crs); err != nil {
		return err
	}
	switch o.kind {
	case "":
		return nil
	case "GeometryCollection":
		return each(o.geometries, func(n jsondoc.Node) error { return r.geometry(newObject(n)) })
	case "Point":
		return r.point(o.coordinates)
	case "MultiPoint":
		return each(o.coordinates, r.point)
	case "LineString":
		return r.line(o.coordinates)
	case "MultiLineString":
		return each(o.coordinates, r.line)
	case "Polygon":
		return r.polygon(o.coordinates)
	case "MultiPolygon":
		return each(o.coordinates, r.polygon)
	}
	return o.Errorf("the type %s is not one of GeoJSON; export the map again as GeoJSON",
		format.Quote(o.kind))
}

// each reads the elements of an array, which may be absent.
func each(array jsondoc.Node, read func(jsondoc.Node) error) error {
	if !array.IsArray() && !array.IsAbsent() {
		return notCoordinate(array)
	}
	for element := range array.Elements() {
		if err := read(element); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) point(n jsondoc.Node) error {
	list := n.List()
	if _, filled := list.Next(); n.IsAbsent() || n.IsArray() && !filled {
		return nil
	}
	p, err := r.position(n)
	r.feature.Points = append(r.feature.Points, p)
	return err
}

func (r *reader) line(n jsondoc.Node) error {
	points, err := r.positions(n)
	r.feature.AddLine(points)
	return err
}

func (r *reader) polygon(n jsondoc.Node) error {
	var polygon layer.Polygon
	err := each(n, func(ring jsondoc.Node) error {
		points, err := r.positions(ring)
		polygon = append(polygon, points)
		return err
	})
	r.feature.AddPolygon(polygon)
	return err
}

func (r *reader) positions(array jsondoc.Node) (points []geo.Point, err error) {
	err = each(array, func(n jsondoc.Node) error {
		p, err := r.position(n)
		points = append(points, p)
		return err
	})
	return points, err
}

// position reads the first two numbers of a position. A height and a measure may follow.
func (r *reader) position(n jsondoc.Node) (geo.Point, error) {
	list := n.List()
	first, _ := list.Next()
	second, _ := list.Next()
	x, errX := strconv.ParseFloat(first.String(), 64)
	y, errY := strconv.ParseFloat(second.String(), 64)
	if errX != nil || errY != nil || !n.IsArray() {
		return geo.Point{}, notCoordinate(n)
	}
	r.anyPoint = true
	p, reference := geo.Point{X: x, Y: y}, &r.scan.Reference
	if err := layer.Check(reference.Convert(p), reference.System); err != nil {
		return p, cmp.Or(r.unknown, n.Errorf("%w", err))
	}
	return p, nil
}

func notCoordinate(n jsondoc.Node) error {
	return n.Errorf("%s is not a coordinate; write it as [longitude, latitude]", format.Quote(n.Text))
}
