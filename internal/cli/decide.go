package cli

import (
	"github.com/spf13/cobra"

	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/report"
)

type decideCommand struct {
	in     inputs
	flags  ruleFlags
	within withinFlag
	out    output
}

func newDecide() *cobra.Command {
	d := new(decideCommand)
	c := &cobra.Command{
		Use:   "decide AGENTS --sites SITES",
		Short: "Place the facilities, and say why and at what cost",
		Long: `Place the facilities, say why, and measure the result against the optimum.

AGENTS is a table (CSV, TSV, XLSX), a layer of points, an instance in JSON, or -
for standard input. A table may have name, needs and weight, and gives places in
one of these ways:

  position       on a line: a number, a length or a time
  lat and lon    along a --network or a --route, else in straight lines
  x and y        the same, in the plane
  node           of a --network that is a table of edges
  name           of a row of --distances`,
		Example: `  truesite decide --example town
  truesite decide survey.xlsx --sites sites.csv --network roads.osm.pbf -o report.html
  truesite decide people.csv --sites sites.csv --distances times.csv --within 15
  truesite decide people.csv --sites 0,5,5,12 --objective max`,
		RunE: d.run,
	}
	d.flags.register(c, &d.in)
	d.within.register(c)
	d.out.register(c, report.DecisionFormats)
	c.Flags().BoolVar(&d.in.KeepRows, "per-agent", false,
		"add each agent's name, place and distance, which are otherwise kept private")
	d.in.register(c)
	return c
}

func (d *decideCommand) run(c *cobra.Command, _ []string) error {
	defer d.in.close()
	rule, err := d.flags.choose(&d.in)
	if err != nil {
		return err
	}
	if err := d.out.check(d.in.paths()...); err != nil {
		return err
	}
	data, err := d.in.load(c)
	if err != nil {
		return err
	}
	shown := &report.Decision{PerAgent: d.in.KeepRows}
	if shown.Within, err = d.within.distance(data.Axis); err != nil {
		return err
	}

	m := newMeter(c, "Deciding")
	shown.Result, err = decision.Decide(c.Context(), data, rule, m.count)
	m.stop()
	if err != nil {
		return err
	}
	if d.out.format == report.HTML {
		if shown.Origin, err = d.in.origin(c, shown.Rule.Flags()); err != nil {
			return err
		}
	}
	if rule.MadeSeed && (d.out.format != report.Text || d.out.path != "") {
		warn(c, []string{"no seed was given, so one was made; repeat this draw with --seed " + rule.Seed})
	}
	return d.out.write(c, shown)
}
