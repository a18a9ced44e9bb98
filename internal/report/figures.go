package report

import (
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/report/prose"
)

// A Figure is a headline number.
type Figure struct {
	Value string `json:"value"`
	Title string `json:"title"`
}

// Figures returns the numbers that a committee asks for first.
func (d *Decision) Figures() []Figure {
	a := d.Data.Axis
	figures := []Figure{
		{Value: a.Rounded(d.Mean(d.Chosen)), Title: "mean distance"},
		{Value: a.Rounded(d.Chosen.Worst), Title: "worst distance"},
	}
	if d.Within != nil {
		covered, _ := d.covered()
		title := "within " + a.Distance(axis.Rat(*d.Within))
		figures = append(figures, Figure{Value: d.share(covered), Title: title})
	}
	return append(figures, d.gapFigure(), d.guaranteeFigure())
}

func (d *Decision) gapFigure() Figure {
	f := Figure{Value: "infinite", Title: "above the least " + prose.Measure(d.Rule.Objective)}
	if !d.Optimum.Proved {
		f.Title += " found"
	}
	if !d.Ratio.IsInf() {
		f.Value = prose.Gap(d.Ratio)
	}
	return f
}

func (d *Decision) guaranteeFigure() Figure {
	switch {
	case d.Guarantee.IsInf():
		return Figure{Value: "no", Title: "proved limit on that gap"}
	case d.Randomized:
		return Figure{Value: prose.AtMost(d.Guarantee) + "×", Title: "the optimum on average, proved"}
	}
	return Figure{Value: prose.AtMost(d.Guarantee) + "×", Title: "the optimum at most, proved"}
}
