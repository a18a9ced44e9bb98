package audit_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/general"
)

// Three villages give their minutes to three sites, and their votes run in a circle.
func ExampleRunGeneral() {
	minutes := [][]truesite.Position{{10, 20, 30}, {30, 10, 20}, {20, 30, 10}}
	measure := func(_ context.Context, site int, into []truesite.Position) error {
		for village := range into {
			into[village] = minutes[village][site] * truesite.Unit
		}
		return nil
	}
	sites := []general.Site{
		{Name: "Abbey", Capacity: 1},
		{Name: "Bridge", Capacity: 1},
		{Name: "Cross", Capacity: 1},
	}
	ctx := context.Background()
	in, err := general.NewInstance(ctx, general.Problem{
		Facilities: []string{"Clinic"},
		Sites:      sites,
		Space:      general.Space{Geometry: general.Table, Places: len(minutes), Measure: measure},
		Agents: slices.Values([]general.Agent{
			{Place: 0, Weight: truesite.Person},
			{Place: 1, Weight: truesite.Person},
			{Place: 2, Weight: truesite.Person},
		}),
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range []general.Mechanism{general.Sortition{Seed: "june"}, general.Majority{}} {
		r, err := audit.RunGeneral(ctx, in, m, nil, audit.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(r.Verdict)
		for _, lie := range r.Lies {
			fmt.Printf("village %d reports %v: %s becomes %s\n",
				lie.Index, lie.Place.Distances, sites[r.Before[0]].Name, sites[r.After[0]].Name)
		}
	}
	// Output:
	// truthful
	// manipulable
	// village 1 reports [20 30 10]: Abbey becomes Cross
}
