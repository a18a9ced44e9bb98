package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/picture"
)

// A Chart is a picture that needs no coordinates, with its words.
type Chart struct {
	Title   string `json:"title"`
	SVG     string `json:"svg"` // empty for a facility that had no contest
	Caption string `json:"caption"`

	picture picture.Picture
}

// Charts returns a chart for each facility's vote, and then one of who is served.
func (d *Decision) Charts(width float64) []Chart {
	var charts []Chart
	add := func(title string, p picture.Picture, caption string) {
		charts = append(charts, Chart{Title: title, SVG: p.SVG(), Caption: caption, picture: p})
	}
	for f, v := range d.Votes {
		add(d.Data.Facilities[f]+": "+Where(d.Data, v.Winner), d.contests(f, width), d.Election(f))
	}
	coverage := d.coverageChart()
	add("Who is served", coverage.Draw(width), d.served(coverage.Chosen))
	return charts
}

// contests draws a facility's winner against its closest rivals.
func (d *Decision) contests(f int, width float64) picture.Picture {
	rivals := 4
	if len(d.Votes) > manyFacilities {
		rivals = 2
	}
	return picture.NewScene(d.Result, false).Contests(f, d.Votes[f], rivals, width)
}

func (d *Decision) coverageChart() picture.CoverageChart {
	chart := picture.CoverageChart{
		Axis:    d.Data.Axis,
		Chosen:  d.Coverage(d.Chosen),
		Optimum: d.Coverage(d.Optimum.Plan),
		Proved:  d.Optimum.Proved,
		Within:  d.Within,
	}
	if d.Within != nil {
		share := d.share(chart.Chosen.Within(*d.Within))
		chart.WithinText = share + " within " + d.Data.Axis.Distance(axis.Rat(*d.Within))
	}
	return chart
}

// served says how far most people are from what they need. Each such distance is
// somebody's own, so it is rounded up to two digits.
func (d *Decision) served(c decision.Coverage) string {
	reach := func(w truesite.Weight) string {
		distance, step := c.Reach(w), truesite.Position(1)
		if d.Data.Axis.IsTime() && distance > axis.Minute {
			step = axis.Minute
		}
		for !d.Data.Axis.IsTime() && distance/step >= 100 {
			step *= 10
		}
		return d.Data.Axis.Readable(axis.Rat((distance + step - 1) / step * step))
	}
	return fmt.Sprintf("Half of the people are within %s of every facility that they need, "+
		"and nine in ten within %s.",
		reach(c.Weight-c.Weight/2), reach(c.Weight-c.Weight/10))
}

// writeSVG writes the map and the line, or the charts if there is neither.
func (d *Decision) writeSVG(w io.Writer) error {
	scene := picture.NewScene(d.Result, d.PerAgent)
	parts := []picture.Picture{picture.Heading(d.Headline(), pageWidth)}
	m := picture.NewMap(scene)
	if m != nil {
		parts = append(parts, m.Draw(pageWidth))
	}
	if onLine(d.Data) {
		parts = append(parts, scene.DrawLine(pageWidth))
	}
	if m == nil && !onLine(d.Data) {
		for _, c := range d.Charts(pageWidth) {
			parts = append(parts, picture.Heading(c.Title, pageWidth))
			parts = append(parts, picture.Paragraph(c.Caption, pageWidth), c.picture)
		}
	}
	if m == nil {
		parts = append(parts, picture.Paragraph(strings.Join(d.Data.Credits, " "), pageWidth))
	}
	_, err := io.WriteString(w, picture.Stack(d.Headline(), parts...).SVG())
	return err
}
