// Package dataset holds a problem as it was read: the model, and all that is
// needed to talk about it. It knows no file format.
package dataset

import (
	"regexp"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/route"
)

// A Dataset is an instance, with all that is needed to talk about it.
type Dataset struct {
	Instance    *truesite.Instance
	Facilities  []string
	Axis        axis.Axis
	Anchor      *truesite.Position // from the options or the instance file
	Description string
	Rows        []Row // one for each agent, if Options.KeepRows is set
	Warnings    []string

	Headers, SiteHeaders []string // the columns of the two tables

	Route                 *route.Line // nil unless positions are km along one
	SitePoints            map[truesite.Site]route.Point
	LeftOut, SitesLeftOut int // rows too far from it; such agents stay, with weight 0
}

// A Row is what the input says of an agent beyond the model.
type Row struct {
	Name string
	Place
}

// Needed returns the names of the facilities that a need covers.
func (d *Dataset) Needed(need truesite.Need) []string {
	if need == truesite.All {
		return d.Facilities
	}
	return d.Facilities[need-truesite.OnlyFirst:][:1]
}

// SiteName returns the name of a site, or its position if it has none.
func (d *Dataset) SiteName(s truesite.Site) string {
	if s.Name == "" {
		return d.Axis.Tick(s.Position)
	}
	return s.Name
}

// Row returns what is known of agent i, which is nothing unless rows were kept.
func (d *Dataset) Row(i int) Row {
	if d.Rows == nil {
		return Row{}
	}
	return d.Rows[i]
}

// Point returns where a site is on the globe: at its own coordinates, or else
// on the route, which must be there.
func (d *Dataset) Point(s truesite.Site) route.Point {
	if p, ok := d.SitePoints[s]; ok {
		return p
	}
	return d.Route.At(axis.Float(s.Position))
}

// A Place is where a row lies.
type Place struct {
	Position truesite.Position
	Point    *route.Point      // nil unless the row has coordinates
	Offset   truesite.Position // the km from Point to the route
	LeftOut  bool              // whether that is beyond Options.MaxOffset
}

// Located is where the rows of a table fall on the line.
type Located struct {
	Rows     []Row
	Axis     axis.Axis
	Route    *route.Line // nil if the rows have no coordinates
	LeftOut  int
	Warnings []string
}

// A Fingerprint identifies an input, so that a result can be repeated.
type Fingerprint struct {
	Name, SHA256 string
}

var reportedName = regexp.MustCompile(`"(?:[^"\\]|\\.)*" is also on`)

// Anonymous returns a warning without the name of the agent that it is about.
func Anonymous(warning string) string {
	return reportedName.ReplaceAllString(warning, "a name is also on")
}
