package audit_test

import (
	"context"
	"fmt"
	"log"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/audit"
)

// Midway builds where the point between the two outermost people likes it best.
type Midway struct{}

func (Midway) Place(in *truesite.Instance) (truesite.Outcome, error) {
	first, last := in.Group().Span()
	return truesite.Outcome{Placement: in.Peak((first + last) / 2)}, nil
}

func ExampleRun() {
	sites := []truesite.Site{
		{Name: "Mill", Position: 0, Capacity: 1},
		{Name: "Quay", Position: 10 * truesite.Unit, Capacity: 1},
	}
	agents := []truesite.Agent{
		{Position: 0, Weight: truesite.Person},
		{Position: 8 * truesite.Unit, Weight: truesite.Person},
	}
	in, err := truesite.NewInstance(1, sites, agents)
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range []truesite.Mechanism{truesite.Anchored{}, Midway{}} {
		r, err := audit.Run(context.Background(), in, m, audit.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(r.Verdict)
		for _, lie := range r.Lies {
			fmt.Printf("at %v, report %v: %s becomes %s\n",
				lie.Truth.Position, lie.Report.Position, r.Before[0].Name, r.After[0].Name)
		}
	}
	// Output:
	// truthful
	// manipulable
	// at 8, report 11: Mill becomes Quay
}
