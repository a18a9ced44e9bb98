// Package web serves the interactive page, and the JSON API behind it.
//
// Every request carries all that it needs. The server keeps nothing between
// requests, and opens no file.
package web

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/report"
)

//go:embed static
var static embed.FS

// The limits on a request.
const (
	maxBody       = 16 << 20
	maxSearch     = 10 * time.Second
	maxTogether   = 4
	maxFacilities = 50
)

var limits = input.Limits{Agents: 100_000, Sites: 2_000, Unpacked: 64 << 20}

const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

type server struct {
	version string
	host    string // the name that it was told to listen on
	turns   chan struct{}
	routes  *http.ServeMux
}

// Handler returns the page and its API. It answers to localhost, to addresses
// and to host, but not to other names, which another site could point here.
func Handler(version, host string) http.Handler {
	s := &server{version, host, make(chan struct{}, maxTogether), http.NewServeMux()}
	files, _ := fs.Sub(static, "static")
	s.routes.Handle("GET /{$}", http.FileServerFS(files))
	s.routes.Handle("GET /{file}", http.FileServerFS(files))
	s.routes.Handle("GET /api/catalog", s.endpoint(getCatalog))
	s.routes.Handle("GET /api/examples/{name}", s.endpoint(getExample))
	s.routes.Handle("POST /api/read", s.endpoint(postRead))
	s.routes.Handle("POST /api/decide", s.endpoint(withQuery(decide)))
	s.routes.Handle("POST /api/compare", s.endpoint(withQuery(compare)))
	s.routes.Handle("POST /api/curve", s.endpoint(withQuery(curve)))
	s.routes.Handle("POST /api/audit", s.endpoint(withQuery(findLie)))
	s.routes.Handle("POST /api/download", s.endpoint(withQuery(s.download)))
	return s
}

func (s *server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	h := w.Header()
	h.Set("Content-Security-Policy", policy)
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Cross-Origin-Resource-Policy", "same-origin")
	h.Set("Referrer-Policy", "same-origin")
	h.Set("Cache-Control", "no-store")

	name := (&url.URL{Host: r.Host}).Hostname()
	if !s.answersTo(name) {
		fail(w, http.StatusForbidden, fmt.Errorf("the host %q is not this server's; open the address that serve printed", name))
	} else if origin := r.Header.Get("Origin"); origin != "" && origin != "http://"+r.Host {
		fail(w, http.StatusForbidden, fmt.Errorf("requests from %q are refused; only this server's own page may call it", origin))
	} else {
		r.Body = http.MaxBytesReader(w, r.Body, maxBody)
		s.routes.ServeHTTP(w, r)
	}
}

func (s *server) answersTo(name string) bool {
	address, err := netip.ParseAddr(name)
	listening, _ := netip.ParseAddr(s.host)
	return strings.EqualFold(name, "localhost") || name != "" && strings.EqualFold(name, s.host) ||
		err == nil && (address.IsLoopback() || listening.IsUnspecified())
}

// endpoint runs a few requests at a time, and writes their answers as JSON.
func (s *server) endpoint(answer func(*http.Request) (any, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		select {
		case s.turns <- struct{}{}:
			defer func() { <-s.turns }()
		case <-r.Context().Done():
			fail(w, http.StatusServiceUnavailable, errors.New("the server is stopping; start it again"))
			return
		}
		ctx, cancel := context.WithTimeout(r.Context(), maxSearch)
		defer cancel()
		v, err := answer(r.WithContext(ctx))
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
			fail(w, http.StatusRequestEntityTooLarge,
				fmt.Errorf("the upload is past the limit of %d MiB; use the command for larger files", maxBody>>20))
		} else if err != nil {
			fail(w, http.StatusBadRequest, err)
		} else if f, ok := v.(file); ok {
			f.send(w)
		} else {
			reply(w, http.StatusOK, v)
		}
	}
}

func reply(w http.ResponseWriter, status int, v any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = report.WriteJSON(w, v) // a client that has gone cannot be told
}

func fail(w http.ResponseWriter, status int, err error) {
	body := map[string]any{"error": err.Error()}
	if columns, ok := errors.AsType[*input.ColumnError](err); ok {
		body["table"], body["headers"] = map[bool]string{false: "agents", true: "sites"}[columns.Sites], columns.Headers
	}
	reply(w, status, body)
}

// Serve answers on a listener until ctx ends, and then lets open requests finish.
func Serve(ctx context.Context, l net.Listener, h http.Handler) error {
	s := &http.Server{
		Handler: h, BaseContext: func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, WriteTimeout: 2 * time.Minute, MaxHeaderBytes: 64 << 10,
	}
	ended := make(chan error, 1)
	go func() { ended <- s.Serve(l) }()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
	defer cancel()
	if s.Shutdown(grace) != nil { // a browser may hold a connection that it never uses
		return s.Close()
	}
	return nil
}
