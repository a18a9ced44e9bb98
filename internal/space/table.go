package space

import (
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite"
)

// MaxTableCells is the limit on a table's rows times its sites.
const MaxTableCells = 200_000_000

// missing marks a pair that a table does not give.
const missing Length = -1

// A table holds the distances from named rows to named sites.
type table struct {
	rows, sites numbering
	columns     [][]Length // by site, then by row; one may end early
}

func (t *table) cell(row, site int64) Length {
	if column := t.columns[site]; row < int64(len(column)) {
		return column[row]
	}
	return missing
}

// A numbering numbers names in the order in which they come.
type numbering struct {
	names   []string
	numbers map[string]int
	last    int
}

// add returns the number of a name, and copies the name if it is new.
func (n *numbering) add(name string) int {
	// In a table a name mostly repeats the last, or is the one after it.
	for i := n.last; i < min(n.last+2, len(n.names)); i++ {
		if n.names[i] == name {
			n.last = i
			return i
		}
	}
	number, ok := n.numbers[name]
	if !ok {
		if n.numbers == nil {
			n.numbers = map[string]int{}
		}
		name = strings.Clone(name)
		number = len(n.names)
		n.names = append(n.names, name)
		n.numbers[name] = number
	}
	n.last = number
	return number
}

// A TableBuilder collects a table of distances or travel times. The zero
// TableBuilder is empty; one goroutine may use it. It keeps none of the strings.
type TableBuilder struct{ table table }

// Add sets the distance from a row to a site. A pair may come twice only with
// the same distance.
func (b *TableBuilder) Add(row, site string, distance Length) error {
	if distance < 0 {
		return fmt.Errorf("the distance %v from %q to %q is negative; "+
			"a distance is 0 or more", distance, row, site)
	}
	if distance > truesite.MaxPosition {
		return fmt.Errorf("the distance from %q to %q is past the limit of %v; "+
			"use a larger unit", row, site, truesite.MaxPosition)
	}
	cell, err := b.cell(row, site)
	if err != nil {
		return err
	}
	if *cell != missing && *cell != distance {
		return fmt.Errorf("the distance from %q to %q is given twice, as %v and as %v; "+
			"keep one", row, site, *cell, distance)
	}
	*cell = distance
	return nil
}

// AddMissing makes a row and a site known, without a distance between them. That
// is an error only when the pair is measured.
func (b *TableBuilder) AddMissing(row, site string) error {
	_, err := b.cell(row, site)
	return err
}

func (b *TableBuilder) cell(row, site string) (*Length, error) {
	t := &b.table
	i, j := t.rows.add(row), t.sites.add(site)
	if int64(len(t.rows.names))*int64(len(t.sites.names)) > MaxTableCells {
		return nil, fmt.Errorf("the table of distances is past the limit of %d rows times sites; "+
			"group people who live close together, or use fewer sites", MaxTableCells)
	}
	for len(t.columns) <= j {
		t.columns = append(t.columns, nil)
	}
	for len(t.columns[j]) <= i {
		t.columns[j] = append(t.columns[j], missing)
	}
	return &t.columns[j][i], nil
}

// Build returns the table as a space, and leaves the builder empty. The unit may
// be empty.
func (b *TableBuilder) Build(unit string) *Space {
	t := b.table
	b.table = table{}
	return &Space{kind: Table, unit: unit, table: &t}
}

// SiteNames returns the sites that a table gives distances to, in the order given.
func (s *Space) SiteNames() []string {
	if s.table == nil {
		return nil
	}
	return slices.Clone(s.table.sites.names)
}

// A MissingError says that a table lacks distances that are needed.
type MissingError struct {
	Place, Site       int // the indexes of the first such pair
	RowName, SiteName string
	Pairs             int // how many there are in all
}

func (e *MissingError) Error() string {
	others := ""
	if e.Pairs > 1 {
		others = fmt.Sprintf(" (%d pairs are missing in all)", e.Pairs)
	}
	return fmt.Sprintf("the table has no distance from %q to %q%s; "+
		"give one for every person and site", e.RowName, e.SiteName, others)
}

// check returns a *MissingError unless every row among the places has a distance
// to every site.
func (t *table) check(sites, places []Place) error {
	e := MissingError{Place: len(places)}
	for j, site := range sites {
		for i, p := range places {
			if p.isColumn() || t.cell(p.a, site.a) != missing {
				continue
			}
			e.Pairs++
			if i < e.Place {
				e.Place, e.Site = i, j
				e.RowName, e.SiteName = t.rows.names[p.a], t.sites.names[site.a]
			}
		}
	}
	if e.Pairs > 0 {
		return &e
	}
	return nil
}

// between returns the distance between a row and a site, in either order, or 0
// for two of a kind.
func (t *table) between(p, q Place) Length {
	if p.isColumn() == q.isColumn() {
		return 0
	}
	if p.isColumn() {
		return t.cell(q.a, p.a)
	}
	return t.cell(p.a, q.a)
}
