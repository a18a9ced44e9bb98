//go:build unix

package cli

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/truesite/truesite/internal/testkit"
)

// TestMain has put the command on the path.

func TestServeListensOnLoopbackAndEndsCleanly(t *testing.T) {
	c := exec.CommandContext(t.Context(), "truesite", "serve", "--addr", "0")
	out := bufio.NewReader(testkit.Must(c.StdoutPipe()))
	testkit.Check(c.Start())
	line := testkit.Must(out.ReadString('\n'))
	address := strings.Split(line, "/")[2]
	if _, errs, code := run("serve", "--addr", address); !strings.HasPrefix(address, "127.0.0.1:") || code != 2 || !strings.Contains(errs, "another port") {
		t.Errorf("it said %q, and a second server on its port said %q", line, errs)
	}
	testkit.Check(c.Process.Signal(os.Interrupt))
	if err := c.Wait(); err != nil {
		t.Error(err)
	}
}

func TestCtrlCLeavesNoHalfFile(t *testing.T) {
	folder := t.TempDir()
	c := exec.CommandContext(t.Context(), "truesite", "generate", "--agents", "100000000", "-o", filepath.Join(folder, "big.csv"))
	testkit.Check(c.Start())
	for len(testkit.Must(os.ReadDir(folder))) == 0 {
		time.Sleep(time.Millisecond)
	}
	testkit.Check(c.Process.Signal(os.Interrupt))
	_ = c.Wait()
	if files := testkit.Must(os.ReadDir(folder)); c.ProcessState.ExitCode() != int(interrupted) || len(files) > 0 {
		t.Errorf("it ended with %v, and left %v", c.ProcessState, files)
	}
}

func TestCtrlCEndsAReadThatNeverReturns(t *testing.T) {
	for command, want := range map[string]exit{"decide": interrupted, "audit": undecided} {
		c := exec.CommandContext(t.Context(), "truesite", command, "-", "--sites", "0,1")
		stdin := testkit.Must(c.StdinPipe())
		testkit.Check(c.Start())
		// More than a pipe holds, so the command is reading by the time this returns.
		testkit.Must(stdin.Write([]byte(strings.Repeat("1\n", 1<<20))))
		testkit.Check(c.Process.Signal(os.Interrupt))
		_ = c.Wait()
		if c.ProcessState.ExitCode() != int(want) {
			t.Errorf("%s ended with %v", command, c.ProcessState)
		}
	}
}
