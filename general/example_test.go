package general_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
)

// A made-up table of travel times, from three villages to three sites.
func Example() {
	const clinic, pool = 0, 1
	minutes := [][]truesite.Position{
		{4, 12, 20},
		{11, 5, 12},
		{19, 10, 3},
	}
	problem := general.Problem{
		Facilities: []string{clinic: "Clinic", pool: "Pool"},
		Sites: []general.Site{
			{Name: "Mill", Capacity: 2},
			{Name: "Market", Capacity: 1, For: general.SetOf(clinic)},
			{Name: "Quay", Capacity: 2},
		},
		Space: general.Space{
			Geometry: general.Table,
			Places:   len(minutes),
			Measure: func(_ context.Context, site int, into []truesite.Position) error {
				for village := range into {
					into[village] = minutes[village][site] * truesite.Unit
				}
				return nil
			},
		},
		Agents: slices.Values([]general.Agent{
			{Place: 0, Weight: 300 * truesite.Person, Needs: general.SetOf(clinic)},
			{Place: 1, Weight: 200 * truesite.Person, Needs: general.SetOf(clinic, pool)},
			{Place: 2, Weight: 250 * truesite.Person, Needs: general.SetOf(clinic, pool)},
		}),
	}

	ctx := context.Background()
	in, err := general.NewInstance(ctx, problem)
	if err != nil {
		log.Fatal(err)
	}
	d, err := general.Decide(ctx, in, general.Majority{}, truesite.Sum)
	if err != nil {
		log.Fatal(err)
	}
	for f, e := range d.Elections {
		fmt.Printf("%s at %s: clear %t, margin %v\n",
			problem.Facilities[f], problem.Sites[e.Winner].Name, e.Clear, e.Margin)
	}
	fmt.Println("cost", d.Cost, "optimum", d.Optimum.Cost, "guarantee", d.Guarantee)
	// Output:
	// Clinic at Market: clear true, margin 75
	// Pool at Quay: clear true, margin 25
	// cost 8500 optimum 8150 guarantee 5
}

// road returns a problem on a road of 10 km, which has a place at each kilometre.
func road(facilities []string, agents ...general.Agent) general.Problem {
	sites := []general.Site{
		{Name: "West", Place: 0, Capacity: 1},
		{Name: "Bridge", Place: 3, Capacity: 1},
		{Name: "Church", Place: 6, Capacity: 1},
		{Name: "East", Place: 10, Capacity: 1},
	}
	measure := func(_ context.Context, site int, into []truesite.Position) error {
		for km := range into {
			apart := truesite.Position(km-sites[site].Place) * truesite.Unit
			into[km] = max(apart, -apart)
		}
		return nil
	}
	return general.Problem{
		Facilities: facilities,
		Sites:      sites,
		Space:      general.Space{Geometry: general.Tree, Places: 11, Measure: measure},
		Agents:     slices.Values(agents),
	}
}

// The lists can be published before anyone reports.
func ExampleEarmark() {
	problem := road([]string{"Clinic", "Pool"})
	earmarks, err := general.Earmark(context.Background(), problem)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(earmarks.Sites, "dealt:", earmarks.Dealt)
	// Output: [[0 2] [1 3]] dealt: true
}

func ExampleSortition() {
	problem := road([]string{"Clinic", "Pool"},
		general.Agent{Name: "Farms", Place: 1, Weight: truesite.Person, Needs: general.SetOf(0)},
		general.Agent{Name: "Harbour", Place: 9, Weight: 2 * truesite.Person})
	ctx := context.Background()
	in, err := general.NewInstance(ctx, problem)
	if err != nil {
		log.Fatal(err)
	}
	d, err := general.Decide(ctx, in, general.Sortition{Seed: "abc"}, truesite.Sum)
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range d.Distribution {
		fmt.Println(c.Placement, "has the chance", c.Probability)
	}
	fmt.Println("expected ratio", d.ExpectedRatio, "guarantee", d.Guarantee)
	// Output:
	// [0 3] has the chance 1/3
	// [3 2] has the chance 2/3
	// expected ratio 49/33 guarantee 11/3
}

// firstRow lets the first agent choose where the only facility goes.
type firstRow struct{}

func (firstRow) Place(_ context.Context, in *general.Instance) (general.Outcome, error) {
	nearest := 0
	for site := range in.Sites() {
		if in.Distance(0, site) < in.Distance(0, nearest) {
			nearest = site
		}
	}
	return general.Outcome{Placement: general.Placement{nearest}}, nil
}

// A rule of one's own is checked and measured like any other. Unless it states a
// guarantee, it has none.
func ExampleMechanism() {
	problem := road([]string{"Clinic"},
		general.Agent{Place: 1, Weight: truesite.Person},
		general.Agent{Place: 9, Weight: 2 * truesite.Person})
	ctx := context.Background()
	in, err := general.NewInstance(ctx, problem)
	if err != nil {
		log.Fatal(err)
	}
	d, err := general.Decide(ctx, in, firstRow{}, truesite.Sum)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(problem.Sites[d.Placement[0]].Name, "ratio", d.Ratio, "guarantee", d.Guarantee)
	// Output: West ratio 19/11 guarantee inf
}
