package input

import (
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/gtfs"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/format/registry"
	"github.com/truesite/truesite/internal/format/text"
	"github.com/truesite/truesite/internal/format/xlsx"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/input/sheet"
)

// An opener turns sources into sheets and layers.
type opener struct {
	*settings
	journal *journal.Journal
}

// A request says which table of a file is wanted.
type request struct {
	source       *format.Source
	naming       sheet.Naming
	sheet, layer string
}

// file recognises the format of a source.
func (o opener) file(ctx context.Context, r request) (*registry.File, error) {
	kind := r.naming.Kind
	options := layer.Options{
		Layer:     r.layer,
		LayerFlag: kind.LayerFlag,
		Travel:    o.Travel,
		Encoding:  o.encoding,
		Limits:    format.Limits{Unpacked: o.Limits.Unpacked},
		Progress:  o.progress(kind.Title),
	}
	if r.source.Path == "" {
		options.Sibling = o.companion
	}
	f, err := registry.Open(ctx, r.source, options)
	if err != nil {
		return nil, err
	}
	o.journal.Warn(f.Warnings...)
	switch {
	case f.Workbook == nil && r.sheet != "":
		return nil, fmt.Errorf("%s is not a workbook, so it has no sheet %s; leave that flag out",
			f.Name, format.Quote(r.sheet))
	case f.Map == nil && r.layer != "" && (f.Workbook == nil || kind.LayerFlag != kind.SheetFlag):
		return nil, fmt.Errorf("%s is not a map, so it has no layer %s; leave %s out",
			f.Name, format.Quote(r.layer), kind.LayerFlag)
	}
	return f, nil
}

// companion finds another part of a Shapefile that is not on disk.
func (o opener) companion(name string) (*format.Source, error) {
	for _, s := range o.Companions {
		if strings.EqualFold(filepath.Base(s.Name), name) {
			return s, nil
		}
	}
	return nil, fs.ErrNotExist
}

// noteLayer passes on what the reader of a layer has to say.
func (o opener) noteLayer(d *layer.Description) {
	o.journal.Warn(d.Warnings...)
	o.journal.Credit(d.Credit)
	for _, s := range d.Siblings {
		if o.OnCompanion != nil && s.Path != "" {
			o.OnCompanion(s)
		}
	}
}

// rows returns the table of a text or a workbook.
func (o opener) rows(ctx context.Context, f *registry.File, r request) (*format.Table, error) {
	if f.Workbook == nil {
		options := text.Options{Known: r.naming.Known, DecimalComma: o.values.Mark == ','}
		return gtfs.Stops(ctx, text.Read(f.Text, options))
	}
	book, err := xlsx.Open(f.Workbook, format.Limits{Unpacked: o.Limits.Unpacked})
	if err != nil {
		return nil, err
	}
	return book.Choose(ctx, xlsx.Choice{
		Sheet:  r.sheet,
		Flag:   r.naming.Kind.SheetFlag,
		Noun:   r.naming.Kind.Noun,
		Known:  r.naming.Known,
		IsUnit: sheet.IsUnit,
	})
}

// places returns the sheet of agents or sites in a file that is no instance file.
func (f *files) places(ctx context.Context, file *registry.File, r request) (*sheet.Sheet, error) {
	switch {
	case file.JSON != nil:
		return f.entries(*file.JSON, r)
	case file.Map != nil:
		geometry, err := file.Map.Places(ctx)
		if err != nil {
			return nil, err
		}
		f.noteLayer(&geometry.Description)
		return f.sheetOf(geometry.Table, file.Format, r, geometry)
	}
	rows, err := f.rows(ctx, file, r)
	if err != nil {
		return nil, err
	}
	return f.sheetOf(rows, file.Format, r, nil)
}

// sheetOf gives roles to the columns of a table of places, which may come from a map.
func (o opener) sheetOf(
	rows *format.Table, formatName string, r request, geometry *layer.PlaceTable,
) (*sheet.Sheet, error) {
	s, err := sheet.New(rows, formatName, r.naming, o.sheetOptions(r.naming.Kind))
	if err != nil {
		return nil, err
	}
	s.Geometry = geometry
	return s, s.Assign(o.journal)
}
