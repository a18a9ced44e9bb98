package truesite_test

import (
	"fmt"
	"log"

	"github.com/truesite/truesite"
)

const km = truesite.Unit

// valley is a made-up road with three sites and three villages.
func valley() *truesite.Instance {
	in, err := truesite.NewInstance(2,
		[]truesite.Site{
			{Name: "Mill", Position: 2 * km, Capacity: 1},
			{Name: "Bridge", Position: 7 * km, Capacity: 1},
			{Name: "Harbour", Position: 20 * km, Capacity: 1},
		},
		[]truesite.Agent{
			{Position: 1 * km, Weight: 40 * truesite.Person},
			{Position: 12 * km, Weight: 30 * truesite.Person},
			{Position: 14 * km, Weight: 30 * truesite.Person},
		})
	if err != nil {
		log.Fatal(err)
	}
	return in
}

func Example() {
	sites := []truesite.Site{
		{Name: "Mill", Position: 2 * truesite.Unit, Capacity: 1},
		{Name: "Market", Position: 12 * truesite.Unit, Capacity: 2},
	}
	agents := []truesite.Agent{
		{Position: 1 * truesite.Unit, Need: truesite.OnlyFirst, Weight: 40 * truesite.Person},
		{Position: 9 * truesite.Unit, Need: truesite.All, Weight: 25 * truesite.Person},
	}
	in, err := truesite.NewInstance(2, sites, agents)
	if err != nil {
		log.Fatal(err)
	}
	d, err := truesite.Decide(in, truesite.Balanced{}, truesite.Sum)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Placement[0].Name, "and", d.Placement[1].Name)
	fmt.Println("cost", d.Cost, "ratio", d.Ratio, "guarantee", d.Guarantee)
	// Output:
	// Mill and Market
	// cost 215 ratio 1 guarantee 7
}

// Rightmost builds for the agent who is farthest to the right.
type Rightmost struct{}

func (Rightmost) Place(in *truesite.Instance) (truesite.Outcome, error) {
	_, last := in.Group().Span()
	return truesite.Outcome{Placement: in.Peak(last)}, nil
}

func ExampleMechanism() {
	d, err := truesite.Decide(valley(), Rightmost{}, truesite.Max)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Placement[0].Name, "and", d.Placement[1].Name, "at ratio", d.Ratio)
	// Output: Bridge and Harbour at ratio 19/12
}

func ExampleLottery_Distribution() {
	chances, err := truesite.Lottery{}.Distribution(valley())
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range chances {
		fmt.Println(c.Placement[0].Name, "and", c.Placement[1].Name, c.Probability)
	}
	// Output:
	// Mill and Bridge 1/3
	// Bridge and Harbour 2/3
}
