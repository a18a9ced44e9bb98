package web

import (
	"context"
	"errors"

	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/misreport"
	"github.com/truesite/truesite/internal/report/verdict"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/web/draft"
	"github.com/truesite/truesite/internal/web/lie"
)

// liar returns the query's agent, and the needs that she claims.
func (q *query) liar(ctx context.Context) (l *lie.Liar, needs general.Set, err error) {
	if q.Agent == nil {
		return nil, 0, errors.New(`the query names no agent; add one, as in "agent": 0`)
	}
	needs = q.data.Agent(*q.Agent).Needs
	if q.Needs != nil {
		if needs, err = q.draft.Set(q.Needs); err != nil {
			return nil, 0, err
		}
	}
	l, err = lie.New(ctx, q.data, q.rule, *q.Agent)
	return l, needs, err
}

// A triedReport is one report, with what comes of it.
type triedReport struct {
	Text   string      `json:"text"`
	Gain   int         `json:"gain"` // +1 if the lie pays, -1 if it backfires
	Chosen []int       `json:"chosen"`
	Point  *[2]float64 `json:"point"`
}

func (q *query) try(
	ctx context.Context, l *lie.Liar, place space.Place, needs general.Set,
) (*triedReport, error) {
	t, err := l.Try(ctx, place, needs)
	if err != nil {
		return nil, err
	}
	return &triedReport{
		Text:   l.Describe(place, needs, t),
		Gain:   l.Gain(t),
		Chosen: q.inDraft(t.Sites),
		Point:  pair(q.data.Space.Point(place)),
	}, nil
}

// trial runs the rule on one report.
func trial(ctx context.Context, q *query) (any, error) {
	l, needs, err := q.liar(ctx)
	if err != nil {
		return nil, err
	}
	at, err := q.draft.Move(q.data.Agent(*q.Agent).Location, q.Report, draft.Agents)
	if err != nil {
		return nil, err
	}
	return q.try(ctx, l, at.Place, needs)
}

// audit searches for a lie by the query's agent or, without one, by anyone.
func (q *query) audit(ctx context.Context) (*misreport.Result, error) {
	options := audit.Options{Needs: q.AnyNeeds}
	if q.Agent != nil {
		options.Among = []int{*q.Agent}
	}
	return misreport.Audit(ctx, q.data, q.rule, options)
}

func findLie(ctx context.Context, q *query) (any, error) {
	found, err := q.audit(ctx)
	if err != nil {
		return nil, err
	}
	answer := map[string]any{"result": verdict.Audit{Result: found}.JSON()}
	if len(found.Lies) > 0 {
		answer["trial"], err = q.replayLie(ctx, found.Lies[0], found.Rule)
	}
	return answer, err
}

// replayLie tries the exact place of a lie, which its rounded coordinates might miss.
// It returns nil for a lie that names no place of the space.
func (q *query) replayLie(
	ctx context.Context, found misreport.Lie, rule catalog.Rule,
) (*triedReport, error) {
	if found.Left || found.Distances != nil {
		return nil, nil
	}
	l, err := lie.New(ctx, q.data, rule, found.Index)
	if err != nil {
		return nil, err
	}
	place := q.data.Agent(found.Index).Place
	if found.Place != nil {
		place = *found.Place
	}
	return q.try(ctx, l, place, found.Needs)
}
