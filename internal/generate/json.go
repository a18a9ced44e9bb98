package generate

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"
)

// Description says where an instance file came from.
func (s Spec) Description() string {
	return fmt.Sprintf("Made up by truesite generate, from the seed %q.", s.Seed)
}

// WriteInstance writes an instance file, with a line for each site, agent, edge
// and node.
func (g General) WriteInstance(to io.Writer) error {
	f := instanceFile{General: g, sites: g.drawSites()}
	for _, name := range g.Facilities {
		f.quoted = append(f.quoted, quote(name))
	}
	w := bufio.NewWriter(to)
	fmt.Fprintf(w, "{\n  \"description\": %s,\n", quote(g.Description()))
	fmt.Fprintf(w, "  \"facilities\": [%s]", strings.Join(f.quoted, ", "))
	for _, s := range []struct {
		key, brackets string
		lines         iter.Seq[string]
		wanted        bool
	}{
		{key: "built", brackets: "{}", lines: f.builtLines, wanted: g.Built > 0},
		{key: "sites", brackets: "[]", lines: f.siteLines, wanted: true},
		{key: "agents", brackets: "[]", lines: f.agentLines, wanted: true},
		{key: "network", brackets: "[]", lines: f.edgeLines, wanted: g.HasStreets()},
		{key: "nodes", brackets: "{}", lines: f.nodeLines, wanted: g.HasStreets()},
	} {
		if !s.wanted {
			continue
		}
		fmt.Fprintf(w, ",\n  %q: %c", s.key, s.brackets[0])
		separator := ""
		for line := range s.lines {
			if _, err := w.WriteString(separator + "\n    " + line); err != nil {
				return err
			}
			separator = ","
		}
		fmt.Fprintf(w, "\n  %c", s.brackets[1])
	}
	fmt.Fprint(w, "\n}\n")
	return w.Flush()
}

// An instanceFile yields the lines of each part of the file.
type instanceFile struct {
	General
	sites  []site
	quoted []string // the facilities' names
}

func (f instanceFile) builtLines(yield func(string) bool) {
	for i, name := range f.quoted[:f.Built] {
		if !yield(name + ": " + quote(f.sites[f.home(i)].name)) {
			return
		}
	}
}

func (f instanceFile) siteLines(yield func(string) bool) {
	for _, s := range f.sites {
		members := append([]string{member("name", quote(s.name))}, f.place(s.at)...)
		if f.Capacity != 1 {
			members = append(members, member("capacity", strconv.Itoa(f.Capacity)))
		}
		if s.only != 0 {
			members = append(members, member("for", "["+join(f.quoted, s.only, ", ")+"]"))
		}
		if !yield(object(members)) {
			return
		}
	}
}

func (f instanceFile) agentLines(yield func(string) bool) {
	for p := range f.drawPeople() {
		members := f.place(p.at)
		if f.Space == Table {
			members = []string{member("name", quote(p.name)), member("distances", f.distances(p))}
		}
		members = append(members, member("needs", f.needs(p)))
		if p.weight != 1 {
			members = append(members, member("weight", strconv.Itoa(p.weight)))
		}
		if !yield(object(members)) {
			return
		}
	}
}

func (f instanceFile) edgeLines(yield func(string) bool) {
	for e := range f.drawEdges() {
		if !yield(fmt.Sprintf("[%q, %q, %s]", e[0], e[1], e[2])) {
			return
		}
	}
}

func (f instanceFile) nodeLines(yield func(string) bool) {
	for node, at := range f.drawNodes() {
		place := object([]string{member("x", length(at.x)), member("y", length(at.y))})
		if !yield(member(nodeName(node), place)) {
			return
		}
	}
}

func (f instanceFile) place(at point) []string {
	members := f.appendPlace(nil, at)
	for i, key := range f.placeKeys() {
		if f.HasStreets() {
			members[i] = quote(members[i])
		}
		members[i] = member(key, members[i])
	}
	return members
}

func (f instanceFile) distances(p *person) string {
	var members []string
	for _, s := range f.sites {
		members = append(members, member(s.name, length(blocks(p.at, s.at))))
	}
	return object(members)
}

func (f instanceFile) needs(p *person) string {
	if f.MaxStrength == 1 {
		return "[" + join(f.quoted, p.needs, ", ") + "]"
	}
	var members []string
	for i := range p.needs.All() {
		members = append(members, f.quoted[i]+": "+strconv.Itoa(int(p.strengths[i])))
	}
	return object(members)
}

// member joins a value to a key that needs no escapes.
func member(key, value string) string { return `"` + key + `": ` + value }

func object(members []string) string { return "{" + strings.Join(members, ", ") + "}" }

func quote(s string) string {
	text, _ := json.Marshal(s) // cannot fail for a string
	return string(text)
}
