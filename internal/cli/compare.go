package cli

import (
	"github.com/spf13/cobra"

	"github.com/truesite/truesite/internal/report"
)

func newCompare() *cobra.Command {
	var (
		in    inputs
		flags ruleFlags
		out   output
	)
	c := &cobra.Command{
		Use:   "compare AGENTS --sites SITES",
		Short: "Show every rule that applies, beside the optimum",
		Long: `Show every rule that applies, beside the optimum. With --rank that includes rank.
Without --seed, the lottery is shown by its expectation.

Use it to learn about the rules, on trial data. Choosing a rule after seeing the
real reports gives up strategyproofness.`,
		Example: `  truesite compare --example valley
  truesite compare people.csv --sites sites.csv --objective max`,
	}
	flags.registerObjective(c)
	flags.registerParameters(c, &in)
	out.register(c, report.ComparisonFormats)
	in.register(c)

	c.RunE = func(c *cobra.Command, _ []string) error {
		defer in.close()
		if err := out.check(in.paths()...); err != nil {
			return err
		}
		data, err := in.load(c)
		if err != nil {
			return err
		}
		comparison, err := report.Compare(data, flags.Request)
		if err != nil {
			return err
		}
		return out.write(c, comparison)
	}
	return c
}
