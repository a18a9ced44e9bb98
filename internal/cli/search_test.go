//go:build unix

package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/truesite/truesite/internal/testkit"
)

func TestCtrlCDuringAnExportKeepsTheResultAndNoHalfFile(t *testing.T) {
	// Everyone is left of all sites, so the search is short. The program takes over a gigabyte.
	var grid []string
	for x := range 80 {
		grid = append(grid, fmt.Sprint(-x))
	}
	folder := t.TempDir()
	c := exec.CommandContext(t.Context(), "truesite", "bound", "--sites", "1,2,3,4,5,6,7,8",
		"--grid", strings.Join(grid, ","), "--needs", "F1,F1", "--lp", filepath.Join(folder, "big.lp"))
	var out strings.Builder
	c.Stdout, c.Stderr = &out, &out
	testkit.Check(c.Start())
	for len(testkit.Must(os.ReadDir(folder))) == 0 {
		time.Sleep(time.Millisecond)
	}
	testkit.Check(c.Process.Signal(os.Interrupt))
	_ = c.Wait()

	files := testkit.Must(os.ReadDir(folder))
	if c.ProcessState.ExitCode() != int(undecided) || len(files) > 0 {
		t.Errorf("it ended with %v, and left %v", c.ProcessState, files)
	}
	for _, want := range []string{"big.lp was not written", "Bound      1\n"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("it did not say %q, but %q", want, out.String())
		}
	}
}
