package replay

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/display"
)

const (
	peopleName = "people.csv"
	sitesName  = "sites.csv"
)

// tables returns the files of a dataset on a network that was measured on a map.
func tables(d *dataset.Dataset, m Map) (*Bundle, error) {
	b := &Bundle{Args: []string{"decide", peopleName, "--sites", sitesName}}
	for _, table := range []struct {
		name string
		rows [][]string
	}{
		{name: peopleName, rows: peopleRows(d)},
		{name: sitesName, rows: siteRows(d)},
	} {
		var out bytes.Buffer
		if err := csv.NewWriter(&out).WriteAll(table.rows); err != nil {
			return nil, err
		}
		b.Files = append(b.Files, File{Name: table.name, Data: out.Bytes()})
	}
	for _, f := range m.Files {
		b.Files = append(b.Files, File{Name: mapPath(f.Name), Data: f.Data})
	}

	b.Args = append(b.Args, "--network", mapPath(m.Files[0].Name))
	b.Args = append(b.Args, m.Flags...)
	for _, name := range d.Facilities {
		if len(d.Facilities) == 1 { // alone, it could be taken for a count or a list
			name = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		}
		b.Args = append(b.Args, "--facilities", name)
	}
	// Without --decimal, a weight such as 1.250 could be read in two ways.
	b.Args = append(b.Args, "--cost", d.CostModel.String(), "--decimal", "point")
	return b, nil
}

func peopleRows(d *dataset.Dataset) [][]string {
	rows := [][]string{header(d, "weight", "needs")}
	for i := range d.Len() {
		a := d.Agent(i)
		needs := slices.Clone(d.Names(a.Needs))
		if a.Strengths != nil {
			byName := strengths(d, a)
			for j, name := range needs {
				needs[j] += ": " + byName[name].String()
			}
		}
		rows = append(rows, row(d, a.Name, a.Location, a.Weight.String(), list(needs)))
	}
	return rows
}

func siteRows(d *dataset.Dataset) [][]string {
	rows := [][]string{header(d, "capacity", "for", "built")}
	anyBuilt := false
	for _, s := range d.Sites {
		built := ""
		if s.Built != 0 {
			built, anyBuilt = list(d.Names(s.Built)), true
		}
		rows = append(rows, row(d, s.Name, s.Location, strconv.Itoa(s.Capacity), list(d.Names(s.For)), built))
	}
	if !anyBuilt {
		for i, cells := range rows {
			rows[i] = cells[:len(cells)-1]
		}
	}
	return rows
}

func list(names []string) string { return display.Inert(strings.Join(names, "; ")) }

func header(d *dataset.Dataset, rest ...string) []string {
	if system, _ := d.Space.System(); system.Planar {
		return append([]string{"name", "x", "y"}, rest...)
	}
	return append([]string{"name", "lon", "lat"}, rest...)
}

func row(d *dataset.Dataset, name string, at dataset.Location, rest ...string) []string {
	p := pointOf(d.Space, at)
	x, y := strconv.FormatFloat(p.X, 'f', -1, 64), strconv.FormatFloat(p.Y, 'f', -1, 64)
	return append([]string{display.Inert(name), x, y}, rest...)
}
