package report

import (
	"encoding/json"
	"io"
	"strconv"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/input"
)

// Located says where each row falls on the line.
type Located struct{ *input.Located }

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

func (l Located) writeText(w io.Writer) error {
	rows := [][]string{{"Name", "Position", "Offset", ""}}
	for i, r := range l.Rows {
		row := []string{r.Name, l.Axis.Position(r.Position), "", ""}
		if r.Name == "" {
			row[0] = "Row " + strconv.Itoa(i+1)
		}
		if r.Point != nil { // to the metre, so that the columns line up
			row[1], row[2] = axis.Rat(r.Position).FloatString(3)+" km", axis.Rat(r.Offset).FloatString(3)+" km"
		}
		if r.LeftOut {
			row[3] = "left out"
		}
		rows = append(rows, row)
	}
	t := newTerminal(w)
	t.table("lrrl", rows)
	if l.Route != nil {
		t.line("")
		t.line("The route is %.3f km long, and starts at %v.", l.Route.Length(), l.Route.At(0))
		t.line("Only distance along it counts in a decision, not the offset.")
	}
	return t.Flush()
}

func (l Located) writeJSON(w io.Writer) error {
	type point struct {
		Name     string            `json:"name"`
		Position truesite.Position `json:"position"`
		Offset   truesite.Position `json:"offset"`
		LeftOut  bool              `json:"left_out,omitempty"`
	}
	out := struct {
		Points []point     `json:"points"`
		Length json.Number `json:"length,omitempty"`
		axisJSON
		LeftOut  int      `json:"left_out"`
		Warnings []string `json:"warnings"`
	}{axisJSON: newAxisJSON(l.Axis), LeftOut: l.LeftOut, Warnings: l.Warnings}
	for _, r := range l.Rows {
		out.Points = append(out.Points, point{r.Name, r.Position, r.Offset, r.LeftOut})
	}
	if l.Route != nil {
		out.Length = json.Number(strconv.FormatFloat(l.Route.Length(), 'f', 6, 64))
	}
	return WriteJSON(w, out)
}

func (l Located) writeCSV(w io.Writer) error {
	rows := [][]string{{"name", "position", "offset", "left_out"}}
	for _, r := range l.Rows {
		rows = append(rows, []string{inert(r.Name), l.Axis.Tick(r.Position), r.Offset.String(), strconv.FormatBool(r.LeftOut)})
	}
	return writeTable(w, rows)
}

func (l Located) writeGeoJSON(w io.Writer) error {
	if l.Route == nil {
		return errNoRoute
	}
	c := newFeatures(l.Route)
	for _, r := range l.Rows {
		c.row(l.Route, r.Place, properties{"kind": "point", "name": r.Name})
	}
	return json.NewEncoder(w).Encode(c)
}
