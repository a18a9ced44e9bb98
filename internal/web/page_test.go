package web

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/generate"
)

const threeSites = "name,position\nWest,0\nMiddle,10\nEast,20\n"

func TestPageOpensOnAnExample(t *testing.T) {
	b := openTab(t)
	b.await("#headline", "Put Clinic at Church Lane")
	b.await("#charts", "Clinic")
	b.photograph("start")
	b.example("valley", "km")
	b.await("#why", "at most 7 times")
	b.await("#comparison", "balanced")

	b.choose("[name=objective]", "max")
	b.await("#why", "anchored")
	b.choose("[name=anchor]", "40")
	b.await("#why", "The anchor, 40 km")
	b.choose("[name=mechanism]", "lottery")
	b.await("#error", "only when everyone needs every facility")
	b.choose("#example", "meeting")
	b.await("#why", "expected ratio")
	b.until("the seed to be kept, and the error not", func() bool {
		return b.eval(`document.querySelector("[name=seed]").value`) != "" && b.text("#error") == ""
	})
	b.photograph("lottery")
}

func TestDragAndEdit(t *testing.T) {
	b := openTab(t)
	b.upload(map[string]string{"agents": "name,position\nAnn,1\n", "sites": threeSites})
	b.await("#headline", "F1 at West (0) and F2 at Middle")

	east, _ := b.middle(`[data-site="2"]`)
	b.drag(`[data-agent="0"]`, east)
	b.await("#headline", "F1 at Middle (10) and F2 at East")
	b.until("the table", func() bool { return b.value("[aria-label='Position of Ann']") == "20" })
	b.drag(`[data-site="0"]`, east-40)
	b.await("#headline", "F1 at West (19")

	b.choose("[aria-label='Capacity of East']", "2")
	b.await("#headline", "F1 and F2 at East")
	b.choose("[aria-label='Position of Ann']", "nowhere")
	b.await("#error", `"nowhere"`)
	b.choose("[aria-label='Position of Ann']", "Middle")
	b.await("#headline", "F1 at Middle")
	b.click("[aria-label='Remove Middle']")
	b.await("#headline", "F1 and F2 at East")
}

func TestKeyboard(t *testing.T) {
	b := openTab(t)
	b.upload(map[string]string{"agents": "name,position\nAnn,10\n", "sites": threeSites})
	b.await("#headline", "F1 at West")
	b.eval(`document.querySelector('[data-agent="0"]').focus()`)
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	b.await("#headline", "F1 at Middle")
	b.await("#trial", "Report 10.05.")
	if focused := b.eval(`document.activeElement.ariaLabel`); focused != "Ann" {
		t.Errorf("the focus went to %q", focused)
	}
	b.do(chromedp.Focus(chromedp.CSS("#report")), chromedp.KeyEvent(kb.Home))
	b.await("#trial", "worse than with the truth")
}

func TestTryToLie(t *testing.T) {
	b := openTab(t)
	b.example("valley", "km")
	b.await("#curve", "True distance")
	b.click("#find")
	b.await("#verdict", "truthful")
	b.choose("#person", "6")
	b.await("#trial", "Report 15.7 km")
	middle, _ := b.middle("#curve")
	b.drag("[data-report]", middle-400)
	b.await("#trial", "worse than with the truth")

	b.choose("[name=mechanism]", "optimal")
	b.await("#why", "not strategyproof")
	b.click("#find")
	b.await("#verdict", "manipulable")
	b.await("#trial", "the lie pays")
	b.photograph("lie")
}

func TestBadFilesAndColumns(t *testing.T) {
	b := openTab(t)
	b.upload(map[string]string{"agents": "position\n1\nNaN\n", "sites": threeSites})
	b.await("#error", `agents.csv, line 3: position "NaN"`)

	b.upload(map[string]string{"agents": "Who?,Where?,How many?\nAnn,1,1\nBen,19,5\n"})
	b.await("#columns", "Which column of the people")
	b.photograph("columns")
	b.choose("#columns label:nth-of-type(1) select", "position=Where?")
	b.choose("#columns label:nth-of-type(6) select", "weight=How many?")
	b.click("#load")
	b.await("#headline", "F1 at Middle (10) and F2 at East")
	b.await("#why", "6 people")

	// A column that may have been missed is offered too.
	b.click("#open")
	b.click("[type=reset]")
	b.upload(map[string]string{"agents": "position,Households\n1,40\n", "sites": threeSites})
	b.await("#warnings", "Households")
	b.choose("#columns label:nth-of-type(6) select", "weight=Households")
	b.click("#load")
	b.await("#why", "40 people")
}

