package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/generate"
	"github.com/truesite/truesite/internal/report"
)

// A generator holds the flags of generate.
type generator struct {
	spec               generate.General
	general            bool // whether a flag asks for more than the paper's model
	length, facilities string
	mix                []int

	out                                   output
	sitesPath, networkPath, distancesPath string
}

func newGenerate() *cobra.Command {
	g := new(generator)
	c := &cobra.Command{
		Use:   "generate",
		Short: "Write a random instance from a seed",
		Long: `Write a made-up instance: the agents as CSV, or everything as JSON. The same
flags give the same bytes on every machine, and memory does not grow with the
number of agents.

By default there are two facilities on a line, and everyone needs both. With
--space, --facilities or another flag of the general model, each agent needs a
random set of them. Every space but the line is a square whose side is --length,
in km on the globe.`,
		Example: `  truesite generate --agents 500 --towns 4 --mix 2,1,1 -o instance.json
  truesite generate --agents 10000000 -o people.csv --sites-output sites.csv
  truesite generate --space network --facilities 4 --max-strength 3 -o town.json`,
		Args: cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error { return g.run(c) },
	}
	g.register(c)
	return c
}

// generalFlags are those that the paper's model has no use for.
var generalFlags = []string{
	"facilities", "max-needs", "max-strength", "capacity", "restricted-count", "built-count",
}

func (g *generator) register(c *cobra.Command) {
	f, s := c.Flags(), &g.spec
	f.IntVarP(&s.Agents, "agents", "n", 100, "the `number` of agents")
	f.IntVar(&s.Sites, "site-count", 10, "the `number` of sites")
	f.StringVar(&s.Seed, "seed", "1", "any `text`")
	f.StringVar(&g.length, "length", "1000", "positions run from 0 to this `position`")
	f.IntVar(&s.Towns, "towns", 0,
		"cluster the agents in this `number` of towns (default: spread them evenly)")
	f.IntSliceVar(&g.mix, "mix", []int{0, 0, 1}, "the `shares` of those who need F1, F2 and both")
	f.IntVar(&s.MaxWeight, "max-weight", 1, "weights run from 1 to this `number`")

	f.StringVar(&s.Space, "space", generate.Line, "the `space`: "+strings.Join(generate.Spaces, ", "))
	choices(c, "space", generate.Spaces...)
	f.IntVar(&s.Grid, "grid", 20, "a tree or network has this `number` of nodes along each side")
	f.StringVar(&g.facilities, "facilities", "2", "their `number`, or their names")
	f.IntVar(&s.MaxNeeds, "max-needs", 0,
		"each agent needs from 1 to this `number` of facilities (default: up to all)")
	f.IntVar(&s.MaxStrength, "max-strength", 1, "strengths run from 1 to this `number`")
	f.IntVar(&s.Capacity, "capacity", 1, "each site holds this `number` of facilities")
	f.IntVar(&s.Restricted, "restricted-count", 0,
		"this `number` of sites are only for a random set of facilities")
	f.IntVar(&s.Built, "built-count", 0, "this `number` of facilities are built already")

	g.out.register(c, []report.Format{report.CSV, report.JSON})
	g.out.registerExport(c, &g.sitesPath, "sites-output", "also write the sites to this CSV `file`")
	g.out.registerExport(c, &g.networkPath, "network-output",
		"also write the edges of a tree or network to this CSV `file`")
	g.out.registerExport(c, &g.distancesPath, "distances-output",
		"also write the distances of a table to this CSV `file`")
}

func (g *generator) run(c *cobra.Command) error {
	if err := g.parse(c); err != nil {
		return err
	}
	if err := g.out.check(); err != nil {
		return err
	}
	if err := g.check(c); err != nil {
		return err
	}
	if g.out.path != "" {
		defer newMeter(c, "Writing").stop()
	}
	main, sites := g.writers()
	for _, file := range []struct {
		path string
		fill func(io.Writer) error
	}{
		{path: g.sitesPath, fill: sites},
		{path: g.networkPath, fill: g.spec.WriteNetwork},
		{path: g.distancesPath, fill: g.spec.WriteDistances},
	} {
		if file.path == "" {
			continue
		}
		if err := writeFile(c, file.path, file.fill); err != nil {
			return err
		}
	}
	return writeFile(c, g.out.path, main)
}

// parse completes the spec from the flags that are given as text.
func (g *generator) parse(c *cobra.Command) (err error) {
	s := &g.spec
	s.Length, err = truesite.ParsePosition(g.length)
	if err != nil {
		return fmt.Errorf("--length: %w; give a number such as 1000", err)
	}
	if len(g.mix) != len(s.Mix) {
		return fmt.Errorf("--mix has %d shares; give three, for F1, F2 and both, as in 2,1,1",
			len(g.mix))
	}
	copy(s.Mix[:], g.mix)
	s.UseMix = c.Flags().Changed("mix")
	g.general = s.Space != generate.Line || slices.ContainsFunc(generalFlags, c.Flags().Changed)
	s.Facilities, err = generate.FacilityNames(g.facilities)
	return err
}

func (g *generator) check(c *cobra.Command) error {
	check := g.spec.Spec.Check
	if g.general {
		check = g.spec.Check
	}
	switch err := check(); {
	case err != nil:
		return err
	case !g.spec.HasStreets() && (g.networkPath != "" || c.Flags().Changed("grid")):
		return errors.New("--grid and --network-output need --space tree or --space network")
	case g.spec.Space != generate.Table && g.distancesPath != "":
		return errors.New("--distances-output needs --space table")
	case g.spec.Built > 0 && g.out.format == report.CSV && g.sitesPath == "":
		return errors.New("the table of agents cannot say what is built; " +
			"add --sites-output, or write JSON")
	}
	return nil
}

// writers returns what fills the main output, and what fills the table of sites.
func (g *generator) writers() (main, sites func(io.Writer) error) {
	line := g.spec.Spec
	switch csv := g.out.format == report.CSV; {
	case g.general && csv:
		return g.spec.WriteAgents, g.spec.WriteSites
	case g.general:
		return g.spec.WriteInstance, g.spec.WriteSites
	case csv:
		return line.WriteAgents, line.WriteSites
	}
	file := report.Stream(line.Description(), line.DrawSites(), line.DrawAgents())
	return file.Write, line.WriteSites
}
