package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"sort"
	"sync"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/input"
)

//go:embed report.html
var reportHTML string

var reportTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("report").Parse(reportHTML))
})

// A Figure is a headline number.
type Figure struct {
	Value string `json:"value"`
	Title string `json:"title"`
}

// Figures returns the numbers that a committee asks for first.
func (d *Decision) Figures() []Figure {
	above, bound := "infinite", Figure{"none", "guarantee"}
	if !d.Ratio.IsInf() {
		above = gap(d.Ratio)
	}
	if !d.Guarantee.IsInf() {
		bound = Figure{atMost(d.Guarantee) + "×", "the optimum at most, proved"}
	}
	if d.Chances != nil && !d.Guarantee.IsInf() {
		bound.Title = "the optimum on average, proved"
	}
	return []Figure{
		{d.Axis.Rounded(d.mean()), "mean distance"},
		{d.Axis.Rounded(axis.Rat(d.Farthest(d.Placement))), "worst distance"},
		{above, "above the least " + measure(d.Rule.Objective)},
		bound,
	}
}

// spread says how far most people are from what they need.
func (d *Decision) spread() string {
	total := d.Instance.Group().Weight()
	covers := func(w truesite.Weight) string {
		least := sort.Search(int(d.Farthest(d.Placement)), func(x int) bool { return d.Within(d.Placement, truesite.Position(x)) >= w })
		return d.Axis.Rounded(axis.Rat(truesite.Position(least)))
	}
	return fmt.Sprintf("Half of the people are within %s of every facility that they need, and nine in ten within %s.",
		covers(total-total/2), covers(total-total/10))
}

func (d *Decision) writeHTML(w io.Writer) error {
	// The pictures escape every text themselves.
	page := struct {
		*Decision
		LinePicture, MapPicture, SpreadPicture template.HTML
		SpreadText, Sizes                      string
		Warnings                               []string
		Agents                                 [][]string
	}{
		Decision:      d,
		LinePicture:   template.HTML(d.Line(d.Frame(pictureWidth), d.Headline())),
		SpreadPicture: template.HTML(d.Spread(pictureWidth)),
		SpreadText:    d.spread(),
		Sizes:         d.people() + " and " + Count(len(d.Instance.Sites()), "candidate site"),
	}
	if d.Route != nil {
		page.MapPicture = template.HTML(d.Map(pictureWidth))
	}
	for _, warning := range d.Warnings {
		page.Warnings = append(page.Warnings, input.Anonymous(warning))
	}
	if d.PerAgent {
		page.Agents, page.Warnings = d.agentRows(), d.Warnings
	}
	return reportTemplate().Execute(w, page)
}
