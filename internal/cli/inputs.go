package cli

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/truesite/truesite/internal/example"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/prose"
)

// inputs holds the flags that say what to read, and how.
type inputs struct {
	input.Options
	agents, sites, route, example string
}

// register adds the flags for a whole problem.
func (in *inputs) register(c *cobra.Command) {
	f := c.Flags()
	f.StringVar(&in.sites, "sites", "", "the candidate `sites`: a file, or a list such as 0,5,5,12 or Mill=2,Quay=7")
	f.StringVar(&in.example, "example", "", "use the built-in instance of this `name`: "+strings.Join(example.Names, ", "))
	f.StringArrayVar(&in.Facilities, "facilities", nil,
		"their count, or their `names` as in Clinic,Library (default: from the needs, else F1,F2)")
	f.StringArrayVar(&in.SiteColumns, "site-column", nil, "name a column of the sites, as `role=header`; repeatable")
	f.StringVar(&in.SiteSheet, "site-sheet", "", "the `sheet` of a workbook that has the sites")
	f.BoolVar(&in.AlongRoute, "along-route", false, "typed positions are km from the start of the route")
	in.registerTable(c)
	choices(c, "example", example.Names...)
}

// registerTable adds the flags for one table and its route.
func (in *inputs) registerTable(c *cobra.Command) {
	c.Args = func(c *cobra.Command, args []string) error {
		if len(args) > 1 {
			return fmt.Errorf("%s takes one file, and %q is a second; see %s --help", c.Name(), args[1], c.CommandPath())
		}
		in.agents = strings.Join(args, "")
		return nil
	}
	f := c.Flags()
	f.StringArrayVar(&in.Columns, "column", nil, "name a column, as `role=header`; repeatable. "+
		"Roles: position, lat, lon, coordinates, name, needs, weight")
	f.StringVar(&in.Sheet, "sheet", "", "the `sheet` of a workbook to read")
	f.StringVar(&in.Encoding, "encoding", "", "the `encoding` of text that is not Unicode, such as windows-1250")
	f.StringVar(&in.Decimal, "decimal", "", "the decimal `mark`, if the numbers leave it open: point or comma")
	f.StringVar(&in.Unit, "unit", "", "the `unit` of positions that have none, such as km")
	f.StringVar(&in.DateOrder, "date-order", "", "the `order` of dates that leave it open: dmy or mdy")
	f.StringVar(&in.DayStarts, "day-starts", "", "clock times before this `time` belong to the night after")
	f.StringVar(&in.route, "route", "", "project latitudes and longitudes onto the line in this `file`: GeoJSON, GPX or GTFS shapes.txt")
	f.StringVar(&in.RouteName, "route-name", "", "the `name` of the line, if the file has several")
	f.StringVar(&in.MaxOffset, "max-offset", "", "leave out, and count, the rows more than these `km` from the route")
	f.StringVar(&in.MaxGap, "max-gap", "", "bridge gaps of up to these `km` between pieces of the route (default 0.05)")
	choices(c, "decimal", "point", "comma")
	choices(c, "date-order", "dmy", "mdy")
}

func (in *inputs) paths() []string { return []string{in.agents, in.sites, in.route} }

// fileName matches what is meant as a file, even if there is none.
var fileName = regexp.MustCompile(`^[^=,;]*\.[A-Za-z][A-Za-z0-9]+$|^[^0-9=,;]+$`)

// open opens the files. The caller closes them, also after an error.
func (in *inputs) open(c *cobra.Command) (err error) {
	paths := in.paths()
	switch first := slices.Index(paths, "-"); {
	case first >= 0 && slices.Contains(paths[first+1:], "-"):
		return errors.New("standard input can stand for only one file; name the others")
	case in.example != "" && in.agents != "":
		return fmt.Errorf("both --example and %s give the agents; keep one", in.agents)
	case in.example != "":
		data, err := example.Open(in.example)
		if err != nil {
			return err
		}
		in.Agents = input.Bytes("example "+in.example, data)
	case in.agents == "":
		return fmt.Errorf("no agents were given; name a file, or - for standard input; see %s --help", c.CommandPath())
	default:
		if in.Agents, err = input.Open(in.agents, c.InOrStdin()); err != nil {
			return err
		}
	}
	if _, missing := os.Stat(in.sites); missing != nil && !fileName.MatchString(in.sites) {
		in.SiteList = in.sites
	} else if in.Sites, err = input.Open(in.sites, c.InOrStdin()); err != nil {
		return err
	}
	if in.route != "" {
		in.Route, err = input.Open(in.route, c.InOrStdin())
	}
	return err
}

func (in *inputs) close() {
	in.Agents.Close()
	in.Sites.Close()
	in.Route.Close()
}

// load reads the problem, and prints the warnings. The caller closes the files.
func (in *inputs) load(c *cobra.Command) (*input.Dataset, error) {
	if err := in.open(c); err != nil {
		return nil, err
	}
	m := newMeter(c, "Reading")
	in.Progress = m.count
	data, err := input.Load(in.Options)
	if m.stop(); err == nil {
		warn(c, data.Warnings)
	}
	return data, err
}

// origin says how to repeat the command, with the rule spelt out.
func (in *inputs) origin(c *cobra.Command, ruleFlags []string) (report.Origin, error) {
	args := append([]string{c.Name()}, c.Flags().Args()...)
	c.Flags().Visit(func(f *pflag.Flag) {
		values := []string{f.Value.String()}
		if list, ok := f.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, v := range values {
			if name := "--" + f.Name; f.Value.Type() == "bool" {
				args = append(args, name+"="+v)
			} else if f.Name != "output" && f.Name != "format" && !slices.Contains(ruleFlags, name) {
				args = append(args, name, v)
			}
		}
	})
	fingerprints, err := in.Fingerprints()
	return report.Origin{Version: version(), Command: prose.CommandLine(append(args, ruleFlags...)...), Inputs: fingerprints}, err
}
