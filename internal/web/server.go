// Package web serves the interactive page, and the JSON API behind it.
//
// A request carries its whole problem, or else the id of one that was opened before
// and every edit since. So the server keeps only a few problems as they were read,
// which never change. It opens no file of the user's.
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
)

//go:embed static
var static embed.FS

// The limits on a request.
const (
	maxBody     = 16 << 20
	maxSearch   = 10 * time.Second
	maxTogether = 4
)

// An allowance is what one request may take.
type allowance struct {
	bytes int64
	time  time.Duration
}

var (
	usual   = allowance{bytes: maxBody, time: maxSearch}
	opening = allowance{bytes: 64 << 20, time: time.Minute} // a map is large, and is sent once
)

var limits = input.Limits{Agents: 100_000, Sites: 2_000, Unpacked: 64 << 20}

const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; " +
	"connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

type server struct {
	version string
	host    string // the name that it was told to listen on
	turns   chan struct{}
	routes  *http.ServeMux
	opened  *store
}

// Handler returns the page and its API. It answers to localhost, to addresses
// and to host, but not to other names, which another site could point here.
func Handler(version, host string) http.Handler {
	s := &server{
		version: version,
		host:    host,
		turns:   make(chan struct{}, maxTogether),
		routes:  http.NewServeMux(),
		opened:  &store{maxCount: maxKept, maxBytes: maxKeptBytes},
	}
	files, _ := fs.Sub(static, "static")
	s.routes.Handle("GET /{$}", http.FileServerFS(files))
	s.routes.Handle("GET /{file}", http.FileServerFS(files))
	s.routes.Handle("GET /api/catalog", s.endpoint(usual, getCatalog))
	s.routes.Handle("GET /api/examples/{name}", s.endpoint(usual, getExample))
	s.routes.Handle("POST /api/read", s.endpoint(usual, postRead))
	s.routes.Handle("POST /api/open", s.endpoint(opening, s.postOpen))
	for name, answer := range map[string]answerer{
		"sheet":    editedSheet,
		"decide":   decide,
		"charts":   charts,
		"compare":  compare,
		"curve":    curve,
		"lies":     lies,
		"trial":    trial,
		"audit":    findLie,
		"download": s.download,
	} {
		s.routes.Handle("POST /api/"+name, s.endpoint(usual, s.withQuery(answer)))
	}
	return s
}

func (s *server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	h := w.Header()
	h.Set("Content-Security-Policy", policy)
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Cross-Origin-Resource-Policy", "same-origin")
	h.Set("Referrer-Policy", "same-origin")
	h.Set("Cache-Control", "no-store")

	name, origin := (&url.URL{Host: r.Host}).Hostname(), r.Header.Get("Origin")
	switch {
	case !s.answersTo(name):
		fail(w, http.StatusForbidden,
			fmt.Errorf("the host %q is not this server's; open the address that serve printed", name))
	case origin != "" && origin != "http://"+r.Host:
		fail(w, http.StatusForbidden,
			fmt.Errorf("requests from %q are refused; only this server's own page may call it", origin))
	default:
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
func (s *server) endpoint(limit allowance, answer func(*http.Request) (any, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		select {
		case s.turns <- struct{}{}:
			defer func() { <-s.turns }()
		case <-r.Context().Done():
			fail(w, http.StatusServiceUnavailable, errors.New("the server is stopping; start it again"))
			return
		}
		r.Body = http.MaxBytesReader(w, r.Body, limit.bytes)
		ctx, cancel := context.WithTimeout(r.Context(), limit.time)
		defer cancel()
		v, err := answer(r.WithContext(ctx))
		if err != nil {
			refuse(w, limit, err)
			return
		}
		reply(w, http.StatusOK, v)
	}
}

// Serve answers on a listener until ctx ends, and then lets open requests finish.
func Serve(ctx context.Context, l net.Listener, h http.Handler) error {
	s := &http.Server{
		Handler:           h,
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       time.Minute,
		WriteTimeout:      2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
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
