package cli

import (
	"github.com/spf13/cobra"

	"github.com/truesite/truesite/internal/report"
)

type earmarkCommand struct {
	in  inputs
	out output
}

func newEarmark() *cobra.Command {
	e := new(earmarkCommand)
	c := &cobra.Command{
		Use:   "earmark --sites SITES",
		Short: "List each facility's sites under majority, to publish with the survey",
		Long: `List the sites among which each facility's users will vote under majority. The
lists depend on no report, so publish them before anyone reports.

Give the sites, the facilities and the map as you will give them to decide, or
name an instance file.`,
		Example: `  truesite earmark --example town
  truesite earmark --sites sites.csv --facilities Clinic,Pool --network roads.osm.pbf -o sites.html`,
		RunE: e.run,
	}
	e.out.register(c, report.EarmarkFormats)
	e.in.registerSites(c)
	return c
}

func (e *earmarkCommand) run(c *cobra.Command, _ []string) error {
	defer e.in.close()
	if err := e.out.check(e.in.paths()...); err != nil {
		return err
	}
	data, err := e.in.loadSites(c)
	if err != nil {
		return err
	}
	shown := report.Earmarks{Data: data}
	m := newMeter(c, "Measuring")
	shown.Earmarks, err = data.Setting().Earmark(c.Context())
	m.stop()
	if err != nil {
		return err
	}
	if e.out.format == report.HTML {
		if shown.Origin, err = e.in.origin(c, nil); err != nil {
			return err
		}
	}
	return e.out.write(c, shown)
}
