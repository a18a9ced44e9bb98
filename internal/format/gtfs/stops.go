package gtfs

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
)

// The values of location_type.
const (
	platform, station              = "0", "1"
	entrance, node, boardingArea   = "2", "3", "4"
	typeColumn, parentColumn       = "location_type", "parent_station"
	idColumn, latColumn, lonColumn = "stop_id", "stop_lat", "stop_lon"
)

// Stops returns a stops.txt with one row for each stop, and with a warning that
// counts the others. Any other table is returned as it is.
func Stops(ctx context.Context, t *format.Table) (*format.Table, error) {
	stops, _ := findHeader(t, idColumn, typeColumn) // whoever reads the table meets its error
	if stops == nil {
		return t, nil
	}
	others, summary, err := stops.notStops(ctx)
	if err != nil || len(others) == 0 {
		return t, err
	}
	filtered := *t
	filtered.Warnings = append(slices.Clone(t.Warnings), t.Name+": "+summary)
	filtered.Open = format.Stream(func() func() (format.Record, error) {
		cursor := t.Cursor()
		return func() (format.Record, error) {
			for cursor.Next() {
				if row := cursor.Record(); !others[row.Line] {
					return row.Clone(), nil
				}
			}
			if err := cursor.Err(); err != nil {
				return format.Record{}, err
			}
			return format.Record{}, io.EOF
		}
	})
	return &filtered, nil
}

// notStops finds the lines of entrances, nodes and boarding areas, and those of
// platforms whose station is listed: it is one place, however many it has.
func (t *table) notStops(ctx context.Context) (lines map[int]bool, summary string, err error) {
	id, kind, parent := t.column(idColumn), t.column(typeColumn), t.column(parentColumn)
	lines = map[int]bool{}
	stations, parents := map[string]bool{}, map[int]string{}
	err = t.each(ctx, func(row format.Record) error {
		switch wholeNumber(row.Cell(kind)) {
		case "", platform:
			if name := wholeNumber(row.Cell(parent)); name != "" {
				parents[row.Line] = strings.Clone(name)
			}
		case station:
			stations[strings.Clone(wholeNumber(row.Cell(id)))] = true
		case entrance, node, boardingArea:
			lines[row.Line] = true
		}
		return nil
	})
	var counts []string
	parts := len(lines)
	if parts > 0 {
		counts = append(counts, fmt.Sprintf("entrances, nodes and boarding areas "+
			"(location_type 2 to 4) "+
			"are not stops, and were passed over (%d)", parts))
	}
	for line, name := range parents {
		if stations[name] {
			lines[line] = true
		}
	}
	if platforms := len(lines) - parts; platforms > 0 {
		counts = append(counts, fmt.Sprintf("a station stands for its platforms (%d)", platforms))
	}
	return lines, strings.Join(counts, "; "), err
}

func (f feed) readStops(ctx context.Context, scan *layer.Scan) error {
	t, err := f.table(ctx, "stops.txt", scan.Description, latColumn, lonColumn)
	if err != nil {
		return err
	}
	others, summary, err := t.notStops(ctx)
	if err != nil {
		return err
	}
	if summary != "" {
		scan.Notef("%s", summary)
	}
	header, lat, lon := t.header.Texts(), t.column(latColumn), t.column(lonColumn)
	var feature layer.Feature
	return t.each(ctx, func(row format.Record) error {
		if others[row.Line] {
			return nil
		}
		if row.Width() > len(header) {
			return t.Errorf(row.Line, "the row has more cells than the header; correct it")
		}
		p, err := layer.ParsePoint(row.Cell(lat).Text, row.Cell(lon).Text)
		if err != nil {
			return t.Errorf(row.Line, "%w; correct the row", err)
		}
		row = row.Clone()
		feature.Reset(row.Line)
		feature.Points = append(feature.Points, p)
		for i, name := range header {
			if i != lat && i != lon {
				feature.Add(name, row.Cell(i))
			}
		}
		return scan.Yield(&feature)
	})
}
