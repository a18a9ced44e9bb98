//go:build unix

package main

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
)

// needsCell writes a set of facilities, whose bit f stands for facility f+1.
func needsCell(set int) string {
	var names []string
	for f := 0; set>>f > 0; f++ {
		if set>>f&1 == 1 {
			names = append(names, fmt.Sprint("F", f+1))
		}
	}
	return strings.Join(names, ";")
}

func (b *bench) optimum() {
	const people, sites, facilities, side = 500, 30, 4, 1000
	r := rand.New(rand.NewPCG(2, 2))
	b.write("plots.csv", func(w io.Writer) {
		fmt.Fprintln(w, "name,x,y")
		for i := range sites {
			fmt.Fprintf(w, "S%02d,%d,%d\n", i, r.IntN(side), r.IntN(side))
		}
	})
	b.write("homes.csv", func(w io.Writer) {
		fmt.Fprintln(w, "x,y,needs,weight")
		for range people {
			needs := needsCell(1 + r.IntN(1<<facilities-1))
			fmt.Fprintf(w, "%d,%d,%s,%d\n", r.IntN(side), r.IntN(side), needs, 1+r.IntN(5))
		}
	})
	samples := b.repeat(b.runs, "homes.csv", "--sites", "plots.csv", "--format", "json")
	ours := b.show("truesite decide", samples)
	cost := b.provedDecision(samples[0]).Optimum.Cost

	python, ok := b.python()
	if !ok {
		return
	}
	s := b.command(b.folder, python, "optimum.py", "homes.csv", "plots.csv")
	var seconds, theirCost float64
	b.numbers(s, &seconds, &theirCost)
	b.show("SciPy, whole process, one run", []sample{s})
	b.showPart("SciPy, milp alone", seconds)
	if math.Abs(theirCost/cost-1) > 1e-6 { // the solver's tolerance
		b.failf("the optimum is %v, but SciPy finds %v", cost, theirCost)
	}
	b.notef("Both find %.3f. The whole command is %.0f times as fast as milp.", cost, seconds/ours)
}
