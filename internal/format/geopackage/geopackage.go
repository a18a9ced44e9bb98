// Package geopackage reads the layers of features in an OGC GeoPackage. The
// package sqlite says why no database engine is used.
package geopackage

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/format/sqlite"
	"github.com/truesite/truesite/internal/format/wkb"
)

const cure = "export the layer again, as a GeoPackage or as GeoJSON"

// Layers lists the layers of features in an SQLite file.
func Layers(s *format.Source, o layer.Options) ([]layer.Layer, error) {
	if err := checkJournals(s, o); err != nil {
		return nil, err
	}
	db, err := sqlite.Open(s)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; %s", s.Name, err, cure)
	}
	if !db.Has("gpkg_contents") {
		return nil, fmt.Errorf("%s is an SQLite database, but not a GeoPackage; "+
			"export the layer as a GeoPackage or as GeoJSON", s.Name)
	}
	if !db.Has("gpkg_geometry_columns") {
		return nil, nil
	}
	rows, err := readAll(db, "gpkg_geometry_columns")
	if err != nil {
		return nil, fmt.Errorf("%s: %w; %s", s.Name, err, cure)
	}
	var layers []layer.Layer
	for _, row := range rows {
		t := &features{
			db:       db,
			name:     row["table_name"],
			geometry: row["column_name"],
			system:   row["srs_id"],
		}
		kind := kindOf(row["geometry_type_name"])
		layers = append(layers, layer.Layer{
			Name:    t.name,
			Kind:    kind,
			RowWord: "feature",
			Read:    t.read,
		})
	}
	return layers, nil
}

// checkJournals refuses a file whose latest changes may still be in another.
func checkJournals(s *format.Source, o layer.Options) error {
	for _, ending := range []string{"-wal", "-journal"} {
		journal, err := o.Sibling(filepath.Base(s.Name) + ending)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return err
		}
		head, err := journal.Head(1)
		if err != nil {
			return err
		}
		if len(head) > 0 && head[0] != 0 { // a spent one is empty or zeroed
			return fmt.Errorf("%s may have changes that are still in %s; close it in the program "+
				"that has it open, or open and close it there", s.Name, journal.Name)
		}
	}
	return nil
}

func kindOf(geometryType string) layer.Kind {
	switch strings.TrimPrefix(strings.ToUpper(geometryType), "MULTI") {
	case "POINT":
		return layer.Points
	case "LINESTRING", "CURVE", "CIRCULARSTRING", "COMPOUNDCURVE":
		return layer.Lines
	case "POLYGON", "SURFACE", "CURVEPOLYGON":
		return layer.Polygons
	}
	return layer.Any
}

// readAll returns a table of metadata, as texts by the names of their columns.
func readAll(db *sqlite.Database, name string) (rows []map[string]string, err error) {
	t, err := db.Table(name)
	if err != nil {
		return nil, err
	}
	const most = 1 << 20 // values; some programs list all 10,000 systems that they know
	err = t.Rows(func(_ int64, values []any) error {
		if len(rows)*len(values) > most {
			return fmt.Errorf("%s is past the limit of %d values", name, most)
		}
		row := map[string]string{}
		for i, value := range values {
			row[strings.ToLower(t.Columns[i])] = cell(value).Text
		}
		rows = append(rows, row)
		return nil
	})
	return rows, err
}

func cell(value any) format.Cell {
	switch value := value.(type) {
	case int64:
		return format.Cell{Text: strconv.FormatInt(value, 10), Typed: true}
	case float64:
		return layer.Number(value)
	case string:
		return format.Cell{Text: format.Trim(value)}
	}
	return format.Cell{}
}

// features is a table with a column of geometries.
type features struct {
	db                     *sqlite.Database
	name, geometry, system string
}

func (t *features) read(_ context.Context, scan *layer.Scan) error {
	table, err := t.db.Table(t.name)
	if err != nil {
		return fmt.Errorf("%s: %w; %s", scan.Name, err, cure)
	}
	column := table.Column(t.geometry)
	if column < 0 {
		return fmt.Errorf("%s: its column of geometries, %s, is missing; %s",
			scan.Name, format.Quote(t.geometry), cure)
	}
	if err := t.readSystem(scan.Description); err != nil {
		return fmt.Errorf("%s: %w", scan.Name, err)
	}
	var f layer.Feature
	curved, blobs := 0, 0
	err = table.Rows(func(id int64, row []any) error {
		f.Reset(int(id))
		arcs, err := readGeometry(row[column], &f.Geometry)
		if err != nil {
			return fmt.Errorf("%s, feature %d: %w; %s", scan.Name, id, err, cure)
		}
		if arcs {
			curved++
		}
		for i := 0; scan.WantAttributes && i < len(row); i++ {
			if i == column {
				continue
			}
			if _, isBlob := row[i].([]byte); isBlob {
				blobs++
			}
			f.Add(table.Columns[i], cell(row[i]))
		}
		return scan.Yield(&f)
	})
	if errors.Is(err, sqlite.ErrDamaged) {
		return fmt.Errorf("%s: %w; %s", scan.Name, err, cure)
	}
	if curved > 0 {
		scan.Notef("features with arcs were redrawn with short straight lines (%d)", curved)
	}
	if blobs > 0 {
		scan.Notef("binary values were read as blank (%d)", blobs)
	}
	if scan.WantAttributes && len(table.Computed) > 0 {
		scan.Warnf("the computed columns %s were not read; export the layer again to store them",
			format.QuoteAll(table.Computed))
	}
	return err
}

// readGeometry reads past the header that a GeoPackage puts before well-known binary.
func readGeometry(value any, g *layer.Geometry) (arcs bool, err error) {
	if value == nil {
		return false, nil
	}
	const headerSize, isEmpty, isExtended = 8, 1 << 4, 1 << 5
	envelopeSizes := [...]int{0, 32, 48, 48, 64}
	blob, _ := value.([]byte)
	if len(blob) < headerSize || string(blob[:2]) != "GP" {
		return false, wkb.ErrGarbled
	}
	flags := blob[3]
	envelope := int(flags >> 1 & 7)
	switch {
	case flags&isExtended != 0:
		return false, errors.New("its geometry is in a program's own format")
	case flags&isEmpty != 0:
		return false, nil
	case envelope >= len(envelopeSizes) || len(blob) < headerSize+envelopeSizes[envelope]:
		return false, wkb.ErrGarbled
	}
	return wkb.Read(blob[headerSize+envelopeSizes[envelope]:], g)
}
