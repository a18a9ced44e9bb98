package kml

import (
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/format/xmldoc"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/pattern"
)

func (r *reader) placemark(d *xmldoc.Document, f *layer.Feature) error {
	return d.Children(func(e xmldoc.Element) error {
		switch e.Name {
		case "name", "description":
			text, err := d.Text()
			if e.Name == "description" && len(text) > format.MaxCell {
				text = format.Quote(text) // the start of a web page, which is no value anyway
			}
			add(f, e.Name, format.Cell{Text: text})
			return err
		case "ExtendedData":
			return r.data(d, f)
		}
		return geometry(d, e, f)
	})
}

// add keeps both values if the data has a field called like an element.
func add(f *layer.Feature, name string, value format.Cell) {
	i := slices.IndexFunc(f.Attributes[:min(len(f.Attributes), 2)], func(a layer.Attribute) bool {
		return strings.EqualFold(a.Name, name)
	})
	switch {
	case i < 0:
		f.Add(name, value)
	case f.Attributes[i].Value.Text == "":
		f.Attributes[i].Value = value
	case value.Text != "" && value.Text != f.Attributes[i].Value.Text:
		f.Add(name+"_2", value)
	}
}

// data reads ExtendedData, or the SchemaData in it.
func (r *reader) data(d *xmldoc.Document, f *layer.Feature) error {
	return d.Children(func(e xmldoc.Element) (err error) {
		name := e.Attribute("name")
		var value format.Cell
		switch e.Name {
		case "SchemaData":
			return r.data(d, f)
		case "SimpleArrayData": // a value for each point of a track
			return nil
		case "Data":
			value.Text, err = d.ChildText("value")
		case "SimpleData":
			value.Text, err = d.Text()
			_, notNumber := strconv.ParseFloat(value.Text, 64)
			value.Typed = r.numeric[name] && notNumber == nil
		default: // an element of the writer's own namespace
			name = e.Name
			value.Text, err = d.Text()
		}
		add(f, name, value)
		return err
	})
}

// geometry adds an element to the feature, if it is a geometry.
func geometry(d *xmldoc.Document, e xmldoc.Element, f *layer.Feature) (err error) {
	var points []geo.Point
	switch e.Name {
	case "Point":
		points, err = coordinates(d)
		f.Points = append(f.Points, points...)
	case "LineString", "LinearRing":
		points, err = coordinates(d)
		f.AddLine(points)
	case "Track":
		points, err = track(d)
		f.AddLine(points)
	case "Polygon":
		err = polygon(d, f)
	case "MultiGeometry", "MultiTrack":
		f.Ordered = e.Name == "MultiTrack"
		err = d.Children(func(part xmldoc.Element) error { return geometry(d, part, f) })
	case "Model":
		err = model(d, f)
	default:
		return nil
	}
	f.Type = e.Name
	return err
}

func polygon(d *xmldoc.Document, f *layer.Feature) error {
	var rings layer.Polygon
	err := d.Children(func(xmldoc.Element) error { // a boundary, outer or inner
		return d.Children(func(xmldoc.Element) error {
			ring, err := coordinates(d)
			rings = append(rings, ring)
			return err
		})
	})
	f.AddPolygon(rings)
	return err
}

// model reads the point on which a building in three dimensions stands.
func model(d *xmldoc.Document, f *layer.Feature) error {
	return d.Children(func(e xmldoc.Element) error {
		if e.Name != "Location" {
			return nil
		}
		values := map[string]string{}
		err := d.Children(func(e xmldoc.Element) (err error) {
			values[e.Name], err = d.Text()
			return err
		})
		if err != nil {
			return err
		}
		numbers := []string{values["longitude"], values["latitude"]}
		p, err := position(e, strings.Join(numbers, ","), numbers)
		f.Points = append(f.Points, p)
		return err
	})
}

// spacedComma is against the specification, but Google Earth takes it.
var spacedComma = pattern.New(`\s*,\s*`)

// coordinates reads the child of that name: tuples of longitude,latitude[,height].
func coordinates(d *xmldoc.Document) (points []geo.Point, err error) {
	err = d.Children(func(e xmldoc.Element) error {
		if e.Name != "coordinates" {
			return nil
		}
		text, err := d.Text()
		if err != nil {
			return err
		}
		if strings.Contains(text, ", ") || strings.Contains(text, " ,") {
			text = spacedComma.ReplaceAllString(text, ",")
		}
		for tuple := range strings.FieldsSeq(text) {
			p, err := position(e, tuple, strings.Split(tuple, ","))
			if err != nil {
				return err
			}
			points = append(points, p)
		}
		return nil
	})
	return points, err
}

// track reads a gx:Track, in which an empty position is a moment without a fix.
func track(d *xmldoc.Document) (points []geo.Point, err error) {
	err = d.Children(func(e xmldoc.Element) error {
		if e.Name != "coord" {
			return nil
		}
		text, err := d.Text()
		if err != nil || text == "" {
			return err
		}
		p, err := position(e, text, strings.Fields(text))
		points = append(points, p)
		return err
	})
	return points, err
}

// position refuses a fourth number, which is what decimal commas give.
func position(e xmldoc.Element, text string, numbers []string) (geo.Point, error) {
	if len(numbers) == 2 || len(numbers) == 3 {
		x, errX := strconv.ParseFloat(numbers[0], 64)
		y, errY := strconv.ParseFloat(numbers[1], 64)
		if errX == nil && errY == nil {
			return geo.Point{X: x, Y: y}, nil
		}
	}
	return geo.Point{}, e.Errorf("%s is not a coordinate; "+
		"write it as longitude,latitude with decimal points",
		format.Quote(text))
}
