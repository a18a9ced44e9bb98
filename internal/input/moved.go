package input

import (
	"context"
	"io"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/jsondoc"
	"github.com/truesite/truesite/internal/route"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/value"
)

// These now live in the packages dataset and format.
type (
	Dataset     = dataset.Dataset
	Row         = dataset.Row
	Place       = dataset.Place
	Located     = dataset.Located
	Fingerprint = dataset.Fingerprint
	Source      = format.Source
)

// Anonymous now lives in package dataset.
func Anonymous(warning string) string { return dataset.Anonymous(warning) }

// Load is Read without a context.
func Load(o Options) (*Dataset, error) { return Read(context.Background(), o) }

// Bytes now lives in package format.
func Bytes(name string, data []byte) *Source { return format.Bytes(name, data) }

// Open now lives in package format.
func Open(path string, stdin io.Reader) (*Source, error) { return format.Open(path, stdin) }

// DecodeJSON is now jsondoc.Unmarshal.
func DecodeJSON(s *Source, into any) error { return jsondoc.Unmarshal(context.Background(), s, into) }

// DefaultNames now lives in package value.
func DefaultNames(n int) []string { return value.DefaultNames(n) }

// keepRows fills in the fields that only a line has.
func (a *assembly) keepRows() {
	d := a.data
	if d.Space.Kind() != space.Line {
		return
	}
	d.SitePoints = map[truesite.Site]route.Point{}
	for i, s := range d.Setting().LineSites() {
		if d.Sites[i].HasPoint {
			d.SitePoints[s] = route.FromGeo(d.Sites[i].Point)
		}
	}
	if a.KeepRows {
		d.Rows = rowsOf(d.Len(), d.Agent)
	}
}

func rowsOf(n int, agent func(int) dataset.Agent) []Row {
	rows := make([]Row, n)
	for i := range rows {
		a := agent(i)
		rows[i] = Row{
			Name:  a.Name,
			Place: Place{Position: a.Place.Position(), Offset: a.Offset, LeftOut: a.LeftOut},
		}
		if a.HasPoint {
			rows[i].Point = new(route.FromGeo(a.Point))
		}
	}
	return rows
}

func globeRoute(s *space.Space) *route.Line {
	if system, _ := s.System(); system.Planar {
		return nil
	}
	return s.Route()
}