func TestDroppedFile(t *testing.T) {
	b := openTab(t)
	b.eval(`{ const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File(['{"sites": [3, 4], "agents": [3999999999.000000001]}'], "mine.json"));
		document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true})) }`)
	b.await("#headline", "F1 at 3 and F2 at 4")
	if instance := b.download("instance", "instance.json"); !strings.Contains(instance, "3999999999.000000001") {
		t.Errorf("a digit was lost: %s", instance)
	}
}

func TestNamesThatLookLikeMarkup(t *testing.T) {
	const name = `<img src=x onerror=faults.push(1)></text></svg><b id=bold>`
	b := openTab(t)
	b.upload(map[string]string{"agents": "name,position,needs\n" + name + ",1,<i>\n" + name + ",2,</p><u>\n", "sites": "name,position\n" + name + ",0\n]]>&amp;,5\n<u>,9\n"})
	for _, selector := range []string{"#headline", "#person", "#warnings", "#comparison", "#trial"} {
		b.await(selector, name)
	}
	b.await("#line", "]]>&amp;")
	b.click("#per-agent")
	b.download("html", "decision.html")
	const count = `document.querySelectorAll("main img, #bold, i, u, parsererror").length`
	inPage := b.eval(count)
	b.do(chromedp.Navigate("file://" + filepath.Join(b.folder, "decision.html")))
	b.until("her row", func() bool {
		return b.eval(`[...document.querySelectorAll("td")].filter((e) => e.textContent === %q).length > 1`, name) == "true"
	})
	if inPage != "0" || b.eval(count) != "0" {
		t.Error("a name became markup")
	}
}

func TestPhone(t *testing.T) {
	b := openTab(t)
	b.do(chromedp.EmulateViewport(360, 2400))
	b.click("#open")
	for _, tt := range []struct{ example, picture string }{{"town", "#map"}, {"valley", "#curve"}} {
		b.choose("#example", tt.example)
		b.until("a narrow picture", func() bool {
			return b.eval(`document.querySelector("%s svg")?.viewBox.baseVal.width < 360`, tt.picture) == "true"
		})
		b.photograph("phone-" + tt.example)
		if b.eval(`document.documentElement.scrollWidth <= 360`) != "true" || b.collisions() != "" {
			t.Errorf("%s is too wide, or these labels collide: %s", tt.example, b.collisions())
		}
	}
}

func crowd(agents, sites int) map[string]string {
	spec := generate.Spec{Seed: "1", Agents: agents, Sites: sites, Length: 100 * truesite.Unit, Towns: 5, Mix: [3]int{2, 2, 1}, MaxWeight: 9}
	var people strings.Builder
	_ = spec.WriteAgents(&people)
	places := "name,position\n"
	for i, s := range spec.DrawSites() {
		places += fmt.Sprintf("%s %d,%v\n", []string{"WWW Mill", "Upper Harbour Road West", "Inn"}[i%3], i, s.Position)
	}
	return map[string]string{"agents": people.String(), "sites": places}
}

func TestLabelsDoNotCollide(t *testing.T) {
	b := openTab(t)
	check := func(what string) {
		if labels := b.collisions(); labels != "" {
			t.Errorf("%s: these labels collide: %s", what, labels)
		}
	}
	check("the example")
	for _, sites := range []int{3, 30, 300} {
		b.upload(crowd(10_000, sites))
		b.await("#sites", fmt.Sprint("of ", sites))
		b.until("the sites", func() bool { return b.eval(`document.querySelectorAll("[data-site]").length`) == fmt.Sprint(sites) })
		check(fmt.Sprint(sites, " sites"))
	}
	b.photograph("crowd")

	b.choose("#example", "valley")
	b.await("#headline", "Clinic")
	report := b.download("html", "decision.html")
	b.do(chromedp.Navigate("file://" + filepath.Join(b.folder, "decision.html")))
	check("the report")
	b.photograph("report")
	if strings.Contains(report, "High Farms") || b.eval(`document.querySelectorAll("svg").length >= 3`) != "true" {
		t.Error("the report names a person, or lacks a picture")
	}
}
