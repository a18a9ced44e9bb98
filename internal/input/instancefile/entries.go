package instancefile

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/jsondoc"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/space"
)

// The keys of agents and sites. Those that give a place come first.
var (
	placeKeys = []string{"position", "node", "lat", "lon", "x", "y"}
	agentKeys = append(slices.Clone(placeKeys), "name", "weight", "needs", "distances")
	siteKeys  = append(slices.Clone(placeKeys), "name", "capacity", "for")
)

// EntryTable reads a list of agents or sites. Each is an object, or a single value
// that has the role bare. The first says how all give their places.
func EntryTable(array jsondoc.Node, kind sheet.Kind, bare sheet.Role) *format.Table {
	keys := agentKeys
	if kind.Has(sheet.Capacity) {
		keys = siteKeys
	}
	list := array.List()
	first, _ := list.Next()
	header := slices.DeleteFunc(slices.Clone(keys), func(key string) bool {
		switch {
		case key != "distances" && !slices.Contains(placeKeys, key):
			return false
		case first.IsObject():
			return !hasKey(first, key)
		}
		return key != bare.String()
	})
	amount := max(slices.Index(header, "weight"), slices.Index(header, "capacity"))
	return array.Table(header, func(entry jsondoc.Node, cells []format.Cell) error {
		cells[amount] = format.Cell{Text: "1", Typed: true}
		if entry.IsObject() {
			return readEntry(entry, keys, header, cells)
		}
		column := slices.Index(header, bare.String())
		if column < 0 {
			return entry.Errorf("%s is not an object, as the first %s is; give it the keys %s",
				format.Quote(entry.Text), kind.Noun, strings.Join(header, ", "))
		}
		cells[column] = entry.Cell()
		return nil
	})
}

func hasKey(object jsondoc.Node, key string) bool {
	for k := range object.Members() {
		if strings.EqualFold(k, key) {
			return true
		}
	}
	return false
}

// readEntry fills in the cells of an object, which may have the given keys.
func readEntry(entry jsondoc.Node, keys, header []string, cells []format.Cell) error {
	var values [10]jsondoc.Node
	if err := entry.Fields(values[:len(keys)], keys...); err != nil {
		return err
	}
	for i, v := range values[:len(keys)] {
		switch column := slices.Index(header, keys[i]); {
		case v.Text == "":
		case column < 0:
			return v.Errorf("this entry has the key %s, and the first does not; "+
				"give all places in one form", format.Quote(keys[i]))
		case keys[i] == "distances": // see ownDistances
		case v.IsObject():
			cells[column] = strengthsCell(v)
		default:
			cells[column] = v.Cell()
		}
	}
	if slices.Contains(placeKeys, header[0]) && cells[0].Text == "" {
		return entry.Errorf("%s has no %s; give it one", format.Quote(entry.Text), header[0])
	}
	return nil
}

// strengthsCell writes {"Clinic": 1, "Pool": 0.25} as a list of names with strengths.
func strengthsCell(object jsondoc.Node) format.Cell {
	var list strings.Builder
	for name, strength := range object.Members() {
		text := cmp.Or(map[string]string{"true": "1", "false": "0"}[strength.Text], strength.String())
		if exact, err := truesite.ParseWeight(text); err == nil {
			text = exact.String()
		}
		list.WriteString(name + ": " + text + format.ListMark)
	}
	return format.Cell{Text: cmp.Or(list.String(), "[]")}
}

// OwnDistances reads the distances that the agents of a list bring themselves. The
// sheet's column "distances" then names each one's row in that table: by her own name
// if all have different ones, and else by her number.
func OwnDistances(s *sheet.Sheet, sites sheet.NameSet, unit string) (*space.Space, error) {
	agents := s.Source
	var records []format.Record
	names := map[string]bool{"": true}
	name, key := slices.Index(agents.Header, "name"), slices.Index(agents.Header, "distances")
	cursor := agents.Cursor()
	for cursor.Next() {
		row := cursor.Record()
		names[row.Cells[name].Text] = true
		records = append(records, format.Record{Line: row.Line, Cells: slices.Clone(row.Cells)})
	}
	if cursor.Err() != nil {
		return nil, cursor.Err()
	}
	var b space.TableBuilder
	i := 0
	for entry := range s.Entries.Elements() {
		cells := records[i].Cells
		i++
		cells[key].Text = "agent " + strconv.Itoa(i)
		if len(names) > len(records) {
			cells[key].Text = cells[name].Text
		}
		if err := addDistances(&b, entry, cells[key].Text, sites); err != nil {
			return nil, err
		}
	}
	agents.Open = format.Stored(records)
	return b.Build(unit), nil
}

func addDistances(b *space.TableBuilder, entry jsondoc.Node, row string, sites sheet.NameSet) error {
	var distances jsondoc.Node
	for key, v := range entry.Members() {
		if strings.EqualFold(key, "distances") {
			distances = v
		}
	}
	given := map[string]bool{}
	for name, v := range distances.Members() {
		site := sites.Match(format.Trim(name))
		distance, err := truesite.ParsePosition(v.String())
		switch {
		case site == "":
			return v.Errorf("there is a distance to %s, which is no site; correct the name",
				format.Quote(name))
		case err != nil && !errors.Is(err, truesite.ErrRounded):
			return v.Errorf("the distance %s from %s to %s is not a number up to %v; give one",
				format.Quote(v.Text), format.Quote(row), format.Quote(name), truesite.MaxPosition)
		}
		if err := b.Add(row, site, distance); err != nil {
			return v.Errorf("%w", err)
		}
		given[site] = true
	}
	if len(given) == len(sites.Names) {
		return nil
	}
	missing := slices.Sorted(maps.Keys(sites.Names))
	missing = slices.DeleteFunc(missing, func(s string) bool { return given[s] })
	return entry.Errorf(`there is no distance from %s to %s; give one for every site, `+
		`as in "distances": {"Mill": 3, "Quay": 8}`, format.Quote(row), format.QuoteAll(missing))
}
