package web

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/example"
	"github.com/truesite/truesite/internal/generate"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/testkit"
)

// call hands a request to the handler, without any network.
func call(path, body string, change ...func(*http.Request)) *httptest.ResponseRecorder {
	method := http.MethodPost
	if body == "" {
		method = http.MethodGet
	}
	r, w := httptest.NewRequest(method, "http://127.0.0.1:8347"+path, strings.NewReader(body)), httptest.NewRecorder()
	for _, c := range change {
		c(r)
	}
	Handler("test", "127.0.0.1").ServeHTTP(w, r)
	return w
}

func about(name, rest string) string {
	return fmt.Sprintf(`{"instance": %s%s}`, testkit.Must(example.Open(name)), rest)
}

func form(fields ...string) (string, func(*http.Request)) {
	var body bytes.Buffer
	w := multipart.NewWriter(&body)
	for i := 0; i < len(fields); i += 2 {
		testkit.Must(0, w.WriteField(fields[i], fields[i+1]))
	}
	testkit.Must(0, w.Close())
	return body.String(), func(r *http.Request) { r.Header.Set("Content-Type", w.FormDataContentType()) }
}

func TestGuards(t *testing.T) {
	host := func(name string) func(*http.Request) { return func(r *http.Request) { r.Host = name } }
	origin := func(name string) func(*http.Request) { return func(r *http.Request) { r.Header.Set("Origin", name) } }
	for i, tt := range []struct {
		change func(*http.Request)
		status int
	}{
		{host("localhost:8347"), 200}, {host("[::1]:8347"), 200}, {origin("http://127.0.0.1:8347"), 200},
		{host("rebound.example:8347"), 403}, {host("localhost.example"), 403}, {host("192.0.2.1:8347"), 403}, {host(""), 403},
		{origin("http://other.example"), 403}, {origin("http://127.0.0.1:9"), 403}, {origin("null"), 403},
	} {
		w := call("/api/decide", about("valley", ""), tt.change)
		if w.Code != tt.status || !strings.HasPrefix(w.Header().Get("Content-Security-Policy"), "default-src 'none'; script-src 'self';") {
			t.Errorf("case %d: got %d with %v", i, w.Code, w.Header())
		}
	}
	for path, status := range map[string]int{"/": 200, "/app.js": 200, "/server.go": 404, "/..%2fserver.go": 404, "/api/examples/..%2fexample": 400, "/api/decide": 405} {
		if w := call(path, ""); w.Code != status && (status != 404 || w.Code < 400) {
			t.Errorf("%s: got %d, want %d", path, w.Code, status)
		}
	}
}

func TestRefusals(t *testing.T) {
	refused := func(w *httptest.ResponseRecorder, status int, word string) {
		t.Helper()
		var body struct{ Error string }
		if _ = json.Unmarshal(w.Body.Bytes(), &body); w.Code != status || !strings.Contains(body.Error, word) {
			t.Errorf("got %d %.200s, want %d with %q", w.Code, w.Body, status, word)
		}
	}
	upload := func(fields ...string) *httptest.ResponseRecorder {
		body, header := form(fields...)
		return call("/api/read", body, header)
	}
	refused(call("/api/decide", "{"), 400, "not a query")
	refused(call("/api/decide", `{"instance": "server.go"}`), 400, "no instance")
	refused(call("/api/decide", about("valley", `, "rule": "median"`)), 400, "rule")
	refused(call("/api/decide", about("valley", `, "agent": 16`)), 400, "0 to 15")
	refused(call("/api/curve", about("valley", "")), 400, "no agent")
	refused(call("/api/download", about("valley", `, "format": "pdf"`)), 400, "pdf")
	refused(call("/api/decide", strings.Repeat(" ", maxBody)+"{}"), 413, "16 MiB")
	refused(upload("agents", strings.Repeat("1\n", maxBody)), 413, "16 MiB")
	refused(upload("agents", strings.Repeat("1\n", limits.Agents+1), "site-list", "0,1"), 400, "limit of 100000")
	refused(upload("agents", "1\n", "sites", strings.Repeat("1\n", limits.Sites+1)), 400, "limit of 2000")
	refused(upload("agents", "1\n", "site-list", "server.go"), 400, "not a number") // and no file of that name is read
	refused(upload("agents", "1\n", "output", "x"), 400, `"output" is unknown`)
	refused(upload("agents", "1\n", "sites", "position,capacity\n0,99\n", "facilities", "51"), 400, "limit of 50")
	refused(upload("site-list", "0,1"), 400, "no agents")
}

func TestTheCurveDipsOnlyUnderOptimal(t *testing.T) {
	for _, tt := range []struct {
		example, rule string
		agents        int
		dips          bool
	}{
		{"valley", `"mechanism": "balanced"`, 16, false},
		{"paper-theorem-3", `"objective": "max"`, 2, false},
		{"meeting", `"mechanism": "lottery"`, 6, false},
		{"valley", `"mechanism": "optimal"`, 16, true},
		{"paper-max-lie", `"mechanism": "optimal", "objective": "max"`, 2, true},
	} {
		gains := map[int]bool{}
		for agent := range tt.agents {
			var answer struct{ Points []curvePoint }
			testkit.Must(0, json.Unmarshal(call("/api/curve", about(tt.example, fmt.Sprintf(`, %s, "agent": %d`, tt.rule, agent))).Body.Bytes(), &answer))
			for _, p := range answer.Points {
				gains[p.Gain] = true
			}
		}
		if gains[+1] != tt.dips || !gains[-1] {
			t.Errorf("%s under %s: the gains are %v", tt.example, tt.rule, gains)
		}
	}
}

func TestTheReportNamesTheHashOfTheInstance(t *testing.T) {
	instance := call("/api/download", about("meeting", `, "format": "instance"`)).Body.Bytes()
	if page := call("/api/download", about("meeting", "")).Body.String(); !strings.Contains(page, fmt.Sprintf("SHA-256 %x", sha256.Sum256(instance))) {
		t.Error("the hash is not in the report")
	}
}

// BenchmarkWholeInstance is a query that brings all of its people.
func BenchmarkWholeInstance(b *testing.B) {
	spec := generate.Spec{Seed: "1", Agents: 10_000, Sites: 100, Length: 100 * truesite.Unit, Mix: [3]int{1, 1, 1}, MaxWeight: 9}
	body := fmt.Sprintf(`{"instance": %s}`, testkit.Must(report.Stream("", spec.DrawSites(), spec.DrawAgents()).MarshalJSON()))
	for b.Loop() {
		if w := call("/api/decide", body); w.Code != http.StatusOK {
			b.Fatal(w.Body)
		}
	}
}
