package generate

import (
	"io"
	"testing"

	"github.com/truesite/truesite"
)

func TestTheSpecIsFollowed(t *testing.T) {
	for _, towns := range []int{0, 2} {
		s := Spec{
			Seed: "x", Agents: 20_000, Sites: 5, Length: 100 * truesite.Unit,
			Towns: towns, Mix: [3]int{3, 0, 1}, MaxWeight: 4,
		}
		needs := map[truesite.Need]int{}
		weights := map[truesite.Weight]bool{}
		stretches := map[truesite.Position]bool{}
		for a := range s.DrawAgents() {
			if a.Position < 0 || a.Position > s.Length {
				t.Fatalf("%v is off the line", a.Position)
			}
			needs[a.Need]++
			weights[a.Weight], stretches[a.Position/truesite.Unit] = true, true
		}
		if needs[truesite.OnlySecond] != 0 || needs[truesite.All]/500 < 9 ||
			needs[truesite.All]/500 > 10 ||
			len(weights) != 4 || (len(stretches) < 60) != (towns > 0) {
			t.Errorf("%d towns: the needs are %v, the weights %v, and %d stretches have people",
				towns, needs, weights, len(stretches))
		}
	}
}

func TestWritingAllocatesNothingForEachRow(t *testing.T) {
	s := Spec{
		Seed:      "x",
		Agents:    100_000,
		Length:    100 * truesite.Unit,
		Mix:       [3]int{1, 1, 1},
		MaxWeight: 4,
	}
	if n := testing.AllocsPerRun(1, func() { _ = s.WriteAgents(io.Discard) }); n > 100 {
		t.Errorf("%v allocations", n)
	}
}
