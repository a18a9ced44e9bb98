// Package claims checks the statements of the paper, and this project's own, by
// running the real mechanisms and the exact engines.
package claims

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
)

// A Verdict says what a check has shown.
type Verdict string

// The verdicts.
const (
	Proved  Verdict = "proved"  // a witness settles the whole statement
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
	run    func(*lab) (figure string, _ error)
}

// A lab runs the checks.
type lab struct {
	ctx   context.Context
	build func(catalog.Rule) truesite.Mechanism // tests put broken mechanisms here
	cases sync.Map                              // the worst cases that are known
}

// rule returns a rule of the catalog, with the objective that it is designed for.
func rule(name string) catalog.Rule {
	e, _ := catalog.Find(name)
	return catalog.Rule{Entry: e, Objective: e.Objective}
}

func all() []claim { return slices.Concat(paper(), ours(), care()) }

// Run checks every claim, on all cores. It returns an error only if ctx ends first.
func Run(ctx context.Context, progress func(done, total int64)) ([]Row, error) {
	l, claims := &lab{ctx: ctx, build: catalog.Rule.Mechanism}, all()
	rows := make([]Row, len(claims))
	var next, done atomic.Int64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(claims)) && ctx.Err() == nil; i = next.Add(1) - 1 {
				rows[i] = l.examine(claims[i])
				progress(done.Add(1), int64(len(claims)))
			}
		})
	}
	if workers.Wait(); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return rows, nil
}

func (l *lab) examine(c claim) Row {
	row := Row{Name: c.name, Statement: c.statement, Verdict: c.verdict}
	var methods, figures []string
	for _, k := range c.checks {
		figure, err := k.run(l)
		if err != nil {
			row.Verdict, figure = Failed, "FAILED: "+err.Error()
		}
		methods, figures = append(methods, k.method), append(figures, figure)
	}
	row.Method, row.Figure = strings.Join(slices.Compact(methods), " "), strings.Join(figures, "; ")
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
