package registry

import (
	"context"
	"fmt"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/geojson"
	"github.com/truesite/truesite/internal/format/gpx"
	"github.com/truesite/truesite/internal/format/jsondoc"
	"github.com/truesite/truesite/internal/format/xmldoc"
)

// In each list, the first format that recognises a file opens it.

var binaryFormats = []entry{}

var archiveFormats = []entry{
	{
		name:      "XLSX",
		recognise: func(c *candidate) bool { return true },
		open: func(_ context.Context, c *candidate) error {
			c.Workbook = c.archive
			return nil
		},
	},
}

var textFormats = []entry{
	{
		name:      "JSON",
		recognise: func(c *candidate) bool { return jsondoc.Recognise(c.head) },
		open:      openJSON,
	},
	{
		name:      "GPX",
		recognise: hasRoot("gpx"),
		open: func(ctx context.Context, c *candidate) error {
			return c.setMap(gpx.Layers(ctx, c.source, c.options))
		},
	},
	{
		name:      "XML",
		recognise: func(c *candidate) bool { return xmldoc.Recognise(c.head) },
		open: func(_ context.Context, c *candidate) error {
			return fmt.Errorf("%s is XML or HTML, but not GPX, KML or OpenStreetMap data; "+
				"export it again as GPX or GeoJSON, or %s", c.Name, asTable)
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

func hasRoot(name string) func(*candidate) bool {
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
