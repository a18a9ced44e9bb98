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
		Use:   "locate POINTS [--route ROUTE | --network NETWORK]",
		Short: "Show where each row falls on a route or a network",
		Long: `Show where each row joins a route or a network, and its offset: how far from
there it is. With neither, show how the places of a table are read.`,
		Example: `  truesite locate homes.csv --route line.geojson
  truesite locate homes.csv --network district.osm.pbf --travel walk
  truesite locate stops.txt --route shapes.txt --route-name 3 -o stops.geojson`,
	}
	out.register(c, report.LocatedFormats)
	in.registerTable(c)

	c.RunE = func(c *cobra.Command, _ []string) error {
		defer in.close()
		if err := out.check(in.paths()...); err != nil {
			return err
		}
		if err := in.needAgents(c); err != nil {
			return err
		}
		located, err := readWith(c, &in, input.Locate)
		if err != nil {
			return err
		}
		warn(c, located.Warnings)
		return out.write(c, report.Located{Located: located})
	}
	return c
}
