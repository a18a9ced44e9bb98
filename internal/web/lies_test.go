package web

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/web/lie"
)

func TestTheMapShowsLiesThatPayOnlyUnderOptimal(t *testing.T) {
	const (
		edges = "from,to,length\na,b,30\nb,c,5\nc,d,15\nd,e,10\n"
		table = "name,West,Middle\nAnn,5,15\nBen,30,10\nFar,30,50\n"
	)
	for name, fields := range map[string][]string{
		"roads": {"agents:a.csv", "lon,lat\n0.035,0\n0.06,0\n", "sites:s.csv", "lon,lat\n0.03,0\n0.05,0\n", "network:n.geojson", roads},
		"grid":  {"agents:a.csv", "x,y\n35,0\n60,0\n", "sites:s.csv", "x,y\n30,0\n50,0\n0,40\n"},
		"nodes": {"agents:a.csv", "node\nc\ne\n", "sites:s.csv", "node\nb\nd\n", "network:n.csv", edges},
		"rows":  {"agents:a.csv", "name,weight\nAnn,1\nBen,1\nFar,0\n", "sites:s.csv", "name\nWest\nMiddle\n", "distances:d.csv", table},
	} {
		c := Open(t, append(fields, "facilities", "1")...)
		for rule, want := range map[string]bool{`"optimal"`: true, `"sortition", "seed": "1"`: false} {
			var m lieMap
			c.Ask("lies", `"agent": 0, "objective": "max", "mechanism": `+rule, &m)
			pays := slices.ContainsFunc(m.Parts, func(part int) bool { return m.Shades[part].Level > 0 })
			if pays != want || strings.HasPrefix(m.Note, "A lie pays") != want {
				t.Errorf("%s under %s: got %v, %q", name, rule, m.Shades, m.Note)
			}
		}
	}
}

// The colour of a stretch must be what comes of dragging her there, by her true place.
func TestColoursAgreeWithDecisions(t *testing.T) {
	c := Open(t, "agents:a.csv", "lon,lat,weight\n0.035,0,3\n0.06,0,2\n", "facilities", "1",
		"sites:s.csv", "lon,lat\n0.03,0\n0.05,0\n0.09,0\n", "network:n.geojson", roads)
	var m lieMap
	c.Ask("lies", `"agent": 0`, &m)
	if len(m.Shades) != 3 || len(m.Parts) != len(c.Map.Roads) {
		t.Fatalf("got %v for %d of %d stretches", m.Shades, len(m.Parts), len(c.Map.Roads))
	}
	for i, road := range c.Map.Roads {
		x, y := (road[0]+road[len(road)-2])/2, (road[1]+road[len(road)-1])/2
		var moved struct{ Chosen []int }
		c.Ask("decide", fmt.Sprintf(`"edits": [{"table": "agents", "point": [%v, %v]}]`, x, y), &moved)
		want := []lie.Shade{{Label: "0.556 km"}, {Level: -2, Label: "1.668 km"}, {Level: -3, Label: "6.116 km"}}
		site := c.Sheet.Sites[moved.Chosen[0]].Point[0]
		if got := m.Shades[m.Parts[i]]; got != want[slices.Index([]float64{0.03, 0.05, 0.09}, site)] {
			t.Errorf("at %v, %v the site is at %v, and the shade %v", x, y, site, got)
		}
	}
}

func TestFalseNeeds(t *testing.T) {
	// Under Mechanism 3, the first person overrules five by claiming both facilities.
	c := Open(t, "agents:a.json", `{"sites": [0, 1, 9, 10], "agents": [
		{"position": 0, "needs": ["F1"]}, {"position": 10, "needs": ["F1"], "weight": 5}]}`)
	for _, tt := range []struct {
		keys string
		gain int
	}{
		{keys: `"mechanism": "m3"`, gain: 0},
		{keys: `"mechanism": "m3", "needs": [0, 1]`, gain: +1},
		{keys: `"mechanism": "majority", "needs": [0, 1]`, gain: 0},
	} {
		var got triedReport
		if c.Ask("trial", `"agent": 0, `+tt.keys, &got); got.Gain != tt.gain {
			t.Errorf("%s: %s", tt.keys, got.Text)
		}
	}
}
