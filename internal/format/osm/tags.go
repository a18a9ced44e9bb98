package osm

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
)

// A tag points into the block that is being decoded.
type tag struct{ key, value []byte }

type tags []tag

// get returns the value of a key, which is empty if there is none.
func (t tags) get(key string) []byte {
	for _, tag := range t {
		if string(tag.key) == key {
			return tag.value
		}
	}
	return nil
}

// attributes copies the tags, with the name first. Keys with a colon are left
// out: translations and addresses would make thousands of columns.
func (t tags) attributes() []layer.Attribute {
	cell := func(value []byte) format.Cell {
		return format.Cell{Text: format.Trim(strings.ToValidUTF8(string(value), "\ufffd"))}
	}
	list := []layer.Attribute{{Name: "name", Value: cell(t.get("name"))}}
	for _, tag := range t {
		if string(tag.key) != "name" && bytes.IndexByte(tag.key, ':') < 0 {
			list = append(list, layer.Attribute{Name: cell(tag.key).Text, Value: cell(tag.value)})
		}
	}
	return list
}

// size is the length of all keys and values.
func (t tags) size() (n int) {
	for _, tag := range t {
		n += len(tag.key) + len(tag.value)
	}
	return n
}

// A selection picks objects by their tags.
type selection struct {
	name    string // for messages
	matches func(tags) bool
}

// The values of the key highway that each way of travel takes.
var (
	streets = []string{
		"residential", "service", "unclassified", "living_street", "road",
		"tertiary", "tertiary_link", "secondary", "secondary_link",
		"primary", "primary_link", "trunk", "trunk_link",
	}
	motorways = []string{"motorway", "motorway_link"}
	paths     = []string{"track", "path", "footway", "pedestrian", "steps", "cycleway", "bridleway"}
)

func roadsFor(travel string) (selection, error) {
	var name string
	var highways []string
	switch format.Fold(travel) {
	case "", "drive":
		name, highways = "for driving", slices.Concat(streets, motorways)
	case "walk":
		name, highways = "for walking", slices.Concat(streets, paths)
	default:
		return selection{}, fmt.Errorf("--travel %s is unknown; use drive or walk",
			format.Quote(travel))
	}
	matches := func(t tags) bool {
		return isOneOf(t.get("highway"), highways) &&
			string(t.get("access")) != "no" && string(t.get("area")) != "yes"
	}
	return selection{name: name, matches: matches}, nil
}

// tagged reads the name of a layer: a key, or key=value, or key=value,value.
func tagged(name string) selection {
	key, list, hasValues := strings.Cut(name, "=")
	key = strings.TrimSpace(key)
	values := strings.Split(list, ",")
	for i, v := range values {
		values[i] = strings.TrimSpace(v)
	}
	matches := func(t tags) bool {
		value := t.get(key)
		return len(value) > 0 && (!hasValues || isOneOf(value, values))
	}
	return selection{name: "tagged " + format.Quote(name), matches: matches}
}

func isOneOf(value []byte, values []string) bool {
	return slices.ContainsFunc(values, func(v string) bool { return v == string(value) })
}

// isOneWay reports whether traffic may use a way in one direction only.
func isOneWay(t tags) bool {
	if value := t.get("oneway"); len(value) > 0 {
		return isOneOf(value, []string{"yes", "true", "1", "-1", "reverse"})
	}
	return string(t.get("junction")) == "roundabout" || string(t.get("highway")) == "motorway"
}
