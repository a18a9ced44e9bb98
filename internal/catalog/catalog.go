// Package catalog is the one table of the mechanisms by name. The command, the
// page and the analyses all read it.
package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite"
)

// A Setting says which instances a name is for.
type Setting int

// The settings.
const (
	Any         Setting = iota
	Compulsory          // everyone needs every facility
	OneFacility         // and there is only one
)

// An Entry describes one name.
type Entry struct {
	Name    string
	Summary string
	Setting Setting

	// Objective is the one that the rule is designed for.
	Objective truesite.Objective

	// Base is set if the name is one of the paper's, for a case of another
	// entry. Such a name brings its Objective as the default.
	Base string

	// Instead names the rule to use outside the Setting.
	Instead string

	Manipulable bool

	build func(Rule) truesite.Mechanism
}

// Entries lists every name, the recommended rules first.
var Entries = []Entry{
	{
		Name: "balanced", Summary: "the best possible guarantee on the total distance",
		build: func(Rule) truesite.Mechanism { return truesite.Balanced{} },
	},
	{
		Name: "anchored", Summary: "the best possible guarantee on the worst distance", Objective: truesite.Max,
		build: func(r Rule) truesite.Mechanism { return truesite.Anchored{Anchor: r.Anchor} },
	},
	{
		Name: "lottery", Summary: "a weighted draw, within twice the best total on average", Setting: Compulsory, Instead: "balanced",
		build: func(r Rule) truesite.Mechanism { return truesite.Lottery{Seed: r.Seed} },
	},
	{
		Name: "median", Summary: "the paper's rule for the total distance",
		build: func(Rule) truesite.Mechanism { return truesite.Median{} },
	},
	{
		Name: "leftmost", Summary: "the paper's rule for the worst distance", Objective: truesite.Max,
		build: func(Rule) truesite.Mechanism { return truesite.Leftmost{} },
	},
	{
		Name: "rank", Summary: "the paper's Lemma 1: follow the person of a given rank", Setting: Compulsory, Instead: "balanced",
		build: func(r Rule) truesite.Mechanism { return truesite.Rank{At: r.Rank} },
	},
	{
		Name: "optimal", Summary: "the exact optimum, under which lies can pay", Manipulable: true,
		build: func(r Rule) truesite.Mechanism { return truesite.Optimal{Objective: r.Objective} },
	},
	{Name: "m1", Summary: "the paper's Mechanism 1", Base: "median", Setting: Compulsory, Instead: "m3"},
	{Name: "m2", Summary: "the paper's Mechanism 2", Base: "leftmost", Objective: truesite.Max, Setting: Compulsory, Instead: "m4"},
	{Name: "m3", Summary: "the paper's Mechanism 3", Base: "median"},
	{Name: "m4", Summary: "the paper's Mechanism 4", Base: "leftmost", Objective: truesite.Max},
	{Name: "sc", Summary: "the paper's SC-Mechanism", Base: "median", Setting: OneFacility, Instead: "m3"},
	{Name: "mc", Summary: "the paper's MC-Mechanism", Base: "leftmost", Objective: truesite.Max, Setting: OneFacility, Instead: "m4"},
}

// Find returns the entry of a name.
func Find(name string) (Entry, error) {
	i := slices.IndexFunc(Entries, func(e Entry) bool { return strings.EqualFold(e.Name, name) })
	if i >= 0 {
		return Entries[i], nil
	}
	var names []string
	for _, e := range Entries {
		names = append(names, e.Name)
	}
	return Entry{}, fmt.Errorf("--mechanism %q is unknown; use one of %s", name, strings.Join(names, ", "))
}

// Default returns the name of the recommended rule for an objective.
func Default(objective truesite.Objective) string {
	return Entries[slices.IndexFunc(Entries, func(e Entry) bool { return e.Objective == objective })].Name
}

// Admits says why the entry cannot place so many facilities, or do so when
// needs differ.
func (e Entry) Admits(facilities int, compulsory bool) error {
	switch {
	case e.Setting == OneFacility && facilities != 1:
		return fmt.Errorf("%s places one facility, not %d; use --facilities 1, or --mechanism %s", e.Name, facilities, e.Instead)
	case e.Setting == Compulsory && !compulsory:
		return fmt.Errorf("%s works only when everyone needs every facility (the compulsory setting), "+
			"and here needs differ (the optional setting); use --mechanism %s", e.Name, e.Instead)
	}
	return nil
}
