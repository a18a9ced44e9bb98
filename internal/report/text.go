package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/report/prose"
	"github.com/truesite/truesite/internal/space"
)

func (d *Decision) writeText(w io.Writer) error {
	t := prose.NewTerminal(w)
	if d.Data.Description != "" {
		t.Paragraph("", 0, d.Data.Description)
		t.Line("")
	}
	var rows [][]string
	for f, site := range d.Chosen.Sites {
		at := "at " + Where(d.Data, site)
		if isBuilt(d.Data, f, site) {
			at += ", built already"
		}
		rows = append(rows, []string{fmt.Sprintf("[%d]", f+1), d.Data.Facilities[f], at})
	}
	t.Table("lll", rows)
	t.Line("")
	if d.Data.Instance != nil {
		Sketch(t, d.Result)
		t.Line("")
	}
	t.Sections(d.Sections()...)
	t.Sections(d.demand()...)
	t.Sections(Sources(d.Data.Provenance)...)
	if d.PerAgent {
		t.Line("")
		t.Table("lrlrr", d.agentRows())
	}
	return t.Flush()
}

// demand says how many people named each facility, where what they wrote made the
// list and no vote says so already. A stray answer then stands out.
func (d *Decision) demand() []prose.Section {
	if !d.Data.FacilitiesFromNeeds || d.Votes != nil {
		return nil
	}
	var counts []string
	for f, demand := range d.Data.Demand {
		counts = append(counts, d.Data.Facilities[f]+" by "+prose.People(demand.Weight))
	}
	return written([]prose.Section{{Title: "Needed", Text: strings.Join(counts, "; ") + "."}})
}

// agentRows returns a table of the agents for people to read, with its header.
func (d *Decision) agentRows() [][]string {
	where := "Place"
	if onLine(d.Data) {
		where = "Position"
	}
	rows := [][]string{{"Name", where, "Needs", "Weight", "Distance"}}
	for i := range d.Data.Len() {
		a := d.Data.Agent(i)
		weight, distance := a.Weight.String(), d.Data.Axis.Distance(d.AgentCost(i))
		if a.LeftOut {
			weight, distance = "", "left out"
		}
		place := placeText(d.Data.Space, d.Data.Axis, a.Location)
		rows = append(rows, []string{AgentName(d.Data, i), place, prose.List(d.needs(a)), weight, distance})
	}
	return rows
}

// needs names an agent's needs, each with its strength if she has any.
func (d *Decision) needs(a dataset.Agent) []string {
	if a.Strengths == nil {
		return d.Data.Names(a.Needs)
	}
	var needs []string
	for f, strength := range a.Strengths {
		if a.Needs == 0 || a.Needs.Has(f) {
			needs = append(needs, d.Data.Facilities[f]+": "+strength.String())
		}
	}
	return needs
}

// placeText words where a row is.
func placeText(s *space.Space, a axis.Axis, at dataset.Location) string {
	if s.Kind() == space.Line {
		return a.Position(at.Place.Position())
	}
	return s.Describe(at.Place)
}
