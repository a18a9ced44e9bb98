package input

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/testkit"
)

// A reading is a file of agents, and what must come of it.
type reading struct {
	name, file string
	options    Options // the sites default to a list
	want       string  // a summary, unless the file is refused
	sites      string  // a summary of the sites, if they matter
	warns      string  // words of the warnings, joined by |; none are allowed if empty
	refused    string  // words of the error, joined by |
}

func file(name, content string) *format.Source { return format.Bytes(name, []byte(content)) }

// summary writes each agent as her place, then her needs unless she needs all, then
// any weight other than 1. Off a line, her place is her distances to the sites.
func summary(d *dataset.Dataset) string {
	var agents []string
	for i := range d.Len() {
		a := d.Agent(i)
		s := strings.TrimSpace(placeOf(d, i) + " " + d.Axis.Unit)
		if a.Needs != 0 || a.Strengths != nil {
			s += "/" + needsOf(d, a)
		}
		if a.Weight != truesite.Person {
			s += fmt.Sprint("*", a.Weight)
		}
		agents = append(agents, s)
	}
	return strings.Join(agents, "; ")
}

func placeOf(d *dataset.Dataset, agent int) string {
	if d.Space.Kind() == space.Line {
		return d.Axis.Exact(d.Agent(agent).Place.Position())
	}
	in := testkit.Must(d.General(context.Background(), nil))
	var distances []string
	for site := range d.Sites {
		distances = append(distances, in.Distance(agent, site).String())
	}
	return strings.Join(distances, ",")
}

func needsOf(d *dataset.Dataset, a dataset.Agent) string {
	var names []string
	for f, name := range d.Facilities {
		if a.Needs != 0 && !a.Needs.Has(f) {
			continue
		}
		if a.Strengths != nil && a.Strengths[f] != general.Ordinary {
			name += fmt.Sprint(":", a.Strengths[f])
		}
		names = append(names, name)
	}
	return strings.Join(names, "+")
}

// siteSummary writes each site as its name, any capacity other than 1, what it is
// for, and what is built on it.
func siteSummary(d *dataset.Dataset) string {
	var sites []string
	for i, site := range d.Sites {
		s := d.Label(i)
		if site.Capacity != 1 {
			s += fmt.Sprint("*", site.Capacity)
		}
		if site.For != 0 {
			s += "/" + strings.Join(d.Names(site.For), "+")
		}
		if site.Built != 0 {
			s += "=" + strings.Join(d.Names(site.Built), "+")
		}
		sites = append(sites, s)
	}
	return strings.Join(sites, "; ")
}

func holds(text, words string) bool {
	for word := range strings.SplitSeq(words, "|") {
		if !strings.Contains(text, word) {
			return false
		}
	}
	return (text == "") == (words == "")
}

func (r reading) complete() Options {
	o := r.options
	o.Agents = file("in.csv", r.file)
	if o.Sites == nil && !strings.Contains(r.file, `"sites"`) {
		o.SiteList = cmp.Or(o.SiteList, "0,5,10")
	}
	return o
}

func (r reading) load() (*dataset.Dataset, error) { return Read(context.Background(), r.complete()) }

func check(t *testing.T, readings []reading) {
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			d, err := r.load()
			if err != nil {
				if !holds(err.Error(), r.refused) {
					t.Errorf("refused with %q, want %q", err, r.want+r.refused)
				}
				return
			}
			if got := summary(d); got != r.want {
				t.Errorf("read %q, want %q", got, r.want+r.refused)
			}
			if got := siteSummary(d); r.sites != "" && got != r.sites {
				t.Errorf("read the sites %q, want %q", got, r.sites)
			}
			if got := strings.Join(d.Warnings, "\n"); !holds(got, r.warns) {
				t.Errorf("warned %q, want %q", got, r.warns)
			}
		})
	}
}
