//go:build unix

// Bench times the whole of truesite decide beside DuckDB, on data that it
// generates. Run it from the root of the repository; it needs Go and npm.
//
//	go run ./bench          ten million rows, beside DuckDB
//	go run ./bench -scale   other sizes and orders, up to 100 million rows
package main

import (
	"bufio"
	"cmp"
	_ "embed"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"
)

var (
	//go:embed package.json
	manifest []byte
	//go:embed medians.js
	script []byte
)

func main() {
	scale := flag.Bool("scale", false, "time other sizes and orders, instead of DuckDB")
	runs := flag.Int("runs", 7, "take the median of this many runs")
	flag.Parse()
	log.SetFlags(0)
	folder, err := os.MkdirTemp("", "truesite-bench")
	if err != nil {
		log.Fatal(err)
	}
	b := &bench{folder: folder, runs: max(*runs, 1)}
	b.command(".", "go", "build", "-o", b.path("truesite"), "./cmd/truesite")
	fmt.Printf("%s/%s, %d cores, medians of %d runs\n\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.runs)
	if *scale {
		b.scale()
	} else {
		b.besideDuckDB()
	}
	if err := cmp.Or(b.err, os.RemoveAll(folder)); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) path(name string) string { return filepath.Join(b.folder, name) }

func (b *bench) generate(agents, sites int) {
	b.command(b.folder, "./truesite", "generate", "--agents", strconv.Itoa(agents), "--site-count", strconv.Itoa(sites),
		"--mix", "1,1,1", "--max-weight", "100", "-o", "agents.csv", "--sites-output", "sites.csv")
}

func (b *bench) decide() sample {
	return b.command(b.folder, "./truesite", "decide", "agents.csv", "--sites", "sites.csv")
}

func (b *bench) besideDuckDB() {
	b.err = cmp.Or(b.err, os.WriteFile(b.path("package.json"), manifest, 0o600), os.WriteFile(b.path("medians.js"), script, 0o600))
	b.command(b.folder, "npm", "install", "--no-audit", "--no-fund")
	b.generate(10_000_000, 1000)
	var ours, theirs, query []sample
	for range b.runs { // in turns, so that both meet the same load
		ours = append(ours, b.decide())
		s := b.command(b.folder, "node", "medians.js", "agents.csv")
		seconds, _ := strconv.ParseFloat(strings.TrimSpace(s.output), 64)
		theirs, query = append(theirs, s), append(query, sample{time: time.Duration(seconds * float64(time.Second)), memory: s.memory})
	}
	t := b.show("truesite decide", ours)
	whole, alone := b.show("DuckDB, whole process", theirs), b.show("DuckDB, query alone", query)
	if b.err == nil {
		fmt.Printf("\ntruesite takes %.2f of the process's time, and %.2f of the query's.\n",
			t.Seconds()/whole.Seconds(), t.Seconds()/alone.Seconds())
	}
}

func (b *bench) scale() {
	measure := func(label string) {
		var samples []sample
		for range b.runs {
			samples = append(samples, b.decide())
		}
		b.show(label, samples)
	}
	for _, size := range [][2]int{{100, 10}, {1e6, 1e3}, {1e7, 1e3}, {1e8, 1e3}, {1e7, 1e4}, {1e7, 1e5}} {
		b.generate(size[0], size[1])
		measure(fmt.Sprintf("%d agents, %d sites", size[0], size[1]))
	}
	const rows = 10_000_000
	b.generate(1, 1000)
	for _, order := range []struct {
		label string
		first int
		step  int
	}{{"sorted", 0, 1}, {"reversed", rows - 1, -1}, {"all equal", rows / 2, 0}} {
		b.err = cmp.Or(b.err, writeOrdered(b.path("agents.csv"), rows, order.first, order.step))
		measure(fmt.Sprintf("%d agents, %s", rows, order.label))
	}
}

// writeOrdered writes rows like the generated ones, whose positions move in even steps.
func writeOrdered(path string, rows, first, step int) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(f)
	fmt.Fprintln(w, "position,needs,weight")
	for i := range rows {
		x := (first + i*step) / 10
		fmt.Fprintf(w, "%d.%03d,%s,%d\n", x/1000, x%1000, []string{"F1", "F2", "both"}[i%3], 1+i%100)
	}
	return cmp.Or(w.Flush(), f.Close())
}
