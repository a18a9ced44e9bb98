package report

import (
	"errors"
	"io"
	"math/big"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/picture"
)

// A Decision is the result of a rule on a dataset, ready to be written.
type Decision struct {
	picture.Scene
	Rule catalog.Rule

	Chances      []truesite.Chance // only for a lottery
	Expected     truesite.Ratio    // likewise
	expectedCost *big.Rat          // likewise

	PerAgent bool   // whether to list the agents
	Origin   Origin // only HTML shows it
}

// An Origin is what someone needs to repeat a decision.
type Origin struct {
	Version string
	Command string
	Inputs  []input.Fingerprint
}

// Mechanism returns the mechanism of a rule for a dataset, with its anchor.
func Mechanism(data *input.Dataset, rule catalog.Rule) (truesite.Mechanism, error) {
	rule.Anchor = data.Anchor
	return rule.For(data.Instance)
}

// Decide runs a rule.
func Decide(data *input.Dataset, rule catalog.Rule) (*Decision, error) {
	m, err := Mechanism(data, rule)
	if err != nil {
		return nil, err
	}
	d := &Decision{Scene: picture.Scene{Dataset: data}, Rule: rule}
	if d.Decision, err = truesite.Decide(data.Instance, m, rule.Objective); err != nil {
		return nil, err
	}
	if lottery, ok := m.(truesite.Lottery); ok {
		if d.Chances, err = lottery.Distribution(data.Instance); err != nil {
			return nil, err
		}
		if d.expectedCost, err = lottery.ExpectedCost(data.Instance, rule.Objective); err != nil {
			return nil, err
		}
		d.Expected = truesite.NewRatio(d.expectedCost, d.OptimumCost.Rat())
	}
	return d, nil
}

// DecisionFormats lists what [Decision.Write] takes.
var DecisionFormats = []Format{Text, JSON, CSV, GeoJSON, HTML, SVG}

// pictureWidth suits a printed page and a projector alike.
const pictureWidth = 880

var errNoRoute = errors.New("GeoJSON needs places on the globe; give a line with --route, or choose another --format")

// Write writes the decision in a format.
func (d *Decision) Write(w io.Writer, format Format) error {
	switch format {
	case JSON:
		return WriteJSON(w, d.JSON())
	case CSV:
		return d.writeCSV(w)
	case GeoJSON:
		return d.writeGeoJSON(w)
	case HTML:
		return d.writeHTML(w)
	case SVG:
		_, err := io.WriteString(w, d.Line(d.Frame(pictureWidth), d.Headline()))
		return err
	}
	return d.writeText(w)
}

// anchor returns the anchor in use, rounded down if it is a midpoint.
func (d *Decision) anchor() truesite.Position {
	if d.Anchor != nil {
		return *d.Anchor
	}
	sites := d.Instance.Sites()
	return (sites[0].Position + sites[len(sites)-1].Position) >> 1
}
