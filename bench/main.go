//go:build unix

// Bench times the whole of truesite decide, on made-up data that it generates,
// and other programs beside it. Run it from the root of the repository:
//
//	go run ./bench                 every benchmark but -scale
//	go run ./bench -city -runs 1   only those that are named
//
// DuckDB needs npm, and SciPy a Python that has it. Without them truesite is
// timed alone.
package main

import (
	"cmp"
	"embed"
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"slices"
)

//go:embed package.json medians.js shortest_paths.py optimum.py
var scripts embed.FS

type benchmark struct {
	flag, title string
	run         func(*bench)
	chosen      bool
}

// The city comes last: checking it makes this process large, and Linux counts a
// parent's peak memory in that of each child.
var benchmarks = []benchmark{
	{flag: "andorra", title: "Andorra's roads, if TRUESITE_DATA is set", run: (*bench).andorra},
	{flag: "optimum", title: "500 people, 30 sites, 4 facilities", run: (*bench).optimum},
	{flag: "route", title: "1 million points onto a route of 10,000 vertices", run: (*bench).route},
	{flag: "plain", title: "10 million plain rows, 1,000 sites", run: (*bench).plain},
	{flag: "points", title: "10 million latitudes and longitudes, 5 sites", run: (*bench).points},
	{flag: "scale", title: "Other sizes and orders, up to 100 million rows", run: (*bench).scale},
	{flag: "city", title: "1 million nodes, 1 million people, 100 sites", run: (*bench).city},
}

func main() {
	for i := range benchmarks {
		b := &benchmarks[i]
		flag.BoolVar(&b.chosen, b.flag, false, b.title)
	}
	runs := flag.Int("runs", 5, "take the median of this many runs")
	keep := flag.Bool("keep", false, "keep the generated files, and say where")
	flag.Parse()
	log.SetFlags(0)

	folder, err := os.MkdirTemp("", "truesite-bench")
	if err != nil {
		log.Fatal(err)
	}
	b := &bench{folder: folder, runs: max(*runs, 1), err: os.CopyFS(folder, scripts)}
	b.command(".", "go", "build", "-o", b.path("truesite"), "./cmd/truesite")
	fmt.Printf("%s/%s, %d cores. Median wall and CPU time of %d runs, and the peak memory.\n",
		runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.runs)

	named := slices.ContainsFunc(benchmarks, func(b benchmark) bool { return b.chosen })
	for _, next := range benchmarks {
		if b.err == nil && (next.chosen || !named && next.flag != "scale") {
			fmt.Printf("\n%s\n", next.title)
			next.run(b)
		}
	}

	if *keep {
		fmt.Printf("\nThe files are in %s.\n", folder)
	} else {
		b.err = cmp.Or(b.err, os.RemoveAll(folder))
	}
	if b.err != nil {
		log.Fatal(b.err)
	}
}
