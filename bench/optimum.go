//go:build unix

package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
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

// A village is made up: people and sites at whole coordinates of the plane.
type village struct {
	points  [][2]int // the sites, then the homes
	problem general.Problem
}

func newVillage() *village {
	const people, sites, side = 500, 30, 1000
	r := rand.New(rand.NewPCG(2, 2))
	v := new(village)
	for range sites + people {
		v.points = append(v.points, [2]int{r.IntN(side), r.IntN(side)})
	}
	p := &v.problem
	p.Facilities = []string{"F1", "F2", "F3", "F4"}
	for i := range sites {
		p.Sites = append(p.Sites, general.Site{Name: siteName(i), Place: i, Capacity: 1})
	}
	var agents []general.Agent
	for i := range people {
		agents = append(agents, general.Agent{
			Place:  sites + i,
			Needs:  general.Set(1 + r.IntN(1<<len(p.Facilities)-1)),
			Weight: truesite.Weight(1+r.IntN(5)) * truesite.Person,
		})
	}
	p.Agents = slices.Values(agents)
	p.Space = general.Space{Geometry: general.Metric, Places: len(v.points), Measure: v.measure}
	return v
}

func (v *village) measure(_ context.Context, site int, into []truesite.Position) error {
	from := v.points[site]
	for i, to := range v.points {
		length := math.Hypot(float64(to[0]-from[0]), float64(to[1]-from[1]))
		into[i] = truesite.Position(math.Round(length*1000)) * truesite.Unit / 1000
	}
	return nil
}

func (b *bench) writeVillage(v *village) {
	b.write("plots.csv", func(w io.Writer) {
		fmt.Fprintln(w, "name,x,y")
		for _, site := range v.problem.Sites {
			at := v.points[site.Place]
			fmt.Fprintf(w, "%s,%d,%d\n", site.Name, at[0], at[1])
		}
	})
	b.write("homes.csv", func(w io.Writer) {
		fmt.Fprintln(w, "x,y,needs,weight")
		for a := range v.problem.Agents {
			at := v.points[a.Place]
			fmt.Fprintf(w, "%d,%d,%s,%v\n", at[0], at[1], needsCell(int(a.Needs)), a.Weight)
		}
	})
}

// timeOptimum returns the seconds that the library takes to measure a problem and
// to prove its optimum, which must have a given cost.
func (b *bench) timeOptimum(p general.Problem, cost float64) float64 {
	ctx := context.Background()
	start := time.Now()
	in, err := general.NewInstance(ctx, p)
	if err != nil {
		b.failf("measuring: %w", err)
		return 0
	}
	optimum, err := in.Optimum(ctx, truesite.Sum)
	seconds := time.Since(start).Seconds()
	if err != nil {
		b.failf("finding the optimum: %w", err)
		return 0
	}
	if got, _ := optimum.Cost.Rat().Float64(); !optimum.Proved || got != cost {
		b.failf("the library finds %+v, but the command %v", optimum, cost)
	}
	return seconds
}

func (b *bench) optimum() {
	v := newVillage()
	b.writeVillage(v)
	samples := b.repeat(b.runs, "homes.csv", "--sites", "plots.csv", "--format", "json")
	ours := b.show("truesite decide", samples)
	cost := b.provedDecision(samples[0]).Optimum.Cost
	times := make([]float64, b.runs)
	for i := range times {
		times[i] = b.timeOptimum(v.problem, cost)
	}
	alone := median(times)
	b.showPart("truesite, optimum alone", alone)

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
	b.notef("Both find %.3f. The optimum is %.0f times as fast as milp, and the whole command %.0f.",
		cost, seconds/alone, seconds/ours)
}
