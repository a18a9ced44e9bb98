package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/example"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/prose"
)

// inputs holds the flags that say what to read, and how.
type inputs struct {
	input.Options
	example string

	// The paths of the files.
	agents, sites, route, network, distances string
}

// register adds the flags for a whole problem.
func (in *inputs) register(c *cobra.Command) {
	in.registerSites(c)
	f := c.Flags()
	f.StringVar(&in.Cost, "cost", "",
		"a person's `cost`: farthest (default), the way to the farthest facility she needs, or total")
	choices(c, "cost", "farthest", "total")
}

// registerSites adds the flags for the sites and the facilities, and for a table of
// people or an instance file that may stand beside them.
func (in *inputs) registerSites(c *cobra.Command) {
	f := c.Flags()
	f.StringVar(&in.sites, "sites", "",
		"the candidate `sites`: a file, or a list such as 0,5,5,12 or Mill=2,Quay=7")
	f.StringVar(&in.example, "example", "",
		"use the built-in instance of this `name`: "+strings.Join(example.Names, ", "))
	f.StringArrayVar(&in.Facilities, "facilities", nil,
		"their count, or their `names` as in Clinic,Library (default: from the needs, else F1,F2)")
	f.StringArrayVar(&in.Built, "built", nil,
		"a facility that stands already, as `facility=site`; repeatable")
	f.StringArrayVar(&in.SiteColumns, "site-column", nil,
		"like --column for the sites, as `role=header`, with the roles capacity, for and built")
	f.StringVar(&in.SiteSheet, "site-sheet", "", "the `sheet` of a workbook that has the sites")
	f.StringVar(&in.SiteLayer, "site-layer", "", "the `layer` of a map that has the sites")
	f.BoolVar(&in.AlongRoute, "along-route", false,
		"typed positions count from the start of the route")
	f.StringVar(&in.distances, "distances", "",
		"take distances or travel times from the table in this `file`, long or wide, by name")
	f.StringArrayVar(&in.DistanceColumns, "distance-column", nil,
		"name a column of a long table of distances, as `role=header`: person, site or distance")
	f.StringVar(&in.DistanceSheet, "distance-sheet", "",
		"the `sheet` of a workbook that has the distances")
	in.registerTable(c)
	choices(c, "example", example.Names...)
}

// registerTable adds the flags for one table, and its route or network.
func (in *inputs) registerTable(c *cobra.Command) {
	c.Args = func(c *cobra.Command, args []string) error {
		if len(args) > 1 {
			return fmt.Errorf("%s takes one file, and %q is a second; see %s --help",
				c.Name(), args[1], c.CommandPath())
		}
		in.agents = strings.Join(args, "")
		return nil
	}
	f := c.Flags()
	f.StringArrayVar(&in.Columns, "column", nil, "name a column, as `role=header`; repeatable. "+
		"Roles: position, unit, lat, lon, coordinates, x, y, node, name, "+
		"needs, weight, or a facility")
	f.StringVar(&in.Sheet, "sheet", "", "the `sheet` of a workbook to read")
	f.StringVar(&in.Layer, "layer", "", "the `layer` of a map to read")
	f.StringVar(&in.Encoding, "encoding", "",
		"the `encoding` of text that is not Unicode, such as windows-1250")
	f.StringVar(&in.Decimal, "decimal", "",
		"the decimal `mark`, if the numbers leave it open: point or comma")
	f.StringVar(&in.Unit, "unit", "", "the `unit` of positions and lengths "+
		"that have none, such as km")
	f.StringVar(&in.DateOrder, "date-order", "",
		"the `order` of dates that leave it open: dmy, mdy or ymd")
	f.StringVar(&in.DayStarts, "day-starts", "",
		"clock times before this `time` belong to the night after")
	choices(c, "decimal", "point", "comma")
	choices(c, "date-order", "dmy", "mdy", "ymd")
	in.registerMaps(c)
}

func (in *inputs) registerMaps(c *cobra.Command) {
	f := c.Flags()
	f.StringVar(&in.route, "route", "", "measure along the one line in this map `file`")
	f.StringVar(&in.RouteName, "route-name", "", "the `name` of the line, if the file has several")
	f.StringVar(&in.RouteLayer, "route-layer", "", "the `layer` of a map that has the route")
	f.StringVar(&in.network, "network", "", "measure along the network in this `file`: "+
		"OpenStreetMap data, a layer of lines, or a table of edges")
	f.StringVar(&in.NetworkLayer, "network-layer", "",
		"the `layer` or the sheet that has the network")
	f.StringArrayVar(&in.NetworkColumns, "network-column", nil,
		"name a column of a table of edges, as `role=header`: from, to or length")
	f.StringVar(&in.Travel, "travel", "",
		"the `mode` whose OpenStreetMap roads count: drive (default) or walk")
	f.StringVar(&in.MaxOffset, "max-offset", "", "leave out, and count, the rows farther than this "+
		"`distance` from the route or network: km, or a projected map's unit")
	f.StringVar(&in.MaxGap, "max-gap", "", "close gaps of up to this `distance` between lines "+
		"(default: 0.05 km in a route, none in a network)")
	choices(c, "travel", "drive", "walk")
}

