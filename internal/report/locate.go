package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/display"
	"github.com/truesite/truesite/internal/report/prose"
	"github.com/truesite/truesite/internal/space"
)

// Located says where each row falls on a line, or joins a network.
type Located struct{ *dataset.Located }

// LocatedFormats lists what [Located.Write] takes.
var LocatedFormats = []Format{Text, JSON, CSV, GeoJSON}

// Write writes the rows in a format.
func (l Located) Write(w io.Writer, format Format) error {
	switch format {
	case JSON:
		return l.writeJSON(w)
	case CSV:
		return l.writeCSV(w)
	case GeoJSON:
		return l.writeGeoJSON(w)
	}
	return l.writeText(w)
}

// joined returns the place that a row counts as, which need not be where it is.
func (l Located) joined(p dataset.Agent) Place {
	return PlaceOf(l.Space, dataset.Location{Place: p.Place})
}

func (l Located) writeText(w io.Writer) error {
	where := "Position"
	if l.Space.Network() != nil {
		where = "Joins at"
	}
	rows := [][]string{{"Name", where, "Offset", ""}}
	for i := range l.Points.Len() {
		p := l.Points.At(i)
		name, place, offset, note := p.Name, placeText(l.Space, l.Axis, p.Location), "", ""
		if name == "" {
			name = "Row " + strconv.Itoa(i+1)
		}
		if p.HasPoint && l.Space.Route() != nil {
			place = l.toThousandth(p.Place.Position())
		}
		if p.HasPoint && (l.Space.Route() != nil || l.Space.Network() != nil) {
			offset = l.toThousandth(p.Offset)
		}
		if p.LeftOut {
			note = "left out"
		}
		rows = append(rows, []string{name, place, offset, note})
	}
	t := prose.NewTerminal(w)
	t.Table("lrrl", rows)
	if route := l.Space.Route(); route != nil {
		t.Line("")
		t.Line("The route is %.3f km long, and starts at %v.", route.Length(), route.At(0))
		t.Line("Only distance along it counts in a decision, not the offset.")
	}
	if network := l.Space.Network(); network != nil {
		t.Line("")
		t.Line("The %s is %s long.", l.Space.Kind(), l.Axis.Readable(axis.Rat(network.Summary().LongestLength)))
		t.Line("Only distance along it counts in a decision, not the offset.")
	}
	if sources := Sources(l.Provenance); sources != nil {
		t.Line("")
		t.Sections(sources...)
	}
	return t.Flush()
}

// toThousandth writes a measured length with three decimals, so that a column lines up.
func (l Located) toThousandth(x truesite.Position) string {
	const thousandth = truesite.Unit / 1000
	n := int64((x + thousandth/2) / thousandth)
	return fmt.Sprintf("%d.%03d %s", n/1000, n%1000, l.Space.Unit())
}

type pointJSON struct {
	Name string `json:"name"`
	Place
	Offset  truesite.Position `json:"offset"`
	LeftOut bool              `json:"left_out,omitempty"`
}

type locatedJSON struct {
	Length json.Number `json:"length,omitempty"`
	axisJSON
	LeftOut int `json:"left_out"`
	provenanceJSON
	Warnings []string `json:"warnings"`
}

// writeJSON streams the points, a line for each, as there may be millions.
func (l Located) writeJSON(to io.Writer) error {
	w := bufio.NewWriter(to)
	fmt.Fprint(w, "{\n  \"points\": [")
	for i := range l.Points.Len() {
		if _, err := w.Write(l.appendPoint(appendSeparator(w.AvailableBuffer(), i), l.Points.At(i))); err != nil {
			return err
		}
	}
	summary := locatedJSON{
		axisJSON:       newAxisJSON(l.Space, l.Axis),
		LeftOut:        l.LeftOut,
		provenanceJSON: newProvenanceJSON(l.Provenance),
		Warnings:       l.Warnings,
	}
	if route := l.Space.Route(); route != nil {
		summary.Length = json.Number(strconv.FormatFloat(route.Length(), 'f', 6, 64))
	}
	if network := l.Space.Network(); network != nil {
		summary.Length = json.Number(network.Summary().LongestLength.String())
	}
	keys, err := json.MarshalIndent(summary, "", "  ")
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "\n  ],%s\n", keys[len("{"):])
	return w.Flush()
}

// appendPoint writes a row on a line by hand: see [appendEntry].
func (l Located) appendPoint(buf []byte, p dataset.Agent) []byte {
	if l.Space.Kind() != space.Line {
		return append(buf, literal(pointJSON{Name: p.Name, Place: l.joined(p), Offset: p.Offset, LeftOut: p.LeftOut})...)
	}
	rest := append([]byte(`, "offset": `), p.Offset.String()...)
	if p.Name == "" {
		rest = append(rest, `, "name": ""`...)
	}
	if p.LeftOut {
		rest = append(rest, `, "left_out": true`...)
	}
	return appendEntry(buf, p.Name, p.Place.Position(), rest)
}

func (l Located) writeCSV(w io.Writer) error {
	headers := placeHeaders(l.joined(l.Points.At(0)))
	rows := [][]string{slices.Concat([]string{"name"}, headers, []string{"offset", "left_out"})}
	for i := range l.Points.Len() {
		p := l.Points.At(i)
		row := append([]string{display.Inert(p.Name)}, l.joined(p).cells(headers, l.Axis.Tick)...)
		rows = append(rows, append(row, p.Offset.String(), strconv.FormatBool(p.LeftOut)))
	}
	return writeTable(w, credited(rows, l.Credits))
}

// writeGeoJSON draws each row, and on a network its link to where it joins.
func (l Located) writeGeoJSON(w io.Writer) error {
	c := newFeatures(l.Space, l.Credits)
	for i := range l.Points.Len() {
		p := l.Points.At(i)
		if !c.row(p.Location, properties{"kind": "point", "name": p.Name}) {
			return errNoCoordinates
		}
		if joined, ok := l.Space.Point(p.Place); ok && p.HasPoint && l.Space.Network() != nil {
			ends := [][2]float64{coordinates(l.Space, p.Point), coordinates(l.Space, joined)}
			link := properties{"kind": "link", "name": p.Name, "offset": p.Offset}
			c.add(geometry{Type: "LineString", Coordinates: ends}, link)
		}
	}
	return c.write(w)
}
