// Package registry recognises the format of a file by its content, and opens it.
// A new format is one package, and one entry in formats.go.
package registry

import (
	"context"
	"fmt"
	"path"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/jsondoc"
	"github.com/truesite/truesite/internal/format/layer"
)

// A File is an opened source. It is valid until the source is closed.
type File struct {
	Name     string
	Format   string   // for people, such as "GeoPackage"
	Warnings []string // about its encoding

	// One of these is set. A GTFS shapes.txt is both a text and a map.
	Text     *format.Source  // a delimited text, as UTF-8
	Workbook *format.Archive // an XLSX workbook
	JSON     *jsondoc.Node   // JSON that is not a map: an instance, or a list
	Map      *layer.Map
}

// headSize is how much of a file is looked at to recognise it.
const headSize = 16 << 10

// A candidate is a source, as far as it has been unwrapped.
type candidate struct {
	*File
	source  *format.Source
	head    []byte
	archive *format.Archive
	options layer.Options
}

// An entry is one format.
type entry struct {
	name      string
	recognise func(*candidate) bool
	open      func(context.Context, *candidate) error
}

// Open recognises a source, and reads enough of it to say what it holds.
func Open(ctx context.Context, s *format.Source, o layer.Options) (*File, error) {
	if o.Sibling == nil {
		o.Sibling = besideOnDisk(s)
	}
	c := &candidate{File: &File{Name: s.Name}, source: s, options: o}
	e, err := c.identify(ctx)
	if err != nil {
		return nil, err
	}
	c.Format = e.name
	if err := e.open(ctx, c); err != nil {
		return nil, err
	}
	return c.File, nil
}

// identify unwraps an archive or decodes a text, and finds its format.
func (c *candidate) identify(ctx context.Context) (_ *entry, err error) {
	if c.head, err = c.source.Head(headSize); err != nil {
		return nil, err
	}
	if e := c.match(binaryFormats); e != nil {
		return e, nil
	}
	if format.IsArchive(c.head) {
		if c.archive, err = format.OpenArchive(c.source, c.options.Limits); err != nil {
			return nil, err
		}
		if e := c.match(archiveFormats); e != nil {
			return e, nil
		}
		return nil, fmt.Errorf("%s is an archive, but not an XLSX workbook, a Shapefile, KMZ "+
			"or GTFS; "+
			"unpack it, or save the table as CSV or XLSX", c.Name)
	}
	if err := c.refuseUnreadable(); err != nil {
		return nil, err
	}
	text, warning, err := format.Decode(ctx, c.source, c.options.Encoding)
	if err != nil {
		return nil, err
	}
	if warning != "" {
		c.Warnings = append(c.Warnings, warning)
	}
	c.source = text
	if c.head, err = text.Head(headSize); err != nil {
		return nil, err
	}
	return c.match(textFormats), nil // the last of them takes any text
}

func (c *candidate) match(entries []entry) *entry {
	for i, e := range entries {
		if e.recognise(c) {
			return &entries[i]
		}
	}
	return nil
}

func (c *candidate) extension() string { return strings.ToLower(path.Ext(c.Name)) }

// setMap completes a file of layers. It takes the results of a format's reader.
func (c *candidate) setMap(layers []layer.Layer, err error) error {
	c.Map = &layer.Map{Name: c.Name, Layers: layers, Options: c.options}
	return err
}

// AsMap returns the layers of a file that is given for its lines, or else says
// why it has none.
func (f *File) AsMap() (*layer.Map, error) {
	switch {
	case f.Map != nil:
		return f.Map, nil
	case f.Workbook != nil:
		return nil, fmt.Errorf("%s is an archive or a workbook; "+
			"give %s, or a GTFS feed or its shapes.txt",
			f.Name, mapFormats)
	case f.JSON != nil:
		return nil, fmt.Errorf("%s: there is no line in it; "+
			"a route is a LineString, a MultiLineString, a track or a shape", f.Name)
	}
	return nil, fmt.Errorf("%s is not a route; give %s, or a GTFS shapes.txt with the columns "+
		"shape_id, shape_pt_sequence, shape_pt_lat, shape_pt_lon", f.Name, mapFormats)
}
