package report

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"iter"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/space"
)

// An InstanceFile is a problem in the form that the readers take back.
type InstanceFile struct {
	data   *dataset.Dataset // its Instance is not used
	sites  []truesite.Site
	agents iter.Seq[truesite.Agent]
}

// Instance returns the file of a dataset.
func Instance(d *dataset.Dataset) InstanceFile {
	return InstanceFile{d, d.Instance.Sites(), func(yield func(truesite.Agent) bool) {
		for _, a := range d.Instance.Agents() {
			if !yield(a) {
				return
			}
		}
	}}
}

// Stream returns a file with two facilities, whose agents are never held together.
func Stream(description string, sites []truesite.Site, agents iter.Seq[truesite.Agent]) InstanceFile {
	data := &dataset.Dataset{Space: space.NewLine(""), Description: description, Facilities: []string{"F1", "F2"}}
	return InstanceFile{data: data, sites: sites, agents: agents}
}

func literal(v any) []byte {
	text, _ := json.Marshal(v) // only strings and finite numbers come here
	return text
}

// Write writes a line for each site and agent, and leaves out the defaults.
func (f InstanceFile) Write(to io.Writer) error {
	w, d := bufio.NewWriter(to), f.data
	fmt.Fprint(w, "{\n")
	key := func(name string, value any, given bool) {
		if given {
			fmt.Fprintf(w, "  %q: %s,\n", name, literal(value))
		}
	}
	key("description", d.Description, d.Description != "")
	key("facilities", d.Facilities, true)
	key("axis", d.Axis.Kind, d.Axis.IsTime())
	key("unit", d.Axis.Unit, d.Axis.Unit != "")
	key("anchor", d.Anchor, d.Anchor != nil)
	key("route", Coordinates(d.Space), d.Space.Route() != nil)

	fmt.Fprint(w, `  "sites": [`)
	for i, s := range f.sites {
		var rest []byte
		if s.Capacity != 1 {
			rest = fmt.Appendf(nil, `, "capacity": %d`, s.Capacity)
		}
		_, _ = w.Write(appendEntry(appendSeparator(w.AvailableBuffer(), i), s.Name, s.Position, rest))
	}

	fmt.Fprint(w, "\n  ],\n  \"agents\": [")
	var needs [3][]byte
	for _, need := range []truesite.Need{truesite.OnlyFirst, truesite.OnlySecond}[:min(len(d.Facilities), 2)] {
		needs[need] = fmt.Appendf(nil, `, "needs": %s`, literal(d.Needed(need)))
	}
	var rest []byte
	i := 0
	for a := range f.agents {
		rest = append(rest[:0], needs[a.Need]...)
		if a.Weight != truesite.Person {
			rest = append(append(rest, `, "weight": `...), a.Weight.String()...)
		}
		entry := appendEntry(appendSeparator(w.AvailableBuffer(), i), d.Agents.At(i).Name, a.Position, rest)
		if _, err := w.Write(entry); err != nil {
			return err
		}
		i++
	}
	fmt.Fprint(w, "\n  ]\n}\n")
	return w.Flush()
}

// appendSeparator starts element i of a list, on a line of its own.
func appendSeparator(buf []byte, i int) []byte {
	if i > 0 {
		buf = append(buf, ',')
	}
	return append(buf, "\n    "...)
}

// appendEntry adds a site or an agent: a bare position, if that says it all.
// There may be a hundred million, and encoding/json takes over twice as long
// for each (see BenchmarkEntry).
func appendEntry(buf []byte, name string, x truesite.Position, rest []byte) []byte {
	switch {
	case name != "":
		buf = fmt.Appendf(buf, `{"name": %s, `, literal(name))
	case len(rest) > 0:
		buf = append(buf, '{')
	default:
		return append(buf, x.String()...)
	}
	buf = append(append(buf, `"position": `...), x.String()...)
	return append(append(buf, rest...), '}')
}

// MarshalJSON lets the file stand inside another document.
func (f InstanceFile) MarshalJSON() ([]byte, error) {
	var b bytes.Buffer
	err := f.Write(&b)
	return b.Bytes(), err
}
