// Package cli is the truesite command, with one file for each subcommand.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"strings"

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
	err := execute(root)
	if errors.Is(err, context.Canceled) {
		return int(interrupted)
	}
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
		Short: "Place facilities by rules under which lying does not pay",
		Long: `truesite places any number of facilities on candidate sites, from places and
needs that people report themselves: along a line (a road, a river, the hours of
a day), on a road network, on a map, or by a table of travel times. Its rules
are made so that lying does not pay. Each result says what is proved about that,
and how far the choice is from the best possible.

Exit codes: 0 success; 1 a finding (a profitable lie, a failed check);
2 bad usage or input; 3 undecided.`,
		Example: `  truesite decide --example valley
  truesite decide people.csv --sites sites.csv -o report.html
  truesite decide homes.csv --sites sites.csv --network roads.osm.pbf
  truesite serve`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("truesite {{.Version}}\n")
	wrapped := strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages", ".FlagUsagesWrapped 80")
	root.SetUsageTemplate(wrapped)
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
	add("To decide:", newDecide(), newCompare(), newAudit(), newEarmark(), newLocate(), newServe())
	add("To study the rules:", newWorst(), newBound(), newClaims(), newGenerate())
	return root
}

// release is set by the script that builds the archives.
var release string

func version() string {
	info, ok := debug.ReadBuildInfo()
	if release != "" || !ok {
		return cmp.Or(release, "devel")
	}
	return describeBuild(info)
}

// describeBuild returns the module's version, with the commit if the build knows
// it and the version does not hold it.
func describeBuild(info *debug.BuildInfo) string {
	name := info.Main.Version
	if name == "" || name == "(devel)" {
		name = "devel"
	}
	settings := map[string]string{}
	for _, s := range info.Settings {
		settings[s.Key] = s.Value
	}
	commit := fmt.Sprintf("%.12s", settings["vcs.revision"]) // as long as in a pseudo-version
	switch {
	case strings.Contains(name, commit):
		return name
	case settings["vcs.modified"] == "true":
		return fmt.Sprintf("%s (commit %s, modified)", name, commit)
	}
	return fmt.Sprintf("%s (commit %s)", name, commit)
}

func warn(c *cobra.Command, warnings []string) {
	for _, w := range warnings {
		fmt.Fprintln(c.ErrOrStderr(), "warning:", display.Printable(w))
	}
}
