package report

import (
	"io"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
)

// A Decision is the result of a rule, with what its report should show.
type Decision struct {
	*decision.Result

	PerAgent bool               // whether to list the agents, who are otherwise kept private
	Within   *truesite.Position // a distance whose coverage to state, or nil
	Origin   Origin             // only HTML shows it
}

// An Origin is what someone needs to repeat a decision.
type Origin struct {
	Version string
	Command string
	Inputs  []dataset.Fingerprint
}

// DecisionFormats lists what [Decision.Write] takes.
var DecisionFormats = []Format{Text, JSON, CSV, GeoJSON, HTML, SVG}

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
		return d.writeSVG(w)
	}
	return d.writeText(w)
}

// anchor returns the anchor in use, rounded down if it is a midpoint.
func (d *Decision) anchor() truesite.Position {
	if d.Rule.Anchor != nil {
		return *d.Rule.Anchor
	}
	sites := d.Data.Sites
	return (sites[0].Place.Position() + sites[len(sites)-1].Place.Position()) >> 1
}

// covered returns the weight that is within d.Within of all it needs, under the
// chosen sites and under the optimum's.
func (d *Decision) covered() (chosen, optimum truesite.Weight) {
	return d.Coverage(d.Chosen).Within(*d.Within), d.Coverage(d.Optimum.Plan).Within(*d.Within)
}

// optimumName names the best plan that was found, which is the optimum only if
// that is proved.
func optimumName(o decision.Optimum) string {
	if o.Proved {
		return "optimum"
	}
	return "best found"
}
