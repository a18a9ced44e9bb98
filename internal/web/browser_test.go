package web

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"github.com/truesite/truesite/internal/testkit"
)

// A tab is the page in a real browser, served by a server of the test's own.
type tab struct {
	*testing.T
	ctx    context.Context
	folder string // for uploads and downloads

	handler *atomic.Value // the server's http.Handler
}

// The tests share one browser, since starting it takes longer than any of them.
var (
	browser      context.Context
	closeBrowser = func() {}
)

func TestMain(m *testing.M) {
	m.Run()
	closeBrowser()
}

func startBrowser(t *testing.T) {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testkit.Tool(t, "chromium", "chromium-browser", "google-chrome")),
		chromedp.DisableGPU,
		chromedp.WindowSize(1280, 1700),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true))
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, cancel := chromedp.NewContext(allocator)
	closeBrowser = func() {
		cancel()
		stop()
	}
	if err := chromedp.Do(ctx, chromedp.Navigate("about:blank")); err != nil {
		closeBrowser()
		t.Fatal(err)
	}
	browser = ctx
}

func openTab(t *testing.T) tab {
	if browser == nil {
		startBrowser(t)
	}
	handler := new(atomic.Value)
	handler.Store(Handler("test", "127.0.0.1"))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		handler.Load().(http.Handler).ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	ctx, cancel := chromedp.NewContext(browser)
	t.Cleanup(cancel)
	ctx, cancel = context.WithTimeout(ctx, 8*time.Minute)
	t.Cleanup(cancel)

	b := tab{T: t, ctx: ctx, folder: t.TempDir(), handler: handler}
	b.do(chromedp.Navigate(server.URL))
	testkit.Must(chromedp.CallBrowser(ctx, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: b.folder}))
	b.eval(`window.faults = []; for (const kind of ["error", "unhandledrejection", "securitypolicyviolation"]) addEventListener(kind, (e) => faults.push(kind + " " + (e.message ?? e.reason ?? e.blockedURI)))`)
	b.await("#trial", "Report")
	t.Cleanup(func() {
		if faults := b.eval(`window.faults?.join() ?? ""`); faults != "" {
			t.Errorf("the page had faults: %s", faults)
		}
	})
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

// eval returns the value of a script as text.
func (b tab) eval(format string, args ...any) string {
	b.Helper()
	text, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](fmt.Sprintf("String(eval(%q))", fmt.Sprintf(format, args...))))
	if err != nil {
		b.Fatal(err)
	}
	return text
}

func (b tab) text(selector string) string {
	return b.eval(`document.querySelector(%q)?.textContent`, selector)
}

// until waits for something that the page does in its own time.
func (b tab) until(what string, holds func() bool) {
	b.Helper()
	for deadline := time.Now().Add(90 * time.Second); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.Fatalf("gave up waiting for %s; the headline is %q, and the error %q", what, b.text("#headline"), b.text("#error"))
		}
	}
}

func (b tab) await(selector, text string) {
	b.Helper()
	b.until(text, func() bool { return strings.Contains(b.text(selector), text) })
}

// example opens a built-in example, and waits for some of its headline.
func (b tab) example(name, headline string) {
	b.Helper()
	b.choose("#example", name)
	b.await("#headline", headline)
}

// restart replaces the server with one that has kept nothing.
func (b tab) restart() { b.handler.Store(Handler("test", "127.0.0.1")) }

func (b tab) value(selector string) string {
	return b.eval(`document.querySelector(%q)?.value`, selector)
}

func (b tab) click(selector string) { b.do(chromedp.Click(chromedp.CSS(selector))) }

func (b tab) choose(selector, value string) {
	b.eval(`{ const e = document.querySelector(%q); e.value = %q; e.dispatchEvent(new Event("change", {bubbles: true})) }`, selector, value)
}

// middle returns where an element is on the screen.
func (b tab) middle(selector string) (x, y float64) {
	testkit.Must(fmt.Sscan(b.eval(`{ const r = document.querySelector(%q).getBoundingClientRect(); (r.x + r.width/2) + " " + (r.y + r.height/2) }`, selector), &x, &y))
	return x, y
}

func (b tab) drag(selector string, toX float64) {
	x, y := b.middle(selector)
	b.do(chromedp.DragAndDropXY(x, y, toX, y, 8))
}

// upload sends files by their contents. Each is named for its field, and is CSV
// unless that name has another extension.
func (b tab) upload(files map[string]string) {
	paths := map[string][]string{}
	for name, content := range files {
		field, extension, _ := strings.Cut(name, ".")
		path := filepath.Join(b.folder, field+"."+cmp.Or(extension, "csv"))
		testkit.Check(os.WriteFile(path, []byte(content), 0o600))
		paths[field] = append(paths[field], path)
	}
	b.uploadPaths(paths)
}

// uploadPaths opens the form, and sends files by the names of their fields.
func (b tab) uploadPaths(paths map[string][]string) {
	if b.eval(`document.querySelector("#upload").hidden`) == "true" {
		b.click("#open")
	}
	for field, files := range paths {
		b.do(chromedp.SetUploadFiles(chromedp.CSS("[name="+field+"]"), files))
	}
	b.click("#load")
}

func (b tab) download(format, name string) string {
	b.click("[data-download=" + format + "]")
	var data []byte
	b.until(name, func() bool { data, _ = os.ReadFile(filepath.Join(b.folder, name)); return len(data) > 0 })
	return string(data)
}

// photograph saves a screenshot, if TRUESITE_SCREENSHOTS names a folder for them.
func (b tab) photograph(name string) {
	if folder := os.Getenv("TRUESITE_SCREENSHOTS"); folder != "" {
		time.Sleep(300 * time.Millisecond)
		if err := os.WriteFile(filepath.Join(folder, name+".png"), testkit.Must(chromedp.Run(b.ctx, chromedp.CaptureScreenshot())), 0o600); err != nil {
			b.Fatal(err)
		}
	}
}

// collisions lists the labels in the page's pictures that overlap, or stick out.
func (b tab) collisions() string {
	return b.eval(`[...document.querySelectorAll("svg:not(.icon)")].filter((svg) => svg.checkVisibility()).flatMap((svg) => {
		const texts = [...svg.querySelectorAll("text")].map((t) => [t.textContent, t.getBoundingClientRect()]);
		const edge = svg.getBoundingClientRect();
		const meet = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y + 1 < b.y + b.height && b.y + 1 < a.y + a.height;
		return texts.filter(([, a], i) => a.left < edge.left - 1 || a.right > edge.right + 1 || texts.slice(i + 1).some(([, b]) => meet(a, b))).map(([text]) => text);
	}).join("|")`)
}
