package web

import (
	"archive/zip"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/truesite/truesite/internal/testkit"
)

// A made-up road of about 11 km along the equator, with a branch.
const roads = `{"type": "MultiLineString", "coordinates": [
	[[0, 0], [0.05, 0], [0.1, 0]], [[0.05, 0], [0.05, 0.03]]]}`

// openRoads loads people for whom the truth, under optimal with the objective max,
// puts the clinic at Middle. Ann draws it to West by claiming the road's end.
func openRoads(t *testing.T) tab {
	b := openTab(t)
	b.choose("[name=facilities]", "Clinic")
	b.upload(map[string]string{
		"agents":          "name,lon,lat,weight\nAnn,0.035,0,3\nBen,0.06,0,2\n",
		"sites":           "name,lon,lat\nWest,0.03,0\nMiddle,0.05,0\nEast,0.09,0\n",
		"network.geojson": roads,
	})
	b.await("#headline", "Clinic at West")
	b.await("#marks", "East")
	return b
}

func TestDragOnANetwork(t *testing.T) {
	b := openRoads(t)
	right, _ := b.middle("#fit")
	b.drag("#person-handle", right-60)
	b.await("#headline", "Clinic at East")
	b.until("the table", func() bool { return !strings.HasSuffix(b.value("[aria-label='Place of Ann']"), " 0.035") })

	b.restart() // the page must send its files again, and keep the edit
	b.choose("[aria-label='Name of East']", "<b>Quay")
	b.await("#headline", "Clinic at <b>Quay")
	b.await("#marks", "<b>Quay")

	b.click("#add-facility")
	b.await("#headline", "Facility 2 at Middle")
	b.choose("[aria-label='Where Clinic is built']", "2") // West
	b.await("#legend", "Clinic (built)")
	b.await("#headline", "Facility 2 at <b>Quay")
	if report := b.download("html", "decision.html"); !strings.Contains(report, "--network map/network.geojson") {
		t.Error("the report lacks its command")
	}
	files := b.download("files", "decision-files.zip")
	if n := len(testkit.Must(zip.NewReader(strings.NewReader(files), int64(len(files)))).File); n != 4 {
		t.Errorf("the archive has %d files, not the people, the sites, the map and the command", n)
	}

	for range 4 {
		b.click("#undo")
	}
	b.await("#headline", "Clinic at West")
}

func TestLieOnANetwork(t *testing.T) {
	b := openRoads(t)
	b.click("#colour")
	b.await("#sampled", "No lie pays")
	b.await("#shades", "worse")
	x, y := b.middle("#person-handle")
	right, _ := b.middle("#fit")
	b.do(chromedp.MouseClickXY(right-60, y-30))
	b.await("#trial", "worse than with the truth")

	b.choose("[name=objective]", "max")
	b.choose("[name=mechanism]", "optimal")
	b.await("#sampled", "A lie pays")
	b.await("#shades", "the lie pays")
	b.do(chromedp.MouseClickXY(x-230, y-30))
	b.await("#trial", "the lie pays")
	b.photograph("lie-map")
	b.click("#find")
	b.await("#verdict", "manipulable")
}

func TestMapByTouchAndWheel(t *testing.T) {
	b := openRoads(t)
	x, y := b.middle("#map")
	fingers := func(kind input.DispatchTouchEventType, gaps ...float64) {
		event := input.DispatchTouchEventParams{Type: kind, TouchPoints: []*input.TouchPoint{}}
		for i, gap := range gaps {
			event.TouchPoints = append(event.TouchPoints, &input.TouchPoint{ID: new(float64(i)), X: x + gap, Y: y - 100})
		}
		testkit.Must(chromedp.Call(b.ctx, input.DispatchTouchEvent, event))
	}
	whole := b.text("#scale")
	fingers("touchStart", -30, 30)
	fingers("touchMove", -60, 60)
	fingers("touchMove", -120, 120)
	fingers("touchEnd")
	b.until("a closer view", func() bool { return b.text("#scale") != whole })
	b.eval(`document.querySelector("#map").dispatchEvent(new WheelEvent("wheel", {deltaY: 600}))`)
	b.await("#scale", whole)
}

func TestMapByKeyboard(t *testing.T) {
	b := openRoads(t)
	whole := b.text("#scale")
	b.do(chromedp.Focus(chromedp.CSS("#map")), chromedp.KeyEvent("+++"))
	b.until("a closer view", func() bool { return b.text("#scale") != whole })
	b.do(chromedp.KeyEvent("0"))
	b.until("the whole map", func() bool { return b.text("#scale") == whole })

	b.do(chromedp.KeyEvent(kb.Tab), chromedp.KeyEvent(strings.Repeat(kb.ArrowRight, 15)))
	b.await("#headline", "Clinic at Middle")
	b.do(chromedp.KeyEvent(kb.PageDown))
	b.until("the next person", func() bool { return b.eval(`document.activeElement.ariaLabel`) == "Ben" })
}
