package web

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/web/replay"
)

// The downloads that are no reports.
const (
	instanceFormat report.Format = "instance"
	filesFormat    report.Format = "files"
)

// download returns a report, or what the command needs to repeat it.
func (s *server) download(ctx context.Context, q *query) (any, error) {
	format := cmp.Or(q.Format, report.HTML)
	switch {
	case format == instanceFormat && !replay.FitsInstance(q.data):
		return nil, errors.New("an instance file cannot hold a map of a network; use the format files")
	case format == instanceFormat:
		data, err := replay.Instance(ctx, q.data)
		return replay.File{Name: replay.InstanceName, Data: data}, err
	case format == filesFormat:
		bundle, err := q.bundle(ctx)
		if err != nil {
			return nil, err
		}
		data, err := bundle.Zip()
		return replay.File{Name: "decision-files.zip", Data: data}, err
	case !slices.Contains(report.DecisionFormats, format):
		return nil, fmt.Errorf("the format %q is unknown; use instance, files or one of %v",
			format, report.DecisionFormats)
	}

	d, err := q.decision(ctx)
	if err != nil {
		return nil, err
	}
	bundle, err := q.bundle(ctx)
	if err != nil {
		return nil, err
	}
	d.Origin = report.Origin{Version: s.version, Command: bundle.Command(), Inputs: bundle.Fingerprints()}
	var out bytes.Buffer
	err = d.Write(&out, format)
	return replay.File{Name: "decision." + string(format), Data: out.Bytes()}, err
}

// bundle returns the files of the edited problem, and the command for the query's rule.
func (q *query) bundle(ctx context.Context) (*replay.Bundle, error) {
	rule, err := q.rule.For(q.data)
	if err != nil {
		return nil, err
	}
	b, err := replay.New(ctx, q.data, q.base.network)
	if err != nil {
		return nil, err
	}
	b.Args = append(b.Args, rule.Flags()...)
	if q.PerAgent {
		b.Args = append(b.Args, "--per-agent")
	}
	return b, nil
}
