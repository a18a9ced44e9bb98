package cli

import (
	"github.com/spf13/cobra"

	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/report"
)

func newLocate() *cobra.Command {
	var (
		in  inputs
		out output
	)
	c := &cobra.Command{
		Use:   "locate POINTS --route ROUTE",
		Short: "Show where each row falls on the line",
		Long: `Show each row's position along a route and its offset from it, both in km.
Without a route, show how the positions of a table are read.`,
		Example: `  truesite locate homes.csv --route line.geojson
  truesite locate stops.txt --route shapes.txt --route-name 3 -o stops.geojson`,
	}
	out.register(c, report.LocatedFormats)
	in.registerTable(c)

	c.RunE = func(c *cobra.Command, _ []string) error {
		defer in.close()
		if err := out.check(in.paths()...); err != nil {
			return err
		}
		if err := in.open(c); err != nil {
			return err
		}
		m := newMeter(c, "Reading")
		located, err := input.Locate(in.Options)
		if m.stop(); err != nil {
			return err
		}
		warn(c, located.Warnings)
		return out.write(c, report.Located{Located: located})
	}
	return c
}
