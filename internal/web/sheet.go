package web

import (
	"context"
	"slices"
	"strconv"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/picture"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/web/draft"
	"github.com/truesite/truesite/internal/web/replay"
)

// A sheet is a problem for the page to show and edit. Its exact numbers are strings,
// since a script would round them.
type sheet struct {
	Description string       `json:"description"`
	Facilities  []string     `json:"facilities"`
	Colours     []string     `json:"colours"` // of each facility
	Built       []int        `json:"built"`   // the site of each facility, or -1
	Cost        string       `json:"cost"`
	Space       space.Kind   `json:"space"`
	Outside     string       `json:"outside"` // why it is not in the paper's model, or ""
	Axis        axis.Kind    `json:"axis"`
	Unit        string       `json:"unit"`
	Anchor      *row         `json:"anchor"`
	Sites       []row        `json:"sites"`
	Agents      []row        `json:"agents"`
	Route       [][2]float64 `json:"route"`
	Warnings    []string     `json:"warnings"`

	FitsInstance bool                `json:"fits_instance"`
	Headers      map[string][]string `json:"headers"` // by table, for picking columns
}

type row struct {
	Name     string        `json:"name"`
	Position string        `json:"position"` // empty off a line
	Label    string        `json:"label"`    // the place as people write it
	Amount   string        `json:"amount"`   // the weight, or the capacity
	Need     truesite.Need `json:"need"`     // in the paper's model

	Needs   []int       `json:"needs,omitempty"` // or those that a site suits; absent for all
	Point   *[2]float64 `json:"point,omitempty"`
	Joins   *[2]float64 `json:"joins,omitempty"` // the route or the network, if not at Point
	LeftOut bool        `json:"left_out,omitempty"`
}

// newSheet describes a draft, whose dataset is data.
func newSheet(d *draft.Draft, data *dataset.Dataset) *sheet {
	s := &sheet{
		Description:  data.Description,
		Facilities:   d.Facilities,
		Cost:         d.CostModel.String(),
		Space:        d.Space.Kind(),
		Outside:      data.Outside,
		Axis:         data.Axis.Kind,
		Unit:         data.Axis.Unit,
		Warnings:     append(append([]string{}, data.Warnings...), d.Notes...),
		FitsInstance: replay.FitsInstance(data),
		Headers:      map[string][]string{"agents": data.Headers, "sites": data.SiteHeaders},
	}
	for f := range d.Facilities {
		s.Colours, s.Built = append(s.Colours, picture.Colour(f)), append(s.Built, d.BuiltAt(f))
	}
	if d.Anchor != nil {
		s.Anchor = new(newRow(d, "", dataset.Location{Place: space.AtPosition(*d.Anchor)}, "0", 0))
	}
	for _, site := range d.Sites {
		s.Sites = append(s.Sites, newRow(d, site.Name, site.Location, strconv.Itoa(site.Capacity), site.For))
	}
	for i, a := range d.Agents {
		r := newRow(d, a.Name, a.Location, a.Weight.String(), a.Needs)
		if data.Instance != nil {
			r.Need = data.Instance.Agent(i).Need
		}
		s.Agents = append(s.Agents, r)
	}
	return s
}

// withRoute adds the route, for a client that sends whole instances.
func (s *sheet) withRoute(data *dataset.Dataset) *sheet {
	s.Route = report.Coordinates(data.Space)
	return s
}

func newRow(d *draft.Draft, name string, at dataset.Location, amount string, set general.Set) row {
	r := row{
		Name:    name,
		Label:   d.Label(at),
		Amount:  amount,
		Needs:   slices.Collect(set.All()),
		Point:   pair(d.Space.Point(at.Place)),
		LeftOut: at.LeftOut,
	}
	if d.Space.Kind() == space.Line {
		r.Position = at.Place.Position().String()
	}
	if at.Offset > 0 {
		r.Joins = r.Point
	}
	if at.HasPoint {
		r.Point = pair(at.Point, true)
	}
	return r
}

// pair returns the coordinates of a point, if there is one.
func pair(p geo.Point, ok bool) *[2]float64 {
	if !ok {
		return nil
	}
	return &[2]float64{p.X, p.Y}
}

func editedSheet(_ context.Context, q *query) (any, error) {
	return compact{newSheet(q.draft, q.data)}, nil
}
