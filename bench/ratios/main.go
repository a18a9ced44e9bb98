// Ratios prints the mean and the worst ratio of each rule, on generated instances.
package main

import (
	"context"
	"fmt"
	"log"
	"strconv"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/generate"
)

const instances = 1000

var kinds = []generate.Spec{
	{Mix: [3]int{0, 0, 1}},
	{Mix: [3]int{0, 0, 1}, Towns: 3},
	{Mix: [3]int{9, 9, 2}},
	{Mix: [3]int{9, 9, 2}, Towns: 3},
}

func main() {
	fmt.Println("| Rule | Objective | Even, all need both | Towns, all need both | Even, needs differ | Towns, needs differ |")
	fmt.Println("| --- | --- | --- | --- | --- | --- |")
	for _, name := range []string{"balanced", "median", "lottery", "anchored", "leftmost"} {
		entry, err := catalog.Find(name)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("| `%s` | %v |", name, entry.Objective)
		for _, spec := range kinds {
			if entry.Admits(2, spec.Mix[0] == 0) != nil {
				fmt.Print(" |")
				continue
			}
			mean, worst, err := measure(catalog.Rule{Entry: entry, Objective: entry.Objective}, spec)
			if err != nil {
				log.Fatal(err)
			}
			fmt.Printf(" %.3f / %.2f |", mean, worst)
		}
		fmt.Println()
	}
}

func measure(rule catalog.Rule, spec generate.Spec) (mean, worst float64, _ error) {
	spec.Agents, spec.Sites, spec.Length, spec.MaxWeight = 50, 10, 1000*truesite.Unit, 1
	for seed := range instances {
		spec.Seed = strconv.Itoa(seed + 1)
		in, err := truesite.CollectInstance(2, spec.DrawSites(), spec.DrawAgents())
		if err != nil {
			return 0, 0, err
		}
		d, err := decision.Decide(context.Background(), dataset.FromInstance(in, []string{"F1", "F2"}), rule, nil)
		if err != nil {
			return 0, 0, err
		}
		if d.Randomized {
			d.Ratio = d.ExpectedRatio
		}
		ratio, _ := d.Ratio.Rat().Float64()
		mean, worst = mean+ratio/instances, max(worst, ratio)
	}
	return mean, worst, nil
}
