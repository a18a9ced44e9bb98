package shapefile

import (
	"bufio"
	"bytes"
	"io"
	"strconv"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
)

// The layout of a dBASE file.
const (
	dbfHeaderSize = 32
	dbfFieldSize  = 32
	endOfFields   = '\r'
	deletedMark   = '*'
)

// A dbf is a pass over the table of attributes.
type dbf struct {
	name   string
	fields []field
	left   uint32 // records
	data   *bufio.Reader
	record []byte
	text   *textDecoder
}

type field struct {
	name       string
	kind       byte
	start, end int // in a record
}

func openDBF(s, cpg *format.Source, named format.Encoding, d *layer.Description) (*dbf, error) {
	head, err := s.Head(1 << 16) // the length of the header has 16 bits
	if err != nil {
		return nil, err
	}
	if len(head) < dbfHeaderSize {
		return nil, damaged(s.Name, "its header is cut off")
	}
	count := little.Uint32(head[4:])
	start, width := int(little.Uint16(head[8:])), int(little.Uint16(head[10:]))
	if start < dbfHeaderSize || width == 0 || int64(start)+int64(count)*int64(width) > s.Size() {
		return nil, damaged(s.Name, "it is too short for its %d records", count)
	}
	t := &dbf{
		name:   s.Name,
		left:   count,
		data:   bufio.NewReaderSize(io.NewSectionReader(s, int64(start), s.Size()), readAhead),
		record: make([]byte, width),
	}
	if t.text, err = newTextDecoder(cpg, head[29], named, d); err != nil {
		return nil, err
	}
	return t, t.readFields(head[dbfHeaderSize:start], d)
}

func (t *dbf) readFields(list []byte, d *layer.Description) error {
	offset := 1 // after the mark of deletion
	seen := map[string]int{}
	for ; len(list) >= dbfFieldSize && list[0] != endOfFields; list = list[dbfFieldSize:] {
		name, _, _ := bytes.Cut(list[:11], []byte{0})
		kind, width := list[11], int(list[16])
		f := field{name: t.text.decode(name), kind: kind, start: offset, end: offset + width}
		offset += width
		if offset > len(t.record) {
			return damaged(t.name, "its columns are wider than its records")
		}
		if seen[f.name]++; seen[f.name] > 1 { // long names are cut to ten letters
			f.name += "_" + strconv.Itoa(seen[f.name])
		}
		if f.isReadable() {
			t.fields = append(t.fields, f)
		} else {
			d.Notef("the column %s is a memo or binary, and was not read", format.Quote(f.name))
		}
	}
	return nil
}

func (f field) isReadable() bool {
	return strings.IndexByte("CNFDL", f.kind) >= 0 || f.kind == 'I' && f.end-f.start == 4
}

func (t *dbf) more() bool { return t.left > 0 }

// next reads a record, and reports false for one that is deleted.
func (t *dbf) next(f *layer.Feature, attributes bool) (live bool, err error) {
	t.left--
	if _, err := io.ReadFull(t.data, t.record); err != nil {
		return false, damaged(t.name, "record %d is cut off", f.Number)
	}
	live = t.record[0] != deletedMark
	if live && attributes {
		for _, column := range t.fields {
			f.Add(column.name, t.cell(column.kind, t.record[column.start:column.end]))
		}
	}
	return live, nil
}

func (t *dbf) cell(kind byte, value []byte) format.Cell {
	if kind == 'I' {
		return layer.Number(float64(int32(little.Uint32(value))))
	}
	value, _, _ = bytes.Cut(value, []byte{0})
	text := t.text.decode(value)
	switch kind {
	case 'N', 'F':
		return numberCell(text)
	case 'D':
		if strings.Trim(text, "0") == "" {
			return format.Cell{}
		}
		if len(text) == len("20060102") {
			text = text[:4] + "-" + text[4:6] + "-" + text[6:]
		}
	case 'L':
		text = logicals[strings.ToUpper(text)]
	}
	return format.Cell{Text: text}
}

var logicals = map[string]string{"T": "true", "Y": "true", "F": "false", "N": "false"}

// numberCell drops the zeros that fill a number up to its column's decimals.
func numberCell(text string) format.Cell {
	if strings.Trim(text, "*") == "" { // stars stand for no value
		return format.Cell{}
	}
	x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	switch {
	case err != nil:
		return format.Cell{Text: text}
	case strings.ContainsAny(text, ".,eE"): // it was a float before it was written
		return layer.Number(x)
	}
	return format.Cell{Text: text, Typed: true}
}
