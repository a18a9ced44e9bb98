package report

import (
	_ "embed"
	"errors"
	"fmt"
	"html/template"
	"io"
	"slices"
	"sync"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/picture"
	"github.com/truesite/truesite/internal/report/prose"
)

//go:embed report.html
var reportHTML string

var reportTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("report").Parse(reportHTML))
})

// pictureWidth suits a printed page and a projector alike.
const pictureWidth = 880

var errNoPicture = errors.New("there is no picture outside the paper's model; choose another --format")

func (d *Decision) writeSVG(w io.Writer) error {
	if d.Data.Instance == nil {
		return errNoPicture
	}
	scene := picture.OnLine(d.Result)
	_, err := io.WriteString(w, scene.Line(scene.Frame(pictureWidth), d.Headline()))
	return err
}

// spread says how far most people are from what they need.
func (d *Decision) spread() string {
	c := d.Coverage(d.Chosen)
	reach := func(w truesite.Weight) string { return d.Data.Axis.Rounded(axis.Rat(c.Reach(w))) }
	return fmt.Sprintf("Half of the people are within %s of every facility that they need, and nine in ten within %s.",
		reach(c.Weight-c.Weight/2), reach(c.Weight-c.Weight/10))
}

func (d *Decision) writeHTML(w io.Writer) error {
	if d.Data.Instance == nil {
		return errNoPicture
	}
	scene := picture.OnLine(d.Result)
	// The pictures escape every text themselves.
	page := struct {
		*Decision
		LinePicture, MapPicture, SpreadPicture template.HTML
		SpreadText, Sizes                      string
		Passages                               []prose.Section
		Warnings                               []string
		Agents                                 [][]string
	}{
		Decision:      d,
		LinePicture:   template.HTML(scene.Line(scene.Frame(pictureWidth), d.Headline())),
		SpreadPicture: template.HTML(scene.Spread(pictureWidth)),
		SpreadText:    d.spread(),
		Sizes:         prose.People(d.Weight) + " and " + prose.Count(len(d.Data.Sites), "candidate site"),
		Passages:      slices.Concat(d.reasons(d.PerAgent), d.measures(), d.promises(), Sources(d.Data.Provenance)),
		Warnings:      d.Data.AnonymousWarnings,
	}
	if d.Data.Route != nil {
		page.MapPicture = template.HTML(scene.Map(pictureWidth))
	}
	if d.PerAgent {
		page.Agents, page.Warnings = d.agentRows(), d.Data.Warnings
	}
	return reportTemplate().Execute(w, page)
}
