package web

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/report/prose"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/web/basemap"
	"github.com/truesite/truesite/internal/web/lie"
)

// mostNames is the most nodes, or rows of a table of distances, that are tried.
const mostNames = 2000

// A lieMap gives an agent's true cost for a sample of the places that she could report.
type lieMap struct {
	Shades []lie.Shade `json:"shades"`
	Note   string      `json:"note"`

	// Parts has an index into Shades, or -1, for each cell of Grid, or else for each
	// of Names, or else for each road of the map.
	Parts []int         `json:"parts"`
	Grid  *basemap.Grid `json:"grid,omitempty"`
	Names []string      `json:"names,omitempty"`
	Costs []float64     `json:"costs,omitempty"` // for each name, to draw a bar
}

// lies runs the rule on as many of a sample of reports as it can in a few seconds.
func lies(ctx context.Context, q *query) (any, error) {
	l, needs, err := q.liar(ctx)
	if err != nil {
		return nil, err
	}
	m := new(lieMap)
	samples, err := q.samples(ctx, m)
	if err != nil {
		return nil, err
	}
	briefly, cancel := context.WithTimeout(ctx, maxSearch/3)
	defer cancel()
	trials, err := l.TryAll(briefly, samples.Places, needs)
	if err != nil {
		return nil, err
	}

	var shadeOf []int
	m.Shades, shadeOf = l.Shades(trials)
	m.Parts = make([]int, len(samples.Of))
	for part, sample := range samples.Of {
		m.Parts[part] = -1
		if sample >= 0 {
			m.Parts[part] = shadeOf[sample]
		}
	}
	for i := range m.Names {
		var cost float64
		if trials[i].Cost != nil {
			cost, _ = trials[i].Cost.Float64()
		}
		m.Costs = append(m.Costs, cost)
	}
	m.Note = sampleNote(l, trials, briefly.Err() != nil)
	return compact{m}, nil
}

// samples returns the places to try, and notes in m what they stand for.
func (q *query) samples(ctx context.Context, m *lieMap) (basemap.Samples, error) {
	s := q.data.Space
	_, hasPoints := s.System()
	switch {
	case s.Kind() == space.Globe || s.Kind() == space.Plane:
		m.Grid = basemap.Cover(s, q.points())
		return m.Grid.Samples, nil
	case hasPoints && q.base.roads != nil:
		return q.base.roads.Samples, nil
	case hasPoints:
		roads, err := basemap.Cut(ctx, s)
		if err != nil {
			return basemap.Samples{}, err
		}
		return roads.Samples, nil
	case !s.Named():
		return basemap.Samples{}, errors.New("a line has no map; ask for the curve")
	}

	var count, seen int
	for range s.Names() {
		count++
	}
	var samples basemap.Samples
	for name, place := range s.Names() {
		if seen%(1+(count-1)/mostNames) == 0 {
			samples.Of = append(samples.Of, len(samples.Places))
			samples.Places, m.Names = append(samples.Places, place), append(m.Names, name)
		}
		seen++
	}
	return samples, nil
}

// points returns where the sites and the agents are, on the globe or the plane.
func (q *query) points() []geo.Point {
	places := q.data.Setting().SitePlaces()
	for _, a := range q.draft.Agents {
		places = append(places, a.Place)
	}
	points := make([]geo.Point, len(places))
	for i, place := range places {
		points[i], _ = q.data.Space.Point(place)
	}
	return points
}

// sampleNote says what was found, and that this is no proof.
func sampleNote(l *lie.Liar, trials []lie.Trial, stopped bool) string {
	var tried, paying, backfiring int
	for _, t := range trials {
		if t.Cost == nil {
			continue
		}
		tried++
		paying += max(l.Gain(t), 0)
		backfiring += max(-l.Gain(t), 0)
	}
	var note string
	switch places := prose.Count(tried, "place"); {
	case tried == 0:
		return "There was no time to try any place; the audit command has no limit."
	case paying > 0:
		note = fmt.Sprintf("A lie pays at %s of the %s tried.", axis.Grouped(strconv.Itoa(paying)), places)
	case backfiring > 0:
		note = fmt.Sprintf("No lie pays at the %s tried.", places)
	default:
		note = fmt.Sprintf("No lie pays at the %s tried: none changes her cost at all.", places)
	}
	if stopped && tried < len(trials) {
		note += " There was no time for the others, which have no colour."
	}
	return note
}
