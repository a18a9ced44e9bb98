package web

import (
	"context"
	"errors"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/picture"
	"github.com/truesite/truesite/internal/space"
)

type curvePoint struct {
	Report string  `json:"report"`
	Cost   string  `json:"cost"`
	Gain   int     `json:"gain"` // +1 if the lie pays, -1 if it backfires
	Text   string  `json:"text"`
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
}

// curve shows an agent's true cost for every report on a line.
func curve(ctx context.Context, q *query) (any, error) {
	if q.data.Space.Kind() != space.Line {
		return nil, errors.New("a curve needs a line; in other spaces, ask for the lies")
	}
	l, needs, err := q.liar(ctx)
	if err != nil {
		return nil, err
	}
	frame, places, err := q.reportsOnLine(ctx)
	if err != nil {
		return nil, err
	}
	trials, err := l.TryAll(ctx, places, needs)
	if err := errors.Join(err, ctx.Err()); err != nil {
		return nil, err
	}

	truth := slices.Index(places, q.data.Agent(*q.Agent).Place)
	c := picture.Curve{Frame: frame, Axis: q.data.Axis, Truth: truth, Honest: l.Honest.Cost}
	for i, t := range trials {
		c.Points = append(c.Points, picture.CurvePoint{Report: places[i].Position(), Cost: t.Cost})
	}
	points, y := make([]curvePoint, len(trials)), c.Y()
	for i, t := range trials {
		x := places[i].Position()
		points[i] = curvePoint{
			Report: x.String(),
			Cost:   axis.Decimal(t.Cost, 9),
			Gain:   l.Gain(t),
			Text:   l.Describe(places[i], needs, t),
			X:      c.X(x),
			Y:      y(t.Cost),
		}
	}
	return map[string]any{"picture": c.SVG(), "truth": truth, "points": points}, nil
}

// reportsOnLine returns a few hundred positions in order, with a frame for them. Among
// them are the truth, and the best lie that a brief audit finds, however narrow.
func (q *query) reportsOnLine(ctx context.Context) (picture.Frame, []space.Place, error) {
	frame := picture.LineFrame(q.data, q.Width)
	briefly, cancel := context.WithTimeout(ctx, maxSearch/10)
	defer cancel()
	found, err := q.audit(briefly)
	if err != nil {
		return frame, nil, err
	}
	reports := []truesite.Position{q.data.Agent(*q.Agent).Place.Position()}
	for _, l := range found.Lies {
		if l.Place != nil {
			reports = append(reports, l.Place.Position())
		}
	}
	beyond := (frame.High - frame.Low) / 8
	frame.Low = max(min(frame.Low, slices.Min(reports))-beyond, -truesite.MaxPosition)
	frame.High = min(max(frame.High, slices.Max(reports))+beyond, truesite.MaxPosition)
	reports = append(reports, notches(q.data.Axis, frame)...)
	slices.Sort(reports)

	var places []space.Place
	for _, x := range slices.Compact(reports) {
		places = append(places, space.AtPosition(x))
	}
	return frame, places, nil
}
