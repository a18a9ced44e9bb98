// Package testkit has what the tests of several packages share.
package testkit

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Must returns v, and panics on an error.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Check panics on an error. It is [Must] for a call that returns nothing else.
func Check(err error) {
	if err != nil {
		panic(err)
	}
}

// Tool returns the path of the first of the programs that is installed. If none
// is, the test is skipped, or fails if TRUESITE_REQUIRE_TOOLS is set.
func Tool(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("TRUESITE_REQUIRE_TOOLS") != "" {
		t.Fatalf("%s is not installed", names[0])
	}
	t.Skipf("%s is not installed; install it to run this test", names[0])
	return ""
}

// Solver runs an outside solver on a file, and returns what it prints. A
// benchmark is not charged for writing the file.
func Solver(t testing.TB, write func(io.Writer) error, name string, flags ...string) string {
	t.Helper()
	b, timed := t.(*testing.B)
	if timed {
		b.StopTimer()
	}
	tool, f := Tool(t, name), Must(os.Create(filepath.Join(t.TempDir(), "question")))
	if err := errors.Join(write(f), f.Close()); err != nil {
		t.Fatal(err)
	}
	if timed {
		b.StartTimer()
	}
	solver := exec.CommandContext(t.Context(), tool, append(flags, f.Name())...)
	out, _ := solver.CombinedOutput() // the exit code is an answer too
	return strings.TrimSpace(string(out))
}

// Data returns the path of a file of public data, which is not part of the
// project. The test is skipped unless TRUESITE_DATA names its folder.
func Data(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("TRUESITE_DATA")
	if folder == "" {
		t.Skip("set TRUESITE_DATA to the folder of public data to run this test")
	}
	return filepath.Join(folder, name)
}

// Rows returns the rows of a file of tab-separated values, without its header.
func Rows(path string) (rows [][]string) {
	for line := range strings.Lines(string(Must(os.ReadFile(path)))) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), "\t"))
	}
	return rows[1:]
}

// Mentions fails unless there is an error that holds every word.
func Mentions(t testing.TB, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("got the error %v, want one with %q", err, word)
		}
	}
}
