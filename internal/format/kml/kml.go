// Package kml reads the placemarks of KML 2.2 and 2.3, also zipped as KMZ. Each
// folder or document that has placemarks of its own is a layer.
package kml

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/format/xmldoc"
)

// wholeFile is the name of the layer that joins all folders.
const wholeFile = "all"

// Layers reads a text in UTF-8.
func Layers(ctx context.Context, s *format.Source) ([]layer.Layer, error) {
	var r reader
	if err := r.read(ctx, s); err != nil {
		return nil, err
	}
	return r.layers(), nil
}

// InArchive reports whether an archive is KMZ.
func InArchive(a *format.Archive) bool { return slices.ContainsFunc(a.Names(), isKML) }

func isKML(name string) bool { return strings.EqualFold(path.Ext(name), ".kml") }

// ArchiveLayers reads every KML file of an archive, as its first may only link to the others.
func ArchiveLayers(ctx context.Context, a *format.Archive, o layer.Options) ([]layer.Layer, error) {
	r := reader{archive: a}
	for _, name := range a.Names() {
		if !isKML(name) {
			continue
		}
		member, err := a.Source(name)
		if err != nil {
			return nil, err
		}
		text, warning, err := format.Decode(ctx, member, o.Encoding)
		if err != nil {
			return nil, err
		}
		if warning != "" {
			r.warnings = append(r.warnings, warning)
		}
		if err := r.read(ctx, text); err != nil {
			return nil, err
		}
	}
	return r.layers(), nil
}

type folder struct {
	name     string
	kind     layer.Kind
	features []layer.Feature
}

type reader struct {
	archive  *format.Archive // if it is KMZ
	folders  []*folder
	numeric  map[string]bool // the fields that a schema declares as numbers
	links    int             // to other files, which are never fetched
	warnings []string
}

func (r *reader) read(ctx context.Context, s *format.Source) error {
	r.numeric = map[string]bool{}
	return xmldoc.Read(ctx, s, "KML", func(d *xmldoc.Document, _ xmldoc.Element) error {
		return r.folder(d)
	})
}

func (r *reader) folder(d *xmldoc.Document) error {
	f := new(folder)
	r.folders = append(r.folders, f)
	return d.Children(func(e xmldoc.Element) (err error) {
		switch e.Name {
		case "name":
			f.name, err = d.Text()
		case "Document", "Folder":
			err = r.folder(d)
		case "Schema":
			err = r.schema(d)
		case "NetworkLink":
			err = r.link(d)
		case "Placemark":
			feature := layer.Feature{Number: e.Line, ID: e.Attribute("id")}
			err = r.placemark(d, &feature)
			f.kind |= feature.Kind()
			f.features = append(f.features, feature)
		}
		return err
	})
}

func (r *reader) schema(d *xmldoc.Document) error {
	numbers := []string{"int", "uint", "short", "ushort", "float", "double"}
	return d.Children(func(e xmldoc.Element) error {
		kind := strings.TrimPrefix(e.Attribute("type"), "xsd:")
		r.numeric[e.Attribute("name")] = slices.Contains(numbers, kind)
		return nil
	})
}

// link counts a link, unless it leads to a file of the same archive.
func (r *reader) link(d *xmldoc.Document) error {
	return d.Children(func(e xmldoc.Element) error {
		if e.Name != "Link" && e.Name != "Url" {
			return nil
		}
		target, err := d.ChildText("href")
		if r.archive == nil || !r.archive.Has(target) || !isKML(target) {
			r.links++
		}
		return err
	})
}

func (r *reader) layers() []layer.Layer {
	folders := slices.DeleteFunc(r.folders, func(f *folder) bool { return len(f.features) == 0 })
	var layers []layer.Layer
	namesakes := map[string]int{}
	if len(folders) != 1 {
		layers = append(layers, r.layer(wholeFile, folders...))
		layers[0].OnlyByName = true
		namesakes[wholeFile]++
	}
	for _, f := range folders {
		name := cmp.Or(f.name, "unnamed")
		if namesakes[name]++; namesakes[name] > 1 {
			name = fmt.Sprint(name, " ", namesakes[name])
		}
		layers = append(layers, r.layer(name, f))
	}
	return layers
}

func (r *reader) layer(name string, folders ...*folder) layer.Layer {
	l := layer.Layer{Name: name, RowWord: "line"}
	for _, f := range folders {
		l.Kind |= f.kind
	}
	l.Read = func(_ context.Context, scan *layer.Scan) error {
		if r.links > 0 && len(folders) == 0 {
			return fmt.Errorf("%s only links to a map elsewhere; "+
				"export that with its data, not as a network link", scan.Name)
		}
		if r.links > 0 {
			scan.Warnf("links to other files were not followed (%d)", r.links)
		}
		scan.Warnings = append(scan.Warnings, r.warnings...)
		for _, f := range folders {
			if err := scan.YieldAll(f.features); err != nil {
				return err
			}
		}
		return nil
	}
	return l
}
