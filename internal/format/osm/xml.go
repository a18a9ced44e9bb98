package osm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
)

// xmlBlock is the usual size of a block of XML. A test lowers it.
var xmlBlock = 1 << 20

// XML returns the layer of an .osm text in UTF-8.
func XML(s *format.Source, o layer.Options) ([]layer.Layer, error) { return layers(s, o, splitXML) }

// splitXML cuts the text between objects.
func splitXML(ctx context.Context, f *file) error {
	f.newDecoder = func() decoder { return &xmlDecoder{file: f} }
	var buffer []byte
	next := block{size: xmlBlock, line: 1}
	for next.offset < f.source.Size() {
		if err := ctx.Err(); err != nil {
			return err
		}
		buffer = resize(buffer, next.size)
		text, err := f.source.Fill(buffer, next.offset)
		if err != nil {
			return err
		}
		if next.offset+int64(len(text)) < f.source.Size() {
			text = text[:lastObject(text)]
		}
		if len(text) == 0 {
			if next.size *= 2; next.size > maxBlob {
				return fmt.Errorf("%s, line %d: an object is past the limit of %d MiB; "+
					"download the file again",
					f.source.Name, next.line, maxBlob>>20)
			}
			continue
		}
		next.size = len(text)
		f.blocks = append(f.blocks, next)
		next = block{
			offset: next.offset + int64(len(text)),
			size:   xmlBlock,
			line:   next.line + bytes.Count(text, []byte("\n")),
		}
	}
	return nil
}

// lastObject returns where the last object starts that is not in a comment, or 0.
func lastObject(text []byte) int {
	for end := len(text); end > 0; {
		end = bytes.LastIndexByte(text[:end], '<')
		if end <= 0 {
			break
		}
		if !startsWithAny(text[end:], "<node ", "<way ", "<relation ") {
			continue
		}
		if !bytes.Contains(text[:end], []byte("!--")) { // much faster than a search backwards
			return end
		}
		comment := bytes.LastIndex(text[:end], []byte("<!--"))
		if comment < 0 || bytes.Contains(text[comment:end], []byte("-->")) {
			return end
		}
		end = comment
	}
	return 0
}

func startsWithAny(text []byte, prefixes ...string) bool {
	for _, prefix := range prefixes {
		if len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix {
			return true
		}
	}
	return false
}

// An xmlDecoder reads runs of objects.
type xmlDecoder struct {
	*file
	scanner
	object  object
	inside  string // the element of the object that is open, if any
	deleted bool   // whether an editor has marked that object as deleted

	// The object before, to recognise the versions of a history.
	lastName, lastID, lastVersion []byte
}

func (d *xmlDecoder) decode(b *block, text []byte, v visitor) error {
	d.rest, d.inside, d.lastID = text, "", nil
	ended := false
	var err error
	for err == nil && d.next() {
		ended = d.closes && string(d.name) == "osm"
		err = d.element(b, v)
	}
	isLast := b.offset+int64(b.size) == d.source.Size()
	if err == nil && (d.broken || d.inside != "" || isLast && !ended) {
		err = errors.New("the XML is cut off or garbled; download the file again")
	}
	if err != nil {
		line := b.line + bytes.Count(text[:len(text)-len(d.rest)], []byte("\n"))
		return fmt.Errorf("%s, line %d: %w", d.source.Name, line, err)
	}
	return nil
}

// element takes in the current tag of the scanner.
func (d *xmlDecoder) element(b *block, v visitor) error {
	var kind string
	var visit func(*object) error
	switch string(d.name) {
	case "node":
		kind, visit, b.hasNodes = "node", v.node, true
	case "way":
		kind, visit, b.hasWays = "way", v.way, true
	case "relation":
		kind, visit = "relation", v.relation
	default:
		if !d.opens {
			return nil
		}
		return d.detail(v)
	}
	if d.opens {
		if d.inside != "" {
			return fmt.Errorf("a %s is not closed; download the file again", d.inside)
		}
		d.inside = kind
		if visit != nil {
			if err := d.begin(); err != nil {
				return err
			}
		}
	}
	if !d.closes {
		return nil
	}
	if d.inside != kind {
		return fmt.Errorf("a %s ends that has not begun; download the file again", kind)
	}
	d.inside = ""
	if visit == nil || d.deleted {
		return nil
	}
	return visit(&d.object)
}

// begin reads the start tag of an object.
func (d *xmlDecoder) begin() error {
	attributes := d.attributes()
	idText, version := attributes.get("id"), attributes.get("version")
	id, err := parseID(idText)
	if err != nil {
		return err
	}
	again := bytes.Equal(idText, d.lastID) && bytes.Equal(d.name, d.lastName) &&
		len(version) > 0 && len(d.lastVersion) > 0 && !bytes.Equal(version, d.lastVersion)
	d.deleted = string(attributes.get("action")) == "delete"
	if again || string(attributes.get("visible")) == "false" && !d.deleted {
		return errHistory
	}
	d.lastName, d.lastID, d.lastVersion = d.name, idText, version
	d.object.reset(id)
	if d.inside != "node" || d.deleted {
		return nil
	}
	if d.object.at = parseLocation(attributes); d.object.at == 0 {
		return fmt.Errorf("node %d has lat %.40q and lon %.40q, which are not on the globe; "+
			"correct them", id, attributes.get("lat"), attributes.get("lon"))
	}
	return nil
}

// detail reads an element that is not an object.
func (d *xmlDecoder) detail(v visitor) error {
	o := &d.object
	wanted := d.inside == "way" && v.way != nil ||
		d.inside == "node" && v.node != nil && v.nodeTags ||
		d.inside == "relation" && v.relation != nil
	switch {
	case string(d.name) == "remark": // how the Overpass API says that its answer is incomplete
		if remark, _, _ := bytes.Cut(d.rest, []byte("<")); bytes.Contains(remark, []byte("error")) {
			return fmt.Errorf("the download broke off with %s; download a smaller area",
				format.Quote(string(bytes.TrimSpace(remark))))
		}
	case !wanted:
	case len(o.tags) == maxTags || len(o.nodes) == maxWayNodes:
		return errLargeObject
	case string(d.name) == "tag":
		attributes := d.attributes()
		key, value := attributes.get("k"), attributes.get("v")
		o.tags = append(o.tags, tag{key: unescape(key), value: unescape(value)})
	case string(d.name) == "nd" && d.inside == "way":
		attributes := d.attributes()
		id, err := parseID(attributes.get("ref"))
		if len(attributes) > 1 || len(o.locations) > 0 {
			o.locations = append(o.locations, make([]location, len(o.nodes)-len(o.locations))...)
			o.locations = append(o.locations, parseLocation(attributes))
		}
		o.nodes = append(o.nodes, id)
		return err
	}
	return nil
}

func parseID(text []byte) (int64, error) {
	id, err := strconv.ParseInt(string(text), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("the id %s is not a whole number; correct it",
			format.Quote(string(text)))
	}
	return id, nil
}

func parseLocation(attributes tags) location {
	lat, errLat := strconv.ParseFloat(string(attributes.get("lat")), 64)
	lon, errLon := strconv.ParseFloat(string(attributes.get("lon")), 64)
	if errLat != nil || errLon != nil {
		return 0
	}
	return locate(lat, lon)
}
