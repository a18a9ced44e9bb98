package report

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/report/prose"
)

// steps words the steps of a rule for the line.
func (d *Decision) steps(exact bool) string {
	var all []string
	for i, s := range d.Steps {
		where := stretch(d.Data.Axis, s.Zone)
		if exact {
			where = "at " + d.Data.Axis.Position(s.Pivot)
		}
		switch {
		case s.Voted:
			all = append(all, votedStep(d.Data.Axis, s))
		case s.Facilities != truesite.All:
			all = append(all, fmt.Sprintf("%s takes the %ssite nearest to %s, %s.",
				d.Data.Needed(s.Facilities)[0], strings.Repeat("free ", i), s.Reason, where))
		case len(d.Chosen.Sites) == 1:
			all = append(all, fmt.Sprintf("It is the site nearest to %s, %s.", s.Reason, where))
		default:
			all = append(all, fmt.Sprintf("They are the best sites for %s, %s.", s.Reason, where))
		}
	}
	return sentences(all...)
}

func votedStep(a axis.Axis, s truesite.Step) string {
	total := int64(s.Left + s.Within + s.Right)
	share := func(w truesite.Weight) string { return prose.Percent(big.NewRat(int64(w), total)) }
	return fmt.Sprintf("The outcome is %s. %s voted for a pair farther left, "+
		"%s for this one (the best pair %s), and %s for one farther right.",
		s.Reason, share(s.Left), share(s.Within), stretch(a, s.Zone), share(s.Right))
}

// stretch says where a zone lies.
func stretch(a axis.Axis, z truesite.Zone) string {
	open, endless := z.Low < -truesite.MaxPosition, z.High > truesite.MaxPosition
	switch {
	case open && endless:
		return "anywhere on the line"
	case open:
		return "up to " + a.Position(z.High)
	case endless:
		return "beyond " + a.Position(z.Low)
	}
	return fmt.Sprintf("between %s and %s", a.Tick(z.Low), a.Position(z.High))
}

func (d *Decision) ties() string {
	var ties []string
	for _, s := range d.Steps {
		for _, tie := range s.Ties {
			if !slices.Contains(ties, tie) {
				ties = append(ties, tie)
			}
		}
	}
	return sentences(ties...)
}

// turns says who placed what, under a rule that draws people in turn.
func (d *Decision) turns() string {
	var all []string
	left := slices.Clone(d.Data.Facilities)
	for _, turn := range d.Turns {
		who := "the person drawn"
		if d.PerAgent {
			who = AgentName(d.Data, turn.Agent)
		}
		var placed []string
		for f := range turn.Placed.All() {
			placed = append(placed, d.Data.Facilities[f]+" at "+Where(d.Data, d.Chosen.Sites[f]))
			left[f] = ""
		}
		all = append(all, fmt.Sprintf("In turn %d, %s put %s.", turn.Number, who, prose.List(placed)))
	}
	for f, name := range left {
		switch {
		case isBuilt(d.Data, f, d.Chosen.Sites[f]):
			all = append(all, name+" is built already.")
		case name != "":
			all = append(all, "Nobody needs "+name+", so it takes the first site that fits.")
		}
	}
	return sentences(all...)
}
