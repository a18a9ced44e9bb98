package report

import (
	"io"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/picture"
	"github.com/truesite/truesite/internal/report/prose"
)

const sheetTitle = "Where each facility may go"

// An earmarksPage fills templates/earmarks.html.
type earmarksPage struct {
	Earmarks
	facilityEntries

	Title, Sizes  string
	Map           *responsive
	Rule, Sources []prose.Section
}

func (e Earmarks) lists() []picture.List {
	lists := make([]picture.List, len(e.Sites))
	for f, sites := range e.Sites {
		lists[f] = picture.List{Facility: f, Sites: sites}
	}
	return lists
}

// places names the sites on a facility's list.
func (e Earmarks) places(f int) []string {
	var places []string
	for _, site := range e.Sites[f] {
		places = append(places, Where(e.Data, site))
	}
	return places
}

func (e Earmarks) writeHTML(w io.Writer) error {
	page := earmarksPage{
		Earmarks: e,
		Title:    sheetTitle,
		Sizes:    prose.Count(len(e.Data.Sites), "candidate site") + " for " + prose.List(e.Data.Facilities),
		Rule:     e.Sections(),
		Sources:  append(e.conditions(), Sources(e.Data.Provenance)...),
	}
	slices.Reverse(page.Rule) // a resident asks for the rule first
	for f, sites := range e.Sites {
		entry := newFacilityEntry(e.Data, f, sites[0])
		entry.Earmarks = e.places(f)
		page.Facilities = append(page.Facilities, entry)
	}
	scene := picture.Scene{Dataset: e.Data}
	m := picture.NewMap(scene)
	if m != nil {
		page.Map = newResponsive(func(width float64) picture.Picture {
			return m.DrawLists(e.lists(), width)
		})
	}
	page.drawLists(scene, m, e.Sites)
	return writePage(w, "earmarks.html", page)
}

func (e Earmarks) writeSVG(w io.Writer) error {
	scene := picture.Scene{Dataset: e.Data}
	parts := []picture.Picture{picture.Heading(sheetTitle, pageWidth)}
	m := picture.NewMap(scene)
	if m != nil {
		parts = append(parts, m.DrawLists(e.lists(), pageWidth))
	}
	for f, list := range e.lists() {
		text := e.Data.Facilities[f] + ": " + strings.Join(e.places(f), ", ")
		if isBuilt(e.Data, f, list.Sites[0]) {
			text += ", built already"
		}
		parts = append(parts, picture.Paragraph(text+".", pageWidth))
		if m == nil {
			parts = append(parts, scene.ListOnLine(list, pageWidth))
		}
	}
	if m == nil {
		parts = append(parts, picture.Paragraph(strings.Join(e.Data.Credits, " "), pageWidth))
	}
	_, err := io.WriteString(w, picture.Stack(sheetTitle, parts...).SVG())
	return err
}
