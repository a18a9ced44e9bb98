package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/picture"
)

func (d *Decision) writeGeoJSON(w io.Writer) error {
	c := newFeatures(d.Data.Space, d.Data.Credits)
	if !onLine(d.Data) {
		m := picture.NewMap(picture.NewScene(d.Result, false))
		if m == nil {
			return errNoCoordinates
		}
		c.cells(m) // first, so that a GIS draws the points over them
	}
	for i, s := range d.Data.Sites {
		props := properties{"kind": "site", "name": d.Data.Label(i), "capacity": s.Capacity}
		if !c.point(s.Location, props) {
			return errNoCoordinates
		}
	}
	optimum := d.planProperties(optimumName(d.Optimum), "optimal", d.Optimum.Plan)
	chosen := d.planProperties("facility", d.Rule.Name, d.Chosen)
	for f, v := range d.Votes {
		chosen[f]["clear"], chosen[f]["voters"] = v.Clear, v.Voters
		if v.Contested() {
			chosen[f]["margin"] = v.Margin
		}
	}
	for f, site := range d.Optimum.Sites {
		c.point(d.Data.Sites[site].Location, optimum[f])
	}
	for f, site := range d.Chosen.Sites {
		c.point(d.Data.Sites[site].Location, chosen[f])
	}

	for i := 0; d.PerAgent && i < d.Data.Len(); i++ {
		a := d.Data.Agent(i)
		added := c.row(a.Location, properties{
			"kind":   "agent",
			"name":   a.Name,
			"needs":  strings.Join(d.needs(a), "; "),
			"weight": a.Weight,
			"cost":   exact(d.AgentCost(i)),
		})
		if !added {
			return fmt.Errorf("%s has no coordinates, so GeoJSON cannot list the agents; "+
				"leave out --per-agent, or choose another --format", AgentName(d.Data, i))
		}
	}
	return c.write(w)
}

// planProperties describes each facility of a plan.
func (d *Decision) planProperties(kind, mechanism string, p decision.Plan) []properties {
	all := make([]properties, len(p.Sites))
	for f, site := range p.Sites {
		all[f] = properties{
			"kind":      kind,
			"name":      d.Data.Facilities[f],
			"site":      d.Data.Label(site),
			"mechanism": mechanism,
			"objective": d.Rule.Objective.String(),
			"cost":      exact(p.Cost),
		}
		if isBuilt(d.Data, f, site) {
			all[f]["built"] = true
		}
	}
	if d.Within != nil {
		covered := d.Coverage(p).Within(*d.Within)
		for _, props := range all {
			props["within_distance"], props["within_weight"] = *d.Within, covered
		}
	}
	return all
}
