package general

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/truesite/truesite"
)

func TestLongRostersKeepEveryAgent(t *testing.T) {
	const places = 3 * placesPerBlock
	r := rand.New(rand.NewPCG(1, 2))
	agents := make([]Agent, 2*agentsPerPage+100)
	for i := range agents {
		weight := truesite.Weight(r.IntN(50)) * truesite.Person
		agents[i] = Agent{Place: r.IntN(places), Weight: weight, Needs: Set(1 + r.IntN(3))}
	}
	byPlace := slices.Clone(agents)
	slices.SortFunc(byPlace, func(a, b Agent) int { return a.Place - b.Place })

	distance := func(_, place int) truesite.Position { return truesite.Position(place) }
	for _, agents := range [][]Agent{agents, byPlace} {
		in := must(NewInstance(t.Context(), Problem{
			Facilities: []string{"school", "clinic"},
			Sites:      []Site{{Name: "A", Capacity: 2}},
			Space:      spaceOf(Metric, places, distance),
			Agents:     slices.Values(agents),
		}))
		var travel wide
		for i, want := range agents {
			if got := in.Agent(i); !reflect.DeepEqual(got, want) {
				t.Fatalf("agent %d is %v, want %v", i, got, want)
			}
			if want.Needs.Has(1) {
				travel = travel.plus(product(want.Weight, uint64(want.Place)))
			}
		}
		equal(t, "travel", in.travel(1, 0), travel)
		for _, i := range in.roster.heaviestAgents() {
			equal(t, "heaviest", agents[i].Weight, 49*truesite.Person)
		}
	}
}

func TestAdoptedColumnsAreLikeMeasuredOnes(t *testing.T) {
	for _, multiples := range [][]uint32{{0, 0}, {0, 12, 18}, {6, 1<<32 - 1, 7}} {
		var distances []truesite.Position
		for _, n := range multiples {
			distances = append(distances, 1000*truesite.Position(n))
		}
		equal(t, "column", adoptColumn(multiples, 1000), must(newColumn(0, distances)))
	}
}
