package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/generate"
	"github.com/truesite/truesite/internal/report"
)

func newGenerate() *cobra.Command {
	var (
		spec              generate.Spec
		out               output
		length, sitesPath string
		mix               []int
	)
	c := &cobra.Command{
		Use:   "generate",
		Short: "Write a random instance from a seed",
		Long: `Write a made-up instance: the agents as CSV, or agents and sites as JSON. The
same flags give the same bytes on every machine, and memory does not grow with
the number of agents.`,
		Example: `  truesite generate --agents 500 --towns 4 --mix 2,1,1 -o instance.json
  truesite generate --agents 10000000 -o people.csv --sites-output sites.csv`,
		Args: cobra.NoArgs,
	}
	f := c.Flags()
	f.IntVarP(&spec.Agents, "agents", "n", 100, "the `number` of agents")
	f.IntVar(&spec.Sites, "site-count", 10, "the `number` of sites")
	f.StringVar(&spec.Seed, "seed", "1", "any `text`")
	f.StringVar(&length, "length", "1000", "positions run from 0 to this `position`")
	f.IntVar(&spec.Towns, "towns", 0, "cluster the agents in this `number` of towns (default: spread them evenly)")
	f.IntSliceVar(&mix, "mix", []int{0, 0, 1}, "the `shares` of those who need F1, F2 and both")
	f.IntVar(&spec.MaxWeight, "max-weight", 1, "weights run from 1 to this `number`")
	out.register(c, []report.Format{report.CSV, report.JSON})
	f.StringVar(&sitesPath, "sites-output", "", "also write the sites to this CSV `file`")

	c.RunE = func(c *cobra.Command, _ []string) (err error) {
		if spec.Length, err = truesite.ParsePosition(length); err != nil {
			return fmt.Errorf("--length: %w; give a number such as 1000", err)
		}
		if copy(spec.Mix[:], mix); len(mix) != len(spec.Mix) {
			return fmt.Errorf("--mix has %d shares; give three, for F1, F2 and both, as in 2,1,1", len(mix))
		}
		if sitesPath != "" && sitesPath == out.path {
			return fmt.Errorf("-o and --sites-output both name %s; give each a file, or write JSON", sitesPath)
		}
		if err := errors.Join(spec.Check(), out.check()); err != nil {
			return err
		}
		if sitesPath != "" {
			if err := writeFile(c, sitesPath, spec.WriteSites); err != nil {
				return err
			}
		}
		if out.path != "" {
			defer newMeter(c, "Writing").stop()
		}
		return writeFile(c, out.path, func(w io.Writer) error {
			if out.format == report.CSV {
				return spec.WriteAgents(w)
			}
			return report.Stream(fmt.Sprintf("Made up by truesite generate, from the seed %q.", spec.Seed),
				spec.DrawSites(), spec.DrawAgents()).Write(w)
		})
	}
	return c
}
