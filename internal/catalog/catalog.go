package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
)

// Entries lists every rule, the recommended ones first.
var Entries = []Entry{
	{
		Name:    "balanced",
		Summary: "the best possible guarantee on the total distance",
		Line:    func(Rule) truesite.Mechanism { return truesite.Balanced{} },
		Promise: Promise{Places: true},
	},
	{
		Name:      "anchored",
		Summary:   "the best possible guarantee on the worst distance",
		Objective: truesite.Max,
		Takes:     Anchor,
		Line:      func(r Rule) truesite.Mechanism { return truesite.Anchored{Anchor: r.Anchor} },
		Promise:   Promise{Places: true},
	},
	{
		Name:    "majority",
		Summary: "in each pair of sites, a facility's users back the nearer",
		General: func(Rule) general.Mechanism { return general.Majority{} },
		Promise: Promise{Places: true, Needs: true, Leaving: true, IfClear: true},
	},
	{
		Name:    "sortition",
		Summary: "people drawn by lot place what they need, in turn",
		Takes:   Seed,
		General: func(r Rule) general.Mechanism { return general.Sortition{Seed: r.Seed} },
		Promise: Promise{Places: true, Needs: true},
	},
	{
		Name:    "lottery",
		Summary: "a weighted draw, within twice the best total on average",
		Takes:   Seed,
		Line:    func(r Rule) truesite.Mechanism { return truesite.Lottery{Seed: r.Seed} },
		Setting: Compulsory,
		Instead: "balanced",
		Promise: Promise{Places: true},
	},
	median,
	leftmost,
	{
		Name:    "rank",
		Summary: "the paper's Lemma 1: follow the person of a given rank",
		Takes:   Rank,
		Line:    func(r Rule) truesite.Mechanism { return truesite.Rank{At: r.Rank} },
		Setting: Compulsory,
		Instead: "balanced",
		Promise: Promise{Places: true},
	},
	{
		Name:    "optimal",
		Summary: "the exact optimum, under which lies can pay",
		Line:    func(r Rule) truesite.Mechanism { return truesite.Optimal{Objective: r.Objective} },
		General: func(r Rule) general.Mechanism { return general.Optimal{Objective: r.Objective} },
		Optimal: true,
	},
	median.as("m1", "the paper's Mechanism 1", Compulsory, "m3"),
	leftmost.as("m2", "the paper's Mechanism 2", Compulsory, "m4"),
	median.as("m3", "the paper's Mechanism 3", Any, ""),
	leftmost.as("m4", "the paper's Mechanism 4", Any, ""),
	median.as("sc", "the paper's SC-Mechanism", OneFacility, "m3"),
	leftmost.as("mc", "the paper's MC-Mechanism", OneFacility, "m4"),
}

var median = Entry{
	Name:    "median",
	Summary: "the paper's rule for the total distance",
	Line:    func(Rule) truesite.Mechanism { return truesite.Median{} },
	Promise: Promise{Places: true},
}

var leftmost = Entry{
	Name:      "leftmost",
	Summary:   "the paper's rule for the worst distance",
	Objective: truesite.Max,
	Line:      func(Rule) truesite.Mechanism { return truesite.Leftmost{} },
	Promise:   Promise{Places: true},
}

// as returns the entry under the name that the paper gives it in a setting.
func (e Entry) as(name, summary string, setting Setting, instead string) Entry {
	e.Base = e.Name
	e.Name, e.Summary = name, summary
	e.Setting, e.Instead = setting, instead
	return e
}

// Find returns the entry of a name.
func Find(name string) (Entry, error) {
	i := slices.IndexFunc(Entries, func(e Entry) bool { return strings.EqualFold(e.Name, name) })
	if i < 0 {
		all := names(func(Entry) bool { return true })
		return Entry{}, fmt.Errorf("--mechanism %q is unknown; use one of %s", name, strings.Join(all, ", "))
	}
	return Entries[i], nil
}

// Default returns the name of the recommended rule for an objective, in the
// paper's model.
func Default(objective truesite.Objective) string {
	return names(func(e Entry) bool { return e.Line != nil && e.Objective == objective })[0]
}

// GeneralDefault returns the name of the recommended rule everywhere else.
func GeneralDefault() string { return generalNames()[0] }

func generalNames() []string { return names(func(e Entry) bool { return e.General != nil }) }

func names(keep func(Entry) bool) []string {
	var all []string
	for _, e := range Entries {
		if keep(e) {
			all = append(all, e.Name)
		}
	}
	return all
}
