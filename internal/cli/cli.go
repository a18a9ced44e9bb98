// Package cli is the truesite command, with one file for each subcommand.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite/internal/display"
)

// An exit ends the command with a code, when all has been said.
type exit int

const (
	finding     exit = 1 // a profitable lie, or a failed claim
	badInput    exit = 2
	undecided   exit = 3
	interrupted exit = 130
)

func (e exit) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// Main runs the command, and returns its exit code.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRoot()
	root.SetArgs(append([]string{}, args...))
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.Execute()
	if code, ok := errors.AsType[exit](err); ok || err == nil {
		return int(code)
	}
	fmt.Fprint(stderr, "truesite: ")
	for line := range strings.Lines(strings.TrimSpace(err.Error())) {
		fmt.Fprintln(stderr, strings.TrimRight(display.Printable(line), " "))
	}
	return int(badInput)
}

func init() { cobra.EnableCommandSorting = false }

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "truesite",
		Short: "Place facilities along a line, by rules under which nobody gains by lying",
		Long: `truesite places facilities on candidate sites along a line (a road, a river, the
hours of a day) from positions that people report themselves. Under its rules
nobody gains by lying, and it shows how far that is from the best possible.

Exit codes: 0 success; 1 a finding (a profitable lie, a failed check);
2 bad usage or input; 3 undecided.`,
		Example: `  truesite decide --example valley
  truesite decide people.csv --sites sites.csv -o report.html
  truesite serve`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("truesite {{.Version}}\n")
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages", ".FlagUsagesWrapped 80"))
	root.SetFlagErrorFunc(func(c *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, c.CommandPath())
	})
	add := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title})
		for _, c := range commands {
			c.GroupID, c.Flags().SortFlags = title, false
			root.AddCommand(c)
		}
	}
	add("To decide:", newDecide(), newCompare(), newAudit(), newLocate(), newServe())
	add("To study the rules:", newWorst(), newBound(), newClaims(), newGenerate())
	return root
}

// release is set by the script that builds the archives.
var release string

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "(devel)" {
		return cmp.Or(release, info.Main.Version, "devel")
	}
	return cmp.Or(release, "devel")
}

// stoppable returns a context that ends at Ctrl-C, or after a timeout other than 0.
// A second Ctrl-C ends the program at once.
func stoppable(c *cobra.Command, limit timeout) (context.Context, func()) {
	ctx, stop := signal.NotifyContext(c.Context(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	if limit == 0 {
		return ctx, stop
	}
	ctx, cancel := context.WithTimeout(ctx, time.Duration(limit))
	return ctx, func() { cancel(); stop() }
}

func warn(c *cobra.Command, warnings []string) {
	for _, w := range warnings {
		fmt.Fprintln(c.ErrOrStderr(), "warning:", display.Printable(w))
	}
}