// named returns the paths that the user gave.
func (in *inputs) named() []string {
	return []string{in.agents, in.sites, in.route, in.network, in.distances}
}

// paths returns every file that may be read, the other parts of Shapefiles included.
func (in *inputs) paths() []string {
	paths := in.named()
	for _, path := range in.named() {
		extension := filepath.Ext(path)
		if !strings.EqualFold(extension, ".shp") {
			continue
		}
		stem := strings.TrimSuffix(path, extension)
		for _, part := range []string{".dbf", ".prj", ".cpg", ".shx"} {
			paths = append(paths, stem+part, stem+strings.ToUpper(part))
		}
	}
	return paths
}

// fileName matches what is meant as a file, even if there is none.
var fileName = regexp.MustCompile(`^[^=,;]*\.[A-Za-z][A-Za-z0-9]+$|^[^0-9=,;]+$`)

// open opens the files. The caller closes them, also after an error.
func (in *inputs) open(c *cobra.Command) error {
	named := in.named()
	first := slices.Index(named, "-")
	switch {
	case first >= 0 && slices.Contains(named[first+1:], "-"):
		return errors.New("standard input can stand for only one file; name the others")
	case in.example != "" && in.agents != "":
		return fmt.Errorf("both --example and %s give the agents; keep one", in.agents)
	case in.example != "":
		data, err := example.Open(in.example)
		if err != nil {
			return err
		}
		in.Agents = format.Bytes("example "+in.example, data)
	}
	if _, missing := os.Stat(in.sites); missing != nil && !fileName.MatchString(in.sites) {
		in.SiteList, named[1] = in.sites, ""
	}
	for i, source := range in.sources() {
		if named[i] == "" {
			continue
		}
		var err error
		if *source, err = format.Open(named[i], c.InOrStdin()); err != nil {
			return err
		}
	}
	in.OnCompanion = func(s *format.Source) { in.Companions = append(in.Companions, s) }
	return nil
}

// sources returns where each of the named files goes.
func (in *inputs) sources() []**format.Source {
	return []**format.Source{&in.Agents, &in.Sites, &in.Route, &in.Network, &in.Distances}
}

func (in *inputs) close() {
	for _, source := range in.sources() {
		(*source).Close()
	}
}

// needAgents refuses a command that names no people.
func (in *inputs) needAgents(c *cobra.Command) error {
	if in.agents == "" && in.example == "" {
		return fmt.Errorf("no agents were given; name a file, or - for standard input; see %s --help",
			c.CommandPath())
	}
	return nil
}

// load reads the problem, and prints the warnings. The caller closes the files.
func (in *inputs) load(c *cobra.Command) (*dataset.Dataset, error) {
	if err := in.needAgents(c); err != nil {
		return nil, err
	}
	data, err := readWith(c, in, input.Read)
	if err == nil {
		warn(c, data.Warnings)
	}
	return data, err
}

// loadSites is like load, but needs no agents.
func (in *inputs) loadSites(c *cobra.Command) (*dataset.Dataset, error) {
	data, err := readWith(c, in, input.ReadSites)
	if err == nil {
		warn(c, data.Warnings)
	}
	return data, err
}

// readWith opens the files, and shows how far read has come with them.
func readWith[T any](
	c *cobra.Command, in *inputs, read func(context.Context, input.Options) (*T, error),
) (*T, error) {
	if err := in.open(c); err != nil {
		return nil, err
	}
	m := newMeter(c, "Reading")
	defer m.stop()
	in.Progress = func(phase string, done, total int64) {
		m.say(func() string { return bar(done, total) + "  " + phase })
	}
	return read(c.Context(), in.Options)
}

// origin says how to repeat the command in the folder of its files, with the rule
// spelt out.
func (in *inputs) origin(c *cobra.Command, ruleFlags []string) (report.Origin, error) {
	args := []string{c.Name()}
	if in.agents != "" {
		args = append(args, filepath.Base(in.agents))
	}
	c.Flags().Visit(func(f *pflag.Flag) {
		if f.Name != "output" && f.Name != "format" && !slices.Contains(ruleFlags, "--"+f.Name) {
			args = append(args, in.spell(f)...)
		}
	})
	fingerprints, err := in.Fingerprints()
	return report.Origin{
		Version: version(),
		Command: prose.CommandLine(append(args, ruleFlags...)...),
		Inputs:  fingerprints,
	}, err
}

// spell returns the words that set a flag. A file loses its folder.
func (in *inputs) spell(f *pflag.Flag) []string {
	name, text := "--"+f.Name, f.Value.String()
	list, isList := f.Value.(pflag.SliceValue)
	switch {
	case f.Value.Type() == "bool":
		return []string{name + "=" + text}
	case isList:
		var words []string
		for _, item := range list.GetSlice() {
			words = append(words, name, item)
		}
		return words
	case text != "" && text != in.SiteList && slices.Contains(in.named(), text):
		text = filepath.Base(text)
	}
	return []string{name, text}
}
