package web

import (
	"bytes"
	"encoding/json"
	"fmt"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

// A Client has opened one problem, on a server of its own and without any network.
// It is exported for the tests that also run the command.
type Client struct {
	testing.TB
	handler http.Handler

	Problem string
	Sheet   sheet
	Map     *ground
}

// Open takes the fields of a form, each followed by its value. A field such as
// "agents:people.csv" is a file of that name.
func Open(t testing.TB, fields ...string) *Client {
	t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for i := 0; i < len(fields); i += 2 {
		if field, name, isFile := strings.Cut(fields[i], ":"); isFile {
			testkit.Must(testkit.Must(form.CreateFormFile(field, name)).Write([]byte(fields[i+1])))
		} else {
			testkit.Check(form.WriteField(field, fields[i+1]))
		}
	}
	testkit.Check(form.Close())

	c := &Client{TB: t, handler: Handler("test", "")}
	r := httptest.NewRequest(http.MethodPost, "http://localhost/api/open", &body)
	r.Header.Set("Content-Type", form.FormDataContentType())
	c.decode(c.serve(r), c)
	return c
}

// Public returns the fields for files of public data, given as fields and patterns.
func Public(t testing.TB, patterns ...string) (fields []string) {
	for i := 0; i < len(patterns); i += 2 {
		folder, pattern := filepath.Split(patterns[i+1])
		for _, path := range testkit.Must(filepath.Glob(filepath.Join(testkit.Data(t, folder), pattern))) {
			fields = append(fields, patterns[i]+":"+filepath.Base(path), string(testkit.Must(os.ReadFile(path))))
		}
	}
	return fields
}

func (c *Client) serve(r *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	c.handler.ServeHTTP(w, r)
	return w
}

// Send makes a query with these further keys.
func (c *Client) Send(endpoint, keys string) *httptest.ResponseRecorder {
	body := fmt.Sprintf(`{"problem": %q, %s}`, c.Problem, keys)
	return c.serve(httptest.NewRequest(http.MethodPost, "http://localhost/api/"+endpoint, strings.NewReader(body)))
}

// Ask is like Send, and decodes the answer, which must be no error.
func (c *Client) Ask(endpoint, keys string, answer any) {
	c.Helper()
	c.decode(c.Send(endpoint, keys), answer)
}

func (c *Client) decode(w *httptest.ResponseRecorder, answer any) {
	c.Helper()
	if w.Code != http.StatusOK {
		c.Fatalf("got %d: %s", w.Code, w.Body)
	}
	decoder := json.NewDecoder(w.Body)
	decoder.UseNumber()
	testkit.Check(decoder.Decode(answer))
}
