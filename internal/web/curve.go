package web

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/picture"
	"github.com/truesite/truesite/internal/report"
)

// A trial is what one report would bring an agent.
type trial struct {
	picture.CurvePoint
	effect string
}

// try runs the rule on a report of the query's agent. Under a lottery her cost
// is the expected one.
func (q *query) try(m truesite.Mechanism, x truesite.Position) (t trial, _ error) {
	t.Report = x
	truth := q.data.Instance.Agent(*q.Agent)
	in, err := q.data.Instance.WithReport(*q.Agent, x, truth.Need)
	if err != nil {
		return t, err
	}
	if lottery, ok := m.(truesite.Lottery); ok {
		chances, err := lottery.Distribution(in)
		t.Cost, t.effect = axis.ExpectedCost(truth, chances), "On average"
		return t, err
	}
	out, err := truesite.Place(in, m)
	if err == nil {
		t.Cost, t.effect = axis.Rat(truth.Cost(out.Placement)), "That puts "+report.Placed(q.data, decision.FromLine(q.data, out.Placement))+". Then"
	}
	return t, err
}

// curve shows an agent's true cost for every report. It runs the rule on a few
// hundred, and on the best lie that a brief audit finds, however narrow.
func curve(ctx context.Context, q *query) (any, error) {
	if q.Agent == nil {
		return nil, errors.New(`the query names no agent; add one, as in "agent": 0`)
	}
	m, err := q.mechanism()
	if err != nil {
		return nil, err
	}
	briefly, cancel := context.WithTimeout(ctx, maxSearch/10)
	defer cancel()
	found, err := q.audit(briefly)
	if err != nil {
		return nil, err
	}
	truth := q.data.Instance.Agent(*q.Agent).Position
	reports := []truesite.Position{truth}
	for _, lie := range found.Result.Lies {
		if lie.Place != nil {
			reports = append(reports, lie.Place.Position())
		}
	}
	frame := picture.LineFrame(q.data, q.Width)
	beyond := (frame.High - frame.Low) / 8
	frame.Low = max(min(frame.Low, slices.Min(reports))-beyond, -truesite.MaxPosition)
	frame.High = min(max(frame.High, slices.Max(reports))+beyond, truesite.MaxPosition)
	reports = append(reports, notches(q.data.Axis, frame)...)
	slices.Sort(reports)
	reports = slices.Compact(reports)

	c := picture.Curve{Frame: frame, Axis: q.data.Axis, Truth: slices.Index(reports, truth)}
	var trials []trial
	for _, x := range reports {
		t, err := q.try(m, x)
		if ctx.Err() != nil {
			return nil, fmt.Errorf("the curve is past the limit of %v of work; use fewer sites, or the audit command", maxSearch)
		} else if err != nil {
			return nil, err
		}
		trials, c.Points = append(trials, t), append(c.Points, t.CurvePoint)
	}
	return map[string]any{"picture": c.SVG(), "truth": c.Truth, "points": describe(c, trials)}, nil
}

type curvePoint struct {
	Report string  `json:"report"`
	Cost   string  `json:"cost"`
	Gain   int     `json:"gain"` // +1 if the lie pays, -1 if it backfires
	Text   string  `json:"text"`
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
}

func describe(c picture.Curve, trials []trial) []curvePoint {
	var points []curvePoint
	honest, y := trials[c.Truth].Cost, c.Y()
	for i, t := range trials {
		gain := new(big.Rat).Sub(honest, t.Cost)
		sign := gain.Sign()
		text := fmt.Sprintf("Report %s. %s the true distance is %s", c.Axis.Position(t.Report), t.effect, c.Axis.Rounded(t.Cost))
		switch {
		case sign > 0:
			text += ", " + c.Axis.Rounded(gain) + " better than with the truth: the lie pays"
		case sign < 0:
			text += ", " + c.Axis.Rounded(gain.Neg(gain)) + " worse than with the truth"
		case i != c.Truth:
			text += ", the same as with the truth"
		}
		points = append(points, curvePoint{t.Report.String(), axis.Decimal(t.Cost, 9), sign, text + ".", c.X(t.Report), y(t.Cost)})
	}
	return points
}
