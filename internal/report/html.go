package report

import (
	"io"
	"slices"

	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/picture"
	"github.com/truesite/truesite/internal/report/prose"
)

// A decisionPage fills templates/decision.html.
type decisionPage struct {
	*Decision
	facilityEntries

	LongHeadline        bool
	Sizes, OptimumTitle string
	Map, CloseUp, Line  *responsive

	Served   string
	Coverage *responsive
	Shares   []shareColumn

	Why, Measures, Promises, Sources []prose.Section

	Warnings []string
	Agents   [][]string
}

// A shareColumn says how many of the people are within one distance.
type shareColumn struct{ Distance, Chosen, Optimum string }

func (d *Decision) writeHTML(w io.Writer) error {
	const longHeadline = 110 // bytes; about two lines of the large type
	scene, coverage := picture.NewScene(d.Result, d.PerAgent), d.coverageChart()
	page := decisionPage{
		Decision:     d,
		LongHeadline: len(d.Headline()) > longHeadline,
		Sizes:        prose.People(d.Weight) + " and " + prose.Count(len(d.Data.Sites), "candidate site"),
		OptimumTitle: "Best found",
		Served:       d.served(coverage.Chosen),
		Coverage:     newResponsive(coverage.Draw),
		Shares:       d.shareColumns(coverage),
		Why:          d.generalReasons(),
		Measures:     d.measures(),
		Promises:     d.promises(),
		Sources:      Sources(d.Data.Provenance),
		Warnings:     d.Data.AnonymousWarnings,
	}
	if d.Optimum.Proved {
		page.OptimumTitle = "Optimum"
	}
	if d.PerAgent {
		page.Agents, page.Warnings = d.agentRows(), d.Data.Warnings
	}
	m := picture.NewMap(scene)
	if m != nil {
		page.Map, page.CloseUp = newResponsive(m.Draw), newResponsive(m.CloseUp)
	}
	if onLine(d.Data) {
		page.Line = newResponsive(scene.DrawLine)
	}
	page.facilityEntries = d.facilityEntries(scene, m)
	return writePage(w, "decision.html", page)
}

// generalReasons returns the reasons without those of each facility's vote, which
// the page sets beside their pictures.
func (d *Decision) generalReasons() []prose.Section {
	elections := d.elections()
	return slices.DeleteFunc(d.reasons(d.PerAgent), func(s prose.Section) bool {
		return slices.Contains(elections, s)
	})
}

func (d *Decision) facilityEntries(scene picture.Scene, m *picture.Map) facilityEntries {
	var entries facilityEntries
	for f, site := range d.Chosen.Sites {
		entry := newFacilityEntry(d.Data, f, site)
		if best := d.Optimum.Sites[f]; best != site {
			entry.OptimumSite = Where(d.Data, best)
		}
		entries.Facilities = append(entries.Facilities, entry)
	}
	var earmarks [][]int
	for f, v := range d.Votes {
		entries.Facilities[f].Text = d.Election(f)
		entries.Facilities[f].Contests = inline(d.contests(f, contestWidth))
		earmarks = append(earmarks, v.Earmarks)
	}
	entries.drawLists(scene, m, earmarks)
	return entries
}

func (d *Decision) shareColumns(c picture.CoverageChart) []shareColumn {
	const most = 7 // distances, with 0; so many columns fit a phone
	var columns []shareColumn
	for _, distance := range c.Distances(most)[1:] {
		columns = append(columns, shareColumn{
			Distance: d.Data.Axis.Readable(axis.Rat(distance)),
			Chosen:   d.share(c.Chosen.Within(distance)),
			Optimum:  d.share(c.Optimum.Within(distance)),
		})
	}
	return columns
}
