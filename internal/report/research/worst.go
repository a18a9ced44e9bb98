package research

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/picture"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/prose"
	"github.com/truesite/truesite/internal/worst"
)

// Worst is a mechanism's worst case at one size.
type Worst struct {
	Rule    catalog.Rule
	Problem worst.Problem
	Result  worst.Result
}

// WorstFormats lists what [Worst.Write] takes.
var WorstFormats = []report.Format{report.Text, report.JSON, report.SVG}

func (r Worst) data() *dataset.Dataset {
	names := make([]string, r.Problem.Facilities)
	for f := range names {
		names[f] = fmt.Sprint("F", f+1)
	}
	d := dataset.FromInstance(r.Result.Witness, names)
	d.Anchor = r.Result.Anchor
	return d
}

// Witness returns the bad instance as a file.
func (r Worst) Witness() report.InstanceFile { return report.Instance(r.data()) }

// Write writes the result in a format. SVG is a picture of the witness.
func (r Worst) Write(w io.Writer, format report.Format) error {
	if format == report.JSON {
		return r.writeJSON(w)
	}
	d, err := decision.Decide(context.Background(), r.data(), r.Rule, nil)
	if err != nil {
		return err
	}
	if format == report.SVG {
		return (&report.Decision{Result: d, PerAgent: true}).Write(w, report.SVG)
	}
	t := prose.NewTerminal(w)
	t.Sections(r.verdict()...)
	t.Line("")
	report.Sketch(t, d)
	t.Line("")
	t.Sections(witness(d), r.replay(d))
	return t.Flush()
}

func (r Worst) verdict() []prose.Section {
	result := r.Result
	work := fmt.Sprintf("%s of the agents to cells, and %s, each checked against its dual.",
		prose.Count(result.Profiles, "assignment"), prose.Count(result.Programs, "linear program"))
	if result.Complete {
		return []prose.Section{
			{Title: "Worst", Text: prose.Fraction(result.Ratio)},
			{Title: "Proved", Text: "That is the exact supremum of " + r.scope() + ". It took " + work},
		}
	}
	interval := fmt.Sprintf("The worst ratio lies in [%v, %v]. That is %s.",
		result.Ratio, result.Guarantee, r.scope())
	searched := "The search was stopped after " + work + " The upper end is the rule's guarantee."
	return []prose.Section{{Title: "Undecided", Text: interval}, {Title: "Searched", Text: searched}}
}

// scope says what the supremum is of, and what it ranges over.
func (r Worst) scope() string {
	p := r.Problem
	ratio := "the ratio"
	if p.Randomized() {
		ratio = "the expected ratio"
	}
	over := []string{prose.Count(p.Sites, "site")}
	group := func(need truesite.Need, name string) {
		if n := p.Groups[need]; n > 0 {
			over = append(over, prose.Count(n, "agent")+" needing "+name)
		}
	}
	group(truesite.OnlyFirst, "only F1")
	group(truesite.OnlySecond, "only F2")
	group(truesite.All, "every facility")
	if p.Anchored {
		over = append(over, "the anchor")
	}
	return fmt.Sprintf("%s of %s for the %s, over all real positions of %s",
		ratio, r.Rule.Name, prose.Measure(p.Objective), prose.List(over))
}

// witness lists the positions of the bad instance.
func witness(d *decision.Result) prose.Section {
	var sites []truesite.Position
	for _, s := range d.Data.Instance.Sites() {
		sites = append(sites, s.Position)
	}
	parts := []string{"Sites at " + join(sites, ", ")}
	for _, lane := range picture.OnLine(d).Lanes() {
		var positions []truesite.Position
		for _, a := range d.Data.Instance.Agents() {
			if a.Need == lane.Need {
				positions = append(positions, a.Position)
			}
		}
		parts = append(parts, lane.Name+" at "+join(positions, ", "))
	}
	if d.Data.Anchor != nil {
		parts = append(parts, "the anchor at "+d.Data.Anchor.String())
	}
	return prose.Section{Title: "Witness", Text: strings.Join(parts, "; ") + "."}
}

// replay says what the rule and the optimum do on the bad instance.
func (r Worst) replay(d *decision.Result) prose.Section {
	text := "The picture shows one draw."
	if !d.Randomized {
		text = fmt.Sprintf("The rule puts %s, at a cost of %v.",
			report.Placed(d.Data, d.Chosen.Sites), d.Data.Axis.Distance(d.Chosen.Cost))
	}
	text += fmt.Sprintf(" The optimum puts %s, at %v.",
		report.Placed(d.Data, d.Optimum.Sites), d.Data.Axis.Distance(d.Optimum.Cost))
	if r.Result.Replayed.Cmp(r.Result.Ratio) == 0 {
		text += " The ratio is reached exactly."
	} else {
		text += fmt.Sprintf(" The ratio is %s, and tends to %v as the small offsets shrink.",
			prose.Rough(r.Result.Replayed), r.Result.Ratio)
	}
	return prose.Section{Title: "Replay", Text: text}
}

// intervalJSON is what a search knows of its value, even if it was stopped.
type intervalJSON struct {
	Lower truesite.Ratio `json:"lower"`
	Upper truesite.Ratio `json:"upper"`
}

func (r Worst) writeJSON(w io.Writer) error {
	p, result := r.Problem, r.Result
	n := p.Groups
	out := struct {
		Mechanism string          `json:"mechanism"`
		Objective string          `json:"objective"`
		Groups    [3]int          `json:"groups"`
		SiteCount int             `json:"site_count"`
		Ratio     *truesite.Ratio `json:"ratio"`
		intervalJSON
		Witness      report.InstanceFile `json:"witness"`
		WitnessRatio truesite.Ratio      `json:"witness_ratio"`
	}{
		Mechanism:    r.Rule.Name,
		Objective:    p.Objective.String(),
		Groups:       [3]int{n[truesite.OnlyFirst], n[truesite.OnlySecond], n[truesite.All]},
		SiteCount:    p.Sites,
		intervalJSON: intervalJSON{Lower: result.Ratio, Upper: result.Guarantee},
		Witness:      r.Witness(),
		WitnessRatio: result.Replayed,
	}
	if result.Complete {
		out.Ratio, out.Upper = &result.Ratio, result.Ratio
	}
	return report.WriteJSON(w, out)
}
