package web

import (
	"context"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/picture"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/space"
)

// notches returns a few hundred round positions, to which a drag can snap.
func notches(a axis.Axis, f picture.Frame) []truesite.Position { return a.Ticks(f.Low, f.High, 450) }

func (q *query) decision(ctx context.Context) (*report.Decision, error) {
	result, err := decision.Decide(ctx, q.data, q.rule, nil)
	return &report.Decision{Result: result, PerAgent: q.PerAgent}, err
}

// decide answers each step of a drag, so nothing in its answer grows with the
// number of people.
func decide(ctx context.Context, q *query) (any, error) {
	q.PerAgent = false // only a download lists them
	d, err := q.decision(ctx)
	if err != nil {
		return nil, err
	}
	answer := map[string]any{
		"result":   d.JSON(),
		"headline": d.Headline(),
		"figures":  d.Figures(),
		"chosen":   q.inDraft(d.Chosen.Sites),
		"optimum":  q.inDraft(d.Optimum.Sites),
		"order":    q.order,
	}
	if q.data.Space.Kind() == space.Line {
		frame := q.frame()
		answer["picture"] = picture.Line(d.Result, frame, d.Headline())
		answer["scale"] = newScale(q.data.Axis, frame)
	}
	return answer, nil
}

func (q *query) frame() picture.Frame {
	frame := picture.LineFrame(q.data, q.Width)
	if f := q.Frame; f != nil && f[0] < f[1] {
		frame.Low, frame.High = f[0], f[1]
	}
	frame.Handles, frame.Selected = true, -1
	if q.Agent != nil {
		frame.Selected = *q.Agent
	}
	return frame
}

// A scale lets the page turn a pointer's place into a position.
type scale struct {
	Low    string  `json:"low"`
	High   string  `json:"high"`
	Step   string  `json:"step"`
	Width  float64 `json:"width"`
	Margin float64 `json:"margin"`
}

func newScale(a axis.Axis, f picture.Frame) scale {
	step := truesite.Unit
	if n := notches(a, f); len(n) > 1 {
		step = n[1] - n[0]
	}
	return scale{
		Low:    f.Low.String(),
		High:   f.High.String(),
		Step:   step.String(),
		Width:  f.Width,
		Margin: picture.Margin,
	}
}

func charts(ctx context.Context, q *query) (any, error) {
	d, err := q.decision(ctx)
	if err != nil {
		return nil, err
	}
	all := []map[string]string{}
	for _, c := range d.Charts(q.Width) {
		all = append(all, map[string]string{"title": c.Title, "picture": c.SVG, "caption": c.Caption})
	}
	return map[string]any{"charts": all}, nil
}

func compare(ctx context.Context, q *query) (any, error) {
	request := catalog.Request{Objective: q.rule.Objective.String(), Rank: q.Rank}
	rows, err := decision.Compare(ctx, q.data, request, nil)
	if err != nil {
		return nil, err
	}
	c := report.Comparison{Comparison: rows}
	return map[string]any{"result": c.JSON(), "table": c.Table(), "note": c.Note()}, nil
}
