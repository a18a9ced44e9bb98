// Package report turns results into what people and programs read: text, JSON,
// CSV, GeoJSON, SVG and HTML. The command and the page share all of it. It knows
// results, and not how they were read or found.
package report

import (
	"encoding/json"
	"io"
)

// A Format is a kind of output, by the name that --format takes.
type Format string

// The formats.
const (
	Text    Format = "text"
	JSON    Format = "json"
	CSV     Format = "csv"
	GeoJSON Format = "geojson"
	HTML    Format = "html"
	SVG     Format = "svg"
)

// WriteJSON writes an indented document.
func WriteJSON(w io.Writer, v any) error {
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	e.SetEscapeHTML(false)
	return e.Encode(v)
}
