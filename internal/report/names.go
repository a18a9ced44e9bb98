package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/report/prose"
	"github.com/truesite/truesite/internal/space"
)

// mostNamed is the most facilities whose sites a sentence names one by one.
const mostNamed = 4

func onLine(d *dataset.Dataset) bool { return d.Space.Kind() == space.Line }

// called names a site in a sentence. Brackets keep a pair of coordinates together.
func called(d *dataset.Dataset, site int) string {
	label := d.Label(site)
	if d.Sites[site].Name == "" && strings.Contains(label, ", ") {
		return "(" + label + ")"
	}
	return label
}

// Where names a site, and on a line gives its position too.
func Where(d *dataset.Dataset, site int) string {
	s := d.Sites[site]
	switch {
	case !onLine(d):
		return called(d, site)
	case s.Name == "":
		return d.Axis.Position(s.Place.Position())
	}
	return fmt.Sprintf("%s (%s)", s.Name, d.Axis.Position(s.Place.Position()))
}

// Placed says where the facilities of a placement stand.
func Placed(d *dataset.Dataset, p decision.Placement) string {
	switch {
	case len(p) > 1 && slices.Min(p) == slices.Max(p):
		return prose.List(d.Facilities) + " at " + Where(d, p[0])
	case len(p) > mostNamed && onLine(d):
		return fmt.Sprintf("%d facilities from %s to %s", len(p), Where(d, slices.Min(p)), Where(d, slices.Max(p)))
	}
	return moved(d, nil, p)
}

// moved says where those facilities stand in one placement that stand elsewhere
// in another, which may be nil.
func moved(d *dataset.Dataset, from, to decision.Placement) string {
	var parts []string
	for f, site := range to {
		if from == nil || from[f] != site {
			parts = append(parts, d.Facilities[f]+" at "+Where(d, site))
		}
	}
	return prose.List(parts)
}

// siteNames lists only the sites of a placement.
func siteNames(d *dataset.Dataset, p decision.Placement) string {
	if len(p) > mostNamed && d.Instance != nil {
		return d.Label(slices.Min(p)) + " to " + d.Label(slices.Max(p))
	}
	names := make([]string, len(p))
	for f, site := range p {
		names[f] = called(d, site)
	}
	return strings.Join(names, ", ")
}

func labels(d *dataset.Dataset, sites []int) []string {
	names := make([]string, len(sites))
	for i, site := range sites {
		names[i] = d.Label(site)
	}
	return names
}

// isBuilt reports whether a facility stood on its site before the decision.
func isBuilt(d *dataset.Dataset, facility, site int) bool {
	built := d.Sites[site].Built
	return built != 0 && built.Has(facility)
}

// AgentName returns the name of agent i, or else her place in the input.
func AgentName(d *dataset.Dataset, i int) string {
	if name := d.Agents.At(i).Name; name != "" {
		return name
	}
	return fmt.Sprintf("Agent %d", i+1)
}
