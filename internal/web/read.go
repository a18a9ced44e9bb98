package web

import (
	"context"
	"fmt"
	"net/http"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/example"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/web/basemap"
	"github.com/truesite/truesite/internal/web/draft"
)

func getCatalog(*http.Request) (any, error) {
	type item struct {
		Name    string            `json:"name"`
		Summary string            `json:"summary"`
		Takes   catalog.Parameter `json:"takes,omitempty"`
		General bool              `json:"general,omitempty"` // whether it runs outside the paper's model
	}
	var examples, mechanisms []item
	for _, name := range example.Names {
		examples = append(examples, item{Name: name, Summary: example.Description(name)})
	}
	for _, e := range catalog.Entries {
		if e.Base == "" {
			mechanisms = append(mechanisms,
				item{Name: e.Name, Summary: e.Summary, Takes: e.Takes, General: e.General != nil})
		}
	}
	defaults := map[string]string{"sum": catalog.Default(truesite.Sum), "max": catalog.Default(truesite.Max)}
	return map[string]any{"examples": examples, "mechanisms": mechanisms, "defaults": defaults}, nil
}

// load reads a problem within the page's limits.
func load(ctx context.Context, o input.Options) (*dataset.Dataset, error) {
	o.KeepRows, o.Limits = true, limits
	d, err := input.Read(ctx, o)
	if err == nil && len(d.Facilities) > draft.MaxFacilities {
		return nil, fmt.Errorf("%d facilities are past the page's limit of %d; use the command",
			len(d.Facilities), draft.MaxFacilities)
	}
	return d, err
}

// read returns the sheet of a problem, and keeps nothing.
func read(ctx context.Context, o input.Options) (any, error) {
	data, err := load(ctx, o)
	if err != nil {
		return nil, err
	}
	unedited, err := draft.New(ctx, data, nil)
	if err != nil {
		return nil, err
	}
	return newSheet(unedited, data).withRoute(data), nil
}

func getExample(r *http.Request) (any, error) {
	data, err := example.Open(r.PathValue("name"))
	if err != nil {
		return nil, err
	}
	return read(r.Context(), input.Options{Agents: format.Bytes("example", data)})
}

func postRead(r *http.Request) (any, error) {
	u, err := readUpload(r)
	if err != nil {
		return nil, err
	}
	defer u.close()
	return read(r.Context(), u.Options)
}

// postOpen reads a problem and keeps it, so that queries need only its id.
func (s *server) postOpen(r *http.Request) (any, error) {
	u, err := readUpload(r)
	if err != nil {
		return nil, err
	}
	defer u.close()
	ctx, p := r.Context(), &problem{network: u.network()}
	if p.data, err = load(ctx, u.Options); err != nil {
		return nil, err
	}
	if p.roads, err = basemap.Cut(ctx, p.data.Space); err != nil {
		return nil, err
	}
	unedited, err := draft.New(ctx, p.data, nil)
	if err != nil {
		return nil, err
	}
	id, err := s.opened.add(p, p.size(u.bytes))
	if err != nil {
		return nil, err
	}
	return compact{map[string]any{
		"problem": id,
		"sheet":   newSheet(unedited, p.data),
		"map":     newGround(p),
	}}, nil
}

// A ground is the part of the map that no edit changes.
type ground struct {
	Planar  bool        `json:"planar"`
	Unit    string      `json:"unit"`    // of the scale bar
	Movable bool        `json:"movable"` // whether a point says where a row is
	Roads   [][]float64 `json:"roads"`
	Credits []string    `json:"credits"`
}

// newGround returns nil if there is nothing to draw a map from.
func newGround(p *problem) *ground {
	d := p.data
	system, movable := d.Space.System()
	rowsHavePoints := d.Agent(0).HasPoint && d.Sites[0].HasPoint // as they may beside a table
	if !movable && !rowsHavePoints {
		return nil
	}
	return &ground{
		Planar:  system.Planar,
		Unit:    system.LengthUnit(),
		Movable: movable,
		Roads:   append([][]float64{}, p.roads.Stretches...),
		Credits: append([]string{}, d.Credits...),
	}
}
