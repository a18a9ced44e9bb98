package web

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"mime"
	"net/http"
	"slices"

	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/prose"
)

// A file is an answer for the browser to save.
type file struct {
	name string
	data []byte
}

func (f file) send(w http.ResponseWriter) {
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": f.name}))
	_, _ = w.Write(f.data) // a client that has gone cannot be told
}

// download returns a report, or the instance file from which the command repeats it.
func (s *server) download(ctx context.Context, q *query) (any, error) {
	data, err := report.Instance(q.data).MarshalJSON()
	instance := file{"instance.json", data}
	switch q.Format = cmp.Or(q.Format, report.HTML); {
	case err != nil || q.Format == "instance":
		return instance, err
	case !slices.Contains(report.DecisionFormats, q.Format):
		return nil, fmt.Errorf("the format %q is unknown; use instance or one of %v", q.Format, report.DecisionFormats)
	}
	result, err := decision.Decide(ctx, q.data, q.rule, nil)
	if err != nil {
		return nil, err
	}
	d := &report.Decision{Result: result}
	args := append([]string{"decide", instance.name}, result.Rule.Flags()...)
	if d.PerAgent = q.PerAgent; q.PerAgent {
		args = append(args, "--per-agent")
	}
	d.Origin = report.Origin{Version: s.version, Command: prose.CommandLine(args...)}
	if d.Origin.Inputs, err = (input.Options{Agents: input.Bytes(instance.name, data)}).Fingerprints(); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = d.Write(&out, q.Format)
	return file{"decision." + string(q.Format), out.Bytes()}, err
}
