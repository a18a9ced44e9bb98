package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/misreport"
	"github.com/truesite/truesite/internal/picture"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/verdict"
)

// A query is an instance and a rule, with what single endpoints need besides.
type query struct {
	Instance json.RawMessage `json:"instance"`
	catalog.Request

	Agent    *int                  `json:"agent"`
	Width    float64               `json:"width"`
	Frame    *[2]truesite.Position `json:"frame"` // keeps the scale still during a drag
	Format   report.Format         `json:"format"`
	PerAgent bool                  `json:"per_agent"`

	data *input.Dataset
	rule catalog.Rule
}

func withQuery(answer func(context.Context, *query) (any, error)) func(*http.Request) (any, error) {
	return func(r *http.Request) (_ any, err error) {
		q, decoder := &query{Width: 880}, json.NewDecoder(r.Body)
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(q); err != nil {
			return nil, fmt.Errorf("the request is not a query: %w", err)
		}
		if q.rule, err = catalog.Choose(q.Request); err != nil {
			return nil, err
		}
		if len(q.Instance) == 0 || q.Instance[0] != '{' {
			return nil, errors.New(`the query has no instance; add one, as in "instance": {"sites": [0, 5], "agents": [1]}`)
		}
		if q.data, err = load(input.Options{Agents: input.Bytes("instance", q.Instance)}); err != nil {
			return nil, err
		}
		if n := q.data.Instance.Len(); q.Agent != nil && (*q.Agent < 0 || *q.Agent >= n) {
			return nil, fmt.Errorf("there is no agent %d; the indexes run from 0 to %d", *q.Agent, n-1)
		}
		q.Width = min(max(q.Width, 280), 2400)
		return answer(r.Context(), q)
	}
}

// notches returns a few hundred round positions, to which a drag can snap.
func notches(a axis.Axis, f picture.Frame) []truesite.Position { return a.Ticks(f.Low, f.High, 450) }

func decide(ctx context.Context, q *query) (any, error) {
	result, err := decision.Decide(ctx, q.data, q.rule, nil)
	if err != nil {
		return nil, err
	}
	d := &report.Decision{Result: result}
	frame := picture.LineFrame(q.data, q.Width)
	if f := q.Frame; f != nil && f[0] < f[1] {
		frame.Low, frame.High = f[0], f[1]
	}
	if frame.Handles, frame.Selected = true, -1; q.Agent != nil {
		frame.Selected = *q.Agent
	}
	step := truesite.Unit
	if n := notches(q.data.Axis, frame); len(n) > 1 {
		step = n[1] - n[0]
	}
	return map[string]any{
		"result": d.JSON(), "headline": d.Headline(), "figures": d.Figures(), "picture": picture.Line(result, frame, d.Headline()),
		"scale": map[string]any{"low": frame.Low.String(), "high": frame.High.String(),
			"step": step.String(), "width": frame.Width, "margin": picture.Margin},
	}, nil
}

func compare(ctx context.Context, q *query) (any, error) {
	rows, err := decision.Compare(ctx, q.data, catalog.Request{Objective: q.rule.Objective.String(), Rank: q.Rank}, nil)
	if err != nil {
		return nil, err
	}
	c := report.Comparison{Comparison: rows}
	return map[string]any{"result": c.JSON(), "table": c.Table(), "note": c.Note()}, nil
}

// mechanism builds the query's rule for the paper's model.
func (q *query) mechanism() (truesite.Mechanism, error) {
	rule, err := q.rule.For(q.data)
	if err != nil {
		return nil, err
	}
	if !rule.OnLine(q.data) {
		return nil, fmt.Errorf("%s is not a rule for the paper's model; choose another", rule.Name)
	}
	return rule.Mechanism(), nil
}

// audit searches for a lie by the query's agent or, without one, by anyone.
func (q *query) audit(ctx context.Context) (verdict.Audit, error) {
	var options audit.Options
	if q.Agent != nil {
		options.Among = []int{*q.Agent}
	}
	result, err := misreport.Audit(ctx, q.data, q.rule, options)
	return verdict.Audit{Result: result}, err
}

func findLie(ctx context.Context, q *query) (any, error) {
	a, err := q.audit(ctx)
	if err != nil {
		return nil, err
	}
	return map[string]any{"result": a.JSON()}, nil
}
