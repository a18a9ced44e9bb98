//go:build unix

package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// A bench runs commands until the first error, and keeps that.
type bench struct {
	folder string
	runs   int
	err    error
}

type sample struct {
	wall, cpu time.Duration
	memory    int64 // the peak, in KiB
	output    string
}

func (b *bench) path(name string) string { return filepath.Join(b.folder, name) }

// failf records an error, unless there is one already.
func (b *bench) failf(format string, args ...any) {
	b.err = cmp.Or(b.err, fmt.Errorf(format, args...))
}

// notef prints a line of the report, unless there was an error.
func (b *bench) notef(format string, args ...any) {
	if b.err == nil {
		fmt.Printf("  "+format+"\n", args...)
	}
}

// write makes a file in the folder.
func (b *bench) write(name string, content func(io.Writer)) {
	if b.err != nil {
		return
	}
	f, err := os.Create(b.path(name))
	if err != nil {
		b.err = err
		return
	}
	w := bufio.NewWriter(f)
	content(w)
	b.err = cmp.Or(w.Flush(), f.Close())
}

func (b *bench) command(folder, name string, args ...string) sample {
	if b.err != nil {
		return sample{}
	}
	c := exec.Command(name, args...)
	c.Dir = folder
	start := time.Now()
	out, err := c.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%w\n%s", err, exit.Stderr)
	}
	if err != nil {
		b.failf("%v: %w", c, err)
		return sample{}
	}
	s := sample{
		wall:   time.Since(start),
		cpu:    c.ProcessState.UserTime() + c.ProcessState.SystemTime(),
		memory: c.ProcessState.SysUsage().(*syscall.Rusage).Maxrss,
		output: string(out),
	}
	if runtime.GOOS == "darwin" { // which counts bytes
		s.memory >>= 10
	}
	return s
}

func (b *bench) decide(args ...string) sample {
	return b.command(b.folder, "./truesite", append([]string{"decide"}, args...)...)
}

// repeat runs truesite decide several times.
func (b *bench) repeat(runs int, args ...string) []sample {
	samples := make([]sample, runs)
	for i := range samples {
		samples[i] = b.decide(args...)
	}
	return samples
}

// show prints the median times and the largest memory, and returns the wall time.
func (b *bench) show(label string, samples []sample) float64 {
	var wall, cpu []float64
	var memory int64
	for _, s := range samples {
		wall = append(wall, s.wall.Seconds())
		cpu = append(cpu, s.cpu.Seconds())
		memory = max(memory, s.memory)
	}
	b.notef("%-32s %7.3f s %7.3f s CPU %6d MiB", label, median(wall), median(cpu), memory>>10)
	return median(wall)
}

// showPart prints the time of a part of a process.
func (b *bench) showPart(label string, seconds float64) { b.notef("%-32s %7.3f s", label, seconds) }

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// numbers reads the numbers that a script printed.
func (b *bench) numbers(s sample, into ...any) {
	if _, err := fmt.Sscan(s.output, into...); err != nil {
		b.failf("reading %q: %w", s.output, err)
	}
}

// A decision is what the benchmarks check of a result in JSON.
type decision struct {
	placement
	Optimum struct {
		placement
		Proved bool
	}
}

type placement struct {
	Facilities []struct{ Name, Site string }
	Cost       float64
}

// provedDecision reads a result, whose optimum must be proved.
func (b *bench) provedDecision(s sample) (d decision) {
	if err := json.Unmarshal([]byte(s.output), &d); err != nil {
		b.failf("reading the result: %w", err)
	}
	if !d.Optimum.Proved {
		b.failf("the optimum is not proved")
	}
	return d
}
