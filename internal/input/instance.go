package input

import (
	"slices"

	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/route"
)

// An instanceFile is a whole problem in JSON.
type instanceFile struct {
	agents, sites     *table // sites is nil if the file has none
	count             int    // of the facilities, or 0
	facilities        catalogue
	kind              axis.Kind
	unit, description string
	anchor            cell
	route             []route.Point
}

func parseInstance(root node) (*instanceFile, error) {
	var v [8]node
	err := root.fields(v[:], "agents", "sites", "facilities", "description", "unit", "axis", "anchor", "route")
	if err != nil {
		return nil, err
	}
	agents, sites, facilities, kind := v[0], v[1], v[2], v[5]
	f := &instanceFile{description: v[3].string(), unit: v[4].string(), kind: axis.Kind(kind.string()), anchor: v[6].cell()}
	switch {
	case !agents.isArray():
		return nil, root.errorf(`there is no list of agents; add one, as in "agents": [1.5, 4]`)
	case !sites.isArray() && !sites.isAbsent():
		return nil, sites.errorf(`sites %s is not a list; write one, as in "sites": [0, 5]`, quote(sites.string()))
	case f.kind != "" && !slices.Contains(axis.Kinds, f.kind):
		return nil, kind.errorf("axis %s is unknown; use one of %v", quote(kind.string()), axis.Kinds)
	}
	if f.agents = agentTable(agents); sites.isArray() {
		f.sites = siteTable(sites)
	}
	if facilities.isArray() {
		f.facilities, err = newCatalogue(splitOn(facilities.cell().text, listMark))
		f.count = len(f.facilities)
	} else if !facilities.isAbsent() {
		f.count, f.facilities, err = parseFacilities([]string{facilities.string()})
	}
	if err != nil || facilities.text == "[]" {
		return nil, facilities.errorf("facilities %s is not a count from 1 to 1000, or a list of different names; correct it",
			quote(facilities.text))
	}
	f.route, err = coordinates(v[7])
	return f, err
}

func agentTable(array node) *table { return entryTable(array, "position", "name", "weight", "needs") }
func siteTable(array node) *table  { return entryTable(array, "position", "name", "capacity") }

// entryTable reads agents or sites. Each is a bare position, or an object with
// the given keys. The third key is an amount, which is 1 unless it is given.
func entryTable(array node, keys ...string) *table {
	values := make([]node, len(keys))
	return jsonTable(array, keys, func(entry node, cells []cell) error {
		cells[2] = cell{"1", true}
		if !entry.isObject() {
			cells[0] = entry.cell()
			return nil
		}
		err := entry.fields(values, keys...)
		for i, v := range values {
			if v.text != "" {
				cells[i] = v.cell()
			}
		}
		if err == nil && cells[0].text == "" {
			err = entry.errorf("%s has no position; give it one", quote(entry.text))
		}
		return err
	})
}
