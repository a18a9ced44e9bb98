package dataset

import (
	"regexp"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/route"
)

// A Row is what the input says of an agent on a line, beyond the model.
type Row struct {
	Name string
	Place
}

// A Place is where a row lies on a line.
type Place struct {
	Position truesite.Position
	Point    *route.Point      // nil unless the row has coordinates
	Offset   truesite.Position // the km from Point to the route
	LeftOut  bool              // whether that is beyond --max-offset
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

var reportedName = regexp.MustCompile(`"(?:[^"\\]|\\.)*" is also on`)

// Anonymous returns a warning without the name of the agent that it is about.
func Anonymous(warning string) string {
	return reportedName.ReplaceAllString(warning, "a name is also on")
}
