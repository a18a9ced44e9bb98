//go:build unix

package main

import (
	"os"
	"os/exec"
)

// python returns a Python that has SciPy, or says that there is none.
func (b *bench) python() (string, bool) {
	for _, name := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(name, "-c", "from scipy.optimize import milp").Run() == nil {
			return name, true
		}
	}
	b.notef("No Python here has SciPy 1.9 or later, so there is no comparison.")
	return "", false
}

// installDuckDB reports whether DuckDB is at hand, or says that it is not.
func (b *bench) installDuckDB() bool {
	if _, err := exec.LookPath("npm"); err != nil {
		b.notef("There is no npm here to install DuckDB, so there is no comparison.")
		return false
	}
	if _, err := os.Stat(b.path("node_modules")); err != nil {
		b.command(b.folder, "npm", "install", "--no-audit", "--no-fund")
	}
	return true
}

// A variant is one way to run truesite decide.
type variant struct {
	label string
	args  []string
}

// besideDuckDB runs each variant, and medians.js with its arguments. They take
// turns, so that all meet the same load.
func (b *bench) besideDuckDB(medians []string, variants ...variant) {
	compare := b.installDuckDB()
	ours := make([][]sample, len(variants))
	var theirs []sample
	queries := make([]float64, b.runs)
	for run := range b.runs {
		for i, v := range variants {
			ours[i] = append(ours[i], b.decide(v.args...))
		}
		if compare {
			s := b.command(b.folder, "node", append([]string{"medians.js"}, medians...)...)
			b.numbers(s, &queries[run])
			theirs = append(theirs, s)
		}
	}
	times := make([]float64, len(variants))
	for i, v := range variants {
		times[i] = b.show(v.label, ours[i])
	}
	if !compare {
		return
	}
	process, query := b.show("DuckDB, whole process", theirs), median(queries)
	b.showPart("DuckDB, query alone", query)
	for i, v := range variants {
		b.notef("%s: %.2f of the process's time, and %.2f of the query's.",
			v.label, times[i]/process, times[i]/query)
	}
}
