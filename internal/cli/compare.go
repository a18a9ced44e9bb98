package cli

import (
	"github.com/spf13/cobra"

	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/report"
)

type compareCommand struct {
	in     inputs
	flags  ruleFlags
	within withinFlag
	out    output
}

func newCompare() *cobra.Command {
	cmp := new(compareCommand)
	c := &cobra.Command{
		Use:   "compare AGENTS --sites SITES",
		Short: "Show every rule that applies, beside the optimum",
		Long: `Show every rule that applies, beside the optimum. With --rank that includes rank.
Without --seed, a rule that draws lots is shown by its expectation.

Use it to learn about the rules, on trial data. Choosing a rule after seeing the
real reports gives up strategyproofness.`,
		Example: `  truesite compare --example town
  truesite compare people.csv --sites sites.csv --objective max`,
		RunE: cmp.run,
	}
	cmp.flags.registerObjective(c)
	cmp.flags.registerParameters(c, &cmp.in)
	cmp.within.register(c)
	cmp.out.register(c, report.ComparisonFormats)
	cmp.in.register(c)
	return c
}

func (cmp *compareCommand) run(c *cobra.Command, _ []string) error {
	defer cmp.in.close()
	if err := cmp.out.check(cmp.in.paths()...); err != nil {
		return err
	}
	data, err := cmp.in.load(c)
	if err != nil {
		return err
	}
	var shown report.Comparison
	if shown.Within, err = cmp.within.distance(data.Axis); err != nil {
		return err
	}

	m := newMeter(c, "Comparing")
	shown.Comparison, err = decision.Compare(c.Context(), data, cmp.flags.Request, m.count)
	m.stop()
	if err != nil {
		return err
	}
	return cmp.out.write(c, shown)
}
