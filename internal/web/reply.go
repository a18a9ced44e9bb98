package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"strings"

	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/web/replay"
)

// A compact answer is too long to be worth indenting.
type compact struct{ value any }

// reply writes an answer: a file for the browser to save, or else JSON. A client
// that has gone cannot be told of an error.
func reply(w http.ResponseWriter, status int, answer any) {
	h := w.Header()
	if f, ok := answer.(replay.File); ok {
		h.Set("Content-Type", "application/octet-stream")
		h.Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": f.Name}))
		_, _ = w.Write(f.Data)
		return
	}
	h.Set("Content-Type", "application/json")
	w.WriteHeader(status)
	if c, ok := answer.(compact); ok {
		_ = json.NewEncoder(w).Encode(c.value)
		return
	}
	_ = report.WriteJSON(w, answer)
}

// refuse answers with the status that suits an error.
func refuse(w http.ResponseWriter, limit allowance, err error) {
	_, tooLarge := errors.AsType[*http.MaxBytesError](err)
	switch {
	case tooLarge:
		fail(w, http.StatusRequestEntityTooLarge,
			fmt.Errorf("the upload is past the limit of %d MiB; use the command for larger files", limit.bytes>>20))
	case errors.Is(err, errDropped):
		fail(w, http.StatusGone, err)
	case errors.Is(err, context.DeadlineExceeded):
		fail(w, http.StatusBadRequest,
			fmt.Errorf("that is past the page's limit of %v of work; use fewer sites, or the command", limit.time))
	default:
		fail(w, http.StatusBadRequest, err)
	}
}

func fail(w http.ResponseWriter, status int, err error) {
	body := map[string]any{"error": err.Error()}
	if columns, ok := errors.AsType[*input.ColumnError](err); ok {
		body["table"], body["headers"] = tableOfFlag[strings.TrimPrefix(columns.Flag, "--")], columns.Headers
	}
	reply(w, status, body)
}

// tableOfFlag names the table whose columns a flag picks.
var tableOfFlag = map[string]string{
	"column":          "agents",
	"site-column":     "sites",
	"network-column":  "network",
	"distance-column": "distances",
}
