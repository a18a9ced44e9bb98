//go:build unix

package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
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
	time   time.Duration
	memory int64 // the peak, in KiB
	output string
}

func (b *bench) command(folder, name string, args ...string) sample {
	if b.err != nil {
		return sample{}
	}
	c := exec.Command(name, args...)
	c.Dir, c.Stderr = folder, os.Stderr
	start := time.Now()
	out, err := c.Output()
	if err != nil {
		b.err = fmt.Errorf("%v: %w", c, err)
		return sample{}
	}
	s := sample{time.Since(start), c.ProcessState.SysUsage().(*syscall.Rusage).Maxrss, string(out)}
	if runtime.GOOS == "darwin" { // which counts bytes
		s.memory >>= 10
	}
	return s
}

// show prints the median time and the largest memory, and returns the time.
func (b *bench) show(label string, samples []sample) time.Duration {
	slices.SortFunc(samples, func(x, y sample) int { return cmp.Compare(x.time, y.time) })
	median := samples[len(samples)/2].time
	if b.err == nil {
		peak := slices.MaxFunc(samples, func(x, y sample) int { return cmp.Compare(x.memory, y.memory) })
		fmt.Printf("%-32s %7.3f s %6d MiB\n", label, median.Seconds(), peak.memory>>10)
	}
	return median
}
