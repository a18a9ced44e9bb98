package sqlite

import (
	"math"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

var errRecord = damaged("a row is garbled")

// varint reads a big-endian number of 1 to 9 bytes. The rest is nil if it is cut off.
func varint(data []byte) (value int64, rest []byte) {
	for i, b := range data {
		if i == 8 {
			return value<<8 | int64(b), data[9:]
		}
		value = value<<7 | int64(b&0x7f)
		if b < 0x80 {
			return value, data[i+1:]
		}
	}
	return 0, nil
}

// The serial types. Those from 1 to 6 are integers. From firstBlob on, even ones
// are blobs and odd ones texts, and the type also gives the length.
const (
	serialNull, serialFloat = 0, 7
	serialZero, serialOne   = 8, 9
	firstBlob               = 12
)

var serialSizes = [firstBlob]int64{0, 1, 2, 3, 4, 6, 8, 8, 0, 0, -1, -1}

// values appends the first values of a record, up to the capacity of the list.
func (db *Database) values(record []byte, list []any) ([]any, error) {
	headerSize, rest := varint(record)
	start := int64(len(record) - len(rest))
	if rest == nil || headerSize < start || headerSize > int64(len(record)) {
		return nil, errRecord
	}
	types, body := record[start:headerSize], record[headerSize:]
	for len(types) > 0 && len(list) < cap(list) {
		var serial int64
		serial, types = varint(types)
		size := (serial - firstBlob) / 2
		if 0 <= serial && serial < firstBlob {
			size = serialSizes[serial]
		}
		if types == nil || serial < 0 || size < 0 || size > int64(len(body)) {
			return nil, errRecord
		}
		list = append(list, db.value(serial, body[:size]))
		body = body[size:]
	}
	return list, nil
}

func (db *Database) value(serial int64, data []byte) any {
	switch {
	case serial == serialNull:
		return nil
	case serial == serialFloat:
		return math.Float64frombits(big.Uint64(data))
	case serial == serialZero, serial == serialOne:
		return serial - serialZero
	case serial < serialFloat:
		n := int64(int8(data[0]))
		for _, b := range data[1:] {
			n = n<<8 | int64(b)
		}
		return n
	case serial%2 == 0:
		return data
	}
	return db.text(data)
}

func (db *Database) text(data []byte) string {
	const utf16Little, utf16Big = 2, 3
	switch db.encoding { // these decoders replace what they cannot read
	case utf16Little:
		data, _ = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder().Bytes(data)
	case utf16Big:
		data, _ = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Bytes(data)
	}
	return strings.ToValidUTF8(string(data), "\ufffd")
}
