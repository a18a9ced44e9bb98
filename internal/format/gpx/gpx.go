// Package gpx reads the waypoints, routes and tracks of GPX 1.0 and 1.1.
package gpx

import (
	"context"
	"slices"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/format/xmldoc"
	"github.com/truesite/truesite/internal/geo"
)

// Layers reads a text in UTF-8. The default layer gives the waypoints as places,
// and the tracks and routes as lines. Each of the three is also a layer by name.
func Layers(ctx context.Context, s *format.Source, o layer.Options) ([]layer.Layer, error) {
	var f file
	if err := xmldoc.Read(ctx, s, "GPX", f.read); err != nil {
		return nil, err
	}
	if o.Layer == "" {
		return []layer.Layer{{Kind: layer.Any, RowWord: "line", Read: f.readDefault}}, nil
	}
	return []layer.Layer{
		{Name: "waypoints", Kind: layer.Points, RowWord: "line", Read: stored(f.waypoints)},
		{Name: "tracks", Kind: layer.Lines, RowWord: "line", Read: stored(f.tracks)},
		{Name: "routes", Kind: layer.Lines, RowWord: "line", Read: stored(f.routes)},
	}, nil
}

func stored(features []layer.Feature) func(context.Context, *layer.Scan) error {
	return func(_ context.Context, scan *layer.Scan) error { return scan.YieldAll(features) }
}

type file struct {
	waypoints, tracks, routes []layer.Feature
}

func (f *file) readDefault(_ context.Context, scan *layer.Scan) error {
	features := f.waypoints
	if scan.Want == layer.Lines {
		features = slices.Concat(f.waypoints, f.distinctLines(scan.Description))
	} else if lines := slices.Concat(f.tracks, f.routes); len(features) == 0 {
		features = lines // so that the refusal says what the file has
	} else if len(lines) > 0 {
		scan.Notef("only its waypoints were read as rows, not its tracks and routes (%d)", len(lines))
	}
	return scan.YieldAll(features)
}

func (f *file) read(d *xmldoc.Document, _ xmldoc.Element) error {
	return d.Children(func(e xmldoc.Element) error {
		var list *[]layer.Feature
		feature := layer.Feature{Number: e.Line}
		switch e.Name {
		case "wpt":
			p, err := point(e)
			if err != nil {
				return err
			}
			list, feature.Points = &f.waypoints, []geo.Point{p}
		case "rte":
			list = &f.routes
		case "trk":
			list, feature.Ordered = &f.tracks, true
		default:
			return nil
		}
		err := readFeature(d, &feature)
		*list = append(*list, feature)
		return err
	})
}

// readFeature reads the content of a waypoint, a route or a track. Its name is
// always its first attribute.
func readFeature(d *xmldoc.Document, f *layer.Feature) error {
	f.Add("name", format.Cell{})
	var routePoints []geo.Point
	err := d.Children(func(e xmldoc.Element) (err error) {
		switch e.Name {
		case "name":
			f.Attributes[0].Value.Text, err = d.Text()
		case "extensions":
			err = readExtensions(d, f)
		case "rtept":
			err = appendPoint(&routePoints, e)
		case "trkseg":
			err = readSegment(d, f)
		}
		return err
	})
	f.AddLine(routePoints)
	return err
}

// readExtensions takes the plain values, in which GIS programs save attributes.
func readExtensions(d *xmldoc.Document, f *layer.Feature) error {
	return d.Children(func(e xmldoc.Element) error {
		text, err := d.Text()
		if text != "" && e.Name != "name" {
			f.Add(e.Name, format.Cell{Text: text})
		}
		return err
	})
}

func readSegment(d *xmldoc.Document, f *layer.Feature) error {
	var points []geo.Point
	err := d.Children(func(e xmldoc.Element) error {
		if e.Name != "trkpt" {
			return nil
		}
		return appendPoint(&points, e)
	})
	f.AddLine(points)
	return err
}

func appendPoint(points *[]geo.Point, e xmldoc.Element) error {
	p, err := point(e)
	*points = append(*points, p)
	return err
}

func point(e xmldoc.Element) (geo.Point, error) {
	p, err := layer.ParsePoint(e.Attribute("lat"), e.Attribute("lon"))
	if err != nil {
		return p, e.Errorf("%w; correct it, or export it again as GPX or GeoJSON", err)
	}
	if err := layer.Check(p, geo.System{}); err != nil {
		return p, e.Errorf("%w", err)
	}
	return p, nil
}
