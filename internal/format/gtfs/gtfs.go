// Package gtfs reads the stops and the shapes of a GTFS feed, from its zip
// archive or from a loose stops.txt or shapes.txt.
package gtfs

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/format/text"
)

// member finds a file of the feed, which is often zipped with its folder.
func member(a *format.Archive, name string) string {
	for _, m := range a.Names() {
		if strings.EqualFold(path.Base(m), name) {
			return m
		}
	}
	return ""
}

// InArchive reports whether an archive is a feed.
func InArchive(a *format.Archive) bool {
	return member(a, "stops.txt") != "" || member(a, "shapes.txt") != ""
}

// A feed is an archive of tables.
type feed struct {
	archive  *format.Archive
	encoding format.Encoding
}

// ArchiveLayers returns the layers "stops" and "shapes", as far as a feed has them.
func ArchiveLayers(a *format.Archive, o layer.Options) []layer.Layer {
	f := feed{archive: a, encoding: o.Encoding}
	var layers []layer.Layer
	if member(a, "stops.txt") != "" {
		layers = append(layers, layer.Layer{
			Name:    "stops",
			Kind:    layer.Points,
			RowWord: "line",
			Read:    f.readStops,
		})
	}
	if member(a, "shapes.txt") != "" {
		layers = append(layers, layer.Layer{
			Name:    "shapes",
			Kind:    layer.Lines,
			RowWord: "line",
			Read:    f.readShapes,
		})
	}
	return layers
}

// table opens a file of the feed that must have the given columns.
func (f feed) table(ctx context.Context, name string, d *layer.Description,
	columns ...string) (*table, error) {
	source, err := f.archive.Source(member(f.archive, name))
	if err != nil {
		return nil, err
	}
	source, warning, err := format.Decode(ctx, source, f.encoding)
	if err != nil {
		return nil, err
	}
	if warning != "" {
		d.Warnings = append(d.Warnings, warning)
	}
	return readTable(source, columns...)
}

// A table is one whose header has been found.
type table struct {
	*format.Table
	header format.Record
}

// titleRows is how far down a header is looked for.
const titleRows = 100

// readTable finds the header with the given columns, in a text in UTF-8.
func readTable(s *format.Source, columns ...string) (*table, error) {
	known := func(row []string) int {
		if hasAll(row, columns) {
			return len(columns)
		}
		return 0
	}
	t, err := findHeader(text.Read(s, text.Options{Known: known}), columns...)
	if t == nil && err == nil {
		err = fmt.Errorf("%s lacks one of the columns %s; download the feed again",
			s.Name, strings.Join(columns, ", "))
	}
	return t, err
}

// findHeader returns nil if no row has the columns.
func findHeader(t *format.Table, columns ...string) (*table, error) {
	top, err := t.Top(titleRows)
	for _, row := range top {
		if hasAll(row.Texts(), columns) {
			return &table{Table: t, header: row}, nil
		}
	}
	return nil, err
}

func hasAll(header, columns []string) bool {
	return !slices.ContainsFunc(columns, func(name string) bool { return index(header, name) < 0 })
}

func index(header []string, name string) int {
	return slices.IndexFunc(header, func(h string) bool { return format.Fold(h) == name })
}

// column returns the index of a column, or -1, in which every cell is blank.
func (t *table) column(name string) int { return index(t.header.Texts(), name) }

// each visits the rows under the header. Their texts are reused.
func (t *table) each(ctx context.Context, visit func(format.Record) error) error {
	header := t.header.Texts()
	cursor := t.Cursor()
	for ctx.Err() == nil && cursor.Next() {
		row := cursor.Record()
		repeatsHeader := row.Cell(0).Text == header[0] && slices.Equal(row.Texts(), header)
		if row.Line <= t.header.Line || row.Width() == 0 || repeatsHeader {
			continue
		}
		if err := visit(row); err != nil {
			return err
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return cursor.Err()
}

// wholeNumber drops the ".0" with which a data frame saves one.
func wholeNumber(c format.Cell) string { return strings.TrimSuffix(c.Text, ".0") }
