package example

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

func TestEveryFileIsListed(t *testing.T) {
	if n := len(testkit.Must(files.ReadDir("data"))); n != len(Names) {
		t.Errorf("%d files, and %d names", n, len(Names))
	}
}

func TestTheTownsStreetsAreAsLongAsTheyLook(t *testing.T) {
	var town struct {
		Network [][3]any
		Nodes   map[string]struct{ X, Y float64 }
	}
	testkit.Check(json.Unmarshal(testkit.Must(Open("town")), &town))
	if len(town.Network) <= len(town.Nodes) {
		t.Errorf("%d edges on %d nodes make too few cycles", len(town.Network), len(town.Nodes))
	}
	for _, edge := range town.Network {
		from, to := town.Nodes[edge[0].(string)], town.Nodes[edge[1].(string)]
		drawn := math.Hypot(from.X-to.X, from.Y-to.Y)
		if math.Abs(drawn-edge[2].(float64)) > 0.005 { // lengths have two decimals
			t.Errorf("%v is drawn %.3f long", edge, drawn)
		}
	}
}
