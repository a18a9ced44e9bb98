package shapefile

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/layer"
	"github.com/truesite/truesite/internal/geo"
)

// Sizes in bytes. The files themselves count in words.
const (
	wordSize         = 2
	headerSize       = 100
	recordHeaderSize = 8 // also that of an entry of the index
	pointSize        = 16
	boxSize          = 2 * pointSize
	readAhead        = 64 << 10
)

// The plain types of shape. Adding 10 gives the type with heights, and adding 20
// that with measures; both keep those after the points.
const (
	nullShape  = 0
	point      = 1
	polyLine   = 3
	polygon    = 5
	multiPoint = 8
	multiPatch = 31
)

var (
	big, little = binary.BigEndian, binary.LittleEndian

	errShape = errors.New("its shape is cut off or garbled")
)

func plainType(shapeType uint32) uint32 {
	if 10 < shapeType && shapeType < 30 {
		return shapeType % 10
	}
	return shapeType
}

type header struct {
	size            int64
	kind            layer.Kind
	least, greatest geo.Point
}

func parseHeader(name string, head []byte) (header, error) {
	if len(head) < headerSize || !Recognise(head) {
		return header{}, damaged(name, "its header is cut off or garbled")
	}
	h := header{
		size:     wordSize * int64(big.Uint32(head[24:])),
		least:    pointAt(head[36:]),
		greatest: pointAt(head[52:]),
	}
	switch plainType(little.Uint32(head[32:])) {
	case point, multiPoint:
		h.kind = layer.Points
	case polyLine:
		h.kind = layer.Lines
	case polygon, multiPatch:
		h.kind = layer.Polygons
	}
	return h, nil
}

func readHeader(s *format.Source) (header, error) {
	head, err := s.Head(headerSize)
	if err != nil {
		return header{}, err
	}
	h, err := parseHeader(s.Name, head)
	if err == nil && h.size > s.Size() {
		err = damaged(s.Name, "it is cut off after %d of its %d bytes", s.Size(), h.size)
	}
	return h, err
}

// readMemberHeader unpacks no more than the header.
func readMemberHeader(a *format.Archive, name string) (header, error) {
	r, err := a.Open(name)
	if err != nil {
		return header{}, damaged(a.Name, "%v", err)
	}
	defer r.Close()
	head := make([]byte, headerSize)
	n, _ := io.ReadFull(r, head) // a short header is refused
	return parseHeader(a.Name+", "+name, head[:n])
}

// shapes is a pass over a .shp. An editor may leave old shapes in the file, so
// the index says where the records are, if there is one.
type shapes struct {
	header
	source  *format.Source
	data    *bufio.Reader
	offset  int64 // of data
	unread  int64 // how many more bytes the records may have; none overlaps another
	index   *bufio.Reader
	entries int64 // left in the index
	record  []byte
}

func openShapes(ctx context.Context, shp, shx *format.Source) (*shapes, error) {
	h, err := readHeader(shp)
	if err != nil {
		return nil, err
	}
	s := &shapes{
		header: h,
		source: shp,
		unread: shp.Size(),
		data:   bufio.NewReaderSize(nil, readAhead),
	}
	s.seek(headerSize)
	if shx == nil {
		return s, ctx.Err()
	}
	if h, err = readHeader(shx); err != nil {
		return nil, err
	}
	s.entries = (h.size - headerSize) / recordHeaderSize
	s.index = bufio.NewReader(format.Interruptible(ctx, io.NewSectionReader(shx, headerSize, h.size)))
	return s, nil
}

func (s *shapes) seek(offset int64) {
	if gap := offset - s.offset; 0 <= gap && gap < int64(s.data.Buffered()) {
		_, _ = s.data.Discard(int(gap)) // buffered bytes can always be discarded
	} else {
		s.data.Reset(io.NewSectionReader(s.source, offset, s.source.Size()))
	}
	s.offset = offset
}

func (s *shapes) more() bool {
	if s.index != nil {
		return s.entries > 0
	}
	return s.offset < s.size
}

// next reads the geometry of the next record.
func (s *shapes) next(f *layer.Feature) error {
	var entry [recordHeaderSize]byte
	if s.index != nil {
		if _, err := io.ReadFull(s.index, entry[:]); err != nil {
			return fmt.Errorf("%s: its index cannot be read: %w", s.source.Name, err)
		}
		s.entries--
		s.seek(wordSize * int64(big.Uint32(entry[:])))
	}
	_, err := io.ReadFull(s.data, entry[:])
	size := wordSize * int64(big.Uint32(entry[4:]))
	s.offset += recordHeaderSize + size
	s.unread -= recordHeaderSize + size
	if err != nil || s.offset > s.source.Size() || s.unread < 0 {
		return damaged(s.source.Name, "record %d is cut off", f.Number)
	}
	if int64(cap(s.record)) < size {
		s.record = make([]byte, size)
	}
	if _, err = io.ReadFull(s.data, s.record[:size]); err == nil {
		err = readShape(s.record[:size], &f.Geometry)
	}
	if err != nil {
		return damaged(s.source.Name, "record %d: %v", f.Number, err)
	}
	return nil
}

func readShape(record []byte, g *layer.Geometry) error {
	if len(record) < 4 {
		return errShape
	}
	shapeType, content := plainType(little.Uint32(record)), record[4:]
	switch {
	case shapeType == nullShape:
		return nil
	case shapeType == point && len(content) >= pointSize:
		const noData = -1e38 // any smaller number marks an empty point, as does NaN
		if p := pointAt(content); p.X > noData || p.Y > noData {
			g.Points = append(g.Points, p)
		}
		return nil
	case shapeType == multiPoint && len(content) >= boxSize+4:
		points, err := pointsAt(content[boxSize+4:], little.Uint32(content[boxSize:]))
		g.Points = append(g.Points, points...)
		return err
	case shapeType == polyLine:
		parts, err := readParts(content)
		for _, part := range parts {
			g.AddLine(part)
		}
		return err
	case shapeType == polygon:
		rings, err := readParts(content)
		g.AddPolygon(rings)
		return err
	case shapeType == multiPatch:
		return errors.New("it is a MultiPatch, a solid that has no place on a flat map")
	}
	return errShape
}

// readParts reads a box, two counts, the start of each part, and the points.
func readParts(content []byte) ([][]geo.Point, error) {
	if len(content) < boxSize+8 {
		return nil, errShape
	}
	partCount := int64(little.Uint32(content[boxSize:]))
	pointCount := little.Uint32(content[boxSize+4:])
	starts := content[boxSize+8:]
	if 4*partCount > int64(len(starts)) {
		return nil, errShape
	}
	points, err := pointsAt(starts[4*partCount:], pointCount)
	if err != nil {
		return nil, err
	}
	parts := make([][]geo.Point, partCount)
	end := pointCount
	for i := partCount - 1; i >= 0; i-- {
		start := little.Uint32(starts[4*i:])
		if start > end {
			return nil, errShape
		}
		parts[i], end = points[start:end:end], start
	}
	if end != 0 { // some points belong to no part
		return nil, errShape
	}
	return parts, nil
}

func pointsAt(data []byte, count uint32) ([]geo.Point, error) {
	if int64(count)*pointSize > int64(len(data)) {
		return nil, errShape
	}
	points := make([]geo.Point, count)
	for i := range points {
		points[i] = pointAt(data[i*pointSize:])
	}
	return points, nil
}

func pointAt(data []byte) geo.Point {
	return geo.Point{X: floatAt(data), Y: floatAt(data[8:])}
}

func floatAt(data []byte) float64 { return math.Float64frombits(little.Uint64(data)) }
