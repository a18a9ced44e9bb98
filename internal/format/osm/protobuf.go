package osm

import (
	"encoding/binary"
	"errors"
)

var errEncoding = errors.New("a record is cut off or garbled")

// A message reads the fields of a protocol buffer in turn. After a fault it has
// no more of them, and err is set.
type message struct {
	rest []byte
	err  error

	field   uint64
	number  uint64 // the value of a varint
	payload []byte // the value of any field, as it is encoded
}

// The wire types of protocol buffers.
const (
	wireVarint  = 0
	wireFixed64 = 1
	wireBytes   = 2
	wireFixed32 = 5
)

func (m *message) next() bool {
	if len(m.rest) == 0 {
		return false
	}
	key, n := binary.Uvarint(m.rest)
	if n <= 0 {
		return m.fail()
	}
	m.field, m.number, m.rest = key>>3, 0, m.rest[n:]
	var length uint64
	switch key & 7 {
	case wireVarint:
		m.number, n = binary.Uvarint(m.rest)
		length = uint64(n)
	case wireBytes:
		length, n = binary.Uvarint(m.rest)
		m.rest = m.rest[max(n, 0):]
	case wireFixed64:
		length = 8
	case wireFixed32:
		length = 4
	default:
		return m.fail()
	}
	if n <= 0 || length > uint64(len(m.rest)) {
		return m.fail()
	}
	m.payload, m.rest = m.rest[:length:length], m.rest[length:]
	return true
}

func (m *message) fail() bool {
	m.rest, m.err = nil, errEncoding
	return false
}

// A packed is a repeated field of varints. Reading past its end sets bad.
type packed struct {
	rest []byte
	sum  int64
	bad  bool
}

// add takes in the current field of m. A list may come in several pieces.
func (p *packed) add(m *message) {
	if p.rest == nil {
		p.rest = m.payload // which has no spare capacity to append into
	} else {
		p.rest = append(p.rest, m.payload...)
	}
}

func (p *packed) more() bool { return len(p.rest) > 0 }

// exhausted reports whether the list was read exactly to its end.
func (p *packed) exhausted() bool { return !p.bad && !p.more() }

func (p *packed) next() uint64 {
	value, n := binary.Uvarint(p.rest)
	if n <= 0 {
		p.rest, p.bad = nil, true
		return 0
	}
	p.rest = p.rest[n:]
	return value
}

// nextDelta reads a list that holds the differences between its values.
func (p *packed) nextDelta() int64 {
	p.sum += zigzag(p.next())
	return p.sum
}

func zigzag(u uint64) int64 { return int64(u>>1) ^ -int64(u&1) }
