package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"

	"github.com/truesite/truesite"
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
		row := []string{r.Name, "", "", ""}
		if r.Name == "" {
			row[0] = "Row " + strconv.Itoa(i+1)
		}
		if r.Point == nil {
			row[1] = l.Axis.Position(r.Position)
		} else {
			row[1], row[2] = toMetre(r.Position), toMetre(r.Offset)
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

// toMetre writes km with three decimals, so that a column lines up.
func toMetre(km truesite.Position) string {
	metres := (km + truesite.Unit/2000) / (truesite.Unit / 1000)
	return fmt.Sprintf("%d.%03d km", int64(metres/1000), int64(metres%1000))
}

// writeJSON streams the points, a line for each, as there may be millions.
func (l Located) writeJSON(to io.Writer) error {
	w := bufio.NewWriter(to)
	fmt.Fprint(w, "{\n  \"points\": [")
	for i, r := range l.Rows {
		rest := append([]byte(`, "offset": `), r.Offset.String()...)
		if r.Name == "" {
			rest = append(rest, `, "name": ""`...)
		}
		if r.LeftOut {
			rest = append(rest, `, "left_out": true`...)
		}
		_, _ = w.Write(appendEntry(w.AvailableBuffer(), i, r.Name, r.Position, rest)) // Flush reports a failure
	}
	summary := struct {
		Length json.Number `json:"length,omitempty"`
		axisJSON
		LeftOut  int      `json:"left_out"`
		Warnings []string `json:"warnings"`
	}{"", newAxisJSON(l.Axis), l.LeftOut, l.Warnings}
	if l.Route != nil {
		summary.Length = json.Number(strconv.FormatFloat(l.Route.Length(), 'f', 6, 64))
	}
	keys, err := json.MarshalIndent(summary, "", "  ")
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "\n  ],%s\n", keys[len("{"):])
	return w.Flush()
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
