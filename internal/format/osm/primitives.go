package osm

import (
	"errors"
	"fmt"
	"io"
)

// The field numbers of osmformat.proto.
const (
	blockStrings, blockGroup                         = 1, 2
	blockGranularity, blockLatOffset, blockLonOffset = 17, 19, 20

	groupNode, groupDense, groupWay, groupRelation = 1, 2, 3, 4

	objectID, objectKeys, objectValues = 1, 2, 3
	nodeLat, nodeLon, denseTags        = 8, 9, 10
	wayNodes, wayLat, wayLon           = 8, 9, 10
)

// maxStrings is far above the few thousand in a block of 8,000 objects.
const maxStrings = 1 << 21

// A pbfDecoder reads PrimitiveBlocks.
type pbfDecoder struct {
	*file
	zlib     io.Reader
	unpacked []byte

	strings                           [][]byte
	granularity, latOffset, lonOffset float64 // in nanodegrees
	object                            object
}

func (d *pbfDecoder) decode(b *block, blob []byte, v visitor) error {
	data, err := d.unpack(b, blob)
	if err != nil {
		return err
	}
	err = d.readSettings(data)
	for m := (message{rest: data}); err == nil && m.next(); {
		if m.field == blockGroup {
			err = d.readGroup(b, m.payload, v)
		}
	}
	switch {
	case errors.Is(err, errEncoding), errors.Is(err, errLargeObject):
		return damaged(d.source, b.offset, err)
	case err != nil:
		return fmt.Errorf("%s: %w", d.source.Name, err)
	}
	return nil
}

// readSettings reads what the groups of a block refer to, which may follow them.
func (d *pbfDecoder) readSettings(data []byte) error {
	d.strings, d.granularity, d.latOffset, d.lonOffset = d.strings[:0], 100, 0, 0
	m := message{rest: data}
	for m.next() {
		switch m.field {
		case blockStrings:
			table := message{rest: m.payload}
			for len(d.strings) < maxStrings && table.next() {
				d.strings = append(d.strings, table.payload)
			}
			if table.err != nil || len(table.rest) > 0 {
				return errEncoding
			}
		case blockGranularity:
			d.granularity = float64(m.number)
		case blockLatOffset:
			d.latOffset = float64(int64(m.number))
		case blockLonOffset:
			d.lonOffset = float64(int64(m.number))
		}
	}
	return m.err
}

func (d *pbfDecoder) locate(lat, lon int64) location {
	const nano = 1e-9
	y := d.latOffset + d.granularity*float64(lat)
	x := d.lonOffset + d.granularity*float64(lon)
	return locate(y*nano, x*nano)
}

func (d *pbfDecoder) readGroup(b *block, data []byte, v visitor) (err error) {
	m := message{rest: data}
	for err == nil && m.next() {
		b.hasNodes = b.hasNodes || m.field == groupNode || m.field == groupDense
		b.hasWays = b.hasWays || m.field == groupWay
		switch {
		case m.field == groupDense && v.node != nil:
			err = d.readDense(m.payload, v)
		case m.field == groupNode && v.node != nil:
			err = d.readObject(groupNode, m.payload, v.node)
		case m.field == groupWay && v.way != nil:
			err = d.readObject(groupWay, m.payload, v.way)
		case m.field == groupRelation && v.relation != nil:
			err = d.readObject(groupRelation, m.payload, v.relation)
		}
	}
	if err != nil {
		return err
	}
	return m.err
}

func (o *object) reset(id int64) {
	o.id, o.at, o.tags, o.nodes, o.locations = id, 0, o.tags[:0], o.nodes[:0], o.locations[:0]
}

func (d *pbfDecoder) addTag(key, value uint64) error {
	if max(key, value) >= uint64(len(d.strings)) {
		return errEncoding
	}
	if len(d.object.tags) == maxTags {
		return errLargeObject
	}
	d.object.tags = append(d.object.tags, tag{key: d.strings[key], value: d.strings[value]})
	return nil
}

// readDense reads nodes that are stored column by column.
func (d *pbfDecoder) readDense(data []byte, v visitor) error {
	var ids, lats, lons, tags packed
	m := message{rest: data}
	for m.next() {
		switch m.field {
		case objectID:
			ids.add(&m)
		case nodeLat:
			lats.add(&m)
		case nodeLon:
			lons.add(&m)
		case denseTags:
			tags.add(&m)
		}
	}
	node := &d.object
	for m.err == nil && ids.more() {
		node.reset(ids.nextDelta())
		node.at = d.locate(lats.nextDelta(), lons.nextDelta())
		for v.nodeTags && tags.more() {
			key := tags.next()
			if key == 0 { // the end of this node's tags
				break
			}
			if err := d.addTag(key, tags.next()); err != nil {
				return err
			}
		}
		if node.at == 0 || ids.bad || lats.bad || lons.bad || tags.bad {
			return errEncoding
		}
		if err := v.node(node); err != nil {
			return err
		}
	}
	if m.err != nil || lats.more() || lons.more() {
		return errEncoding
	}
	return nil
}

// readObject reads a plain node, a way, or the tags of a relation.
func (d *pbfDecoder) readObject(kind int, data []byte, visit func(*object) error) error {
	var id uint64
	var keys, values, nodes, lats, lons packed
	m := message{rest: data}
	for m.next() {
		switch {
		case m.field == objectID:
			id = m.number
		case m.field == objectKeys:
			keys.add(&m)
		case m.field == objectValues:
			values.add(&m)
		case kind == groupWay && m.field == wayNodes:
			nodes.add(&m)
		case kind == groupWay && m.field == wayLat, kind == groupNode && m.field == nodeLat:
			lats.add(&m)
		case kind == groupWay && m.field == wayLon, kind == groupNode && m.field == nodeLon:
			lons.add(&m)
		}
	}
	o := &d.object
	o.reset(int64(id))
	for keys.more() {
		if err := d.addTag(keys.next(), values.next()); err != nil {
			return err
		}
	}
	if kind == groupNode {
		o.id, o.at = zigzag(id), d.locate(lats.nextDelta(), lons.nextDelta())
		if o.at == 0 {
			return errEncoding
		}
	}
	for located := lats.more(); nodes.more(); {
		if len(o.nodes) == maxWayNodes {
			return errLargeObject
		}
		o.nodes = append(o.nodes, nodes.nextDelta())
		if located {
			o.locations = append(o.locations, d.locate(lats.nextDelta(), lons.nextDelta()))
		}
	}
	evenLists := values.exhausted() && lats.exhausted() && lons.exhausted()
	if m.err != nil || keys.bad || nodes.bad || !evenLists {
		return errEncoding
	}
	return visit(o)
}
