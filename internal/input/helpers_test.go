package input

import (
	"fmt"
	"strings"
	"testing"

	"github.com/truesite/truesite"
)

// A reading is a file of agents, and what must come of it.
type reading struct {
	name, file string
	options    Options // the sites default to a list
	want       string  // a summary, unless the file is refused
	warns      string  // words of the warnings, joined by |; none are allowed if empty
	refused    string  // words of the error, joined by |
}

func text(name, content string) *Source { return Bytes(name, []byte(content)) }

// summary writes each agent as position, then any single need, then any weight other than 1.
func summary(d *Dataset) string {
	var agents []string
	for _, a := range d.Instance.Agents() {
		s := strings.TrimSpace(d.Axis.Exact(a.Position) + " " + d.Axis.Unit)
		if a.Need != truesite.All {
			s += "/" + d.Needed(a.Need)[0]
		}
		if a.Weight != truesite.Person {
			s += fmt.Sprint("*", a.Weight)
		}
		agents = append(agents, s)
	}
	return strings.Join(agents, "; ")
}

func holds(text, words string) bool {
	for word := range strings.SplitSeq(words, "|") {
		if !strings.Contains(text, word) {
			return false
		}
	}
	return (text == "") == (words == "")
}

func (r reading) load() (*Dataset, error) {
	o := r.options
	if o.Agents = text("in.csv", r.file); o.Sites == nil && o.SiteList == "" && !strings.Contains(r.file, `"sites"`) {
		o.SiteList = "0,5,10"
	}
	return Load(o)
}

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
			if got := strings.Join(d.Warnings, "\n"); !holds(got, r.warns) {
				t.Errorf("warned %q, want %q", got, r.warns)
			}
		})
	}
}
