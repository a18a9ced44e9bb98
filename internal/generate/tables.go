package generate

import (
	"encoding/csv"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite/general"
)

// WriteAgents writes the agents as a table. With strengths, each facility has a
// column of its own.
func (g General) WriteAgents(w io.Writer) error {
	header := g.placeKeys()
	if g.Space == Table {
		header = []string{"name"}
	}
	if g.MaxStrength > 1 {
		header = append(header, g.Facilities...)
	} else {
		header = append(header, "needs")
	}
	return writeTable(w, append(header, "weight"), func(yield func([]string) bool) {
		var row []string
		for p := range g.drawPeople() {
			row = g.appendPlace(row[:0], p.at)
			if g.Space == Table {
				row = append(row, p.name)
			}
			row = append(g.appendNeeds(row, p), strconv.Itoa(p.weight))
			if !yield(row) {
				return
			}
		}
	})
}

func (g General) appendNeeds(row []string, p *person) []string {
	if g.MaxStrength == 1 {
		return append(row, join(g.Facilities, p.needs, ";"))
	}
	for f := range g.Facilities {
		strength := "0"
		if p.needs.Has(f) {
			strength = strconv.Itoa(int(p.strengths[f]))
		}
		row = append(row, strength)
	}
	return row
}

// WriteSites writes the sites as a table.
func (g General) WriteSites(w io.Writer) error {
	header := slices.Concat([]string{"name"}, g.placeKeys(), []string{"capacity"})
	if g.Restricted > 0 {
		header = append(header, "for")
	}
	if g.Built > 0 {
		header = append(header, "built")
	}
	var rows [][]string
	for i, s := range g.drawSites() {
		row := append(g.appendPlace([]string{s.name}, s.at), strconv.Itoa(g.Capacity))
		if g.Restricted > 0 {
			row = append(row, join(g.Facilities, s.only, ";"))
		}
		if g.Built > 0 {
			row = append(row, join(g.Facilities, g.builtAt(i), ";"))
		}
		rows = append(rows, row)
	}
	return writeTable(w, header, slices.Values(rows))
}

// builtAt returns the facilities that stand on a site already.
func (g General) builtAt(site int) (built general.Set) {
	for f := range g.Built {
		if g.home(f) == site {
			built |= general.SetOf(f)
		}
	}
	return built
}

// WriteNetwork writes the edges of a tree or network as a table.
func (g General) WriteNetwork(w io.Writer) error {
	return writeTable(w, []string{"from", "to", "length"}, g.drawEdges())
}

// WriteDistances writes a row for each agent, with a column for each site.
func (g General) WriteDistances(w io.Writer) error {
	sites := g.drawSites()
	header := []string{"name"}
	for _, s := range sites {
		header = append(header, s.name)
	}
	return writeTable(w, header, func(yield func([]string) bool) {
		var row []string
		for p := range g.drawPeople() {
			row = append(row[:0], p.name)
			for _, s := range sites {
				row = append(row, length(blocks(p.at, s.at)))
			}
			if !yield(row) {
				return
			}
		}
	})
}

func writeTable(to io.Writer, header []string, rows iter.Seq[[]string]) error {
	w := csv.NewWriter(to)
	if err := w.Write(header); err != nil {
		return err
	}
	for row := range rows {
		if err := w.Write(row); err != nil {
			return err
		}
	}
	w.Flush()
	return w.Error()
}

// join returns the names of a set of facilities.
func join(names []string, set general.Set, separator string) string {
	var chosen []string
	for f := range set.All() {
		chosen = append(chosen, names[f])
	}
	return strings.Join(chosen, separator)
}
