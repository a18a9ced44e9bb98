// Package claims checks the statements of the paper, and this project's own, by
// running the real mechanisms and the exact engines.
package claims

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/parallel"
)

// A Verdict says what a check has shown.
type Verdict string

// The verdicts.
const (
	Proved  Verdict = "proved"  // a witness or a certificate settles the whole statement
	Checked Verdict = "checked" // it holds on the range of the method
	Failed  Verdict = "failed"
)

// A Row is a claim with the result of its check.
type Row struct {
	Name      string  `json:"name"`
	Statement string  `json:"statement"`
	Method    string  `json:"method"`
	Figure    string  `json:"figure"`
	Verdict   Verdict `json:"verdict"`
}

// A claim holds if all of its checks pass.
type claim struct {
	name, statement string
	verdict         Verdict
	checks          []check
}

// A check returns the figure that it found, or else how the claim fails.
type check struct {
	method string
	run    func(*checker) (figure string, _ error)
}

// A checker runs the checks.
type checker struct {
	ctx   context.Context
	cases sync.Map // the worst cases that are known

	// The rules under test. Tests put broken ones here.
	build     func(catalog.Rule) truesite.Mechanism
	majority  general.Mechanism
	sortition func(seed string) general.Randomized
	optimal   func(truesite.Objective) general.Mechanism
}

func newChecker(ctx context.Context) *checker {
	return &checker{
		ctx:       ctx,
		build:     catalog.Rule.Mechanism,
		majority:  general.Majority{},
		sortition: func(seed string) general.Randomized { return general.Sortition{Seed: seed} },
		optimal: func(o truesite.Objective) general.Mechanism {
			return general.Optimal{Objective: o}
		},
	}
}

// rule returns a rule of the catalog, with the objective that it is designed for.
func rule(name string) catalog.Rule {
	e, _ := catalog.Find(name)
	return catalog.Rule{Entry: e, Objective: e.Objective}
}

func all() []claim {
	return slices.Concat(
		paper(), lineResults(), caveats(), majorityResults(), sortitionResults(), generalLimits())
}

// Run checks every claim, on all cores. It returns an error only if ctx ends first.
func Run(ctx context.Context, progress func(done, total int64)) ([]Row, error) {
	c, claims := newChecker(ctx), all()
	total := int64(len(claims))
	rows := make([]Row, total)
	var done atomic.Int64
	err := parallel.Each(ctx, len(claims), func(i int) {
		rows[i] = c.examine(claims[i])
		progress(done.Add(1), total)
	})
	if err != nil {
		return nil, err
	}
	return rows, nil
}

func (c *checker) examine(claim claim) Row {
	row := Row{Name: claim.name, Statement: claim.statement, Verdict: claim.verdict}
	var methods, figures []string
	for _, check := range claim.checks {
		figure, err := check.run(c)
		if err != nil {
			row.Verdict = Failed
			figure = "FAILED: " + err.Error()
		}
		methods = append(methods, check.method)
		figures = append(figures, figure)
	}
	row.Method = strings.Join(slices.Compact(methods), " ")
	row.Figure = strings.Join(figures, "; ")
	return row
}

// expect returns the figure, as a failure unless ok.
func expect(ok bool, format string, args ...any) (string, error) {
	figure := fmt.Sprintf(format, args...)
	if !ok {
		return "", errors.New(figure)
	}
	return figure, nil
}
