package cli

import (
	"github.com/spf13/cobra"

	"github.com/truesite/truesite/internal/report"
)

func newDecide() *cobra.Command {
	var (
		in    inputs
		flags ruleFlags
		out   output
	)
	c := &cobra.Command{
		Use:   "decide AGENTS --sites SITES",
		Short: "Place the facilities, and say why and at what cost",
		Long: `Place the facilities, say why, and measure the result against the exact optimum.

AGENTS is a table (CSV, TSV, XLSX), points (GeoJSON, GPX), an instance in JSON,
or - for standard input. A table needs a position column, or lat and lon with
--route. It may have name, needs and weight.`,
		Example: `  truesite decide --example valley
  truesite decide people.csv --sites 0,5,5,12 --objective max
  truesite decide survey.xlsx --sites sites.csv -o report.html
  truesite decide homes.csv --sites stops.csv --route line.geojson`,
	}
	flags.register(c, &in)
	out.register(c, report.DecisionFormats)
	c.Flags().BoolVar(&in.KeepRows, "per-agent", false, "add each agent's name, position and distance, which are otherwise kept private")
	in.register(c)

	c.RunE = func(c *cobra.Command, _ []string) error {
		defer in.close()
		rule, err := flags.choose(&in)
		if err != nil {
			return err
		}
		if err := out.check(in.paths()...); err != nil {
			return err
		}
		data, err := in.load(c)
		if err != nil {
			return err
		}
		d, err := report.Decide(data, rule)
		if err != nil {
			return err
		}
		if d.PerAgent = in.KeepRows; out.format == report.HTML {
			if d.Origin, err = in.origin(c, report.RuleFlags(rule)); err != nil {
				return err
			}
		}
		if rule.MadeSeed && (out.format != report.Text || out.path != "") {
			warn(c, []string{"no seed was given, so one was made; repeat this draw with --seed " + rule.Seed})
		}
		return out.write(c, d)
	}
	return c
}
