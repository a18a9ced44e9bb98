package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/web/draft"
)

// The widths of pictures, from a small phone to a large screen.
const (
	leastWidth = 280
	usualWidth = 880
	mostWidth  = 2400
)

// A query is a problem and a rule, with what single endpoints need besides.
type query struct {
	Instance json.RawMessage `json:"instance"`
	Problem  string          `json:"problem"` // in place of an instance, the id of one that was opened
	Edits    []draft.Edit    `json:"edits"`
	catalog.Request

	Agent    *int        `json:"agent"`
	Needs    []int       `json:"needs"`     // that she claims; nil for her true ones
	Report   draft.Where `json:"report"`    // where she claims to be
	AnyNeeds bool        `json:"any_needs"` // lets an audit try false needs

	Width    float64               `json:"width"`
	Frame    *[2]truesite.Position `json:"frame"` // keeps the scale still during a drag
	Format   report.Format         `json:"format"`
	PerAgent bool                  `json:"per_agent"`

	base  *problem
	draft *draft.Draft
	data  *dataset.Dataset
	order []int // for each site of data, its index in the draft
	rule  catalog.Rule
}

// An answerer is the work of one route.
type answerer func(context.Context, *query) (any, error)

func (s *server) withQuery(answer answerer) func(*http.Request) (any, error) {
	return func(r *http.Request) (any, error) {
		q, decoder := &query{Width: usualWidth}, json.NewDecoder(r.Body)
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(q); err != nil {
			return nil, fmt.Errorf("the request is not a query: %w", err)
		}
		if err := q.prepare(r.Context(), s.opened); err != nil {
			return nil, err
		}
		return answer(r.Context(), q)
	}
}

// prepare checks a query, and applies its edits.
func (q *query) prepare(ctx context.Context, opened *store) (err error) {
	if q.rule, err = catalog.Choose(q.Request); err != nil {
		return err
	}
	if q.base, err = q.findProblem(ctx, opened); err != nil {
		return err
	}
	if q.draft, err = draft.New(ctx, q.base.data, q.Edits); err != nil {
		return err
	}
	if len(q.draft.Agents) > limits.Agents || len(q.draft.Sites) > limits.Sites {
		return fmt.Errorf("the page has a limit of %d agents and %d sites; use the command for more",
			limits.Agents, limits.Sites)
	}
	if q.data, q.order, err = q.draft.Dataset(ctx); err != nil {
		return err
	}
	if n := q.data.Len(); q.Agent != nil && (*q.Agent < 0 || *q.Agent >= n) {
		return fmt.Errorf("there is no agent %d; the indexes run from 0 to %d", *q.Agent, n-1)
	}
	q.Width = min(max(q.Width, leastWidth), mostWidth)
	return nil
}

func (q *query) findProblem(ctx context.Context, opened *store) (*problem, error) {
	switch {
	case q.Problem != "" && q.Instance != nil:
		return nil, errors.New("the query has both an instance and a problem; keep one")
	case q.Problem != "":
		return opened.get(q.Problem)
	case len(q.Instance) == 0 || q.Instance[0] != '{':
		return nil, errors.New(`the query has no instance; add one, ` +
			`as in "instance": {"sites": [0, 5], "agents": [1]}`)
	}
	data, err := load(ctx, input.Options{Agents: format.Bytes("instance", q.Instance)})
	return &problem{data: data}, err
}

// inDraft returns the indexes that the page knows some sites by.
func (q *query) inDraft(sites []int) []int {
	indexes := make([]int, len(sites))
	for i, site := range sites {
		indexes[i] = q.order[site]
	}
	return indexes
}
