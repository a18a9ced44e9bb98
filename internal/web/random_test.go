package web

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"reflect"
	"strings"
	"testing"
)

// randomEdit returns an edit that may well be refused.
func randomEdit(r *rand.Rand, s sheet) string {
	table, rows := "agents", s.Agents
	if r.IntN(2) == 0 {
		table, rows = "sites", s.Sites
	}
	onRow := fmt.Sprintf(`{"table": %q, "index": %d, `, table, r.IntN(len(rows)))
	facility := func() int { return r.IntN(len(s.Facilities)) }
	onFacility := fmt.Sprintf(`{"table": "facilities", "index": %d, `, facility())
	edits := []string{
		onRow + `"remove": true}`,
		onRow + fmt.Sprintf(`"add": true, "name": "Row %d"}`, r.Int()),
		onRow + fmt.Sprintf(`"amount": "%d"}`, r.IntN(3)),
		onRow + fmt.Sprintf(`"needs": [%d, %d]}`, facility(), facility()),
		onRow + fmt.Sprintf(`"place": %q}`, rows[r.IntN(len(rows))].Label),
		onRow + fmt.Sprintf(`"point": [%.3f, %.3f]}`, 5*r.Float64(), 5*r.Float64()),
		onFacility + `"remove": true}`,
		onFacility + fmt.Sprintf(`"add": true, "name": "Facility %d"}`, r.Int()),
		onFacility + fmt.Sprintf(`"built": %d}`, r.IntN(len(s.Sites)+1)-1),
		fmt.Sprintf(`{"cost": %q}`, []string{"farthest", "total"}[r.IntN(2)]),
	}
	return edits[r.IntN(len(edits))]
}

// An edited problem must be decided as the reader's own version of it is.
func TestRandomEditsSurviveTheInstanceFile(t *testing.T) {
	type decided struct {
		Headline string
		Figures  []map[string]string
	}
	for name, fields := range map[string][]string{
		"town":    {"example", "town"},
		"meeting": {"example", "meeting"},
		"strengths": {"agents:a.json", `{"sites": [0, 1, 4, 4, 9],
			"agents": [{"position": 2, "needs": {"A": 2, "B": 0.5}}, {"position": 7, "needs": ["B"]}]}`},
		"plane": {"agents:a.csv", "x,y\n0,0\n3,4\n", "sites:s.csv", "x,y\n1,1\n5,5\n2,0\n"},
		"table": {"agents:a.json", `{"sites": [{"name": "A"}, {"name": "B", "capacity": 2}],
			"agents": [{"distances": {"A": 1, "B": 4}}, {"distances": {"A": 3, "B": 2}}]}`},
	} {
		c, r := Open(t, fields...), rand.New(rand.NewPCG(1, 2))
		var accepted []string
		for range 40 {
			edit := randomEdit(r, c.Sheet)
			edits := `"edits": [` + strings.Join(append(accepted, edit), ", ") + `]`
			if c.Send("sheet", edits).Code != http.StatusOK {
				continue
			}
			accepted, c.Sheet = append(accepted, edit), sheet{}
			c.Ask("sheet", edits, &c.Sheet)
			var edited, read decided
			c.Ask("decide", edits, &edited)
			instance := c.Send("download", edits+`, "format": "instance"`).Body.String()
			if strings.Contains(instance, "rename one") {
				continue
			}
			c.decode(call("/api/decide", `{"instance": `+instance+`}`), &read)
			if !reflect.DeepEqual(edited, read) {
				t.Fatalf("%s after %s:\nthe page has %v,\nand the file %v", name, edits, edited, read)
			}
		}
		if len(accepted) < 15 {
			t.Errorf("%s: only %d edits were accepted", name, len(accepted))
		}
	}
}
