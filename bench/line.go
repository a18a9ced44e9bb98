//go:build unix

package main

import (
	"fmt"
	"io"
	"strconv"
)

// twoNeeds are the cells of a needs column with two facilities.
var twoNeeds = []string{"F1", "F2", "both"}

func (b *bench) generate(agents, sites int) {
	b.command(b.folder, "./truesite", "generate",
		"--agents", strconv.Itoa(agents), "--site-count", strconv.Itoa(sites),
		"--mix", "1,1,1", "--max-weight", "100", "-o", "agents.csv", "--sites-output", "sites.csv")
}

func (b *bench) plain() {
	b.generate(10_000_000, 1000)
	b.besideDuckDB([]string{"agents.csv", "position"},
		variant{label: "truesite decide", args: []string{"agents.csv", "--sites", "sites.csv"}})
}

func (b *bench) scale() {
	measure := func(label string) {
		b.show(label, b.repeat(b.runs, "agents.csv", "--sites", "sites.csv"))
	}
	sizes := [][2]int{{100, 10}, {1e6, 1e3}, {1e7, 1e3}, {1e8, 1e3}, {1e7, 1e4}, {1e7, 1e5}}
	for _, size := range sizes {
		b.generate(size[0], size[1])
		measure(fmt.Sprintf("%d agents, %d sites", size[0], size[1]))
	}
	const rows = 10_000_000
	b.generate(1, 1000)
	for _, order := range []struct {
		label       string
		first, step int
	}{
		{label: "sorted", step: 1},
		{label: "reversed", first: rows - 1, step: -1},
		{label: "all equal", first: rows / 2},
	} {
		b.write("agents.csv", func(w io.Writer) {
			fmt.Fprintln(w, "position,needs,weight")
			for i := range rows {
				x := (order.first + i*order.step) / 10
				fmt.Fprintf(w, "%d.%03d,%s,%d\n", x/1000, x%1000, twoNeeds[i%3], 1+i%100)
			}
		})
		measure(fmt.Sprintf("%d agents, %s", rows, order.label))
	}
}
