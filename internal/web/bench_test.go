package web

import (
	"fmt"
	"net/http"
	"testing"
)

// benchmarkSteps repeats the request that each movement of a drag makes. The edit
// takes a number that changes from step to step.
func benchmarkSteps(b *testing.B, c *Client, edit string) {
	step := 0
	for b.Loop() {
		step++
		keys := `"agent": 0, "edits": [` + fmt.Sprintf(edit, step%100) + `]`
		if w := c.Send("decide", keys); w.Code != http.StatusOK {
			b.Fatal(w.Body)
		}
	}
}

func BenchmarkDragOnALine(b *testing.B) {
	files := crowd(10_000, 100)
	c := Open(b, "agents:people.csv", files["agents"], "sites:sites.csv", files["sites"])
	benchmarkSteps(b, c, `{"table": "agents", "position": "%d"}`)
}

func BenchmarkAndorra(b *testing.B) {
	c := Open(b, Public(b, "agents", "andorra/places.csv", "sites", "andorra/sites.csv", "network", "andorra/*.pbf")...)
	for _, table := range []string{"agents", "sites"} {
		b.Run("drag "+table, func(b *testing.B) {
			benchmarkSteps(b, c, `{"table": "`+table+`", "point": [1.5%02d, 42.53]}`)
		})
	}
	for _, rule := range []string{"majority", "optimal"} {
		b.Run("colour under "+rule, func(b *testing.B) {
			for b.Loop() {
				c.Ask("lies", fmt.Sprintf(`"agent": 0, "mechanism": %q`, rule), new(lieMap))
			}
		})
	}
}
