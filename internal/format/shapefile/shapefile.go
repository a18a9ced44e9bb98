// Package shapefile reads ESRI Shapefiles, loose or in a zip archive: the shapes
// of the .shp, found through the .shx, the attributes of the .dbf in the encoding
// of the .cpg, and the coordinate system of the .prj.
package shapefile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/crs"
	"github.com/truesite/truesite/internal/format/layer"
)

// Recognise reports whether a file that starts with head is a .shp or a .shx.
func Recognise(head []byte) bool { return bytes.HasPrefix(head, []byte("\x00\x00\x27\x0a")) }

// Layers returns the layer of a .shp whose other files are found by o.Sibling.
func Layers(shp *format.Source, o layer.Options) ([]layer.Layer, error) {
	base := filepath.Base(shp.Name)
	stem := strings.TrimSuffix(base, filepath.Ext(base))
	if strings.EqualFold(filepath.Ext(base), ".shx") {
		return nil, fmt.Errorf("%s is the index of a Shapefile; name its .shp instead", shp.Name)
	}
	h, err := readHeader(shp)
	if err != nil {
		return nil, err
	}
	s := &set{stem: stem, options: o, loose: true}
	s.open = func(extension string) (*format.Source, error) {
		if extension == ".shp" {
			return shp, nil
		}
		return o.Sibling(stem + extension)
	}
	return []layer.Layer{{Name: stem, Kind: h.kind, RowWord: "record", Read: s.read}}, nil
}

// InArchive reports whether an archive holds a Shapefile.
func InArchive(a *format.Archive) bool { return len(stems(a)) > 0 }

// stems lists the members that end in .shp, without that ending.
func stems(a *format.Archive) (found []string) {
	for _, name := range a.Names() {
		isFinderData := strings.HasPrefix(path.Base(name), "._")
		if extension := path.Ext(name); strings.EqualFold(extension, ".shp") && !isFinderData {
			found = append(found, strings.TrimSuffix(name, extension))
		}
	}
	return found
}

// ArchiveLayers returns a layer for each Shapefile of an archive. It is named
// without its folder, unless that tells it from another.
func ArchiveLayers(a *format.Archive, o layer.Options) ([]layer.Layer, error) {
	namesakes := map[string]int{}
	for _, stem := range stems(a) {
		namesakes[path.Base(stem)]++
	}
	var layers []layer.Layer
	for _, stem := range stems(a) {
		h, err := readMemberHeader(a, stem+".shp")
		if err != nil {
			return nil, err
		}
		s := &set{stem: stem, options: o}
		s.open = func(extension string) (*format.Source, error) {
			if !a.Has(stem + extension) {
				return nil, fs.ErrNotExist
			}
			return a.Source(stem + extension)
		}
		name := path.Base(stem)
		if namesakes[name] > 1 {
			name = stem
		}
		layers = append(layers, layer.Layer{
			Name:    name,
			Kind:    h.kind,
			RowWord: "record",
			Read:    s.read,
		})
	}
	return layers, nil
}

// A set is the files of one Shapefile.
type set struct {
	stem    string
	options layer.Options
	loose   bool
	open    func(extension string) (*format.Source, error)
}

// openAll returns the files that there are, by their extensions.
func (s *set) openAll(d *layer.Description) (map[string]*format.Source, error) {
	files := map[string]*format.Source{}
	for _, extension := range []string{".shp", ".shx", ".dbf", ".prj", ".cpg"} {
		source, err := s.open(extension)
		if errors.Is(err, fs.ErrNotExist) && extension != ".shp" {
			continue
		}
		if err != nil {
			return nil, err
		}
		files[extension] = source
		if s.loose && extension != ".shp" {
			d.Siblings = append(d.Siblings, source)
		}
	}
	return files, nil
}

func (s *set) read(ctx context.Context, scan *layer.Scan) error {
	files, err := s.openAll(scan.Description)
	if err != nil {
		return err
	}
	if files[".dbf"] == nil && (scan.Want == layer.Places || files[".prj"] == nil) {
		return fmt.Errorf("%s is only one file of a Shapefile, and %s.dbf is missing; "+
			"keep the .dbf, .shx "+
			"and .prj with it, or export the layer as GeoJSON or a GeoPackage", scan.Name, s.stem)
	}
	shapes, err := openShapes(ctx, files[".shp"], files[".shx"])
	if err != nil {
		return err
	}
	if err := readSystem(files[".prj"], shapes.header, scan.Description); err != nil {
		return err
	}
	var table *dbf
	if files[".dbf"] == nil {
		scan.Warnf("%s.dbf is missing, so the lines have no names, and deleted ones count", s.stem)
	} else if table, err = openDBF(files[".dbf"], files[".cpg"], s.options.Encoding, scan.Description); err != nil {
		return err
	}
	return readRecords(shapes, table, scan)
}

// readRecords pairs each shape with its row of the table, which may be nil.
func readRecords(shapes *shapes, table *dbf, scan *layer.Scan) error {
	var f layer.Feature
	deleted := 0
	for number := 1; shapes.more() || table != nil && table.more(); number++ {
		if !shapes.more() || table != nil && !table.more() {
			return fmt.Errorf("%s: the .shp and the .dbf differ in length from record %d on; "+
				"they do not belong together, so export the layer again", scan.Name, number)
		}
		f.Reset(number)
		if err := shapes.next(&f); err != nil {
			return err
		}
		if table != nil {
			live, err := table.next(&f, scan.WantAttributes)
			if err != nil {
				return err
			}
			if !live {
				deleted++
				continue
			}
		}
		if err := scan.Yield(&f); err != nil {
			return err
		}
	}
	if deleted > 0 {
		scan.Notef("records that are marked as deleted were passed over (%d)", deleted)
	}
	return nil
}

// readSystem reads the .prj. Without one, the extent of the shapes decides.
func readSystem(prj *format.Source, h header, d *layer.Description) error {
	if prj == nil || prj.Size() == 0 {
		d.GuessSystem("it has no .prj", h.least, h.greatest)
		return nil
	}
	text, err := prj.Head(format.MaxCell)
	if err != nil {
		return err
	}
	if d.Reference, err = crs.FromWKT(strings.ToValidUTF8(string(text), "?")); err != nil {
		return fmt.Errorf("%s: %w", prj.Name, err)
	}
	return nil
}

func damaged(name, problem string, args ...any) error {
	return fmt.Errorf("%s is damaged: %s; export the layer again, as a Shapefile or as GeoJSON",
		name, fmt.Sprintf(problem, args...))
}
