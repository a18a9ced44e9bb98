package registry

import (
	"context"
	"fmt"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/geojson"
	"github.com/truesite/truesite/internal/format/geopackage"
	"github.com/truesite/truesite/internal/format/gpx"
	"github.com/truesite/truesite/internal/format/gtfs"
	"github.com/truesite/truesite/internal/format/jsondoc"
	"github.com/truesite/truesite/internal/format/kml"
	"github.com/truesite/truesite/internal/format/osm"
	"github.com/truesite/truesite/internal/format/shapefile"
	"github.com/truesite/truesite/internal/format/sqlite"
	"github.com/truesite/truesite/internal/format/xlsx"
	"github.com/truesite/truesite/internal/format/xmldoc"
)

// In each list, the first format that recognises a file opens it.

var binaryFormats = []entry{
	{
		name:      "OpenStreetMap PBF",
		recognise: byHead(osm.RecognisePBF),
		open: func(_ context.Context, c *candidate) error {
			return c.setMap(osm.PBF(c.source, c.options))
		},
	},
	{
		name:      "Shapefile",
		recognise: byHead(shapefile.Recognise),
		open: func(_ context.Context, c *candidate) error {
			return c.setMap(shapefile.Layers(c.source, c.options))
		},
	},
	{
		name:      "GeoPackage",
		recognise: byHead(sqlite.Recognise),
		open: func(_ context.Context, c *candidate) error {
			return c.setMap(geopackage.Layers(c.source, c.options))
		},
	},
}

var archiveFormats = []entry{
	{
		name:      "XLSX",
		recognise: byMembers(xlsx.Recognise),
		open: func(_ context.Context, c *candidate) error {
			c.Workbook = c.archive
			return nil
		},
	},
	{
		name:      "Shapefile",
		recognise: byMembers(shapefile.InArchive),
		open: func(_ context.Context, c *candidate) error {
			return c.setMap(shapefile.ArchiveLayers(c.archive, c.options))
		},
	},
	{
		name:      "GTFS",
		recognise: byMembers(gtfs.InArchive),
		open: func(_ context.Context, c *candidate) error {
			return c.setMap(gtfs.ArchiveLayers(c.archive, c.options), nil)
		},
	},
	{
		name:      "KMZ",
		recognise: byMembers(kml.InArchive),
		open: func(ctx context.Context, c *candidate) error {
			return c.setMap(kml.ArchiveLayers(ctx, c.archive, c.options))
		},
	},
}

var textFormats = []entry{
	{
		name:      "JSON",
		recognise: byHead(jsondoc.Recognise),
		open:      openJSON,
	},
	{
		name:      "GPX",
		recognise: byRoot("gpx"),
		open: func(ctx context.Context, c *candidate) error {
			return c.setMap(gpx.Layers(ctx, c.source, c.options))
		},
	},
	{
		name:      "KML",
		recognise: byRoot("kml"),
		open: func(ctx context.Context, c *candidate) error {
			return c.setMap(kml.Layers(ctx, c.source))
		},
	},
	{
		name:      "OpenStreetMap XML",
		recognise: byRoot("osm"),
		open: func(_ context.Context, c *candidate) error {
			return c.setMap(osm.XML(c.source, c.options))
		},
	},
	{
		name:      "XML",
		recognise: byHead(xmldoc.Recognise),
		open: func(_ context.Context, c *candidate) error {
			return fmt.Errorf("%s is XML or HTML, but not GPX, KML or OpenStreetMap data; "+
				"export it again as GPX or GeoJSON, or %s", c.Name, asTable)
		},
	},
	{
		name:      "GTFS",
		recognise: byHead(gtfs.IsShapes),
		open: func(_ context.Context, c *candidate) error {
			c.Text = c.source
			return c.setMap(gtfs.Shapes(c.source), nil)
		},
	},
	{
		name:      "text",
		recognise: func(*candidate) bool { return true },
		open: func(_ context.Context, c *candidate) error {
			c.Text = c.source
			return nil
		},
	},
}

func byHead(recognise func(head []byte) bool) func(*candidate) bool {
	return func(c *candidate) bool { return recognise(c.head) }
}

func byMembers(recognise func(*format.Archive) bool) func(*candidate) bool {
	return func(c *candidate) bool { return recognise(c.archive) }
}

func byRoot(name string) func(*candidate) bool {
	return func(c *candidate) bool { return xmldoc.Root(c.head) == name }
}

// openJSON tells GeoJSON from an instance, which takes more than their first bytes.
func openJSON(_ context.Context, c *candidate) error {
	documents, err := jsondoc.ParseAll(c.source)
	if err != nil {
		return err
	}
	if geojson.Recognise(documents[0]) {
		c.Format = "GeoJSON"
		return c.setMap(geojson.Layers(documents), nil)
	}
	if len(documents) > 1 {
		return documents[1].Errorf("this is not valid JSON: %s follows the end; "+
			"put the values in one list", format.Quote(documents[1].Text))
	}
	c.JSON = &documents[0]
	return nil
}
